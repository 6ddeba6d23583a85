// Whether a table of costs is a long one, and if so which two columns hold its ids.
import { type Cell, isFilled, isNumeric, isWord } from "./grid/cells.js";
import { columnOf, type Row, type Table } from "./grid/table.js";
import type { HeadedTable } from "./headed.js";
import { isIdHeading, sideOfHeading } from "./headings.js";
import { hasAll, type Places } from "./places.js";

const SAMPLE_ROWS = 5000;
const MAX_COLUMNS = 40;

const isWhole = (cell: Cell): boolean => /^\d+$/.test(String(cell));

interface Suspect {
  column: number;
  ids: string[];
  distinct: Set<string>;
  /** Text, or a heading that speaks of ids. Plain whole numbers could as well be costs. */
  isLabelled: boolean;
}

function suspectsIn(headed: HeadedTable, rows: Row[]): Suspect[] {
  const amounts = (["cost", "distance", "demand", "fixed"] as const).flatMap((role) =>
    headed.candidates(role),
  );
  const suspects = [...headed.header.cells.keys()].flatMap((column) => {
    const cells = columnOf(rows, column);
    const [isText, heading] = [2 * cells.filter(isWord).length > cells.length, headed.heading(column)];
    const isNamed = isIdHeading(heading) || (sideOfHeading(heading)?.isSure === false && !/\d/.test(heading));
    if (amounts.includes(column) || !cells.every(isText || isNamed ? isFilled : isWhole)) return [];
    const ids = cells.map(String);
    return [{ column, ids, distinct: new Set(ids), isLabelled: isText || isNamed }];
  });
  return suspects.sort((a, b) => Number(b.isLabelled) - Number(a.isLabelled)).slice(0, 5);
}

/** In a table sorted by its other column, an id may first come round again after the sample. */
function repeats(headed: HeadedTable, { column, ids, distinct }: Suspect): boolean {
  if (distinct.size < ids.length || ids.length < SAMPLE_ROWS) return distinct.size < ids.length;
  let [seen, isRepeated] = [0, false];
  headed.eachRecord((cells) => {
    isRepeated = ++seen > ids.length && distinct.has(String(cells[column]));
    return !isRepeated;
  });
  return isRepeated;
}

function arePaired(headed: HeadedTable, a: Suspect, b: Suspect): boolean {
  const count = a.ids.length;
  const areDistinct = new Set(a.ids.map((id, index) => `${id}\n${b.ids[index]}`)).size === count;
  const isGrouped = ({ ids, distinct }: Suspect) =>
    2 * distinct.size <= count && ids.filter((id, index) => id !== ids[index - 1]).length === distinct.size;
  // Costs repeat by chance too, so bare numbers must come in groups, and in at least two.
  const isPatterned =
    (isGrouped(a) || isGrouped(b)) &&
    (count === SAMPLE_ROWS || (a.distinct.size > 1 && 1.5 * b.distinct.size <= count && b.distinct.size > 1));
  return (
    areDistinct && (a.isLabelled || b.isLabelled || isPatterned) && repeats(headed, a) && repeats(headed, b)
  );
}

/** Two columns of repeating ids, in which no pair comes twice. `known` is one of them, where a heading says so. */
function repeatingColumns(headed: HeadedTable, known: number | undefined): [number, number] | undefined {
  const width = headed.header.cells.length;
  if (width < 3 || width > MAX_COLUMNS) return undefined;
  // A first row of numbers is no header.
  const rows: Row[] = headed.header.cells.some(isWord) ? [] : [headed.header];
  headed.eachRecord((cells, row) => rows.push({ cells, row }) < SAMPLE_ROWS);
  const suspects = suspectsIn(headed, rows);
  for (const [index, a] of suspects.entries()) {
    for (const b of suspects.slice(index + 1)) {
      const hasKnown = known === undefined || known === a.column || known === b.column;
      if (hasKnown && arePaired(headed, a, b))
        return [a.column, b.column].sort((x, y) => x - y) as [number, number];
    }
  }
  return undefined;
}

/** The columns of a long table's ids, the likelier sites first; undefined for a matrix. */
export function idColumnsOf(headed: HeadedTable, tables: Places[]): [number, number] | undefined {
  const { cells, sample } = headed.header;
  const record = sample[0]?.cells ?? [];
  const texts = [...record.keys()].filter((column) => isWord(record[column]));
  const has = (role: "site" | "customer" | "cost" | "distance") => headed.candidates(role).length > 0;
  const hasCost = has("cost") || has("distance");
  // A matrix has one column of text at most, and its headings are places.
  if (has("site") && has("customer") && (hasCost || texts.length >= 2)) {
    return [headed.columnOf("site") as number, headed.columnOf("customer") as number];
  }
  const labels = cells.slice(1).filter(isFilled).map(String);
  if (!cells.some(isNumeric) && tables.some((places) => hasAll(places, labels))) return undefined;
  const [site, customer] = [headed.candidates("site")[0], headed.candidates("customer")[0]];
  const known = site ?? customer;
  const isCostUsual = headed.isUsual("cost") || headed.isUsual("distance");
  const rest = headed.others([known, ...headed.candidates("cost"), ...headed.candidates("distance")]);
  const byHeadings =
    isCostUsual && known !== undefined && record.length === 3 && rest.length === 1
      ? [known, rest[0]]
      : undefined;
  const byTexts = isCostUsual && texts.length === 2 ? texts : undefined;
  const idHeaded = headed
    .others([])
    .filter((column) => isIdHeading(cells[column]) && !/\d/.test(headed.heading(column)));
  const byIdWords = idHeaded.length === 2 && (hasCost || cells.length === 2) ? idHeaded : undefined;
  const [a, b] = repeatingColumns(headed, known) ?? byIdWords ?? byHeadings ?? byTexts ?? [];
  if (a === undefined) return undefined;
  return a === customer || b === site ? [b, a] : [a, b];
}

/** A long table of three columns that begins with a record, under a header that says so. */
export function withLongHeader(table: Table, ids: number[]): Table {
  const header = [0, 1, 2].map((column) => (ids.includes(column) ? `column ${column + 1}` : "cost"));
  return {
    ...table,
    isLongerThan: (rows) => table.isLongerThan(rows - 1),
    each: (visit) => visit(header, 0) !== false && table.each(visit),
  };
}
