import { InputError } from "../../../problem/errors.js";
import { type Table, tableOf } from "./table.js";

export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The keys of all the records, in the order in which they first appear. */
export function keysOf(file: string, records: readonly Fields[]): string[] {
  const names = new Set<string>();
  let filled = 0;
  for (const record of records) {
    for (const name in record) {
      names.add(name);
      filled++;
    }
  }
  if (names.size * records.length > 1000 + 20 * filled) {
    throw new InputError("The records have too few keys in common to be a table.", { file });
  }
  return [...names];
}

/** The headings stand in row 0, so that a row's number is its record's. */
export function headedRecords(
  file: string,
  headings: string[],
  count: number,
  recordAt: (index: number) => unknown[],
): Table {
  return tableOf(file, count + 1, (index) => (index === 0 ? headings : recordAt(index - 1)), 0);
}

/** A list of records, or of rows. */
export function listTable(file: string, list: readonly unknown[]): Table {
  if (list.every(Array.isArray)) return tableOf(file, list.length, (index) => list[index] as unknown[]);
  const stray = list.findIndex((record) => !isFields(record));
  if (stray >= 0) throw new InputError("Expected a record like the others.", { file, row: stray + 1 });
  const records = list as Fields[];
  const names = keysOf(file, records);
  return headedRecords(file, names, records.length, (index) => names.map((name) => records[index][name]));
}
