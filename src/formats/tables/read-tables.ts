import {
  BOOLEAN,
  type Check,
  checkOptions,
  FUNCTION,
  numberFrom,
  OBJECT,
  oneOf,
  TEXT,
} from "../../problem/checks.js";
import { optionError, SwarmlocError } from "../../problem/errors.js";
import { type FacilityProblem, withDoubts } from "../../problem/facility.js";
import type { FlatCosts } from "../../problem/from-costs.js";
import { measured } from "../../problem/measure.js";
import { counted, show } from "../../problem/phrases.js";
import { soundProblem } from "../../problem/soundness.js";
import { COMMON_CHECKS, type CommonOptions } from "../common-options.js";
import { NUMBERED_BEFORE } from "../numbered-before.js";
import { decoderFor } from "../text.js";
import { fromCosts, fromPositions, fromTravel, type Travel } from "./assemble.js";
import type { CostTable } from "./cost-table.js";
import { isFlat, readFlatCosts } from "./flat-costs.js";
import { isNumeric } from "./grid/cells.js";
import type { Table } from "./grid/table.js";
import { HeadedTable } from "./headed.js";
import { joinedCosts, joinedPlaces } from "./joined.js";
import { readLongTable } from "./long.js";
import { idColumnsOf, withLongHeader } from "./long-shape.js";
import { type MatrixOptions, readMatrix } from "./matrix.js";
import { MATRIX_LABELS } from "./matrix-frame.js";
import { checkColumns, columnsFor } from "./named-columns.js";
import { openTable, type ReadProgress, type TableFile, type TableSource } from "./open.js";
import { type Places, PlaceTable } from "./places.js";
import { priced } from "./pricing.js";
import { newReading, PAIRS, type Pairs, type Parts, type Reading } from "./reading.js";
import { type Columns, LONG_TABLE, NONE, type Role, type Side, TABLES, type TableName } from "./roles.js";
import { withImpliedPairs } from "./same-places.js";
import { isNamed, SizedTable, withSiteColumns } from "./site-columns.js";

export type { Travel };

export interface TableOptions extends MatrixOptions, CommonOptions {
  sites?: TableSource;
  customers?: TableSource;
  /** A matrix, or a long table of site, customer and cost. Without it, costs are distances. */
  costs?: TableSource;
  /** Multiplies every cost. */
  rate?: number;
  /** The costs cover each customer's whole demand already. */
  totals?: boolean;
  /** The heading of a role's column, where it is not a usual one; or "none". */
  columns?: Columns;
  /** A blank or null cost forbids its pair. Without this it is an error. */
  blank?: "forbidden";
  /** Whether a long table has just the pairs that it lists, or the same places on both sides. Its ids tell unless this does. */
  pairs?: Pairs;
  /** The code page of text that is not UTF-8, such as "gbk" or "949". */
  encoding?: string;
  /** Called now and then while a long text table is read. */
  onProgress?(progress: ReadProgress): void;
}

/** The same, with a matrix in one typed array: a row for each customer, unless `matrixRows` says sites. */
export interface FlatTableOptions extends Omit<TableOptions, "costs"> {
  costs: FlatCosts;
}

/** The same, with several tables for a purpose, which are joined, and headings for one purpose alone, as in "customers.lat". */
export interface JoinedTableOptions
  extends Omit<TableOptions, TableName | "columns">,
    Partial<Record<TableName, TableSource | { tables: readonly TableSource[] }>> {
  columns?: Columns & Partial<Record<`${TableName}.${Role}`, string>>;
}

export interface TableResult {
  problem: FacilityProblem;
  /** What was understood, a sentence for each table and one for the costs. */
  notes: string[];
  warnings: string[];
}

const SOURCE: Check = [
  "a file's content, { content, name, sheet }, a list of records, or { tables }",
  (value) => typeof value === "string" || OBJECT[1](value),
];
const CHECKS = {
  ...COMMON_CHECKS,
  sites: SOURCE,
  customers: SOURCE,
  costs: SOURCE,
  rate: numberFrom(0, 1e30),
  totals: BOOLEAN,
  columns: OBJECT,
  blank: oneOf(["forbidden"]),
  pairs: oneOf(PAIRS),
  matrixRows: oneOf(["sites", "customers"]),
  matrixLabels: oneOf(MATRIX_LABELS),
  encoding: TEXT,
  onProgress: FUNCTION,
};

