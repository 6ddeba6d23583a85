import { type Allowed, allow, unservedError } from "./allowed.js";
import { checkOptions, LIST, numberFrom } from "./checks.js";
import { nearestAmong } from "./costs/costs.js";
import { InfeasibleError } from "./errors.js";
import { type FacilityProblem, findSites, type SiteId } from "./facility.js";
import { counted, listed } from "./phrases.js";
import { type Evaluation, PLAN_FORMAT_VERSION } from "./plan.js";
import { checkProblem } from "./soundness.js";

function capacityWarnings({ capacities, siteIds }: FacilityProblem, loads: Float64Array): string[] {
  const over = capacities ? siteIds.filter((_, site) => loads[site] > capacities[site]) : [];
  if (over.length === 0) return [];
  return [
    `Capacities are ignored, and this plan exceeds them at ${counted(over.length, "site")}: ${listed(over)}.`,
  ];
}

/** Costs the sites at the given positions, from the problem's own numbers. */
export function costSites(allowed: Allowed, open: readonly number[]): Evaluation {
  const { problem, costs } = allowed;
  const { siteIds, weights, demands } = problem;
  const nearest = nearestAmong(costs, open);
  const assignment = new Array<string>(weights.length);
  const loads = new Float64Array(siteIds.length);
  const unserved: number[] = [];
  let serviceCost = 0;
  for (let customer = 0; customer < weights.length; customer++) {
    const site = nearest(customer);
    if (site < 0) {
      unserved.push(customer);
      continue;
    }
    assignment[customer] = siteIds[site];
    loads[site] += demands ? demands[customer] : 1;
    serviceCost += costs.distance(customer, site) * weights[customer];
  }
  if (unserved.length > 0) throw unservedError(allowed, unserved, open, "open");
  const fixedCost = open.reduce((sum, site) => sum + problem.fixedCosts[site], 0);
  return {
    formatVersion: PLAN_FORMAT_VERSION,
    cost: fixedCost + serviceCost,
    fixedCost,
    serviceCost,
    open: open.map((site) => siteIds[site]),
    assignment,
    warnings: capacityWarnings(problem, loads),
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
  return costSites(allow(problem, options.maxDistance), findSites(problem, open, "open"));
}
