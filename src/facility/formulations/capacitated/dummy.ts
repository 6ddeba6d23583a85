import type { CapacitatedCosts } from "./workspace.js";

/** Allows for the rounding of the sums, many times over. */
const MARGIN = 1e-6;

/**
 * Cuts the capacity of the dummy site, which is the last, to the most demand that a plan of cost `upper` can leave unserved:
 *   max { Σ d_j u_j : Σ (p_j − min_i c_ij) u_j ≤ upper − floor, 0 ≤ u_j ≤ 1 }.
 * With capacity for everybody, it would void the relaxation's Σ s_i y_i ≥ Σ d_j, however vast the penalties p_j.
 */
export function limitDummy({ lists, demands, capacities, instance }: CapacitatedCosts, upper: number): void {
  const [starts, sites, costs] = [lists.starts.data, lists.indices.data, lists.costs.data];
  const dummy = instance.sites - 1;
  const items: { demand: number; loss: number }[] = [];
  let [budget, size] = [upper, Math.abs(upper)];
  function spend(cost: number): void {
    budget -= cost;
    size += Math.abs(cost);
  }
  for (const cost of instance.fixed.row(0)) spend(Math.min(0, cost));
  for (let customer = 0; customer < instance.customers; customer++) {
    const least = costs[starts[customer]];
    spend(least);
    for (let entry = starts[customer + 1] - 2; entry >= starts[customer]; entry--) {
      if (sites[entry] !== dummy) continue;
      items.push({ demand: demands.data[customer], loss: costs[entry] - least });
      break;
    }
  }
  budget = Math.max(0, budget) + MARGIN * size;
  let most = 0;
  for (const { demand, loss } of items.sort((a, b) => a.loss / a.demand - b.loss / b.demand || 0)) {
    most += demand * (loss <= budget ? 1 : budget / loss);
    budget = Math.max(0, budget - loss);
  }
  const capacity = capacities.data[dummy];
  capacities.data[dummy] = Math.min(capacity, most + MARGIN * capacity);
}
