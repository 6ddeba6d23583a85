import { loadsOf, setParts } from "../../problem/allocation.js";
import type { Capacities } from "../../problem/capacities.js";
import { UNSERVED } from "../../problem/shares.js";
import { withinRadius, withLimits } from "../program/changes.js";
import type { Choice } from "../program/hints.js";
import { tidied } from "../program/placement.js";
import { Placer } from "../program/placer.js";
import type { Program } from "../program/program.js";

/**
 * A plan that takes no lists, for a run that stops before the walk has one. Each customer in turn gets an open site `within`
 * reach, or opens its nearest. The fullest sites are kept, until they reach the `required` demand or no more may open.
 */
export function greedyCover(
  program: Program,
  demands: Float64Array,
  within: number,
  required: number,
): Choice {
  const { problem, forced, shape, maxDistance } = program;
  const capacities: Capacities = program.capacities ?? {
    ...{ sourcing: "single", capacity: undefined, demands, tolerance: 0, residue: 0 },
    siteCapacities: problem.fixedCosts.map(() => Infinity),
  };
  const allocation = { sites: new Int32Array(demands.length).fill(UNSERVED), splits: new Map() };
  function placeRest(own: Program, open: readonly number[]): number[] {
    const placer = new Placer(
      { ...withLimits(own, 0, Infinity), capacities },
      open,
      loadsOf(allocation, capacities),
    );
    const rest = [...demands.keys()].filter((customer) => allocation.sites[customer] === UNSERVED);
    if (program.capacities) rest.sort((a, b) => demands[b] - demands[a]);
    for (const customer of rest) setParts(allocation, customer, placer.placeHastily(customer));
    return [...placer.open];
  }
  const opened = placeRest(withinRadius(program, within), forced).slice(forced.length);
  const loads = loadsOf(allocation, capacities);
  const kept = new Set<number>();
  let reached = 0;
  for (const site of [...forced, ...opened.sort((a, b) => loads.at(b) - loads.at(a))]) {
    if (kept.size >= forced.length + (reached < required ? shape.maxOpen : 0)) break;
    kept.add(site);
    reached += loads.at(site);
  }
  const keep = (site: number) => (kept.has(site) ? site : UNSERVED);
  allocation.sites = allocation.sites.map(keep);
  for (const [customer, parts] of allocation.splits) {
    const own = parts.filter(({ site }: { site: number }) => kept.has(site));
    const left = own.reduce((sum: number, { share }: { share: number }) => sum - share, 1);
    if (own.length < parts.length) setParts(allocation, customer, [...own, { site: UNSERVED, share: left }]);
  }
  const open = maxDistance < Infinity ? placeRest(program, [...kept]) : [...kept];
  return { open, allocation: program.capacities && tidied(allocation, capacities) };
}
