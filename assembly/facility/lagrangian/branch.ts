import { greater } from "../../inline/lanes";
import { add, get } from "../../inline/memory";
import { Dual, FREE } from "./dual";

/** The most fractional free site, leaning to open ones: least |y_i − 0.55|. It is -1 if none is free. */
export function chooseBranch(dual: Dual): i32 {
  let chosen = -1;
  let least = Infinity;
  for (let site = 0; site < dual.instance.sites; site++) {
    if (get<u8>(dual.states, site) !== FREE) continue;
    const distance = abs(get<f64>(dual.fractions, site) - 0.55);
    if (distance < least) {
      least = distance;
      chosen = site;
    }
  }
  return chosen;
}

/**
 * Adds a customer's violation of complementary slackness under `plan` to the `sortKeys` of each site that it pays.
 * Its list has at most `length` sites, and then its ceiling.
 */
export function blame(dual: Dual, plan: usize, customer: i32, costs: usize, order: usize, length: i32): void {
  const sites = dual.instance.sites;
  const multiplier = get<f64>(dual.multipliers, customer);
  let rank = 0;
  while (rank < length && get<i32>(order, rank) < sites && !get<u8>(plan, get<i32>(order, rank))) rank++;
  const nearest = rank < length ? get<i32>(order, rank) : sites;
  let slack = greater(0, get<f64>(costs, rank) - multiplier);
  if (nearest < sites && get<u8>(dual.states, nearest) === FREE)
    slack += greater(0, get<f64>(dual.reducedCosts, nearest));
  for (rank++; nearest < sites && get<f64>(costs, rank) < multiplier; rank++) {
    if (get<u8>(plan, get<i32>(order, rank))) slack += multiplier - get<f64>(costs, rank);
  }
  for (rank = 0; get<f64>(costs, rank) < multiplier; rank++) add(dual.sortKeys, get<i32>(order, rank), slack);
}

/**
 * Among tied sites the relaxation wavers although branching gains nothing. Once each customer has laid its `blame`,
 * this picks a fractional site near those who account for the gap; -1 if there is none.
 */
export function mostBlamed(dual: Dual): i32 {
  let chosen = -1;
  let most: f64 = 0;
  for (let site = 0; site < dual.instance.sites; site++) {
    const fraction = get<f64>(dual.fractions, site);
    const score = get<f64>(dual.sortKeys, site) * (0.01 + fraction * (1 - fraction));
    if (score > most && get<u8>(dual.states, site) === FREE) {
      most = score;
      chosen = site;
    }
  }
  return chosen;
}
