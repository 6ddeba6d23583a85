import { greater, lesser } from "../../../inline/lanes";
import { get, getLanes, getNarrow, put, putLanes } from "../../../inline/memory";
import { Dual, OPEN } from "../../lagrangian/dual";
import { clampMultipliers, listSites } from "../../lagrangian/node";
import { denseOf } from "./costs";
import { Walk } from "./walk";

/**
 * First multipliers, from a good plan: each open site's f_i + μ is shared among its customers by what they would lose,
 *   λ_j = c_1j + (c_2j − c_1j) min(1, (f_i + μ) / Σ_k (c_2k − c_1k)),
 * with c_1 and c_2 the costs at the nearest and second open site. Customers who pay more move in larger steps.
 */
export function multipliersFromPlan(dual: Dual, walk: Walk): void {
  const dense = denseOf(dual);
  // At a limit on open sites, μ is what one site more would save, or one fewer lose.
  let leastLoss = Infinity;
  let greatestGain: f64 = 0;
  for (let site = 0; site < dense.sites; site++) {
    const delta = get<f64>(walk.deltas, site);
    if (get<u8>(walk.open, site)) leastLoss = lesser(leastLoss, greater(0, delta));
    else greatestGain = greater(greatestGain, -delta);
  }
  const countMultiplier = walk.openCount === dense.maxOpen ? lesser(leastLoss, greatestGain) : 0;
  let total: f64 = 0;
  for (let customer = 0; customer < dense.customers; customer++) {
    const costs = dense.costsOf(customer);
    const site = get<i32>(walk.nearest, customer);
    const paid = get<f64>(costs, get<i32>(walk.firstRanks, customer));
    const second = get<f64>(costs, getNarrow(walk.secondRanks, customer, dense.rankShift));
    let multiplier = paid;
    if (site < dense.sites) {
      const fixed = get<f64>(dense.fixed, site);
      const loss = get<f64>(walk.deltas, site) + fixed;
      if (loss > 0) multiplier += (second - paid) * greater(0, lesser(1, (fixed + countMultiplier) / loss));
    }
    put<f64>(dual.multipliers, customer, multiplier);
    put<f64>(dual.scales, customer, multiplier - get<f64>(costs, 0));
    total += multiplier - get<f64>(costs, 0);
  }
  const mean = total / dense.customers;
  for (let customer = 0; customer < dense.customers; customer++) {
    put<f64>(dual.scales, customer, mean > 0 ? 0.3 + get<f64>(dual.scales, customer) / mean : 1);
  }
}

/** With site i open, λ_j ≤ c_ij loses nothing, and the site drops out of the relaxation. */
function lowerCeilings(dual: Dual, site: i32): void {
  const dense = denseOf(dual);
  const ceilings = dual.ceilings;
  if (dense.rows) {
    const row = dense.rowOf(site);
    for (let customer = 0; customer < dense.stride; customer += 2) {
      putLanes<f64>(
        ceilings,
        customer,
        f64x2.pmin(getLanes<f64>(ceilings, customer), getLanes<f64>(row, customer)),
      );
    }
  } else {
    for (let customer = 0; customer < dense.customers; customer++) {
      const rank = getNarrow(dense.ranksOf(site), customer, dense.rankShift);
      if (rank === dense.sites) continue;
      put<f64>(
        ceilings,
        customer,
        lesser(get<f64>(ceilings, customer), get<f64>(dense.costsOf(customer), rank)),
      );
    }
  }
  dual.work += dense.rows ? dense.stride >> 2 : dense.stride << 1;
}

/** As `enterNode`, with λ_j ≤ c_ij for each open site i. */
export function enterDense(dual: Dual): bool {
  const isFeasible = listSites(dual);
  for (let site = 0, left = dual.openCount; left > 0; site++) {
    if (get<u8>(dual.states, site) !== OPEN) continue;
    lowerCeilings(dual, site);
    left--;
  }
  clampMultipliers(dual);
  return isFeasible;
}
