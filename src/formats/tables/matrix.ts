import { InputError } from "../../problem/errors.js";
import { checkMatrixSize, MAX_PLACES } from "../../problem/limits.js";
import { listed, show } from "../../problem/phrases.js";
import type { Axis, CostTable } from "./cost-table.js";
import { type Cell, isWord, labelOf } from "./grid/cells.js";
import { eachLine, firstRows, placeOfCell, type Table, tooManyRows } from "./grid/table.js";
import { checkRange } from "./headed.js";
import { foldId } from "./ids.js";
import { sideOfRows } from "./matrix-direction.js";
import { extraFinder, type Lines, strayLines } from "./matrix-extras.js";
import { findFrame, type MatrixLabels } from "./matrix-frame.js";
import { NumberColumn, rulesFor } from "./number-column.js";
import type { Places } from "./places.js";
import { columnsOption, type Reading } from "./reading.js";
import { NONE, type Role } from "./roles.js";
import { refuseTotals } from "./sums.js";
import { distanceUnitOf } from "./words.js";

export interface MatrixOptions {
  /** What a matrix has a row for, where that cannot be told. */
  matrixRows?: "sites" | "customers";
  /** Which of a matrix's rows and columns have labels, where that cannot be told. */
  matrixLabels?: MatrixLabels;
}

/** A row or column of demands, fixed costs or capacities, beside the costs. It has a cell for each line that crosses it. */
interface Extra {
  role: Role;
  isRow: boolean;
  /** Its row or column in the table. */
  line: number;
  cells: Cell[];
}

/** What is written where a place meets itself. */
const isVoid = (cell: Cell): boolean => /^([^\p{L}\p{N}]*|x|n\/?a|nan|null)$/iu.test(String(cell));

function axisOf(count: number, cells: Cell[] | undefined, placeOf: Axis["placeOf"]): Axis {
  const seen = new Set<string>();
  const labels = cells?.map((cell, index) => {
    const label = labelOf(cell, "a label", () => placeOf(index));
    if (seen.has(label)) throw new InputError(`The label ${show(label)} is a duplicate.`, placeOf(index));
    seen.add(label);
    return label;
  });
  refuseTotals(labels ?? [], placeOf);
  return { count, labels, placeOf };
}

