import { InputError } from "../../problem/errors.js";
import { type Cell, isFilled, isNumeric, isWord } from "./grid/cells.js";
import { columnOf, eachLine, firstRows, type Row, type Table } from "./grid/table.js";
import { HEAD_ROWS } from "./header.js";
import { hasAll, type Places } from "./places.js";
import { ANY_LABEL, NOUNS } from "./roles.js";
import { plainHeading, wordsOf } from "./words.js";

export const MATRIX_LABELS = ["both", "rows", "columns", "none"] as const;
export type MatrixLabels = (typeof MATRIX_LABELS)[number];

/** Where a matrix's numbers and labels are. */
export interface Frame {
  /** The table's first row of numbers, and the columns of numbers, from `left` up to `right`. */
  top: number;
  left: number;
  right: number;
  /** The first column that has anything, and the one with the rows' labels. */
  first: number;
  labels?: number;
  /** The first of those labels. */
  names: Cell[];
  /** The row of column labels, lined up with the numbers. */
  header?: { cells: Cell[]; row: number };
  corner: string;
  /** Columns of text beside the costs. */
  remarks: number[];
}

const CORNER_WORDS = [...NOUNS.site, ...NOUNS.customer, ...ANY_LABEL, "from", "to", "cost", "distance"];
const CORNER = new RegExp(`^((${CORNER_WORDS.join("|")})s?){1,3}$`);

const REMARKS = /^(note|remark|comment|description|region|address|status)/;

/** Mostly, so that one damaged cell does not turn a row of costs into labels. */
const areWords = (cells: Cell[]): boolean => 2 * cells.filter(isWord).length > cells.length;
const areCounting = (cells: Cell[], first: number): boolean =>
  cells.length > 2 && cells.every((cell, index) => isFilled(cell) && Number(cell) === first + index);

const areAmong = (cells: Cell[], others: Cell[]): boolean =>
  2 * cells.filter((cell) => others.includes(cell)).length > cells.length;
const areIds = (cells: Cell[], tables: Places[]): boolean =>
  tables.some((places) => hasAll(places, cells.map(String)));
const areLabels = (cells: Cell[], tables: Places[]): boolean =>
  areWords(cells) || (cells.some(isWord) && areIds(cells, tables));

/** Tells labels from numbers: by their look, by the tables of sites and customers, or as `given`. */
export function findFrame(
  table: Table,
  tables: Places[],
  given: MatrixLabels | undefined,
  hasBlanks: boolean,
): Frame {
  const sample = firstRows(table, 2 * HEAD_ROWS);
  const endOf = (cells: Cell[]) => cells.findLastIndex(isFilled) + 1;
  const ends = sample.slice(-HEAD_ROWS).map(({ cells }) => endOf(cells));
  // Blank costs may end any row early.
  const right = ends.toSorted((a, b) => a - b)[hasBlanks ? ends.length - 1 : ends.length >> 1];
  // A title is text in a row that stops well short of the others, or that has one cell.
  const isTitle = (cells: Cell[]) =>
    cells.some(isWord) &&
    (endOf(cells) < Math.max(right - 1, Math.min(right, 2)) ||
      (right > 3 && cells.filter(isFilled).length === 1));
  const rows = sample.slice(
    Math.max(
      0,
      sample.findIndex(({ cells }) => !isTitle(cells)),
    ),
  );
  const leftmost = Math.min(...rows.map(({ cells }) => cells.findIndex(isFilled)));
  const captions = columnOf(rows, leftmost).filter(isFilled);
  const caption = rows.length > 2 && captions.length === 1 && isWord(captions[0]) ? captions[0] : undefined;
  const first = leftmost + Number(caption !== undefined);
  const [head, ...body] = rows;
  // R writes no cell above its row labels.
  const lacksCorner =
    body.length > 0 &&
    endOf(head.cells) === right - 1 &&
    (areWords(columnOf(body, first)) || !areWords(columnOf(body, right - 1))) &&
    areLabels(head.cells.slice(first, right - 1), tables);
  const headCells = lacksCorner
    ? [...head.cells.slice(0, first), "", ...head.cells.slice(first)]
    : head.cells;
  const corner = headCells[first];
  const across = headCells.slice(first + 1, right);
  const down = body.map(({ cells }) => cells[first] ?? "");

  const late = given && given !== "both" ? undefined : lateLabels(head, body, first, right);
  const labels = given ?? (late === undefined ? guessLabels(table, corner, across, down, tables) : "both");
  const hasRowLabels = labels === "both" || labels === "rows";
  const header = labels === "both" || labels === "columns" ? { cells: headCells, row: head.row } : undefined;
  // Before labels that were added last, an unheaded column is the index that pandas writes.
  const left = first + Number(late === undefined ? hasRowLabels : corner === "");
  const end = header ? Math.max(right, endOf(headCells)) : right;
  const labelColumn = late ?? (hasRowLabels ? first : undefined);
  const names = labelColumn === undefined ? [] : columnOf(body, labelColumn);
  const holdsRemarks = (column: number) => {
    if (
      column < left ||
      column === labelColumn ||
      names.includes(headCells[column]) ||
      areIds([headCells[column]], tables)
    )
      return false;
    // Costs stand on one side of their labels.
    if (late !== undefined && column < late && late - left < end - late - 1) return true;
    const isText = body.every(({ cells }) => !isFilled(cells[column]) || isWord(cells[column]));
    return isText && (REMARKS.test(plainHeading(headCells[column])) || areAmong(names, headCells));
  };
  const remarks = header ? [...headCells.keys()].filter(holdsRemarks) : [];
  return {
    top: head.row + (header ? 1 : 0),
    left,
    right: end,
    remarks,
    first,
    labels: labelColumn,
    names,
    header,
    corner: String((late === undefined ? corner : headCells[late]) || caption || ""),
  };
}

