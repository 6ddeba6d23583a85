import { GrowingArray } from "../../formats/growing.js";
import { type Costs, nearestAmong } from "../../problem/costs/costs.js";
import type { Pausing } from "../../swarm/pacer.js";
import { type Accepts, insistOn } from "../program/accepts.js";
import type { Program } from "../program/program.js";
import { type CoverProgram, checkReached, coverProgram } from "./dominance.js";

/** The pairs that are visited between two pauses. */
const BATCH = 50_000;

/** It drops no site and no pair. */
const LISTING: Accepts = {
  objectives: ["cost", "repriced"],
  rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden", "limit"],
};

/** Every pair of these sites with the customers that are `wanted`. */
export function* listPairs(
  program: Program,
  costs: Costs,
  sites: number[],
  wanted = (_customer: number) => true,
) {
  insistOn(LISTING, program, "A cover");
  const { problem } = program;
  const neighbours = costs.among(sites);
  const standIns = new Int32Array(problem.siteIds.length).fill(-1);
  for (const [column, site] of sites.entries()) standIns[site] = column;
  const [columns, lengths] = [new GrowingArray(Int32Array), new GrowingArray(Float64Array)];
  function list(site: number, length: number): number {
    columns.push(standIns[site]);
    lengths.push(length);
    return Number.MAX_VALUE;
  }
  const starts = [0];
  for (let customer = 0, pauseAt = BATCH; customer < problem.customerIds.length; customer++) {
    if (!wanted(customer)) continue;
    neighbours(customer, Number.MAX_VALUE, list);
    starts.push(columns.length);
    if (columns.length < pauseAt) continue;
    pauseAt = columns.length + BATCH;
    yield;
  }
  return {
    starts: Int32Array.from(starts),
    columns: columns.view(),
    lengths: lengths.view(),
    standIns,
  };
}

/** A weighted cover that is too large to reduce, as it stands, or for `some` of its customers. */
export function* listedCover(program: Program, some?: ReadonlySet<number>): Pausing<CoverProgram> {
  const { problem, costs, forced } = program;
  const [free, forcedSite] = [[...program.free], nearestAmong(costs, forced)];
  if (!some) checkReached(program);
  const { lengths: _, ...lists } = yield* listPairs(
    program,
    costs,
    free,
    (customer) => (some?.has(customer) ?? true) && forcedSite(customer) < 0,
  );
  return coverProgram(program, forced, {
    sites: free,
    aim: "all",
    ...lists,
    costs: Float64Array.from(free, (site) => problem.fixedCosts[site]),
    offset: forced.reduce((sum, site) => sum + problem.fixedCosts[site], 0),
  });
}

/** The pairs that `lengths` allows, for a search of the radius. A forced site reaches less as that shrinks, so it is a column too. */
export function* radiusCover(program: Program, lengths: Costs): Pausing<CoverProgram> {
  const sites = [...program.free, ...program.forced];
  return coverProgram(program, [], {
    sites,
    aim: "radius",
    ...(yield* listPairs(program, lengths, sites)),
    costs: new Float64Array(sites.length),
    offset: 0,
    pinned: program.forced.length,
  });
}
