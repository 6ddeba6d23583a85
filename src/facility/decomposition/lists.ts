import type { EndedLists, Subproblem } from "./workspace.js";

/** What a customer pays under a plan. */
export function paidBy({ starts, sites, costs }: EndedLists, customer: number, plan: Uint8Array): number {
  let entry = starts[customer];
  for (const last = starts[customer + 1] - 1; entry < last && !plan[sites[entry]]; ) entry++;
  return costs[entry];
}

export function costOf(subproblem: Subproblem, plan: Uint8Array): number {
  let cost = 0;
  for (let site = 0; site < subproblem.fixed.length; site++) if (plan[site]) cost += subproblem.fixed[site];
  for (let customer = 0; customer < subproblem.scales.length; customer++)
    cost += paidBy(subproblem, customer, plan);
  return cost;
}

export function areSame(a: Subproblem, b: Subproblem): boolean {
  return (["fixed", "starts", "sites", "costs"] as const).every(
    (key) => a[key].length === b[key].length && a[key].every((value, index) => value === b[key][index]),
  );
}
