import { checkOptions, TEXT } from "../problem/checks.js";
import { InputError } from "../problem/errors.js";
import type { FacilityProblem } from "../problem/facility.js";
import { checkMatrixSize } from "../problem/limits.js";
import { counted, show } from "../problem/phrases.js";
import { soundProblem } from "../problem/soundness.js";
import { type Content, type Sink, toBytes, unpacking } from "./bytes.js";
import { COURSE, type Layout, OR_LIBRARY, UFLLIB } from "./layouts.js";
import { NumberScanner } from "./number-scanner.js";
import { DECIMAL_CHECK, type DecimalMark } from "./numbers.js";

export interface ParseOptions {
  /** The file's name, for messages. */
  name?: string;
  /** The decimal mark, where the file does not show it. */
  decimal?: DecimalMark;
}

/** A file may take this many bytes for each number that its header promises, and 16 MB besides. */
const BYTES_PER_NUMBER = 64;
const SPARE_BYTES = 16e6;
const MAX_TITLE_LINES = 10;
const LAYOUTS = [OR_LIBRARY, UFLLIB, COURSE];

/** Reads the numbers of a benchmark file, and tells its format from them. */
class InstanceScanner extends NumberScanner {
  private sites = 0;
  private customers = 0;
  private bytes = 0;
  private title: string | undefined;
  private isLabelled = false;
  private firstWord = -1;

  override write(chunk: Uint8Array): void {
    super.write(chunk);
    this.bytes += chunk.length;
    if (this.bytes > SPARE_BYTES + BYTES_PER_NUMBER * this.values.length) {
      const limit = `the limit of ${BYTES_PER_NUMBER} bytes for each number`;
      throw new InputError(
        `The file, once unpacked, is past ${limit} that its header promises.`,
        { file: this.file },
        "limit",
      );
    }
  }

  protected override readWord(word: string): void {
    const { count, sites } = this;
    const line = this.placeOf().line as number;
    const isOnFirstLine = count === 0 || this.placeOf(0).line === line;
    if (word.toLowerCase() === "capacity" && count >= 2 && count % 2 === 0 && count <= 2 * (sites || 1)) {
      if (this.firstWord < 0) this.firstWord = count;
      this.push(Infinity);
    } else if (count <= 2 && isOnFirstLine && line <= MAX_TITLE_LINES) {
      if (/^file:/i.test(word)) this.isLabelled = true;
      else this.title ??= word;
      this.restart();
      this.skipsLine = true;
    } else if (this.sites === 0) {
      throw new InputError(`${show(word)} is not a number. ${this.expectation()}`, this.placeOf());
    } else {
      super.readWord(word);
    }
  }

  protected override onFull(): void {
    if (this.sites > 0) throw this.wrongCount(this.likeliest(), true);
    if (this.count === 0) {
      this.values = new Float64Array(2);
      return;
    }
    const [sites, customers] = this.readHeader();
    this.values = new Float64Array(Math.max(...LAYOUTS.map((layout) => layout.count(sites, customers))));
    this.values.set([sites, customers]);
  }

  problem(): FacilityProblem {
    if (this.count === 0) {
      const what = this.title === undefined ? "is empty" : "has no numbers";
      throw new InputError(`The file ${what}. ${this.expectation()}`, { file: this.file });
    }
    const [sites, customers] = this.sites > 0 ? [this.sites, this.customers] : this.readHeader();
    const likeliest = this.likeliest();
    const fits = (layout: Layout) => layout.count(sites, customers) === this.count;
    // Line breaks carry no meaning in an OR-Library file, so its lines may look like another format's.
    const layout = [likeliest, ...(this.isLabelled ? [] : [OR_LIBRARY])].find(fits);
    if (!layout) throw this.wrongCount(likeliest, this.count > likeliest.count(sites, customers));
    if (layout !== OR_LIBRARY && this.firstWord >= 0) {
      throw new InputError('"capacity" is not a number.', this.placeOf(this.firstWord));
    }
    return soundProblem(layout.build(this, sites, customers));
  }

  private expectation(): string {
    const skipped =
      this.title === undefined ? "" : ` The line with ${show(this.title)} was taken for a title.`;
    return `A benchmark file begins with its numbers of sites and customers; a table goes in \`costs\` or \`sites\`.${skipped}`;
  }

  private readHeader(): [sites: number, customers: number] {
    const [sites, customers] = this.values;
    if (this.count < 2 || ![sites, customers].every((size) => Number.isInteger(size) && size > 0)) {
      const found = this.values.subarray(0, this.count).join(" ");
      throw new InputError(
        `The header ${show(found)} is not two whole numbers above 0. ${this.expectation()}`,
        this.placeOf(0),
      );
    }
    checkMatrixSize(sites, customers, this.placeOf(0));
    [this.sites, this.customers] = [sites, customers];
    return [sites, customers];
  }

  /** The format that the file's first lines look like. */
  private likeliest(): Layout {
    const hasThirdZero = this.restOfLine(0) === 3 && this.values[2] === 0;
    if (this.isLabelled || hasThirdZero) return UFLLIB;
    const hasCourseLines = this.restOfLine(2) === 4 && this.restOfLine(2 + 4 * (this.sites - 1)) <= 4;
    return hasCourseLines && this.firstWord < 0 && this.restOfLine(2 + 4 * this.sites) <= 3
      ? COURSE
      : OR_LIBRARY;
  }

  private wrongCount(layout: Layout, hasLeftovers: boolean): InputError {
    const needed = layout.count(this.sites, this.customers);
    const size = `${counted(this.sites, "site")} and ${counted(this.customers, "customer")}`;
    const need = `${size} take ${counted(needed, "number")} in the ${layout.name} format`;
    const hint = this.title === undefined ? "" : ` ${this.expectation()}`;
    return hasLeftovers
      ? new InputError(`Numbers are left over from here on: ${need}.${hint}`, this.placeOf(needed))
      : new InputError(
          `The file is cut off: ${need}, and it ends after ${this.count}.${hint}`,
          this.placeOf(this.count - 1),
        );
  }
}

/** Reads a benchmark file piece by piece, so that its text is never held whole. */
export function instanceReader(options: ParseOptions): Sink & { problem(): FacilityProblem } {
  const scanner = new InstanceScanner(options.name, options.decimal);
  return { ...unpacking(scanner, Infinity, { file: options.name }), problem: () => scanner.problem() };
}

/** Reads the OR-Library, UflLib simple or course format, gzipped or not. The content tells which. */
export function parseInstance(content: Content, options: ParseOptions = {}): FacilityProblem {
  checkOptions(options, { name: TEXT, decimal: DECIMAL_CHECK });
  const reader = instanceReader(options);
  reader.write(toBytes(content, { file: options.name }));
  reader.end();
  return reader.problem();
}
