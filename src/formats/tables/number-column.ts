import { InputError, type Place } from "../../problem/errors.js";
import { MAX_COSTS, MAX_MAGNITUDE } from "../../problem/limits.js";
import { show } from "../../problem/phrases.js";
import { GrowingArray } from "../growing.js";
import {
  ambiguousNumber,
  type DecimalMark,
  notANumber,
  readNumber,
  splitUnit,
  wrongMark,
} from "../numbers.js";
import { type Cell, FaultyCell, isNull, isNumeric, ShownNumber } from "./grid/cells.js";
import { type Line, placeOfCell, SPELLING, type Table } from "./grid/table.js";
import type { Reading } from "./reading.js";
import type { Role } from "./roles.js";

interface Sighting {
  text: string;
  place: Place;
}

const DECIMAL = /^-?\d{1,30}(?:\.\d{1,30})?$/;
/** A point that could be a thousands separator. */
const DOUBTFUL = /^-?[1-9]\d{0,2}\.\d{3}$/;

export interface NumberRules {
  /** Small numbers, such as latitudes, never have thousands. */
  isSmall?: boolean;
  /** What a blank or a null stands for; without this it is an error, which ends with `hint`. */
  blank?: number;
  hint?: string;
  /** Whether any other cell that is no number stands for the same. */
  isLenient?: boolean;
}

export function rulesFor(role: Role, { forbidsBlanks }: Reading): NumberRules {
  if (role === "capacity" || (role === "cost" && forbidsBlanks)) return { blank: Infinity };
  if (role === "cost") return { hint: " If the pair cannot be used, give `blank` forbidden." };
  return { isSmall: role === "lat" || role === "lon" };
}

/** Numbers from a table's cells. One such as 1,234 waits until its column, or else its table, shows what it is. */
export class NumberColumn {
  /** The first number that only this decimal mark can have written. */
  readonly proof: Partial<Record<DecimalMark, Sighting>> = {};
  /** The unit that its cells carry, and how many have it beside a number other than 0. */
  unit: (Sighting & { name: string; count: number }) | undefined;
  private readonly values = new GrowingArray(Float64Array);
  /** Indices of numbers that are stored as decimals, but are thousands if this mark is not the decimal one. */
  private readonly doubts = { ".": new GrowingArray(Int32Array), ",": new GrowingArray(Int32Array) };
  private readonly firstDoubt: Partial<Record<DecimalMark, Sighting>> = {};

  constructor(
    private readonly table: Table,
    private readonly headings: Cell[],
    private readonly rules: NumberRules,
  ) {}

  add(cell: Cell | undefined = "", row: number, column: number): void {
    const plain = cell instanceof ShownNumber && !cell.style.isDate ? cell.value : cell;
    if (typeof plain === "number" && Math.abs(plain) <= MAX_MAGNITUDE) this.values.push(plain);
    else if (typeof cell === "string" && DECIMAL.test(cell) && this.isNoNews(cell))
      this.values.push(Number(cell));
    else this.addOther(cell, () => placeOfCell(this.table, row, column, this.headings[column]));
  }

