import { isFilled, isWord } from "./grid/cells.js";
import { columnLetters, firstRows, type Row, type Table } from "./grid/table.js";
import { HEAD_ROWS } from "./header.js";

/** Whether what lies right of a blank column is another table, and not more of the one on its left. */
function isAnotherTable(rows: Row[], gap: number): boolean {
  const halves = rows.map(({ cells }) =>
    [cells.slice(0, gap), cells.slice(gap + 1)].map((half) => half.filter(isFilled)),
  );
  const top = halves.findIndex(([left, right]) => left.length > 1 && right.length > 0);
  if (top < 0 || halves.filter(([left]) => left.length > 1).length < 2) return false;
  const [left, right] = halves[top].map((half) =>
    half.filter(isWord).map((cell) => String(cell).toLowerCase()),
  );
  // Columns that are only partly filled do no harm, but one heading twice or a longer table would.
  return (
    right.some((heading) => left.includes(heading)) || halves.slice(top).some(([own]) => own.length === 0)
  );
}

/** The first of the tables that stand side by side. A blank column that only spaces one table is passed over. */
export function firstTable(table: Table): Table {
  const rows = firstRows(table, 8 * HEAD_ROWS);
  const isUsed: boolean[] = [];
  for (const { cells } of rows)
    for (let column = 0; column < cells.length; column++) isUsed[column] ||= isFilled(cells[column]);
  const [first, last] = [isUsed.indexOf(true), isUsed.lastIndexOf(true)];
  const gap = isUsed.findIndex(
    (used, column) =>
      !used && isUsed[column - 1] && column > first && column < last && isAnotherTable(rows, column),
  );
  if (gap < 0) return table;
  table.warnings.add(
    `${table.file} has another table right of the blank column ${columnLetters(gap)}, which is not read.`,
  );
  return {
    ...table,
    eachLine: undefined,
    each: (visit) =>
      table.each((cells, row) => {
        const own = cells.slice(0, gap);
        return !own.some(isFilled) || visit(own, row);
      }),
  };
}
