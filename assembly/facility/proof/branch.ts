import { greater } from "../../inline/lanes";
import { add, at, get, put } from "../../inline/memory";
import { Core } from "./core";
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

/**
 * Blames the sites that a customer pays for its part of the gap: how far its price is from explaining `plan`.
 * Its list has at most `length` sites, and then its ceiling.
 */
function blameSites(
  relaxation: Relaxation,
  plan: usize,
  customer: i32,
  costs: usize,
  order: usize,
  length: i32,
): void {
  const sites = relaxation.instance.sites;
  const price = get<f64>(relaxation.prices, customer);
  let rank = 0;
  while (rank < length && get<i32>(order, rank) < sites && !get<u8>(plan, get<i32>(order, rank))) rank++;
  const nearest = rank < length ? get<i32>(order, rank) : sites;
  let slack = greater(0, get<f64>(costs, rank) - price);
  if (nearest < sites && get<u8>(relaxation.states, nearest) === FREE)
    slack += greater(0, get<f64>(relaxation.reducedCosts, nearest));
  for (rank++; nearest < sites && get<f64>(costs, rank) < price; rank++) {
    if (get<u8>(plan, get<i32>(order, rank))) slack += price - get<f64>(costs, rank);
  }
  for (rank = 0; get<f64>(costs, rank) < price; rank++)
    add(relaxation.sortKeys, get<i32>(order, rank), slack);
}

/**
 * Among tied sites the relaxation wavers although branching gains nothing. This picks an uncertain site near
 * the customers who account for the gap to `plan`; -1 if there is none. A network gives its `core`, a matrix 0.
 */
export function chooseBranchNearGap(relaxation: Relaxation, plan: usize, core: usize): i32 {
  const instance = relaxation.instance;
  const blame = relaxation.sortKeys;
  for (let site = 0; site < instance.sites; site++) put<f64>(blame, site, 0);
  for (let customer = 0; customer < instance.customers; customer++) {
    if (core) {
      const lists = changetype<Core>(core).ascent.lists;
      const start = lists.start(customer);
      blameSites(
        relaxation,
        plan,
        customer,
        at<f64>(lists.costs, start),
        at<i32>(lists.indices, start),
        lists.start(customer + 1) - start - 1,
      );
    } else {
      blameSites(
        relaxation,
        plan,
        customer,
        instance.costsOf(customer),
        instance.sitesOf(customer),
        instance.sites,
      );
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
