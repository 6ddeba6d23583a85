import { InputError } from "../../problem/errors.js";
import { MAX_PAIRS, MAX_PLACES } from "../../problem/limits.js";
import { counted, show } from "../../problem/phrases.js";
import { GrowingArray } from "../growing.js";
import type { Axis, CostTable } from "./cost-table.js";
import type { Cell } from "./grid/cells.js";
import { tooManyRows } from "./grid/table.js";
import { sayGuesses, sayPassedOver } from "./guesses.js";
import type { HeadedTable, Used } from "./headed.js";
import { quantityOf, sideOfHeading } from "./headings.js";
import { amountsAmong, likeliestAmount } from "./hints.js";
import { sitesComeFirst } from "./long-direction.js";
import type { Places } from "./places.js";
import { columnsOption, type Reading } from "./reading.js";
import type { Role } from "./roles.js";
import { withImpliedPairs } from "./same-places.js";
import { distanceUnitOf } from "./words.js";

/** The distinct ids of one column, and which of them each record has. */
class IdColumn {
  readonly indices = new GrowingArray(Int32Array);
  private readonly known = new Map<Cell, number>();
  readonly labels: string[] = [];
  private readonly firstRows: number[] = [];

  constructor(
    private readonly headed: HeadedTable,
    readonly column: number,
  ) {}

  add(cells: Cell[], row: number): void {
    const cell = cells[this.column];
    let index = this.known.get(cell);
    if (index === undefined) {
      const id = this.headed.idAt(cell, row, this.column);
      index = this.known.get(id) ?? this.labels.push(id) - 1;
      this.firstRows[index] ??= row;
      if (index === MAX_PLACES) throw tooManyRows(this.headed.table.file, MAX_PLACES, "place");
      this.known.set(id, index);
      if (typeof cell === "number") this.known.set(cell, index);
    }
    this.indices.push(index);
  }

  axis(): Required<Axis> {
    const { labels, firstRows, headed, column } = this;
    return { count: labels.length, labels, placeOf: (index) => headed.place(firstRows[index], column) };
  }

  /** The first record whose value differs from that of an earlier one with the same id; -1 if there is none. */
  firstClash(values: Float64Array, gathered = new Float64Array(this.labels.length)): number {
    gathered.fill(NaN);
    for (let record = 0; record < values.length; record++) {
      const index = this.indices.data[record];
      if (Number.isNaN(gathered[index])) gathered[index] = values[record];
      if (gathered[index] !== values[record]) return record;
    }
    return -1;
  }

  /** One value for each id, from a column that repeats it on each of the id's rows. */
  gather(role: Role, column: number, values: Float64Array): Float64Array {
    const gathered = new Float64Array(this.labels.length);
    const record = this.firstClash(values, gathered);
    if (record < 0) return gathered;
    const index = this.indices.data[record];
    const clash = `${values[record]} here and ${gathered[index]} in row ${this.firstRows[index]}`;
    const place = this.headed.place(this.headed.rows.data[record], column);
    throw new InputError(`The ${role} of ${show(this.labels[index])} is ${clash}.`, place);
  }
}

/** The cost is the column of money, or else of distance. Beside money, a distance is what a limit applies to. */
function numberColumns(headed: HeadedTable, ids: number[]): Used & { cost: number } {
  const [priced, distance] = [headed.columnOf("cost"), headed.columnOf("distance")];
  const money = headed.isCertain("distance") && !headed.isCertain("cost") ? undefined : priced;
  if (money !== priced && priced !== distance) {
    const taken = `${show(headed.heading(distance as number))} in ${headed.table.file} is taken for the cost`;
    sayPassedOver(headed, { cost: priced }, taken);
  }
  const cost = money ?? distance;
  if (cost === undefined) {
    const likely = likeliestAmount(headed, headed.others(ids));
    const fix = likely === undefined ? "Add one" : `Name it, as with ${columnsOption({ cost: likely })}`;
    throw headed.missing("the cost", fix);
  }
  const isMoney = money !== undefined && quantityOf(headed.heading(money))?.role !== "distance";
  const hasBoth = distance !== cost && (isMoney || headed.isNamed("distance"));
  return {
    cost,
    distance: hasBoth ? distance : undefined,
    demand: headed.columnOf("demand"),
    fixed: headed.columnOf("fixed"),
  };
}

/** A row for each allowed pair. The ids are in the columns `ids`, the likelier sites first. */
export function readLongTable(
  headed: HeadedTable,
  ids: [number, number],
  tables: Places[],
  reading: Reading,
): CostTable {
  const { file } = headed.table;
  headed.checkLength(MAX_PAIRS, "pair");
  headed.noteLayout("pair", { site: ids[0], customer: ids[1] });
  const used = numberColumns(headed, ids);
  headed.noteLayout("pair", { site: ids[0], customer: ids[1], ...used });
  const [first, second] = ids.map((column) => new IdColumn(headed, column));
  const visit = (cells: Cell[], row: number) => {
    first.add(cells, row);
    second.add(cells, row);
  };
  // A distance is needed only under a limit, which then refuses a pair without one.
  const numbers = headed.read(used, visit, { distance: { blank: NaN, isLenient: true } });
  const [isFirst, doubt] = sitesComeFirst(headed, [first, second], numbers, tables);
  const [sites, customers] = isFirst ? [first, second] : [second, first];
  function gather(role: "fixed" | "demand", owner: IdColumn): Float64Array | undefined {
    const values = numbers[role];
    // An unusual heading over values that differ from pair to pair meant something else.
    if (values && !headed.isUsual(role) && owner.firstClash(values) >= 0) used[role] = undefined;
    return values && used[role] !== undefined ? owner.gather(role, used[role], values) : undefined;
  }
  const amounts = { fixed: gather("fixed", sites), demand: gather("demand", customers) };
  const values = numbers.cost as Float64Array;
  const roles = { site: sites.column, customer: customers.column, ...used };
  reading.notes.push(
    `${counted(values.length, "cost")} from ${file}, a long table: ${headed.describe(roles)}`,
  );
  const isDistance =
    headed.candidates("distance").includes(used.cost) ||
    quantityOf(headed.heading(used.cost))?.role === "distance";
  const distance = used.distance ?? (isDistance ? used.cost : undefined);
  sayGuesses(headed, { ...used, distance });
  const unused = amountsAmong(headed, headed.others([...Object.values(roles), headed.table.rowKey])).filter(
    (column) =>
      !["distance", "lat", "lon", "x", "y"].includes(quantityOf(headed.heading(column))?.role ?? ""),
  );
  const headings = unused.map((column) => headed.heading(column));
  for (const role of ["fixed", "demand"] as const)
    reading.unused[role].push({ file, headings, likeliest: likeliestAmount(headed, unused) });
  const inCells = headed.units[used.distance === undefined ? "cost" : "distance"];
  const listed = {
    unit: distanceUnitOf(inCells ? `in ${inCells}` : headed.heading(distance ?? -1)),
    file,
    site: sites.axis(),
    customer: customers.axis(),
    areTwoKinds: ids.every((column) => sideOfHeading(headed.heading(column))?.isSure),
    ...amounts,
    layout: {
      values,
      sites: sites.indices.view(),
      customers: customers.indices.view(),
      lengths: numbers.distance,
      placeOf: (record: number) => headed.place(headed.rows.data[record], used.cost),
    },
  };
  const { costs, isSymmetric } = withImpliedPairs(listed, tables, reading);
  if (doubt && !isSymmetric) reading.warnings.push(doubt);
  headed.noteLayout("pair", roles, doubt && !isSymmetric ? ["site", "customer"] : []);
  return costs;
}
