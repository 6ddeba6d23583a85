import { findAllocation, UNSERVED } from "../../problem/allocation.js";
import { costsOf, type FacilityProblem, lengthsOf } from "../../problem/facility.js";
import type { AnyEvaluation } from "../../problem/plan.js";

/** A customer at a site, by position; or a part of a customer that is split, with that part's demand and cost. */
export interface Service {
  customer: number;
  site: number;
  demand: number;
  /** Null where the tables lacked it, or the site is UNSERVED. */
  distance: number | null;
  cost: number;
  share: number;
}

export function idleSites({ open, assignment, shares = [] }: AnyEvaluation): string[] {
  const serving = new Set(assignment);
  for (const { site } of shares) serving.add(site);
  return open.filter((id) => !serving.has(id));
}

/** Whether a customer may be elsewhere than at its cheapest open site, so that a file must say where. */
export function isAllocated({ capacities, shares }: AnyEvaluation): boolean {
  return capacities !== undefined || shares !== undefined;
}

export function leavesUnserved({ unserved, shares = [] }: AnyEvaluation): boolean {
  return unserved !== undefined || shares.some(({ site }) => site === null);
}

/** Each open site's load and capacity, by its id. Empty where capacities are ignored. */
export function loadsOf({
  loads = [],
}: AnyEvaluation): Map<string, { load: number; capacity: number | null }> {
  return new Map(loads.map(({ site, ...use }) => [site, use]));
}

export function* services(problem: FacilityProblem, plan: AnyEvaluation): Generator<Service> {
  const [costs, lengths] = [costsOf(problem), lengthsOf(problem)];
  const { sites, splits } = findAllocation(problem, plan);
  for (let customer = 0; customer < sites.length; customer++) {
    for (const { site, share } of splits.get(customer) ?? [{ site: sites[customer], share: 1 }]) {
      const demand = (problem.demands?.[customer] ?? 1) * share;
      const distance = site === UNSERVED ? NaN : lengths.distance(customer, site);
      const cost =
        site === UNSERVED
          ? demand * (plan.unservedCost ?? 0)
          : costs.distance(customer, site) * problem.weights[customer] * share;
      yield { customer, site, demand, distance: Number.isNaN(distance) ? null : distance, cost, share };
    }
  }
}
