import type { Length } from "../../../problem/costs/positions.js";
import { InputError, type Place } from "../../../problem/errors.js";
import { counted } from "../../../problem/phrases.js";
import { type Cell, FaultyCell, isFilled } from "./cells.js";

/** Columns of coordinates that the file's format, and not a heading, gives their meaning. */
export interface PositionColumns {
  columns: { lat: number; lon: number } | { x: number; y: number };
  projection?: Projection;
  /** What to say if distances come from these positions: why they cannot, or why they may be wrong. */
  refusal?: string;
  doubts?: string[];
}

/** A projected reference system. Two with one `identity` are the same, however their files name them. */
export interface Projection {
  name: string;
  identity: string;
  /** As GeoJSON would name it. */
  crs: string;
  length?: Length;
  /** To a longitude and latitude of WGS 84, where it can be transformed. An unknown datum leaves them off by up to a kilometre or so. */
  toDegrees?(x: number, y: number): number[];
  hasUnknownDatum?: boolean;
}

/** A reference system. One that is unknown may have a name, and is in degrees only if its values allow it. */
export type System =
  | { kind: "angles"; degreesPerUnit: number; meridian: number }
  | { kind: "projected"; projection: Projection }
  | { kind: "unknown"; projection?: Projection; mayBeDegrees: boolean };

/** A row whose cells are made only when asked for. That of a text table has its plain numbers `scanned`. */
export interface Line {
  count: number;
  cell(column: number): Cell;
  scanned?: Scanned;
}

/** How a cell writes its number. `doubtful` is added to a mark that could as well part thousands, as in 1.234. */
export const SPELLING = { whole: 0, point: 1, comma: 2, doubtful: 2, other: 5 } as const;

export interface Scanned {
  numbers: Float64Array;
  spellings: Uint8Array;
  /** How many lines are left with this one, if they are as long. */
  linesLeft: number;
}

/** Rows of cells from any kind of file. */
export interface Table {
  file: string;
  /** Of a text table. */
  delimiter?: string;
  /** The column by which the file's format numbers its rows, which names them only if no other does. */
  rowKey?: number;
  position?: PositionColumns;
  /** Of a map layer: each record's shape, as GeoJSON. */
  shapes?: { layer: { geometryAt(index: number): unknown }; system: System; isRound: boolean };
  /** What the user should know of how the file was read. Reading its rows may add to these. */
  notes: Set<string>;
  warnings: Set<string>;
  /** That its text is not UTF-8, which a refusal says too, since it may be the cause. */
  encodingDoubt?: string;
  /** Whether it has more than `rows` rows that are not blank. This is quick, and holds none of them. */
  isLongerThan(rows: number): boolean;
  /** Visits each row that is not blank, until the visitor returns false. Rows count from 1. */
  each(visit: (cells: Cell[], row: number) => unknown): void;
  /** The same, several times faster. A line is only lent. */
  eachLine?: (visit: (line: Line, row: number) => void) => void;
}

export const lineOf = (cells: Cell[]): Line => ({
  count: cells.length,
  cell: (column) => cells[column] ?? "",
});

export function eachLine(table: Table, visit: (line: Line, row: number) => void): void {
  if (table.eachLine) table.eachLine(visit);
  else table.each((cells, row) => void visit(lineOf(cells), row));
}

export interface Row {
  cells: Cell[];
  row: number;
}

/** A table's size once unpacked. JavaScript's longest string is not much more. */
export const MAX_TABLE_BYTES = 500e6;

/** A file has several tables, of these `names`, and nothing says which is meant. */
export class SeveralTables extends InputError {
  constructor(
    message: string,
    file: string,
    readonly names: string[],
  ) {
    super(message, { file });
  }
}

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
  if (typeof value !== "object" || value === null) return String(value ?? "").trim();
  try {
    return JSON.stringify(value) ?? "";
  } catch {
    return new FaultyCell("an object", "The field holds an object that is circular or too deeply nested.");
  }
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

/** Where rows have more than WIDE cells, a sample has only about `cells` cells, but at least `rows` rows. */
const WIDE = 500;
const WIDE_SAMPLE = { cells: 20_000, rows: 8 };

/** Several readers look at a table's head, and a matrix's rows may be very long. */
const heads = new WeakMap<Table["each"], { rows: Row[]; asked: number }>();

export function firstRows(table: Table, count: number): Row[] {
  let head = heads.get(table.each);
  if (!head || head.asked < count) {
    const rows: Row[] = [];
    let wideCells = 0;
    table.each((cells, row) => {
      if (cells.length > WIDE) wideCells += cells.length;
      return (
        rows.push({ cells, row }) < count && (wideCells < WIDE_SAMPLE.cells || rows.length < WIDE_SAMPLE.rows)
      );
    });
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