function readCosts(table: Table, places: Places[], options: TableOptions, reading: Reading): CostTable {
  const headed = new HeadedTable(table, LONG_TABLE, reading);
  const ids = options.matrixLabels ? undefined : idColumnsOf(headed, places);
  if (!ids) return readMatrix(table, places, options, reading);
  const { cells, candidates } = headed.header;
  if (candidates.size > 0 || !cells.some(isNumeric)) return readLongTable(headed, ids, places, reading);
  if (cells.length > 3) return readMatrix(table, places, options, reading);
  reading.warnings.push(
    `${table.file} has no header, and is read as a long table. For a matrix, give \`matrixLabels\` none.`,
  );
  return readLongTable(
    new HeadedTable(withLongHeader(table, ids), LONG_TABLE, reading),
    ids,
    places,
    reading,
  );
}

function sourcesOf(given: JoinedTableOptions[TableName]): TableSource[] {
  const tables = (given as { tables?: unknown } | undefined)?.tables ?? (given === undefined ? [] : [given]);
  if (Array.isArray(tables)) return tables;
  throw optionError(`\`tables\` must be a list, not ${show(tables)}.`);
}

/** A plane's own unit is seldom the one that a speed is in. */
function doubtsOfUnit({ geometry }: Parts, { unit, speed }: TableOptions): string[] {
  if (geometry?.kind !== "planar") return [];
  const own = geometry.length?.name;
  if (unit)
    return own ? [] : [`Nothing says what x and y are in, so \`unit\` takes them to be in ${unit} already.`];
  const fix = own ? "For km or miles an hour, give `unit`" : "`unit` names it";
  return speed ? [`\`speed\` ${speed} is in ${own ?? "the unit of x and y"} an hour. ${fix}.`] : [];
}

function withRequired(parts: Parts, sites: Places | undefined, { columns, notes }: Reading): Parts {
  if (columns.required === undefined || (columns.required === NONE && !sites?.required)) return parts;
  if (!sites?.required)
    throw optionError(
      `\`columns\` names ${show(columns.required)} as required, which must be a column of the table of \`sites\`.`,
    );
  notes.push(`${counted(sites.required.length, "site")} marked as required, and so forced open`);
  return { ...parts, required: sites.required.map((site) => parts.siteIds[site]) };
}

/** Builds a problem from a planner's tables. With no `costs`, one table of places serves as both sites and customers. */
export function readTables(options: FlatTableOptions): Promise<TableResult>;
export function readTables(options: JoinedTableOptions): Promise<TableResult>;
export function readTables(options: TableOptions): Promise<TableResult>;
export function readTables(options: JoinedTableOptions | FlatTableOptions): Promise<TableResult> {
  return readWithTravel(options as TableOptions);
}

export async function readWithTravel(options: TableOptions, travel?: Travel): Promise<TableResult> {
  checkOptions(options, CHECKS);
  const { columns = {}, decimal, blank, pairs, totals, encoding } = options;
  checkColumns(columns);
  if (encoding !== undefined && !(await decoderFor(encoding)))
    throw optionError(
      `\`encoding\` ${show(encoding)} is unknown. Give a code page such as 1250, 932, gbk or euc-kr.`,
    );
  const reading = newReading(columnsFor(columns, TABLES), decimal, blank !== undefined);
  const tables: Table[] = [];
  const encodingDoubts = () =>
    tables.flatMap(({ encodingDoubt }) =>
      encodingDoubt ? `${encodingDoubt} Or name its code page with \`encoding\`.` : [],
    );
  const problem = await readProblem(options, { ...reading, pairs, hasTotals: totals }, tables, travel).catch(
    (error) => {
      if (error instanceof SwarmlocError)
        error.message = [error.message, ...new Set(encodingDoubts())].join(" ");
      throw error;
    },
  );
  reading.warnings.unshift(...encodingDoubts());
  const [notes, warnings] = (["notes", "warnings"] as const).map((kind) => [
    ...new Set([...tables.flatMap((table) => [...table[kind]]), ...reading[kind]]),
  ]);
  return { problem: withDoubts(problem, warnings), notes, warnings };
}

