import Papa from "papaparse";
import { InputError } from "../../problem/errors.js";
import { unwrap } from "../csv-text.js";
import type { Table } from "./grid/table.js";

/** Where two fit equally, the earlier wins: a comma may be inside a number, the others never are. */
const DELIMITERS = ["\t", ";", "|", ","];
const [LINE_FEED, SPACE, QUOTE] = [10, 32, 34];
const ROWS_BETWEEN_REPORTS = 16384;
/** A row that runs on through the pieces for longer than this has a quote that is never closed. */
const LONGEST_CARRY = 1 << 26;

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

function normalised(file: string, saved: string): string {
  if (saved.includes("\0"))
    throw new InputError("This is not a text table. Save it as CSV or xlsx.", { file });
  return saved.replace(/\r\n?/g, "\n");
}

/** Ctrl-Z ends the files of some Windows programs. */
const withoutEndMark = (text: string): string => (text.endsWith("\u001a") ? text.slice(0, -1) : text);

/** A table of text. A file too large for one string goes on in the pieces of `rest`, which may begin anywhere. */
export function csvTable(
  file: string,
  saved: string,
  onProgress?: (share: number) => void,
  rest: () => Iterable<string> = () => [],
): Table {
  const lines = normalised(file, saved);
  const declared = /^"?sep=(.)"?\n/i.exec(lines);
  const head = declared ? lines.slice(declared[0].length - 1) : lines;
  const delimiter = declared?.[1] ?? detectDelimiter(head);
  function each(visit: Parameters<Table["each"]>[0]): void {
    let row = 0;
    const unclosed = () => new InputError("A quoted cell is not closed properly.", { file, row });
    /** Returns the last row's text, which may be unfinished and is left alone; undefined if the visitor has stopped. */
    function parse(text: string, isLast: boolean): string | undefined {
      let [start, isStopped] = [0, false];
      Papa.parse<string[]>(text, {
        delimiter,
        newline: "\n",
        // Fast mode would split the whole text into lines at once.
        fastMode: false,
        step({ data, errors, meta }, parser) {
          if (!isLast && meta.cursor >= text.length) return;
          start = meta.cursor;
          if (++row % ROWS_BETWEEN_REPORTS === 0) onProgress?.(meta.cursor / text.length);
          if (errors.length > 0) throw unclosed();
          let isBlank = true;
          for (let column = 0; column < data.length; column++) {
            data[column] = unwrap(data[column]);
            isBlank &&= data[column] === "";
          }
          isStopped = !isBlank && visit(data, row) === false;
          if (isStopped) parser.abort();
        },
      });
      return isStopped ? undefined : text.slice(start);
    }
    let text = head;
    for (const piece of rest()) {
      const carry = parse(text, false);
      if (carry === undefined) return;
      if (carry.length > LONGEST_CARRY) throw unclosed();
      text = carry + normalised(file, piece);
    }
    parse(withoutEndMark(text), true);
  }
  return {
    file,
    suggestsComma: delimiter === ";",
    notes: new Set(),
    warnings: new Set(),
    isLongerThan: (rows) => hasMoreRows(head, delimiter, rows),
    each,
  };
}
