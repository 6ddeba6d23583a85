import { InputError } from "../../problem/errors.js";
import { MAX_PLACES } from "../../problem/limits.js";
import { counted } from "../../problem/phrases.js";
import { NumberScanner } from "./number-scanner.js";

class SolutionScanner extends NumberScanner {
  protected override onFull(): void {
    if (this.count > MAX_PLACES)
      throw new InputError("This is too long for a solution.", this.placeOf(), "limit");
    const larger = new Float64Array(2 * this.count + 1024);
    larger.set(this.values);
    this.values = larger;
  }
}

/** The solution format: the 0-based site of each customer, then the total cost. `size` is checked where given. */
export function parseSolution(
  bytes: Uint8Array,
  file: string | undefined,
  size?: { sites: number; customers: number },
): { sites: number[]; cost: number } {
  const scanner = new SolutionScanner(file, undefined);
  scanner.write(bytes);
  scanner.end();
  const { count, values } = scanner;
  if (count === 0) throw new InputError("The file is empty.", { file });
  if (size && count !== size.customers + 1) {
    const expected = `a site for each of ${counted(size.customers, "customer")}, then the cost`;
    throw new InputError(
      `Expected ${expected}, but found ${counted(count, "number")}.`,
      scanner.placeOf(count - 1),
    );
  }
  const sites = [...values.subarray(0, count - 1)];
  const last = (size?.sites ?? Infinity) - 1;
  const wrong = sites.findIndex((site) => !Number.isInteger(site) || site < 0 || site > last);
  if (wrong >= 0) {
    throw new InputError(
      `Customer ${wrong + 1} has the site ${sites[wrong]}, but sites run from 0 to ${last}.`,
      scanner.placeOf(wrong),
    );
  }
  return { sites, cost: values[count - 1] };
}