  addLine(line: Line, row: number, columns: number[]): void {
    const { values } = this;
    const { numbers, spellings, linesLeft } = line.scanned ?? {};
    if (!numbers || !spellings || !linesLeft) {
      for (const column of columns) this.add(line.cell(column), row, column);
      return;
    }
    const needed = values.length + columns.length;
    // Doubling would hold up to three times the matrix.
    if (needed > values.data.length)
      values.resize(
        Math.ceil(
          Math.max(1.25 * needed, Math.min(MAX_COSTS, values.length + 1.1 * linesLeft * columns.length)),
        ),
      );
    let taken = this.settledSpellings();
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      const spelling = column < line.count ? spellings[column] : SPELLING.other;
      if (!((taken >> spelling) & 1)) {
        const mark =
          spelling === SPELLING.point + SPELLING.doubtful
            ? "."
            : spelling === SPELLING.comma + SPELLING.doubtful && ",";
        if (!mark || !this.firstDoubt[mark]) {
          this.add(line.cell(column), row, column);
          taken = this.settledSpellings();
          continue;
        }
        this.doubts[mark].push(values.length);
      }
      values.data[values.length++] = numbers[column];
    }
  }

  /** A bit for each spelling that can tell nothing new of the decimal mark. */
  private settledSpellings(): number {
    const { whole, point, comma, doubtful } = SPELLING;
    const both = (mark: number) => (1 << mark) | (1 << (mark + doubtful));
    return (1 << whole) | (this.proof["."] ? both(point) : 0) | (this.proof[","] ? both(comma) : 0);
  }

  /** Whether a plain decimal tells nothing new of the decimal mark. A doubtful one is noted. */
  private isNoNews(text: string): boolean {
    if (this.proof["."] || !text.includes(".")) return true;
    if (!this.firstDoubt["."] || !DOUBTFUL.test(text)) return false;
    this.doubts["."].push(this.values.length);
    return true;
  }

  private addOther(cell: Cell, place: () => Place): void {
    const { blank, hint = "", isLenient } = this.rules;
    const text = String(cell);
    const isMissing = isNull(typeof cell === "number" ? text : cell);
    if (blank !== undefined && (isMissing || (isLenient && !(typeof cell === "string" && isNumeric(cell))))) {
      this.values.push(blank);
    } else if (cell instanceof FaultyCell) {
      throw new InputError(cell.complaint, place());
    } else if (cell instanceof ShownNumber && cell.style.isDate) {
      throw new InputError(`${show(text)} is a date, where a number is needed.`, place());
    } else if (isMissing) {
      const what =
        text === "" ? "The cell is blank, where a number is needed" : `${show(text)} is not a number`;
      throw new InputError(`${what}.${hint}`, place());
    } else {
      this.addSpelled(text, place);
    }
  }

  private addSpelled(text: string, place: () => Place): void {
    const { isSmall } = this.rules;
    const [number, unit] = isSmall ? [text.replace(/°$/, "")] : splitUnit(text);
    const readings = readNumber(number);
    const possible = ([".", ","] as const).filter((mark) => !Number.isNaN(readings[mark]));
    if (possible.length === 0) throw notANumber(text, place());
    const mark = possible.length === 1 ? possible[0] : text.includes(",") ? "," : ".";
    if (unit && readings[mark] !== 0) this.noteUnit(unit, text, place);
    if (possible.length === 1 || (isSmall && readings["."] !== readings[","])) {
      this.proof[mark] ??= { text, place: place() };
    } else if (readings["."] !== readings[","]) {
      this.firstDoubt[mark] ??= { text: number, place: place() };
      this.doubts[mark].push(this.values.length);
    }
    this.values.push(readings[mark]);
  }

  private noteUnit(name: string, text: string, place: () => Place): void {
    this.unit ??= { name, text, place: place(), count: 0 };
    this.unit.count++;
    if (name !== this.unit.name)
      throw new InputError(
        `${show(text)} and ${show(this.unit.text)} are in different units. Put all in one.`,
        place(),
      );
  }

  /** The numbers, once `siblings`, the table's columns of numbers, are all read. */
  settle(siblings: NumberColumn[], given: DecimalMark | undefined): Float64Array {
    const marksOf = (columns: NumberColumn[]) =>
      ([".", ","] as const).filter((mark) => columns.some((it) => it.proof[mark]));
    const [own, shared] = [marksOf([this]), marksOf(siblings)];
    const { ".": point, ",": comma } = this.proof;
    const earlier = point && comma && (comma.place.row ?? 0) < (point.place.row ?? 0) ? "," : own[0];
    let mark = given ?? earlier ?? (shared.length === 1 ? shared[0] : undefined);
    const misfit = mark && this.proof[mark === "." ? "," : "."];
    if (mark && misfit) throw wrongMark(misfit.text, mark, misfit.place);
    if (!mark) {
      const doubt = this.firstDoubt[","] ?? (this.table.delimiter === ";" ? this.firstDoubt["."] : undefined);
      if (doubt) throw ambiguousNumber(doubt.text, doubt.place);
      mark = ".";
    }
    const [values, { unit }] = [this.values.view(), this];
    if (
      unit &&
      values.reduce((count, value) => count + Number(value !== 0 && Math.abs(value) < Infinity), 0) >
        unit.count
    )
      throw new InputError(
        `${show(unit.text)} is not a number like the others, which have no unit. Give all one, or none.`,
        unit.place,
      );
    for (const index of this.doubts[mark === "." ? "," : "."].view())
      values[index] = Math.round(values[index] * 1000);
    return values;
  }
}
