import { InputError, type Place } from "../../problem/errors.js";
import { listed, show } from "../../problem/phrases.js";
import { GrowingArray } from "../growing.js";
import { isData, RANGES } from "./evidence.js";
import { type Cell, isFilled, labelOf } from "./grid/cells.js";
import { columnLetters, columnOf, placeOfCell, type Table, tooManyRows } from "./grid/table.js";
import { findHeader, type Header } from "./header.js";
import { NumberColumn, type NumberRules, rulesFor } from "./number-column.js";
import { columnsOption, newReading } from "./reading.js";
import { NONE, ROLE_NAMES, type Role, type Side, type Vocabulary } from "./roles.js";
import { errorOfSums } from "./sums.js";
import { plainHeading } from "./words.js";

const TOO_MANY_CELLS =
  "The row has more cells than the header. A value that holds the delimiter needs quotes.";

export function checkRange(
  role: Role,
  values: Float64Array,
  placeOf: (index: number) => Place,
  fix = "",
): void {
  const [min, max, message] = RANGES[role] ?? [-Infinity, Infinity, ""];
  const index = values.findIndex((value) => value < min || value > max);
  if (index >= 0) throw new InputError(`${message}, and this is ${values[index]}.${fix}`, placeOf(index));
}

/** The column that has each role. */
export type Used = Partial<Record<Role, number>>;

/** A table whose columns are found by their headings. */
export class HeadedTable {
  readonly header: Header;
  /** The table's row for each record that `read` visited. */
  readonly rows = new GrowingArray(Int32Array);
  /** The unit that the cells of a role's column carry. */
  readonly units: Partial<Record<Role, string>> = {};

  constructor(
    readonly table: Table,
    vocabulary: Vocabulary,
    readonly reading = newReading(),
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

  isCertain(role: Role): boolean {
    return this.header.candidates.get(role)?.[0].isCertain ?? false;
  }

  isNamed(role: Role): boolean {
    return this.header.candidates.get(role)?.[0].rank === -1;
  }

  heading(column: number): string {
    return String(this.header.cells[column] ?? "");
  }

  /** A column's first cells. */
  sample(column: number): Cell[] {
    return columnOf(this.header.sample, column);
  }

  /** The likeliest column for a role. A rival with the same heading is an error. */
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
    return first.column;
  }

  place(row: number, column: number): Place {
    return placeOfCell(this.table, row, column, this.header.cells[column]);
  }

  /** The error for a table that begins with a record; undefined if it has a header. */
  missingHeader(): InputError | undefined {
    const { header, table } = this;
    if (!isData(header, header.sample)) return undefined;
    const fix = "Add a first row that names the columns, such as name, lat, lon, demand and fixed cost";
    return new InputError(`The table has no header row: this one holds values like the rest. ${fix}.`, {
      file: table.file,
      row: header.row,
    });
  }

  missing(what: string, fix: string): InputError {
    const headings = listed(this.header.cells.map(String).filter(Boolean), 20);
    return (
      this.missingHeader() ??
      new InputError(`Found no column for ${what} among ${headings}. ${fix}.`, {
        file: this.table.file,
        row: this.header.row,
      })
    );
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
    try {
      return this.readNumbers(used, visit, rules);
    } catch (error) {
      throw error instanceof InputError && error.code === "input" ? this.explained(error, used) : error;
    }
  }

  /** A cell may be unreadable because its row is one of sums, or its column was guessed wrongly. */
  private explained(error: InputError, used: Used): InputError {
    const columns = this.others([]);
    const sums = error.place.row && errorOfSums((visit) => this.eachRecord(visit), columns, error.place);
    if (sums) return sums;
    const guess = [...this.header.candidates.values()]
      .flat()
      .find(
        (it) =>
          !it.isCertain &&
          used[it.role] === it.column &&
          this.place(0, it.column).column === error.place.column,
      );
    if (guess)
      error.message += ` If this column is not the ${ROLE_NAMES[guess.role]}, give ${columnsOption({ [guess.role]: NONE })}`;
    return error;
  }

  private readNumbers(
    used: Used,
    visit: (cells: Cell[], row: number) => void,
    rules: Partial<Record<Role, NumberRules>>,
  ): Partial<Record<Role, Float64Array>> {
    const { table, header } = this;
    const found = (Object.entries(used) as [Role, number | undefined][]).flatMap(([role, column]) => {
      const numbers = new NumberColumn(table, header.cells, rules[role] ?? rulesFor(role, this.reading));
      return column === undefined ? [] : [{ role, column, numbers }];
    });
    this.eachRecord((cells, row) => {
      for (let column = header.cells.length; column < cells.length; column++) {
        if (cells[column] === "") continue;
        // Only in text can a cell too many have moved the others.
        if (table.delimiter) throw new InputError(TOO_MANY_CELLS, this.place(row, column));
        table.notes.add(`Column ${columnLetters(column)} of ${table.file} has no heading, and is not used`);
      }
      visit(cells, row);
      for (const { column, numbers } of found) numbers.add(cells[column], row, column);
      this.rows.push(row);
    });
    if (this.rows.length === 0)
      throw new InputError("The table has no rows below its header.", { file: table.file });
    const siblings = found.map(({ numbers }) => numbers);
    return Object.fromEntries(
      found.map(({ role, column, numbers }) => {
        const values = numbers.settle(siblings, this.reading.decimal);
        const { lat = column, lon = column } = used;
        const plane = columnsOption({ x: this.heading(lon), y: this.heading(lat) });
        const fix =
          role === "demand" ? "" : ` If these are lengths in a plane, such as metres, give ${plane}`;
        checkRange(role, values, (index) => this.place(this.rows.data[index], column), fix);
        this.units[role] = numbers.unit?.name;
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

  /** Keeps the roles as far as they are known, which a reading that then fails needs most. `doubted` are guesses whatever their headings. */
  noteLayout(kind: Side | "pair", used: Used, doubted: Role[] = []): void {
    const roles = (Object.entries(used) as [Role, number | undefined][]).flatMap(([role, column]) => {
      const isGuess = this.header.candidates.get(role)?.some((it) => it.column === column && !it.isCertain);
      return column === undefined
        ? []
        : [[role, { heading: this.heading(column), isGuess: isGuess || doubted.includes(role) }]];
    });
    const headings = this.others([]).map((column) => this.heading(column));
    this.reading.layouts?.set(kind, { headings, roles: Object.fromEntries(roles) });
  }

  /** Which column served which role, and which were left alone. */
  describe(used: Used): string {
    const roles = Object.entries(used).filter(([, column]) => column !== undefined);
    const ignored = this.others(Object.values(used)).map((column) => this.heading(column));
    const understood = roles.map(([role, column]) => `${role} = ${show(this.heading(column))}`).join(", ");
    return understood + (ignored.length > 0 ? `; not used: ${listed(ignored)}` : "");
  }
}
