import { InputError } from "../../problem/errors.js";
import { isFilled, isNumeric } from "./grid/cells.js";
import { columnOf, firstRows, type Row, type Table } from "./grid/table.js";
import { columnsNamed, type Match, matchesOf, usualMatches } from "./headings.js";
import { type Columns, NONE, type Role, type Vocabulary } from "./roles.js";

/** Titles and notes may take this many rows above the header. */
export const HEAD_ROWS = 30;
/** A row with more cells than this is a matrix's, so only usual headings count in it. */
const MAX_HEADINGS = 1000;

export type Candidate = Match & { column: number };

/** A row taken for the header, the first rows under it, and the columns that could have each role, the likeliest first. */
export interface Header extends Row {
  sample: Row[];
  candidates: Map<Role, Candidate[]>;
}

function candidatesIn(
  { cells }: Row,
  sample: Row[],
  rowKey: number | undefined,
  vocabulary: Vocabulary,
  columns: Columns,
): Header["candidates"] {
  const named = (Object.keys(vocabulary) as Role[]).flatMap((role) =>
    (columns[role] === undefined ? [] : columnsNamed(cells, columns[role])).map((column) => ({
      role,
      column,
      rank: -1,
      isCertain: true,
      isUsual: true,
    })),
  );
  const usual = cells.map((cell) =>
    typeof cell === "string" && /^[^\d.-]/.test(cell) ? usualMatches(cell, vocabulary) : [],
  );
  // A title or a record may have a role's word too, but it is narrower than the table, or has numbers.
  const filled = cells.filter(isFilled);
  const isHeadLike = () =>
    2 * filled.length > (sample[0]?.cells.filter(isFilled).length ?? 0) && !filled.some(isNumeric);
  const goesByWords =
    cells.length <= MAX_HEADINGS && (named.length > 0 || usual.flat().length > 0 || isHeadLike());
  const found = cells.flatMap((cell, column) => {
    if (named.some((it) => it.column === column)) return [];
    const matches =
      goesByWords && isFilled(cell) ? matchesOf(cell, vocabulary, columnOf(sample, column)) : usual[column];
    return matches
      .filter(({ role }) => columns[role] !== NONE && !named.some((it) => it.role === role))
      .map((it) => ({ ...it, column, ...(column === rowKey && { rank: Infinity }) }));
  });
  const candidates: Header["candidates"] = new Map();
  for (const candidate of [...named, ...found].sort((a, b) => a.rank - b.rank || 0)) {
    candidates.set(candidate.role, [...(candidates.get(candidate.role) ?? []), candidate]);
  }
  return candidates;
}

/** The header is the row with the most roles or, where none has any, the first that is as wide as the table. */
export function findHeader(table: Table, vocabulary: Vocabulary, columns: Columns): Header {
  const rows = firstRows(table, 2 * HEAD_ROWS);
  if (rows.length === 0) throw new InputError("The table is empty.", { file: table.file });
  const widthOf = ({ cells }: Row) => cells.filter(isFilled).length;
  let best: Header | undefined;
  let most = -1;
  for (const [index, row] of rows.slice(0, HEAD_ROWS).entries()) {
    if (index > 0 && rows[index - 1].cells.length > MAX_HEADINGS && widthOf(rows[index - 1]) > MAX_HEADINGS)
      break;
    const sample = rows.slice(index + 1);
    const candidates = candidatesIn(row, sample, table.rowKey, vocabulary, columns);
    const roles = [...candidates.values()].reduce((sum, [{ isUsual }]) => sum + (isUsual ? 1 : 0.6), 0);
    const isWide = 2 * widthOf(row) > widthOf(rows[rows.length - 1]);
    const score = roles || (isWide ? 0.1 : 0);
    if (score > most) [best, most] = [{ ...row, sample, candidates }, score];
    // Nothing under a full row of numbers is a header, but in a table that has no roles so far.
    if (most >= 1 && isWide && row.cells.some(isNumeric) && !roles) break;
  }
  return best as Header;
}
