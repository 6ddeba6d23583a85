import { show } from "../../problem/phrases.js";
import { answerOf, isYes } from "../tables/answers.js";
import { type Cell, isFilled } from "../tables/grid/cells.js";
import { columnOf, firstRows, placeOfCell, type Table } from "../tables/grid/table.js";
import { HeadedTable } from "../tables/headed.js";
import { SITE_TABLE, words } from "../tables/roles.js";
import { wordsOf } from "../tables/words.js";
import type { Names } from "./names.js";

const MARK_HEADINGS = words("open opened selected chosen active built status");

/** The column that says which sites are open. A column of yes and no that may mean something else gets a warning. */
function markColumn(headed: HeadedTable, ids: number): number | undefined {
  const { sample } = headed.header;
  const others = headed.others([ids]);
  const isAnswered = (column: number) =>
    columnOf(sample, column).every((cell) => answerOf(cell) !== undefined);
  const marks = others.find((column) => {
    const parts = wordsOf(headed.heading(column)).filter(
      (word) => !["is", "site", "facility"].includes(word),
    );
    const isMark = parts.some((word) => MARK_HEADINGS.includes(word)) && !parts.includes("cost");
    return isMark && (isAnswered(column) || (parts.length === 1 && parts[0] !== "status"));
  });
  const isSplit = (column: number) =>
    isAnswered(column) && new Set(columnOf(sample, column).map(answerOf)).size === 2;
  const suspect = others.find(
    (column) =>
      isSplit(column) &&
      !/^(demand|distance|cost|share|load|capacity|unserved|x|y)$/i.test(headed.heading(column)),
  );
  if (marks === undefined && suspect !== undefined) {
    const fix = `If ${show(headed.heading(suspect))} marks the open ones, head it "open"`;
    headed.table.warnings.add(`Every site that ${headed.table.file} lists is taken as open. ${fix}.`);
  }
  return marks;
}

/** A blank for a site is no slip only where the row says that it is unserved. */
export function unservedTest({ header }: HeadedTable, sites: number): (cells: Cell[]) => boolean {
  const column = header.cells.findIndex((heading) => /^unserved$/i.test(String(heading)));
  return (cells) => !isFilled(cells[sites]) && answerOf(cells[column]) === true;
}

function fromCells(table: Table, names: Names): Set<number> {
  const open = new Set<number>();
  table.each((cells, row) => {
    for (const [at, cell] of cells.entries())
      if (isFilled(cell)) open.add(names.find(cell, placeOfCell(table, row, at)));
  });
  return open;
}

/** The open sites in a table with a column of sites, and perhaps one of yes and no; or in a plain list. */
export function sitesIn(table: Table, names: Names): Set<number> {
  const isKnown = (cell: Cell) => names.positionOf(cell) !== undefined;
  const headed = new HeadedTable(table, SITE_TABLE);
  const { sample, cells: headings } = headed.header;
  const [first] = firstRows(table, 1);
  if (!headed.isUsual("site") && first.cells.filter(isFilled).every(isKnown)) return fromCells(table, names);
  const known = (column: number) => columnOf(sample, column).filter(isKnown).length;
  const usual = headed.candidates("site");
  const columns = usual.length > 0 ? usual : [...headings.keys()].filter((column) => known(column) > 0);
  // Beside a column of customers, only the column that is headed as the sites will do.
  const isAssignment = headings.some((heading) => /^(customer|client)/i.test(String(heading)));
  const column = isAssignment ? columns[0] : columns.toSorted((a, b) => known(b) - known(a))[0];
  const marks = column === undefined ? undefined : markColumn(headed, column);
  const isListed =
    usual.length > 0 ||
    marks !== undefined ||
    headings.filter(isFilled).every((it) => wordsOf(it).some((word) => MARK_HEADINGS.includes(word)));
  if (column === undefined || !isListed) return fromCells(table, names);
  const open = new Set<number>();
  const isUnserved = unservedTest(headed, column);
  headed.read({}, (cells, row) => {
    if (isUnserved(cells)) return;
    const site = names.find(headed.idAt(cells[column], row, column), headed.place(row, column));
    if (marks === undefined || isYes(cells[marks], () => headed.place(row, marks))) open.add(site);
  });
  return open;
}
