import { costsOf, type FacilityProblem, findSites, lengthsOf } from "../../problem/facility.js";
import type { Evaluation } from "../../problem/plan.js";

/** The position of each customer's site. */
export function servedBy(problem: FacilityProblem, plan: Evaluation): number[] {
  const positions = new Map(
    findSites(problem, plan.open, "open").map((site) => [problem.siteIds[site], site]),
  );
  return plan.assignment.map((id) => positions.get(id) as number);
}

export function idleSites(plan: Evaluation): string[] {
  const serving = new Set(plan.assignment);
  return plan.open.filter((id) => !serving.has(id));
}

/** How each customer is served. A distance that the tables lacked is null. */
export function services(problem: FacilityProblem, plan: Evaluation) {
  const [costs, lengths] = [costsOf(problem), lengthsOf(problem)];
  return servedBy(problem, plan).map((site, customer) => {
    const distance = lengths.distance(customer, site);
    return {
      customer: problem.customerIds[customer],
      site: problem.siteIds[site],
      demand: problem.demands?.[customer] ?? 1,
      distance: Number.isNaN(distance) ? null : distance,
      cost: costs.distance(customer, site) * problem.weights[customer],
    };
  });
}
