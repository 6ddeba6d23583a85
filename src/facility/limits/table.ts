// The rows in Wasm memory.
import { type LimitRow, unitOf } from "../../problem/limit-options.js";
import { toEnd } from "../../swarm/pacer.js";
import type { Arena } from "../../wasm/arena.js";
import { LIMITS } from "../../wasm/kernels.generated.js";
import type { Dual } from "../lagrangian/dual.js";
import { planLists, transpose } from "../lagrangian/instance.js";
import { type Program, ruleOf, type Shape } from "../program/program.js";

export interface TableShape {
  rows: number;
  rowEntries: number;
}

export const rowsIn = (program: Program) => ruleOf(program, "limit")?.rows ?? [];

export const tableShape = (rows: readonly LimitRow[]): TableShape => ({
  rows: rows.length,
  rowEntries: rows.reduce((sum, { sites }) => sum + sites.length, 0),
});

/** What never changes, and so may be shared by threads. */
export const planTable = (arena: Arena, { sites, rows, rowEntries }: TableShape & Pick<Shape, "sites">) => ({
  rowCount: rows,
  rows: planLists(arena, rows, rowEntries),
  columns: planLists(arena, sites, rowEntries),
  ...arena.blocks(Float64Array, rows, "mosts", "units"),
});

/** Plans what the threads share, and returns what plans each one's own. */
export function planLimits(arena: Arena, shape: TableShape & Pick<Shape, "sites">) {
  const shared = planTable(arena, shape);
  return (dual: Dual) =>
    arena.struct(LIMITS, {
      dual,
      ...shared,
      ...arena.blocks(Float64Array, shape.rows, "multipliers", "loads"),
      ...arena.blocks(Float64Array, shape.sites, "fixed", "targets", "steps"),
    });
}

export type Limits = ReturnType<ReturnType<typeof planLimits>>;

/** A row over the sites that have `places`, by those. What the `open` ones among the others weigh comes off its limit. */
export function restricted(
  { sites, weights, most }: LimitRow,
  places: ReadonlyMap<number, number>,
  open: ReadonlySet<number>,
): LimitRow {
  return {
    sites: sites.flatMap((site) => places.get(site) ?? []),
    weights: weights.filter((_, at) => places.has(sites[at])),
    most: sites.reduce((left, site, at) => (open.has(site) ? left - weights[at] : left), most),
  };
}

/** The rows over the free sites alone, each of which is named by `nameOf`. */
export function freeRows(program: Program, nameOf = (site: number, _place: number) => site): LimitRow[] {
  const places = new Map(program.free.map((site, place) => [site, nameOf(site, place)]));
  const forced = new Set(program.forced);
  return rowsIn(program).map((row) => restricted(row, places, forced));
}

export function loadTable(
  arena: Arena,
  { rows, columns, mosts, units }: ReturnType<typeof planTable>,
  given: readonly LimitRow[],
): void {
  for (const [index, row] of given.entries()) {
    const start = rows.starts.data[index];
    rows.indices.data.set(row.sites, start);
    rows.costs.data.set(row.weights, start);
    rows.starts.data[index + 1] = start + row.sites.length;
    mosts.data[index] = row.most;
    units.data[index] = unitOf(row);
  }
  toEnd(transpose(arena, rows, columns));
}

/** Over the places of a loaded program's free sites. */
export function loadLimits(arena: Arena, limits: Limits, program: Program): void {
  loadTable(
    arena,
    limits,
    freeRows(program, (_, place) => place),
  );
}
