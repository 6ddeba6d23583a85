import { InputError, type Place } from "../../problem/errors.js";
import { listed, show } from "../../problem/phrases.js";
import { GrowingArray } from "../growing.js";
import { areNumbers, type Cell, isFilled, labelOf } from "./grid/cells.js";
import { columnOf, placeOfCell, type Table, tooManyRows } from "./grid/table.js";
import { findHeader, type Header } from "./header.js";
import { isIdHeading, plainHeading } from "./headings.js";
import { NumberColumn, type NumberRules, rulesFor } from "./number-column.js";
import { columnsOption, newReading } from "./reading.js";
import type { Role, Vocabulary } from "./roles.js";

const RANGES: Partial<Record<Role, [min: number, max: number, message: string]>> = {
  lat: [-90, 90, "A latitude lies between -90 and 90"],
  lon: [-180, 360, "A longitude lies between -180 and 360"],
  demand: [0, Infinity, "A demand cannot be negative"],
};

export function checkRange(role: Role, values: Float64Array, placeOf: (index: number) => Place): void {
  const [min, max, message] = RANGES[role] ?? [-Infinity, Infinity, ""];
  const index = values.findIndex((value) => value < min || value > max);
  if (index >= 0) throw new InputError(`${message}, and this is ${values[index]}.`, placeOf(index));
}

/** The column that has each role. */
export type Used = Partial<Record<Role, number>>;

/** A table whose columns are found by their headings. */
export class HeadedTable {
  readonly header: Header;
  /** The table's row for each record that `read` visited. */
  readonly rows = new GrowingArray(Int32Array);

  constructor(
    readonly table: Table,
    vocabulary: Vocabulary,
    private readonly reading = newReading(),
  ) {
    this.header = findHeader(table, vocabulary, reading.columns);
    for (const heading of this.header.cells) reading.headings.push(String(heading));
  }

  candidates(role: Role): number[] {
    return this.header.candidates.get(role)?.map(({ column }) => column) ?? [];
  }

  /** Whether the role's likeliest heading is a usual one, or one that the user named. */
  isUsual(role: Role): boolean {
    return this.header.candidates.get(role)?.[0].isUsual ?? false;
  }

  isNamed(role: Role): boolean {
    return this.header.candidates.get(role)?.[0].rank === -1;
  }

  heading(column: number): string {
    return String(this.header.cells[column] ?? "");
  }

  /** The likeliest column for a role. A rival with the same heading is an error, and a near one a warning. */
  columnOf(role: Role): number | undefined {
    const [first, second] = this.header.candidates.get(role) ?? [];
    if (!second) return first?.column;
    const [chosen, rival] = [this.heading(first.column), this.heading(second.column)];
    if (plainHeading(chosen) === plainHeading(rival)) {
      const fix =
        chosen === rival
          ? "Rename one"
          : `Rename one, or pick one, as with ${columnsOption({ [role]: rival })}`;
      const message = `Two columns could be the ${role}: this one and ${show(chosen)}. ${fix}.`;
      throw new InputError(message, this.place(this.header.row, second.column));
    }
    if (!first.isUsual && role !== "site" && role !== "customer") {
      const choice = `${show(chosen)} is taken for the ${role} in ${this.table.file}, but ${show(rival)} could be it too`;
      this.reading.warnings.push(`${choice}. For that one, give ${columnsOption({ [role]: rival })}`);
    }
    return first.column;
  }

  place(row: number, column: number): Place {
    return placeOfCell(this.table, row, column, this.header.cells[column]);
  }

  missing(what: string, fix: string): InputError {
    const headings = listed(this.header.cells.map(String).filter(Boolean), 20);
    return new InputError(`Found no column for ${what} among ${headings}. ${fix}.`, {
      file: this.table.file,
      row: this.header.row,
    });
  }

  idAt(cell: Cell | undefined, row: number, column: number): string {
    return labelOf(cell, "an id", () => this.place(row, column));
  }

  /** Refuses a table with more records than `limit` before any is held. */
  checkLength(limit: number, noun: string): void {
    let head = 0;
    this.table.each((_, row) => row <= this.header.row && ++head > 0);
    if (this.table.isLongerThan(limit + head)) throw tooManyRows(this.table.file, limit, noun);
  }

  eachRecord(visit: (cells: Cell[], row: number) => unknown): void {
    this.table.each((cells, row) => row <= this.header.row || visit(cells, row));
  }

  /** Visits each record, and returns the numbers in the columns of `used`. */
  read(
    used: Used,
    visit: (cells: Cell[], row: number) => void,
    rules: Partial<Record<Role, NumberRules>> = {},
  ): Partial<Record<Role, Float64Array>> {
    const { table, header } = this;
    const found = (Object.entries(used) as [Role, number | undefined][]).flatMap(([role, column]) => {
      const numbers = new NumberColumn(table, header.cells, rules[role] ?? rulesFor(role, this.reading));
      return column === undefined ? [] : [{ role, column, numbers }];
    });
    this.eachRecord((cells, row) => {
      for (let column = header.cells.length; column < cells.length; column++) {
        if (cells[column] === "") continue;
        const message =
          "The row has more cells than the header. A value that holds the delimiter needs quotes.";
        throw new InputError(message, this.place(row, column));
      }
      visit(cells, row);
      for (const { column, numbers } of found) numbers.add(cells, row, column);
      this.rows.push(row);
    });
    if (this.rows.length === 0)
      throw new InputError("The table has no rows below its header.", { file: table.file });
    const siblings = found.map(({ numbers }) => numbers);
    return Object.fromEntries(
      found.map(({ role, column, numbers }) => {
        const values = numbers.settle(siblings, this.reading.decimal);
        checkRange(role, values, (index) => this.place(this.rows.data[index], column));
        return [role, values];
      }),
    );
  }

  /** The headed columns that are not among these. */
  others(taken: (number | undefined)[]): number[] {
    return [...this.header.cells.keys()].filter(
      (column) => isFilled(this.header.cells[column]) && !taken.includes(column),
    );
  }

  /** Those of the columns that hold amounts: numbers that are not ids. */
  amountsAmong(columns: number[]): number[] {
    const { cells, sample } = this.header;
    return columns.filter((column) => !isIdHeading(cells[column]) && areNumbers(columnOf(sample, column)));
  }

  /** Which column served which role, and which were left alone. */
  describe(used: Used): string {
    const roles = Object.entries(used).filter(([, column]) => column !== undefined);
    const ignored = this.others(Object.values(used)).map((column) => this.heading(column));
    const understood = roles.map(([role, column]) => `${role} = ${show(this.heading(column))}`).join(", ");
    return understood + (ignored.length > 0 ? `; not used: ${listed(ignored)}` : "");
  }
}
