import Papa from "papaparse";
import { InputError } from "../../problem/errors.js";
import { unwrap } from "../csv-text.js";
import { TextLine } from "./csv-lines.js";
import { type Line, lineOf, type Table } from "./grid/table.js";

/** Where two fit equally, the earlier wins: a comma may be inside a number, the others never are. */
const DELIMITERS = ["\t", ";", "|", ","];
const [LINE_FEED, SPACE, QUOTE] = [10, 32, 34];
const ROWS_BETWEEN_REPORTS = 16384;
const CHARACTERS_BETWEEN_REPORTS = 1 << 20;
/** A row that runs on through the pieces for longer than this has a quote that is never closed. */
const LONGEST_CARRY = 1 << 26;

/** The delimiter under which most of the first rows have the same number of cells, two or more. */
function detectDelimiter(text: string): string {
  // Several whole rows, even of a wide matrix.
  const sample = text.slice(0, Math.min(1 << 20, Math.max(1 << 16, 5 * text.indexOf("\n", 1 << 12))));
  const scores = DELIMITERS.map((delimiter) => {
    if (!sample.includes(delimiter)) return 0;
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
  let breaks = 0;
  for (let at = text.length < 2 * limit ? -1 : 0; at >= 0 && breaks <= limit; at = text.indexOf("\n", at + 1))
    breaks++;
  if (breaks <= limit) return false;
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
  return saved.includes("\r") ? saved.replace(/\r\n?/g, "\n") : saved;
}

/** Ctrl-Z ends the files of some Windows programs. */
const withoutEndMark = (text: string): string => (text.endsWith("\u001a") ? text.slice(0, -1) : text);

/** A table of text. A file too large for one string goes on in the pieces of `rest`, which may begin anywhere. */
export function csvTable(
  file: string,
  saved: string,
  onProgress?: (share: number) => void,
  rest?: () => Iterable<string>,
): Table {
  const lines = normalised(file, saved);
  const declared = /^"?sep=(.)"?\n/i.exec(lines);
  const head = declared ? lines.slice(declared[0].length - 1) : lines;
  const delimiter = declared?.[1] ?? detectDelimiter(head);
  const unclosed = (row: number) => new InputError("A quoted cell is not closed properly.", { file, row });
  // Fast mode would split the whole text into lines at once.
  const settings = { delimiter, newline: "\n", fastMode: false } as const;
  function each(visit: Parameters<Table["each"]>[0]): void {
    let row = 0;
    /** Returns the last row's text, which may be unfinished and is left alone; undefined if the visitor has stopped. */
    function parse(text: string, isLast: boolean): string | undefined {
      let [start, isStopped] = [0, false];
      Papa.parse<string[]>(text, {
        ...settings,
        step({ data, errors, meta }, parser) {
          if (!isLast && meta.cursor >= text.length) return;
          start = meta.cursor;
          if (++row % ROWS_BETWEEN_REPORTS === 0) onProgress?.(meta.cursor / text.length);
          if (errors.length > 0) throw unclosed(row);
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
    for (const piece of rest?.() ?? []) {
      const carry = parse(text, false);
      if (carry === undefined) return;
      if (carry.length > LONGEST_CARRY) throw unclosed(row);
      text = carry + normalised(file, piece);
    }
    parse(withoutEndMark(text), true);
  }
  function eachLine(visit: (line: Line, row: number) => void): void {
    const text = withoutEndMark(head);
    const plain = new TextLine(text, delimiter.charCodeAt(0));
    for (let [start, row, reportAt] = [0, 1, 0]; start < text.length; row++) {
      let [line, next]: [Line, number] = [plain, plain.read(start)];
      if (next < 0) {
        const { data, errors, meta } = Papa.parse<string[]>(text.slice(start), { ...settings, preview: 1 });
        if (errors.length > 0) throw unclosed(row);
        [line, next] = [lineOf(data[0].map(unwrap)), start + meta.cursor];
      }
      let filled = 0;
      while (filled < line.count && line.cell(filled) === "") filled++;
      if (filled < line.count) visit(line, row);
      start = next;
      if (start < reportAt) continue;
      reportAt = start + CHARACTERS_BETWEEN_REPORTS;
      onProgress?.(Math.min(1, start / text.length));
    }
  }
  return {
    file,
    delimiter,
    notes: new Set(),
    warnings: new Set(),
    isLongerThan: (rows) => hasMoreRows(head, delimiter, rows),
    each,
    eachLine: rest || !/^[\t ,;|:]$/.test(delimiter) ? undefined : eachLine,
  };
}
