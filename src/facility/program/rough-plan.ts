import { nearestAmong } from "../../problem/costs/costs.js";
import { sourceOf } from "../../problem/facility.js";
import { type Accepts, isAccepted } from "./accepts.js";
import type { Choice, Hints } from "./hints.js";
import type { Program, Shape } from "./program.js";

/** `count` of the indices below `total`, at even steps. */
export function spread(total: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => Math.floor(((index + 0.5) * total) / count));
}

/** How many sites to begin with when nothing is known. A limit is usually there because it binds. */
export function firstCount({ sites, minOpen, maxOpen }: Shape): number {
  return maxOpen < sites ? maxOpen : Math.max(minOpen, Math.ceil(Math.sqrt(sites)));
}

export function allowsAll({ problem, maxDistance, forbidden }: Program): boolean {
  return sourceOf(problem).kind === "positions" && maxDistance === Infinity && forbidden.size === 0;
}

/** Opens a site for each customer who has none. Returns false if somebody has none to open. */
function serveEveryone({ problem, costs, free }: Program, open: Set<number>): boolean {
  const nearestFree = nearestAmong(costs, free);
  let served = nearestAmong(costs, [...open]);
  let recent: number[] = [];
  for (let customer = 0; customer < problem.customerIds.length; customer++) {
    if (served(customer) >= 0 || recent.some((site) => costs.distance(customer, site) < Infinity)) continue;
    const site = nearestFree(customer);
    if (site < 0) return false;
    open.add(site);
    // Preparing the search again for each new site would take longer than trying the last few one by one.
    if (recent.push(site) ** 2 > 16 * open.size) [served, recent] = [nearestAmong(costs, [...open]), []];
  }
  return true;
}

/** These sites, with the cheapest others if they are fewer than `minOpen`. */
export function withFewest({ problem, free, forced, shape }: Program, sites: Iterable<number>): number[] {
  const open = new Set([...forced, ...sites]);
  const lacking = forced.length + shape.minOpen - open.size;
  const spare = lacking > 0 ? free.filter((site) => !open.has(site)) : [];
  spare.sort((a, b) => problem.fixedCosts[a] - problem.fixedCosts[b]);
  return [...open, ...spare.slice(0, lacking)].sort((a, b) => a - b);
}

const ROUGH: Accepts = {
  objectives: ["cost", "repriced"],
  rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden"],
};

/**
 * A plan for a run that stops before it has a feasible one: the given sites, or sites at even
 * steps, and others for whoever is left out. Undefined if that takes too many.
 */
export function roughPlan(program: Program, given: readonly number[] | undefined): number[] | undefined {
  if (!isAccepted(ROUGH, program)) return undefined;
  const { free, forced, shape } = program;
  const isFree = new Set(free);
  const own = given?.filter((site) => isFree.has(site)) ?? [];
  const fits = given && own.length >= shape.minOpen && own.length <= shape.maxOpen;
  const open = new Set([
    ...forced,
    ...(fits ? own : spread(free.length, firstCount(shape)).map((index) => free[index])),
  ]);
  const isFeasible =
    (program.penalties || allowsAll(program) || serveEveryone(program, open)) &&
    open.size <= forced.length + shape.maxOpen;
  return isFeasible ? [...open].sort((a, b) => a - b) : undefined;
}

/** The part of a formulation that follows where each customer has its cheapest open site. */
export const UNCAPACITATED = {
  choosesAssignment: false,
  fallbackPlan(program: Program, { start }: Hints): Choice | undefined {
    const open = roughPlan(program, start);
    return open && { open };
  },
  explainInfeasible: ({ words }: Program, mostOpen: string) => ({
    limits: `${words.within} ${mostOpen}`,
    reason: "the pairs that are allowed need more sites",
  }),
};
