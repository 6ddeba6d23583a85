import Papa from "papaparse";
import { InputError } from "../../problem/errors.js";
import type { Table } from "./table.js";

/** Where two fit equally, the earlier wins: a comma may be inside a number, the others never are. */
const DELIMITERS = ["\t", ";", "|", ","];
const [LINE_FEED, SPACE, QUOTE] = [10, 32, 34];
const ROWS_BETWEEN_REPORTS = 16384;

/** The delimiter under which most of the first rows have the same number of cells, two or more. */
function detectDelimiter(text: string): string {
  const sample = text.slice(0, 1 << 20);
  const scores = DELIMITERS.map((delimiter) => {
    const { data } = Papa.parse<string[]>(sample, { delimiter, newline: "\n", preview: 60, fastMode: false });
    const counts = new Map<number, number>();
    for (const { length } of data) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
    return Math.max(0, ...counts.values());
  });
  const best = Math.max(...scores);
  return best === 0 ? "," : DELIMITERS[scores.indexOf(best)];
}

/** Undoes padding before quotes, and the ="007" by which spreadsheets are made to keep zeros. */
function unwrap(cell: string): string {
  const trimmed = cell.trim();
  // The parser has taken off any quotes that began the cell, so those that begin it now are the user's.
  const isWrapped = trimmed.charCodeAt(trimmed.length - 1) === QUOTE && cell.charCodeAt(0) !== QUOTE;
  return isWrapped ? trimmed.replace(/^=?"([^"]*)"$/, "$1").trim() : trimmed;
}

/** Counts the rows that are not blank, without making their cells. */
function hasMoreRows(text: string, delimiter: string, limit: number): boolean {
  const separator = delimiter.charCodeAt(0);
  let [rows, isQuoted, isCounted] = [0, false, false];
  for (let at = 0; at < text.length && rows + (text.length - at + 1) / 2 > limit; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) isQuoted = !isQuoted;
    else if (code === LINE_FEED) isCounted &&= isQuoted;
    else if (!isCounted && code > SPACE && code !== separator) {
      isCounted = true;
      if (++rows > limit) return true;
    }
  }
  return false;
}

export function csvTable(file: string, saved: string, onProgress?: (share: number) => void): Table {
  if (saved.includes("\0"))
    throw new InputError("This is not a text table. Save it as CSV or xlsx.", { file });
  // Ctrl-Z ends the files of some Windows programs.
  const lines = (saved.endsWith("\u001a") ? saved.slice(0, -1) : saved).replace(/\r\n?/g, "\n");
  const declared = /^"?sep=(.)"?\n/i.exec(lines);
  const text = declared ? lines.slice(declared[0].length - 1) : lines;
  const delimiter = declared?.[1] ?? detectDelimiter(text);
  return {
    file,
    suggestsComma: delimiter === ";",
    notes: new Set(),
    warnings: new Set(),
    isLongerThan: (rows) => hasMoreRows(text, delimiter, rows),
    each(visit) {
      let row = 0;
      Papa.parse<string[]>(text, {
        delimiter,
        newline: "\n",
        // Fast mode would split the whole text into lines at once.
        fastMode: false,
        step({ data, errors, meta }, parser) {
          if (++row % ROWS_BETWEEN_REPORTS === 0) onProgress?.(meta.cursor / text.length);
          if (errors.length > 0) throw new InputError("A quoted cell is not closed properly.", { file, row });
          let isBlank = true;
          for (let column = 0; column < data.length; column++) {
            data[column] = unwrap(data[column]);
            isBlank &&= data[column] === "";
          }
          if (!isBlank && visit(data, row) === false) parser.abort();
        },
      });
    },
  };
}
