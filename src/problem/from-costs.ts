import { type Check, checkOptions, LIST } from "./checks.js";
import { InputError } from "./errors.js";
import { matrixParts, type ProblemParts } from "./facility.js";
import { checkMatrixSize } from "./limits.js";
import { counted } from "./phrases.js";
import { withHandling } from "./sizes.js";
import { ARRAY, checkIds, checkNumbers, RANGES } from "./soundness.js";

export interface FacilityData {
  fixedCosts: ArrayLike<number>;
  /** serviceCosts[customer][site]. Infinity forbids the pair. */
  serviceCosts: ArrayLike<ArrayLike<number>>;
  /** For the option `capacities`. The service costs are of a whole demand already. Infinity is no limit. */
  demands?: ArrayLike<number>;
  capacities?: ArrayLike<number>;
  /** Each site's cost for a unit of demand that it serves. */
  handling?: ArrayLike<number>;
  /** A number stands for the same digits. */
  siteIds?: readonly (string | number)[];
  customerIds?: readonly (string | number)[];
}

export type FlatCosts = Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array;

/** The same, with the service costs in one typed array, at [customer × sites + site]. */
export interface FlatFacilityData extends Omit<FacilityData, "serviceCosts"> {
  serviceCosts: FlatCosts | Int8Array | Uint8Array;
}

export function checkedIds(given: readonly unknown[], count: number, name: string): string[] {
  if (given.length !== count)
    throw new InputError(`${name} has ${counted(given.length, "id")}, not ${count}.`);
  const ids = Array.from(given, (id) => (Number.isFinite(id) ? String(id) : id));
  checkIds(ids, name);
  return ids as string[];
}

export function checkNotEmpty(sites: number, customers: number): void {
  if (sites * customers === 0) throw new InputError("A problem needs at least one site and one customer.");
}

export function copyFlat(costs: ArrayLike<number>, name: string): Float64Array {
  checkNumbers(costs, name, RANGES.distances, costs.length, "pair");
  return new Float64Array(costs);
}

function copyRows(rows: FacilityData["serviceCosts"], sites: number): Float64Array {
  const distances = new Float64Array(sites * rows.length);
  for (let customer = 0; customer < rows.length; customer++) {
    checkNumbers(rows[customer], `serviceCosts[${customer}]`, RANGES.distances, sites, "site");
    distances.set(rows[customer], customer * sites);
  }
  return distances;
}

/** Checks and copies a matrix of costs. */
export function partsFromCosts(data: FacilityData | FlatFacilityData): ProblemParts {
  const checks: Record<string, Check> = {
    fixedCosts: ARRAY,
    serviceCosts: ["a list of rows, or one flat typed array", ARRAY[1]],
    demands: ARRAY,
    capacities: ARRAY,
    handling: ARRAY,
    siteIds: LIST,
    customerIds: LIST,
  };
  checkOptions(data, checks, ["fixedCosts", "serviceCosts"]);
  const { serviceCosts } = data;
  const isFlat = ArrayBuffer.isView(serviceCosts);
  const sites = data.fixedCosts.length;
  checkNotEmpty(sites, serviceCosts.length);
  const customers = serviceCosts.length / (isFlat ? sites : 1);
  if (!Number.isInteger(customers)) {
    throw new InputError(
      `serviceCosts has ${counted(serviceCosts.length, "cost")}, which is no whole number of rows of ${counted(sites, "site")}.`,
    );
  }
  checkMatrixSize(sites, customers);
  checkNumbers(data.fixedCosts, "fixedCosts", RANGES.fixedCosts, sites, "site");
  if (data.demands) checkNumbers(data.demands, "demands", RANGES.demands, customers, "customer");
  if (data.capacities) checkNumbers(data.capacities, "capacities", RANGES.capacities, sites, "site");
  const distances = isFlat ? copyFlat(serviceCosts, "serviceCosts") : copyRows(serviceCosts, sites);
  if (data.handling) checkNumbers(data.handling, "handling", RANGES.fixedCosts, sites, "site");
  const parts = {
    ...matrixParts(Float64Array.from(data.fixedCosts), distances),
    ...(data.demands && { demands: Float64Array.from(data.demands) }),
    ...(data.capacities && { capacities: Float64Array.from(data.capacities) }),
    ...(data.siteIds && { siteIds: checkedIds(data.siteIds, sites, "siteIds") }),
    ...(data.customerIds && { customerIds: checkedIds(data.customerIds, customers, "customerIds") }),
  };
  return data.handling ? withHandling(parts, Float64Array.from(data.handling)) : parts;
}
