import { InputError, type Place } from "../../../problem/errors.js";
import { counted } from "../../../problem/phrases.js";
import { type Cell, isFilled } from "./cells.js";

/** Columns of coordinates that the file's format, and not a heading, gives their meaning. */
export interface PositionColumns {
  columns: { lat: number; lon: number } | { x: number; y: number };
  crs?: string;
}

/** Rows of cells from any kind of file. */
export interface Table {
  file: string;
  /** Whether the delimiter is one that goes with decimal commas. */
  suggestsComma?: boolean;
  position?: PositionColumns;
  /** What the user should know of how the file was read. Reading its rows may add to these. */
  notes: Set<string>;
  warnings: Set<string>;
  /** Whether it has more than so many rows that are not blank. This is quick, and holds none of them. */
  isLongerThan(rows: number): boolean;
  /** Visits each row that is not blank, until the visitor returns false. Rows count from 1. */
  each(visit: (cells: Cell[], row: number) => unknown): void;
}

export interface Row {
  cells: Cell[];
  row: number;
}

/** A table's size once unpacked. JavaScript's longest string is not much more. */
export const MAX_TABLE_BYTES = 500e6;

export function tooManyRows(file: string, limit: number, noun: string): InputError {
  return new InputError(
    `The table has more rows than the limit of ${counted(limit, noun)}.`,
    { file },
    "limit",
  );
}

function cellOf(value: unknown): Cell {
  if (typeof value === "number") return value;
  if (value instanceof Date) return String(value.toJSON());
  return typeof value === "object" && value !== null ? JSON.stringify(value) : String(value ?? "").trim();
}

/** A table of `count` rows of any values, numbered from `firstRow`. */
export function tableOf(
  file: string,
  count: number,
  rowAt: (index: number) => unknown[],
  firstRow = 1,
): Table {
  return {
    file,
    notes: new Set(),
    warnings: new Set(),
    isLongerThan: (rows) => count > rows,
    each(visit) {
      for (let index = 0; index < count; index++) {
        const cells = Array.from(rowAt(index), cellOf);
        if (cells.some(isFilled) && visit(cells, firstRow + index) === false) return;
      }
    },
  };
}

/** Several readers look at a table's head, and a matrix's rows may be very long. */
const heads = new WeakMap<Table["each"], { rows: Row[]; asked: number }>();

export function firstRows(table: Table, count: number): Row[] {
  let head = heads.get(table.each);
  if (!head || head.asked < count) {
    const rows: Row[] = [];
    table.each((cells, row) => rows.push({ cells, row }) < count);
    head = { rows, asked: count };
    heads.set(table.each, head);
  }
  return head.rows.slice(0, count);
}

export function columnOf(rows: Row[], column: number): Cell[] {
  return rows.map(({ cells }) => cells[column] ?? "");
}

/** A, B, … Z, AA, as a spreadsheet names its columns. */
export function columnLetters(index: number): string {
  return (
    (index < 26 ? "" : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26))
  );
}

export function placeOfCell(table: Table, row: number, column: number, heading?: Cell): Place {
  const name = isFilled(heading) ? ` (${String(heading).slice(0, 40)})` : "";
  return { file: table.file, row, column: columnLetters(column) + name };
}
