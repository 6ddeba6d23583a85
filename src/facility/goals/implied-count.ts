import type { LimitRow } from "../../problem/limit-options.js";
import { freeRows } from "../limits/table.js";
import { withLimits, withRules } from "../program/changes.js";
import { type Program, ruleOf } from "../program/program.js";

/** The fewest sites that these rows keep closed. Each row in turn counts those that no earlier one has counted. */
function closedBy(rows: readonly LimitRow[]): number {
  const counted = new Set<number>();
  let closed = 0;
  for (const { sites, weights, most } of rows) {
    const own = Float64Array.from(weights.filter((_, at) => !counted.has(sites[at]))).sort();
    let [fitting, load] = [0, 0];
    while (fitting < own.length && load + own[fitting] <= most) load += own[fitting++];
    closed += own.length - fitting;
    if (fitting < own.length) for (const site of sites) counted.add(site);
  }
  return closed;
}

/** A relaxation, which has in place of its limits the greatest number of sites that they allow by arithmetic. */
export function withoutLimits(program: Program): Program {
  if (!ruleOf(program, "limit")) return program;
  const { sites, minOpen, maxOpen } = program.shape;
  const rows = freeRows(program).filter(({ weights }) => weights.every((weight) => weight >= 0));
  const isWide = (row: LimitRow) => 2 * row.sites.length > sites;
  const ways = [rows.filter((row) => !isWide(row)), ...rows.filter(isWide).map((row) => [row])];
  const most = ways.reduce((least, own) => Math.min(least, sites - closedBy(own)), maxOpen);
  return withLimits(withRules(program, ["limit"]), minOpen, Math.max(minOpen, most));
}
