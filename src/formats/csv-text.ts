const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/;
const QUOTE = 34;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function guardFormula(text: string): string {
  return FORMULA_START.test(text) ? `'${text}` : text;
}

export type CsvCell = string | number | null | undefined;

function csvCell(cell: CsvCell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = guardFormula(cell);
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Undoes padding before quotes, and the ="007" by which spreadsheets are made to keep zeros. */
export function unwrap(cell: string): string {
  const trimmed = cell.trim();
  // The parser has taken off any quotes that began the cell, so those that begin it now are the user's.
  const isWrapped = trimmed.charCodeAt(trimmed.length - 1) === QUOTE && cell.charCodeAt(0) !== QUOTE;
  return isWrapped ? trimmed.replace(/^=?"([^"]*)"$/, "$1").trim() : trimmed;
}

export const isPastAscii = (cell: CsvCell): boolean =>
  typeof cell === "string" && /[\u0080-\uffff]/.test(cell);

/** Without a byte-order mark, Excel reads anything past ASCII in a legacy code page. */
export function* csvLines(rows: Iterable<CsvCell[]>, isMarked: boolean): Generator<string> {
  if (isMarked) yield "\ufeff";
  for (const cells of rows) yield `${cells.map(csvCell).join(",")}\n`;
}

export function csvText(rows: CsvCell[][]): string {
  const isMarked = rows.some((cells) => cells.some(isPastAscii));
  return [...csvLines(rows, isMarked)].join("");
}
