// Morris (1993), The breakout method for escaping from local minima, AAAI.

import { excessOver, type LimitRow, unitOf } from "../../problem/limit-options.js";
import { accurateSum } from "../../problem/loads.js";
import type { Program } from "../program/program.js";
import { REPAIR } from "./parameters.js";
import { rowsIn } from "./table.js";

/** A program's limits, with its count of sites and, where all must be served, Σ s_i y_i ≥ Σ d_j. */
function allRows(program: Program): LimitRow[] {
  const { free, forced, shape, capacities, penalties } = program;
  const each = (weight: number, most: number) => ({ sites: free, weights: free.map(() => weight), most });
  const rows = [...rowsIn(program), each(1, shape.maxOpen), each(-1, -shape.minOpen)];
  if (!capacities || penalties) return rows;
  const [sites, demand] = [[...free, ...forced], accurateSum(capacities.demands)];
  const weights = sites.map((site) => -Math.min(demand, capacities.siteCapacities[site]));
  return [...rows, { sites, weights, most: -demand * (1 - 3 * capacities.tolerance) }];
}

/** Changes a set of sites until it keeps to the limits. */
export class Repairer {
  private readonly rows: LimitRow[];
  private readonly units: number[];
  /** For each free site, a row and a weight in turn. */
  private readonly columns: (number[] | undefined)[] = [];

  constructor(private readonly program: Program) {
    this.rows = allRows(program);
    this.units = this.rows.map(unitOf);
    for (const site of program.free) this.columns[site] = [];
    for (const [row, { sites, weights }] of this.rows.entries())
      for (const [at, site] of sites.entries()) this.columns[site]?.push(row, weights[at]);
  }

  /**
   * Each step takes a row that is passed, makes the flip in it that lowers the weighted violation most, and adds to its weight.
   * `wish` is how much each site is wanted open, from 0 to 1, which counts at first. Undefined if it gives up.
   */
  repair(start: Iterable<number>, wish: (site: number) => number = () => 0.5): number[] | undefined {
    const { rows, units, columns, program } = this;
    const isOpen = new Uint8Array(program.problem.siteIds.length);
    for (const site of start) isOpen[site] = Number(columns[site] !== undefined);
    for (const site of program.forced) isOpen[site] = 1;
    const excesses = rows.map(({ sites, weights, most }) =>
      sites.reduce((sum, site, at) => sum + weights[at] * isOpen[site], -most),
    );
    const [penalties, flippedAt] = [rows.map(() => 1), new Int32Array(isOpen.length).fill(-REPAIR.tenure)];
    const steps = REPAIR.steps + REPAIR.perSite * isOpen.reduce((count, own) => count + own, 0);
    for (let step = 0, row = -1, work = 0; step < steps && work < REPAIR.work; step++) {
      const next = excesses.findIndex((excess, own) => own > row && excess > 0);
      row = next < 0 ? excesses.findIndex((excess) => excess > 0) : next;
      if (row < 0) break;
      let [chosen, least] = [-1, Infinity];
      for (const [at, site] of rows[row].sites.entries()) {
        const [way, column] = [isOpen[site] ? -1 : 1, columns[site]];
        if (!column || way * rows[row].weights[at] >= 0 || step < flippedAt[site] + REPAIR.tenure) continue;
        let change = way * (0.5 - wish(site));
        for (let entry = 0; entry < column.length; entry += 2) {
          const own = column[entry];
          const rise = Math.max(0, excesses[own] + way * column[entry + 1]) - Math.max(0, excesses[own]);
          change += (penalties[own] * rise) / units[own];
        }
        if (change < least) [chosen, least] = [site, change];
        work += column.length;
      }
      work += rows.length + rows[row].sites.length;
      penalties[row] += 1;
      const column = columns[chosen];
      if (!column) continue;
      isOpen[chosen] ^= 1;
      flippedAt[chosen] = step + (step % 2);
      for (let entry = 0; entry < column.length; entry += 2)
        excesses[column[entry]] += (isOpen[chosen] ? 1 : -1) * column[entry + 1];
    }
    return rows.some((row) => excessOver(row, isOpen) > 0)
      ? undefined
      : [...isOpen.keys()].filter((site) => isOpen[site]);
  }
}
