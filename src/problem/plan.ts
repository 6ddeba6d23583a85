import { checkOptions, LIST, numberFrom } from "./checks.js";
import { InfeasibleError, SwarmlocError } from "./errors.js";
import { checkProblem, type FacilityProblem, findSites, type SiteId } from "./facility.js";
import { counted, listed } from "./phrases.js";

export const PLAN_FORMAT_VERSION = 1;

/** The relative gap within which a plan is "optimal". */
export const PROOF_TOLERANCE = 1e-9;

export type StopReason = "optimal" | "iterations" | "evaluations" | "time" | "stall" | "target" | "aborted";

/** What a set of open sites costs. */
export interface Evaluation {
  formatVersion: typeof PLAN_FORMAT_VERSION;
  cost: number;
  fixedCost: number;
  serviceCost: number;
  open: string[];
  /** The id of each customer's site, in input order. */
  assignment: string[];
  warnings: string[];
}

/** Where a run stands. */
export interface Effort {
  iterations: number;
  evaluations: number;
  elapsedMs: number;
}

/** How a run went. */
export interface RunSummary extends Effort {
  algorithm: string;
  seed: number;
  stopReason: StopReason;
  bestAtMs: number;
}

export interface Plan extends Evaluation, RunSummary {
  lowerBound: number | null;
  /** (cost − lowerBound) / |cost| */
  gap: number | null;
  /** "optimal" means that the bound proves it, to a relative 1e-9. */
  status: "optimal" | "feasible";
  history?: (Effort & { cost: number })[];
}

export function relativeGap(cost: number, bound: number): number {
  return bound >= cost ? 0 : (cost - bound) / Math.abs(cost || bound);
}

/**
 * The bound to report beside a plan. Rounding may lift it past the cost by a hair, which is wider
 * where negative terms of up to `credit` cancel others. Anything more would be a false proof.
 */
export function settleBound(bound: number, cost: number, credit: number): number {
  if (bound <= cost + PROOF_TOLERANCE * (Math.abs(cost) + 2 * credit)) return Math.min(bound, cost);
  throw new SwarmlocError(
    "runtime",
    `The lower bound ${bound} is above a plan's cost of ${cost}. This is a fault in swarmloc: please report it.`,
  );
}

/** The customer's nearest site among `open`, the first of equals; -1 if none may serve it. */
export function nearestSite(
  problem: FacilityProblem,
  customer: number,
  open: readonly number[],
  maxDistance = Infinity,
): number {
  const { distances } = problem;
  const row = customer * problem.fixedCosts.length;
  let nearest = -1;
  let least = Infinity;
  for (let index = 0; index < open.length; index++) {
    const distance = distances[row + open[index]];
    if (distance < least) {
      least = distance;
      nearest = open[index];
    }
  }
  return least <= maxDistance ? nearest : -1;
}

export function distanceOf(problem: FacilityProblem, customer: number, site: number): number {
  return problem.distances[customer * problem.fixedCosts.length + site];
}

export function serviceCostOf(problem: FacilityProblem, customer: number, site: number): number {
  return distanceOf(problem, customer, site) * problem.weights[customer];
}

export function unservedError(customers: string[], sites: string, maxDistance: number): InfeasibleError {
  const within = maxDistance < Infinity ? ` within \`maxDistance\` ${maxDistance}` : "";
  const who = `${counted(customers.length, "customer")}${within}: ${listed(customers)}`;
  return new InfeasibleError(`No ${sites} site can serve ${who}.`, { customers });
}

function capacityWarnings({ capacities, demands, siteIds }: FacilityProblem, served: number[]): string[] {
  if (!capacities) return [];
  const loads = new Float64Array(siteIds.length);
  for (let customer = 0; customer < served.length; customer++)
    loads[served[customer]] += demands?.[customer] ?? 1;
  const over = siteIds.filter((_, site) => loads[site] > capacities[site]);
  if (over.length === 0) return [];
  return [
    `Capacities are ignored, and this plan exceeds them at ${counted(over.length, "site")}: ${listed(over)}.`,
  ];
}

/** Costs the sites at the given positions, from the problem's own numbers. */
export function costSites(
  problem: FacilityProblem,
  open: readonly number[],
  maxDistance = Infinity,
): Evaluation {
  const { siteIds, customerIds } = problem;
  const served = customerIds.map((_, customer) => nearestSite(problem, customer, open, maxDistance));
  const unserved = customerIds.filter((_, customer) => served[customer] < 0);
  if (unserved.length > 0) throw unservedError(unserved, "open", maxDistance);
  const fixedCost = open.reduce((sum, site) => sum + problem.fixedCosts[site], 0);
  const serviceCost = served.reduce((sum, site, customer) => sum + serviceCostOf(problem, customer, site), 0);
  return {
    formatVersion: PLAN_FORMAT_VERSION,
    cost: fixedCost + serviceCost,
    fixedCost,
    serviceCost,
    open: open.map((site) => siteIds[site]),
    assignment: served.map((site) => siteIds[site]),
    warnings: capacityWarnings(problem, served),
  };
}

/** The cost of opening exactly these sites, each customer going to its cheapest. */
export function evaluate(
  problem: FacilityProblem,
  open: readonly SiteId[],
  options: { maxDistance?: number } = {},
): Evaluation {
  checkProblem(problem);
  checkOptions({ open }, { open: LIST }, ["open"]);
  checkOptions(options, { maxDistance: numberFrom(0) });
  if (open.length === 0) throw new InfeasibleError("A plan must open at least one site.");
  return costSites(problem, findSites(problem, open, "open"), options.maxDistance);
}