/** A grid of costs, with or without labels, either way round. */
export function readMatrix(
  table: Table,
  tables: Places[],
  options: MatrixOptions,
  reading: Reading,
): CostTable {
  const { top, left, right, header, first, labels, names, corner, remarks } = findFrame(
    table,
    tables,
    options.matrixLabels,
    reading.forbidsBlanks,
  );
  const head = firstRows(table, top).filter(({ row }) => row < top).length;
  if (table.isLongerThan(MAX_PLACES + head)) throw tooManyRows(table.file, MAX_PLACES, "place");
  const headings = header?.cells ?? [];
  const [roleOfColumn, roleOfRow] = [names, headings].map((others) => extraFinder(tables, reading, others));
  const everyColumn = Array.from({ length: Math.max(0, right - left) }, (_, index) => left + index).filter(
    (column) => column !== labels,
  );
  const sideColumns = everyColumn.flatMap((line): Extra[] => {
    const role = roleOfColumn(headings[line]);
    return role ? [{ role, line, isRow: false, cells: [] }] : [];
  });
  const extras = [...sideColumns];
  const unused = remarks
    .filter((column) => !roleOfColumn(headings[column]))
    .map((column) => String(headings[column]));
  let costColumns = everyColumn.filter(
    (column) => !roleOfColumn(headings[column]) && !remarks.includes(column),
  );
  let [costRows, rowLabels]: [number[], Cell[]] = [[], []];
  const place = (row: number, column: number) => placeOfCell(table, row, column, headings[column]);
  const numbersFor = (role: Role) => new NumberColumn(table, headings, rulesFor(role, reading));
  const costs = numbersFor("cost");
  const isLabelled = header !== undefined && labels !== undefined;
  const twins = new Map(
    isLabelled ? costColumns.map((column, index) => [foldId(String(headings[column])), index]) : [],
  );
  const diagonal = { size: 0, voids: [] as { index: number; cell: Cell; row: number; column: number }[] };
  let captions = 0;

  eachLine(table, (line, row) => {
    if (row < top) return;
    for (
      let column = first > 0 ? 0 : right;
      column < line.count;
      column += column === first - 1 ? right - column : 1
    ) {
      if (line.cell(column) !== "" && !(column < first && isWord(line.cell(column)) && captions++ === 0))
        throw new InputError("This cell is outside the matrix that the other rows make.", place(row, column));
    }
    const label = labels === undefined ? "" : line.cell(labels);
    const role = roleOfRow(label);
    if (role) {
      extras.push({ role, isRow: true, line: row, cells: costColumns.map((column) => line.cell(column)) });
      reading.headings.push(String(label));
      return;
    }
    const twin = isLabelled ? twins.get(foldId(String(label))) : costRows.length;
    const column = costColumns[twin ?? -1];
    const isSkipped =
      column !== undefined && ++diagonal.size === diagonal.voids.length + 1 && isVoid(line.cell(column));
    if (isSkipped)
      diagonal.voids.push({
        index: costRows.length * costColumns.length + Number(twin),
        cell: line.cell(column),
        row,
        column,
      });
    costs.addLine(
      isSkipped ? { ...line, cell: (own) => (own === column ? 0 : line.cell(own)) } : line,
      row,
      costColumns,
    );
    for (const extra of sideColumns) extra.cells.push(line.cell(extra.line));
    checkMatrixSize(costRows.push(row), costColumns.length, { file: table.file });
    rowLabels.push(label);
  });
  if (costRows.length * costColumns.length === 0)
    throw new InputError("The table has no costs.", { file: table.file });

  const marks = numbersFor("cost");
  // Site 3 and customer 3 are the same place only in a square.
  const areSamePlaces = costRows.length === costColumns.length || (isLabelled && rowLabels.some(isWord));
  const isDiagonalZero = areSamePlaces && diagonal.size > 1 && diagonal.voids.length === diagonal.size;
  if (isDiagonalZero)
    reading.notes.push(`The diagonal of ${table.file} is blank, so each place is at 0 from itself`);
  else for (const { cell, row, column } of diagonal.voids) marks.add(cell, row, column);
  const sampled = extras.map(({ cells, line, isRow }) => {
    const own = new NumberColumn(table, headings, { blank: NaN, isLenient: true });
    for (const [index, cell] of cells.entries())
      own.add(cell, isRow ? line : costRows[index], isRow ? costColumns[index] : line);
    return own;
  });
  const siblings = [costs, ...sampled];
  let values = costs.settle(siblings, reading.decimal);
  for (const { index } of isDiagonalZero ? [] : diagonal.voids) values[index] = Infinity;

  for (const isRow of [false, true]) {
    const width = costColumns.length;
    const [across, down] = [
      header ? costColumns.map((column) => headings[column]) : [],
      labels === undefined ? [] : rowLabels,
    ].map((own) => own.map(String));
    const lines: Lines = isRow
      ? { labels: down, others: across, count: width, at: (line, other) => values[line * width + other] }
      : {
          labels: across,
          others: down,
          count: costRows.length,
          at: (line, other) => values[other * width + line],
        };
    const strays = strayLines(
      table.file,
      lines,
      extras.map(({ role }) => role),
      tables,
      reading,
    );
    if (strays.size === 0) continue;
    const kept = <Item>(items: Item[]) => items.filter((_, line) => !strays.has(line));
    for (const extra of extras) if (extra.isRow !== isRow) extra.cells = kept(extra.cells);
    for (const [line, role] of strays) {
      const cells = Array.from({ length: lines.count }, (_, other) => lines.at(line, other));
      if (role) extras.push({ role, isRow, line: (isRow ? costRows : costColumns)[line], cells });
      else unused.push(lines.labels[line]);
    }
    values = values.filter((_, index) => !strays.has(isRow ? Math.floor(index / width) : index % width));
    if (isRow) [costRows, rowLabels] = [kept(costRows), kept(rowLabels)];
    else costColumns = kept(costColumns);
  }

  const width = costColumns.length;
  const rows = axisOf(costRows.length, labels === undefined ? undefined : rowLabels, (index) =>
    placeOfCell(table, costRows[index], labels ?? Math.max(0, left - 1)),
  );
  const columns = axisOf(width, header && costColumns.map((column) => headings[column]), (index) =>
    placeOfCell(table, header?.row ?? top, costColumns[index]),
  );
  const impliedSide = ({ role, isRow }: Pick<Extra, "role" | "isRow">) =>
    (role === "demand") === isRow ? "site" : "customer";
  const isSymmetric = () =>
    (!rows.labels || !columns.labels || rows.labels.join() === columns.labels.join()) &&
    values.every((value, index) => value === values[(index % width) * width + Math.floor(index / width)]);
  const clues = {
    file: table.file,
    rows,
    columns,
    corner,
    isSymmetric,
    byExtras: extras.map(impliedSide)[0],
  } as const;
  const side = options.matrixRows?.slice(0, -1) ?? sideOfRows(clues, tables, reading);

  const result: CostTable = {
    file: table.file,
    site: side === "site" ? rows : columns,
    customer: side === "site" ? columns : rows,
    unit: costs.unit && distanceUnitOf(`in ${costs.unit.name}`),
    layout: { values, rowsAre: side === "site" ? "site" : "customer" },
  };
  for (const { role, isRow, line, cells } of extras as (Extra & {
    role: "fixed" | "demand" | "capacity";
  })[]) {
    const spot = (index: number): [number, number] =>
      isRow ? [line, costColumns[index]] : [costRows[index], line];
    const isMirrored = rows.labels !== undefined && rows.labels.join() === columns.labels?.join();
    if ((impliedSide({ role, isRow }) !== side && !isMirrored) || result[role]) {
      const fix = `Set \`matrixRows\` or, if this line is a place, give ${columnsOption({ [role]: NONE })}`;
      throw new InputError(
        `These ${role} values do not fit a matrix with a row for each ${side}. ${fix}`,
        place(...spot(0)),
      );
    }
    const numbers = numbersFor(role);
    for (const [index, cell] of cells.entries()) {
      const crossing = String((isRow ? headings[costColumns[index]] : rowLabels[index]) ?? "");
      if (cell === "" && role !== "capacity" && crossing) {
        const fix = `If ${show(crossing)} is no place, name its role, as with ${columnsOption({ [role === "demand" ? "fixed" : "demand"]: crossing })}`;
        throw new InputError(`The cell is blank, where a number is needed. ${fix}`, place(...spot(index)));
      }
      numbers.add(cell, ...spot(index));
    }
    result[role] = numbers.settle(siblings, reading.decimal);
    checkRange(role, result[role], (index) => place(...spot(index)));
  }
  const matching =
    rows.labels && columns.labels
      ? "labelled"
      : (rows.labels ?? columns.labels)
        ? "labelled on one side"
        : "unlabelled";
  const beside = extras.map(({ role }) => `, with ${role} values`).join("");
  reading.notes.push(
    `Costs from ${table.file}, a matrix with a row for each ${side}, ${matching}${beside}${unused.length > 0 ? `; not used: ${listed(unused)}` : ""}`,
  );
  return result;
}
