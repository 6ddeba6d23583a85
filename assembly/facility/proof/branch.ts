import { greater } from "../../inline/lanes";
import { add, get, put } from "../../inline/memory";
import { FREE, Relaxation } from "./relaxation";

/** The free site that the relaxation is least sure of; -1 if none is free. */
export function chooseBranch(relaxation: Relaxation): i32 {
  let chosen = -1;
  let least = Infinity;
  for (let site = 0; site < relaxation.instance.sites; site++) {
    if (get<u8>(relaxation.states, site) !== FREE) continue;
    const distance = abs(get<f64>(relaxation.shares, site) - 0.55);
    if (distance < least) {
      least = distance;
      chosen = site;
    }
  }
  return chosen;
}

/** How far a customer's price is from explaining `plan`: its part of the gap between bound and plan. */
function slackOf(relaxation: Relaxation, plan: usize, customer: i32): f64 {
  const instance = relaxation.instance;
  const costs = instance.costsOf(customer);
  const order = instance.sitesOf(customer);
  const price = get<f64>(relaxation.prices, customer);
  let rank = 0;
  while (get<i32>(order, rank) < instance.sites && !get<u8>(plan, get<i32>(order, rank))) rank++;
  const nearest = get<i32>(order, rank);
  let slack = greater(0, get<f64>(costs, rank) - price);
  if (nearest === instance.sites) return slack;
  if (get<u8>(relaxation.states, nearest) === FREE)
    slack += greater(0, get<f64>(relaxation.reducedCosts, nearest));
  for (rank++; get<f64>(costs, rank) < price; rank++) {
    if (get<u8>(plan, get<i32>(order, rank))) slack += price - get<f64>(costs, rank);
  }
  return slack;
}

/**
 * Among tied sites the relaxation wavers although branching gains nothing. This picks an uncertain
 * site near the customers who account for the gap to `plan`; -1 if there is none.
 */
export function chooseBranchNearGap(relaxation: Relaxation, plan: usize): i32 {
  const instance = relaxation.instance;
  const blame = relaxation.sortKeys;
  for (let site = 0; site < instance.sites; site++) put<f64>(blame, site, 0);
  for (let customer = 0; customer < instance.customers; customer++) {
    const costs = instance.costsOf(customer);
    const slack = slackOf(relaxation, plan, customer);
    for (let rank = 0; get<f64>(costs, rank) < get<f64>(relaxation.prices, customer); rank++) {
      add(blame, get<i32>(instance.sitesOf(customer), rank), slack);
    }
  }
  let chosen = -1;
  let most: f64 = 0;
  for (let site = 0; site < instance.sites; site++) {
    const share = get<f64>(relaxation.shares, site);
    const score = get<f64>(blame, site) * (0.01 + share * (1 - share));
    if (score > most && get<u8>(relaxation.states, site) === FREE) {
      most = score;
      chosen = site;
    }
  }
  relaxation.work += 2 * relaxation.listWork;
  return chosen;
}
