import { InputError } from "../../problem/errors.js";
import { checkMatrixSize, checkPlaces, fitsMatrix } from "../../problem/limits.js";
import { counted, show } from "../../problem/phrases.js";
import type { DecimalMark } from "../numbers.js";
import { LAYOUTS, type Layout } from "./layouts.js";
import { NumberScanner } from "./number-scanner.js";
import type { Parsed } from "./parsed.js";

/** A file may take this many bytes for each number that its header promises, and 16 MB besides. */
const BYTES_PER_NUMBER = 64;
const SPARE_BYTES = 16e6;
const MAX_TITLE_LINES = 10;
const { orlib: OR_LIBRARY, ufllib: UFLLIB, course: COURSE, pmed: PMED } = LAYOUTS;

/** Reads the numbers of a benchmark file, and tells its format from them. */
export class NumericScanner extends NumberScanner {
  private sites = 0;
  private customers = 0;
  private bytes = 0;
  private title: string | undefined;
  private isLabelled = false;
  private firstWord = -1;

  constructor(
    file: string | undefined,
    decimal: DecimalMark | undefined,
    private readonly given: Layout | undefined,
  ) {
    super(file, decimal);
  }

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
    const possible = Object.values(LAYOUTS).filter(
      ({ hasMatrix }) => !hasMatrix || fitsMatrix(sites, customers),
    );
    this.values = new Float64Array(Math.max(...possible.map((layout) => layout.count(sites, customers))));
    this.values.set([sites, customers]);
  }

  parsed(): Parsed {
    if (this.count === 0) {
      const what = this.title === undefined ? "is empty" : "has no numbers";
      throw new InputError(`The file ${what}. ${this.expectation()}`, { file: this.file });
    }
    const [sites, customers] = this.sites > 0 ? [this.sites, this.customers] : this.readHeader();
    const likeliest = this.likeliest();
    const fits = (layout: Layout) => layout.count(sites, customers) === this.count;
    // Line breaks carry no meaning in an OR-Library file, so its lines may look like another format's.
    const layout = [likeliest, ...(this.isLabelled || this.given ? [] : [OR_LIBRARY])].find(fits);
    if (!layout) throw this.wrongCount(likeliest, this.count > likeliest.count(sites, customers));
    if (!layout.recordStarts && this.firstWord >= 0) {
      throw new InputError('"capacity" is not a number.', this.placeOf(this.firstWord));
    }
    const { layout: chosen, warnings } =
      layout === OR_LIBRARY && !this.given ? this.byLineBreaks() : { layout, warnings: [] };
    return { parts: chosen.build(this, sites, customers), format: chosen.name, warnings };
  }

  /** Three formats have the same count of numbers. In the right one, each record begins a line. */
  private byLineBreaks(): { layout: Layout; warnings: string[] } {
    const { sites, customers } = this;
    const fitting = Object.entries(LAYOUTS).filter(
      ([, it]) => it.recordStarts && this.beginLines(it.recordStarts(sites, customers)),
    );
    const [, layout] = fitting[0] ?? ["", OR_LIBRARY];
    const first = 2 + 2 * sites;
    const width = this.restOfLine(first);
    const hasLoneDemands =
      layout === OR_LIBRARY && width === 1 && (sites === 1 || this.restOfLine(first + 1) > 1);
    // Lines of one length, shorter than a record, could be the wrapping of any format.
    const isWrapped = layout !== OR_LIBRARY && width < customers && this.beginLines([first + 2 * width]);
    const isClear = hasLoneDemands || (fitting.length === 1 && !isWrapped);
    const others = Object.entries(LAYOUTS)
      .filter(([, it]) => it.recordStarts && it !== layout)
      .map(([name]) => name);
    const doubt = `The line breaks of ${this.file} do not prove its format, so it is read as ${layout.name}`;
    return {
      layout,
      warnings: isClear ? [] : [`${doubt}. Otherwise give \`format\` ${others.join(" or ")}.`],
    };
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
    checkPlaces(sites, customers, this.placeOf(0));
    [this.sites, this.customers] = [sites, customers];
    return [sites, customers];
  }

  /** The format that the file's first lines look like. */
  private likeliest(): Layout {
    if (this.given) return this.given;
    const hasThirdZero = this.restOfLine(0) === 3 && this.values[2] === 0;
    if (this.isLabelled || hasThirdZero) return UFLLIB;
    if (this.restOfLine(0) === 3 && this.restOfLine(3) === 3 && this.firstWord < 0) return PMED;
    const hasCourseLines = this.restOfLine(2) === 4 && this.restOfLine(2 + 4 * (this.sites - 1)) <= 4;
    return hasCourseLines && this.firstWord < 0 && this.restOfLine(2 + 4 * this.sites) <= 3
      ? COURSE
      : OR_LIBRARY;
  }

  private wrongCount(layout: Layout, hasLeftovers: boolean): InputError {
    if (layout.hasMatrix) checkMatrixSize(this.sites, this.customers, this.placeOf(0));
    const needed = layout.count(this.sites, this.customers);
    const [first, second] = layout === PMED ? ["node", "edge"] : ["site", "customer"];
    const size = `${counted(this.sites, first)} and ${counted(this.customers, second)}`;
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
