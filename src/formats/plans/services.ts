import { findAllocation, forEachPart } from "../../problem/allocation.js";
import { costsOf, type FacilityProblem, lengthsOf } from "../../problem/facility.js";
import type { Evaluation } from "../../problem/plan.js";

/** A customer at a site, by position; or a part of a customer that is split, with that part's demand and cost. */
export interface Service {
  customer: number;
  site: number;
  demand: number;
  /** Null where the tables lacked it. */
  distance: number | null;
  cost: number;
  share: number;
}

/** The position of each customer's site. */
export function servedBy(problem: FacilityProblem, plan: Evaluation): number[] {
  return Array.from(findAllocation(problem, plan).sites);
}

export function idleSites({ open, assignment, shares = [] }: Evaluation): string[] {
  const serving = new Set(assignment);
  for (const { site } of shares) serving.add(site);
  return open.filter((id) => !serving.has(id));
}

/** Whether a customer may be elsewhere than at its cheapest open site, so that a file must say where. */
export function isAllocated({ capacities, shares }: Evaluation): boolean {
  return capacities !== undefined || shares !== undefined;
}

/** Each open site's load and capacity, by its id. Empty where capacities are ignored. */
export function loadsOf({ loads = [] }: Evaluation): Map<string, { load: number; capacity: number | null }> {
  return new Map(loads.map(({ site, ...use }) => [site, use]));
}

export function services(problem: FacilityProblem, plan: Evaluation): Service[] {
  const [costs, lengths] = [costsOf(problem), lengthsOf(problem)];
  const found: Service[] = [];
  forEachPart(findAllocation(problem, plan), (customer, site, share) => {
    const distance = lengths.distance(customer, site);
    found.push({
      customer,
      site,
      demand: (problem.demands?.[customer] ?? 1) * share,
      distance: Number.isNaN(distance) ? null : distance,
      cost: costs.distance(customer, site) * problem.weights[customer] * share,
      share,
    });
  });
  return found;
}
