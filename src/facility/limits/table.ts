// The rows in Wasm memory.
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

export function tableShape(program: Program): TableShape {
  const rows = rowsIn(program);
  return { rows: rows.length, rowEntries: rows.reduce((sum, { sites }) => sum + sites.length, 0) };
}

/** Plans what the threads share, and returns what plans each one's own. */
export function planLimits(arena: Arena, { sites, rows, rowEntries }: TableShape & Pick<Shape, "sites">) {
  const shared = {
    rows: planLists(arena, rows, rowEntries),
    columns: planLists(arena, sites, rowEntries),
    ...arena.blocks(Float64Array, rows, "mosts", "units"),
  };
  return (dual: Dual) =>
    arena.struct(LIMITS, {
      rowCount: rows,
      dual,
      ...shared,
      ...arena.blocks(Float64Array, rows, "multipliers", "loads"),
      ...arena.blocks(Float64Array, sites, "fixed", "targets", "steps"),
    });
}

export type Limits = ReturnType<ReturnType<typeof planLimits>>;

/** Over the places of a loaded program's free sites. What its forced sites weigh comes off each limit. */
export function loadLimits(arena: Arena, { rows, columns, mosts, units }: Limits, program: Program): void {
  const places = new Map(program.free.map((site, place) => [site, place]));
  const forced = new Set(program.forced);
  for (const [row, { sites, weights, most }] of rowsIn(program).entries()) {
    let [end, left, size] = [rows.starts.data[row], most, 0];
    for (const [at, site] of sites.entries()) {
      const place = places.get(site);
      if (forced.has(site)) left -= weights[at];
      if (place === undefined) continue;
      rows.indices.data[end] = place;
      rows.costs.data[end++] = weights[at];
      size += Math.abs(weights[at]);
    }
    rows.starts.data[row + 1] = end;
    mosts.data[row] = left;
    units.data[row] = size / (end - rows.starts.data[row]) || 1;
  }
  toEnd(transpose(arena, rows, columns));
}
