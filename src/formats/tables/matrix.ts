import { InputError, type Place } from "../../problem/errors.js";
import { checkMatrixSize, MAX_PLACES } from "../../problem/limits.js";
import { listed, show } from "../../problem/phrases.js";
import type { Axis, CostTable } from "./cost-table.js";
import { type Cell, labelOf } from "./grid/cells.js";
import { eachLine, firstRows, placeOfCell, type Table, tooManyRows } from "./grid/table.js";
import { checkRange } from "./headed.js";
import { sideOfRows } from "./matrix-direction.js";
import { extraFinder, warnOfAmountLabels } from "./matrix-extras.js";
import { findFrame, type MatrixLabels } from "./matrix-frame.js";
import { NumberColumn, rulesFor } from "./number-column.js";
import type { Places } from "./places.js";
import type { Reading } from "./reading.js";
import type { Role } from "./roles.js";
import { refuseTotals } from "./sums.js";
import { distanceUnitOf } from "./words.js";

export interface MatrixOptions {
  /** What a matrix has a row for, where that cannot be told. */
  matrixRows?: "sites" | "customers";
  /** Which of a matrix's rows and columns have labels, where that cannot be told. */
  matrixLabels?: MatrixLabels;
}

/** A row or column of demands, fixed costs or capacities, beside the costs. */
interface Extra {
  role: Role;
  isRow: boolean;
  numbers: NumberColumn;
  placeOf(index: number): Place;
}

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
  const { top, left, right, header, first, labels, corner, remarks } = findFrame(
    table,
    tables,
    options.matrixLabels,
    reading.forbidsBlanks,
  );
  const head = firstRows(table, top).filter(({ row }) => row < top).length;
  if (table.isLongerThan(MAX_PLACES + head)) throw tooManyRows(table.file, MAX_PLACES, "place");
  const headings = header?.cells ?? [];
  const roleOf = extraFinder(tables, reading);
  const numbersFor = (role: Role) => new NumberColumn(table, headings, rulesFor(role, reading));
  const everyColumn = Array.from({ length: Math.max(0, right - left) }, (_, index) => left + index).filter(
    (column) => column !== labels,
  );
  const costColumns = everyColumn.filter((column) => !roleOf(headings[column]) && !remarks.includes(column));
  const costRows: number[] = [];
  const rowLabels: Cell[] = [];
  const place = (row: number, column: number) => placeOfCell(table, row, column, headings[column]);
  const costs = numbersFor("cost");
  const sideColumns = everyColumn.flatMap((column) => {
    const role = roleOf(headings[column]);
    const placeOf = (index: number) => place(costRows[index], column);
    return role ? [{ role, column, isRow: false, numbers: numbersFor(role), placeOf }] : [];
  });
  const extras: Extra[] = [...sideColumns];

  eachLine(table, (line, row) => {
    if (row < top) return;
    for (
      let column = first > 0 ? 0 : right;
      column < line.count;
      column += column === first - 1 ? right - column : 1
    ) {
      if (line.cell(column) !== "")
        throw new InputError("This cell is outside the matrix that the other rows make.", place(row, column));
    }
    const label = labels === undefined ? "" : line.cell(labels);
    const role = roleOf(label);
    const numbers = role ? numbersFor(role) : costs;
    if (role) for (const column of costColumns) numbers.add(line.cell(column), row, column);
    else costs.addLine(line, row, costColumns);
    if (role) {
      extras.push({ role, isRow: true, numbers, placeOf: (index) => place(row, costColumns[index]) });
      reading.headings.push(String(label));
      return;
    }
    for (const { numbers, column } of sideColumns) numbers.add(line.cell(column), row, column);
    checkMatrixSize(costRows.push(row), costColumns.length, { file: table.file });
    rowLabels.push(label);
  });
  if (costRows.length * costColumns.length === 0)
    throw new InputError("The table has no costs.", { file: table.file });

  const siblings = [costs, ...extras.map(({ numbers }) => numbers)];
  const values = costs.settle(siblings, reading.decimal);
  const width = costColumns.length;
  const rows = axisOf(costRows.length, labels === undefined ? undefined : rowLabels, (index) =>
    placeOfCell(table, costRows[index], labels ?? Math.max(0, left - 1)),
  );
  const columns = axisOf(width, header && costColumns.map((column) => headings[column]), (index) =>
    placeOfCell(table, header?.row ?? top, costColumns[index]),
  );
  const impliedSide = ({ role, isRow }: Extra) => ((role === "demand") === isRow ? "site" : "customer");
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
  for (const extra of extras) {
    const role = extra.role as "fixed" | "demand" | "capacity";
    if (impliedSide(extra) !== side || result[role]) {
      throw new InputError(
        `These ${role} values do not fit a matrix with a row for each ${side}.`,
        extra.placeOf(0),
      );
    }
    result[role] = extra.numbers.settle(siblings, reading.decimal);
    checkRange(role, result[role], extra.placeOf);
  }
  warnOfAmountLabels(result, tables, reading);
  const matching =
    rows.labels && columns.labels
      ? "labelled"
      : (rows.labels ?? columns.labels)
        ? "labelled on one side"
        : "unlabelled";
  const unused =
    remarks.length > 0 ? `; not used: ${listed(remarks.map((column) => String(headings[column])))}` : "";
  const beside = extras.map(({ role }) => `, with ${role} values`).join("");
  reading.notes.push(
    `Costs from ${table.file}, a matrix with a row for each ${side}, ${matching}${beside}${unused}`,
  );
  return result;
}