/** Adds each table that it opens to `tables`. */
async function readProblem(
  options: TableOptions,
  reading: Reading,
  tables: Table[],
  travel: Travel | undefined,
): Promise<FacilityProblem> {
  const { columns = {}, pairs } = options;
  const [siteSources, customerSources, costSources] = TABLES.map((table) => sourcesOf(options[table]));
  if (siteSources.length + customerSources.length + costSources.length === 0)
    throw optionError(
      `Give a table of ${travel ? "`sites` or `customers`" : "`sites`, `customers` or `costs`"}.`,
    );
  const headings = { sites: [], customers: [], costs: [] };
  async function readEach<Part>(
    sources: TableSource[],
    purposes: TableName[],
    read: (table: Table, own: Reading) => Part,
  ) {
    const own = {
      ...reading,
      columns: columnsFor(columns, purposes.toReversed()),
      headings: headings[purposes[0]],
    };
    const parts: Part[] = [];
    for (const source of sources) {
      const table = await openTable(source, purposes, options);
      tables.push(table);
      parts.push(read(table, { ...own, ...(source as TableFile).own }));
    }
    return parts;
  }
  let sized = undefined as SizedTable | undefined;
  async function readPlaces(
    side: Side,
    own: TableSource[],
    others: TableSource[],
  ): Promise<Places | undefined> {
    const isAlone = costSources.length === 0;
    const givesDistances = isAlone && travel?.hasPositions !== false;
    // A side that borrows the other's file takes the other's sheet and headings too, unless it has its own.
    const [sources, lender] =
      own.length === 0 && isAlone ? [others, [side === "site" ? "customers" : "sites"] as const] : [own, []];
    const hasSizes = isNamed(reading, "size") && (side === "site" || sources === others);
    if (hasSizes && sources.length !== 1)
      throw optionError("`columns` size is for one table of `sites`, with a row for each size.");
    const parts = await readEach(sources, [`${side}s`, ...lender], (table, given) => {
      if (hasSizes) sized ??= new SizedTable(table, given);
      const rows = hasSizes && sized ? sized.firstRows : table;
      return new PlaceTable(rows, side, given, givesDistances, givesDistances && sources.length === 1);
    });
    return parts.length > 1 ? joinedPlaces(parts, reading) : parts[0];
  }
  const sites = await readPlaces("site", siteSources, customerSources);
  const customers = await readPlaces("customer", customerSources, siteSources);
  const places = [sites, customers].filter((table) => table !== undefined);
  // What a long table leaves out may be in the next one.
  const isJoined = costSources.length > 1;
  const parts = isFlat(options.costs)
    ? [readFlatCosts(options.costs, places, options.matrixRows === "sites" ? "site" : "customer")]
    : await readEach(costSources, ["costs"], (table, own) =>
        readCosts(table, places, options, isJoined ? { ...own, pairs: "as-listed" } : own),
      );
  checkColumns(columns, headings);
  const areLong = parts.length > 0 && parts.every(({ layout }) => "sites" in layout);
  if (pairs && !areLong)
    throw optionError("`pairs` is for a long table of `costs`, with a row for each pair.");
  const joined = isJoined ? { ...joinedCosts(parts, reading), areTwoKinds: parts[0].areTwoKinds } : undefined;
  const costs = joined && areLong ? withImpliedPairs(joined, places, reading).costs : (joined ?? parts[0]);
  const { measure, ...assembled }: Parts & { measure?: string } = costs
    ? fromCosts(costs, sites, customers, reading)
    : travel
      ? await fromTravel(places[0], places[1], travel, reading)
      : fromPositions(places[0], places[1], reading);
  const inUnits = measured(assembled, options, "`costs` gives them outright");
  reading.warnings.push(...doubtsOfUnit(inUnits, options));
  const marked = withRequired(inUnits, sites, reading);
  const whole = priced(sized?.expand(marked, reading) ?? marked, options, reading, measure);
  const problem = soundProblem(withSiteColumns(whole, (sized ?? sites)?.columns, reading));
  const [byFirst, bySecond] = [1, 2].map((release) =>
    places.filter(({ numberedIn }) => numberedIn >= release).map(({ side }) => side),
  );
  if (byFirst.length > 0) NUMBERED_BEFORE.set(problem.siteIds, { byFirst, bySecond });
  return problem;
}
