import { BOOLEAN, type Check, checkOptions, numberFrom, OBJECT, oneOf } from "../../problem/checks.js";
import { optionError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { show, suggestion } from "../../problem/phrases.js";
import { soundProblem } from "../../problem/soundness.js";
import { DECIMAL_CHECK, type DecimalMark } from "../numbers.js";
import { fromCosts, fromPositions } from "./assemble.js";
import type { CostTable } from "./cost-table.js";
import { HeadedTable, newReading, type Reading } from "./headed.js";
import { readLongTable } from "./long.js";
import { type MatrixOptions, readMatrix } from "./matrix.js";
import { MATRIX_LABELS } from "./matrix-frame.js";
import { isNumeric } from "./number-column.js";
import { openTable, type TableSource } from "./open.js";
import { Places } from "./places.js";
import { type Columns, LONG_TABLE, plainHeading, ROLES, type Role } from "./roles.js";
import { firstRows, type Table } from "./table.js";

export interface TableOptions extends MatrixOptions {
  sites?: TableSource;
  customers?: TableSource;
  /** A matrix, or a long table of site, customer and cost. Without it, costs are distances. */
  costs?: TableSource;
  /** Multiplies every cost. */
  rate?: number;
  /** The costs cover each customer's whole demand already. */
  totals?: boolean;
  /** The heading of a role's column, where it is not a usual one. */
  columns?: Columns;
  /** The decimal mark, where a file does not show it. */
  decimal?: DecimalMark;
}

export interface TableResult {
  problem: FacilityProblem;
  /** What was understood, a sentence for each table and one for the costs. */
  notes: string[];
  warnings: string[];
}

const SOURCE: Check = [
  "a file's content, or { content, name, sheet }",
  (value) => typeof value === "string" || OBJECT[1](value),
];
const CHECKS = {
  sites: SOURCE,
  customers: SOURCE,
  costs: SOURCE,
  rate: numberFrom(0, 1e30),
  totals: BOOLEAN,
  columns: OBJECT,
  decimal: DECIMAL_CHECK,
  matrixRows: oneOf(["sites", "customers"]),
  matrixLabels: oneOf(MATRIX_LABELS),
};

function readCosts(table: Table, places: Places[], options: TableOptions, reading: Reading): CostTable {
  const headed = new HeadedTable(table, LONG_TABLE, reading);
  const has = (role: Role) => headed.candidates(role).length > 0;
  const firstRecord = firstRows(table, 40).find(({ row }) => row > headed.header.row)?.cells ?? [];
  // A matrix has one column of text at most; a second means a long table, even if a heading is unknown.
  const hasTwoTexts = firstRecord.filter((cell) => cell !== "" && !isNumeric(cell)).length >= 2;
  const ids = Number(has("site")) + Number(has("customer"));
  const isLong = has("cost")
    ? ids === 2 || hasTwoTexts || (ids === 1 && firstRecord.length === 3)
    : ids === 2 && hasTwoTexts;
  return isLong && !options.matrixLabels
    ? readLongTable(headed, reading)
    : readMatrix(table, places, options, reading);
}

function checkColumns(columns: Columns, headings: string[] | undefined): void {
  for (const [role, name] of Object.entries(columns)) {
    if (!ROLES.includes(role as Role))
      throw optionError(`\`columns\` has the unknown role ${show(role)}. ${suggestion(role, ROLES)}`);
    if (typeof name !== "string")
      throw optionError(`\`columns\` must give a heading for ${role}, not ${show(name)}.`);
    if (
      headings?.every(
        (heading) =>
          heading !== name && (!plainHeading(name) || plainHeading(heading) !== plainHeading(name)),
      )
    ) {
      throw optionError(
        `\`columns\` names ${show(name)}, which no table has. ${suggestion(name, [...new Set(headings)])}`,
      );
    }
  }
}

/** Builds a problem from a planner's tables. With no `costs`, one table of places serves as both sites and customers. */
export async function readTables(options: TableOptions): Promise<TableResult> {
  checkOptions(options, CHECKS);
  const { columns = {}, decimal, rate = 1, totals } = options;
  checkColumns(columns, undefined);
  const reading = newReading(columns, decimal);
  async function open(source: TableSource, purpose: string): Promise<Table> {
    const table = await openTable(source, purpose);
    const warning = `${table.file} is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.`;
    if (table.isLegacy && !reading.warnings.includes(warning)) reading.warnings.push(warning);
    return table;
  }
  const either = options.costs === undefined ? (options.sites ?? options.customers) : undefined;
  if ((either ?? options.costs) === undefined)
    throw optionError("Give a table of `sites`, `customers` or `costs`.");
  const [sites, customers] = await Promise.all(
    (["site", "customer"] as const).map(async (side) => {
      const source = options[`${side}s`] ?? either;
      return source === undefined ? undefined : new Places(await open(source, `${side}s`), side, reading);
    }),
  );
  const places = [sites, customers].filter((table) => table !== undefined);
  const costs =
    options.costs === undefined
      ? undefined
      : readCosts(await open(options.costs, "costs"), places, options, reading);
  checkColumns(columns, reading.headings);
  const parts = costs ? fromCosts(costs, sites, customers, reading) : fromPositions(places[0], places[1]);

  const demands = totals ? undefined : parts.demands;
  const weights = new Float64Array(parts.customerIds.length).map(
    (_, customer) => rate * (demands?.[customer] ?? 1),
  );
  const unit = costs
    ? "the table's cost"
    : parts.geometry?.kind === "geographic"
      ? "great-circle km"
      : "straight-line distance";
  reading.notes.push(
    `Cost of service = ${unit}${demands ? " × demand" : ""}${rate === 1 ? "" : ` × ${rate}`}`,
  );
  if (!parts.fixedCosts) reading.notes.push("No fixed costs were found, so opening a site is free");
  const fixedCosts = parts.fixedCosts?.slice() ?? new Float64Array(parts.siteIds.length);
  return {
    problem: soundProblem({ ...parts, fixedCosts, weights }),
    notes: reading.notes,
    warnings: reading.warnings,
  };
}