/** The one column of text under a header, where that is not the first and holds no remarks. */
function lateLabels({ cells }: Row, body: Row[], first: number, right: number): number | undefined {
  if (body.length === 0) return undefined;
  const texts = [...body[0].cells.keys()].filter(
    (column) =>
      isWord(body[0].cells[column]) &&
      areWords(columnOf(body, column)) &&
      !REMARKS.test(plainHeading(cells[column] ?? "")),
  );
  const column =
    texts.find((own) => areAmong(columnOf(body, own), cells)) ?? (texts.length === 1 ? texts[0] : first);
  const isHeaded = column > first && column < right && !isNumeric(cells[column] ?? "");
  const labels = isHeaded ? columnOf(body, column) : [];
  const isNamed = CORNER.test(wordsOf(cells[column] ?? "").join(""));
  return isHeaded && (isNamed || areWords(cells)) && new Set(labels).size === labels.length
    ? column
    : undefined;
}

function guessLabels(
  table: Table,
  corner: Cell,
  across: Cell[],
  down: Cell[],
  tables: Places[],
): MatrixLabels {
  const hasCorner = across.length > 0 && down.length > 0;
  // Text in the corner is a label itself if the other tables know it; else it only heads the labels.
  const headsLabels = isWord(corner) && !areIds([corner], tables);
  const isUsualCorner = CORNER.test(wordsOf(corner).join("")) || /[\\/]/.test(String(corner));
  const areNumbered = [across, down].every((cells) => areCounting(cells.filter(isNumeric), 1));
  if (
    hasCorner &&
    (corner === "" ||
      (headsLabels && (isUsualCorner || areNumbered || (areIds(across, tables) && areIds(down, tables)))))
  )
    return "both";
  if (areLabels(hasCorner ? across : [corner, ...across], tables))
    return hasCorner && areLabels(down, tables) ? "both" : "columns";
  if (areLabels([corner, ...down], tables)) return "rows";
  return numericLabels(table, [corner, ...across], [corner, ...down], tables);
}

/** A first row or column of 1, 2, 3, … is labels if the other tables' sizes say so. */
function numericLabels(table: Table, firstRow: Cell[], firstColumn: Cell[], tables: Places[]): MatrixLabels {
  const suspectFrom = (first: number) =>
    areCounting(firstRow, first) ? "columns" : areCounting(firstColumn, first) ? "rows" : undefined;
  const suspect = suspectFrom(1) ?? suspectFrom(0);
  if (!suspect) return "none";
  let height = 0;
  eachLine(table, ({ count }) => {
    height += Number(count >= firstRow.length);
  });
  const sizes = (rows: number, columns: number) => [rows, columns].sort().join();
  const wanted = tables.length === 2 ? sizes(tables[0].count, tables[1].count) : undefined;
  if (wanted === sizes(height, firstRow.length)) return "none";
  if (wanted) return suspect;
  const what = suspect === "columns" ? "row" : "column";
  const fix = `Set \`matrixLabels\` to ${suspect} or to none`;
  if (!suspectFrom(1)) {
    // pandas writes such labels, but distances along a line begin like this too, and then do so both ways.
    const [line, other, length] =
      suspect === "columns" ? [firstRow, firstColumn, height] : [firstColumn, firstRow, firstRow.length];
    const isOneMore = length === (suspect === "columns" ? firstRow.length : height) + 1;
    const hasFractions = other.some((cell) => /[.,]/.test(String(cell)));
    const isLabels =
      !areCounting(other, 0) &&
      (hasFractions || isOneMore || areIds(line, tables) || tables.some(({ count }) => count === length - 1));
    const reading = isLabels ? "labels, not costs" : "costs, not labels";
    table.warnings.add(
      `The first ${what} of ${table.file} counts 0, 1, 2, and is read as ${reading}. ${fix}.`,
    );
    return isLabels ? suspect : "none";
  }
  throw new InputError(
    `The first ${what} counts 1, 2, 3, so it is ambiguous: it could be labels or costs. ${fix}.`,
    { file: table.file },
  );
}
