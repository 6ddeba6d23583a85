import { greater } from "../../inline/lanes";
import { add, at, get, put } from "../../inline/memory";
import { Core } from "../formulations/sparse/core";
import { Dual, FREE } from "./dual";

/** A customer with more sites than this is not short of them. */
const FEW_SITES = 16;

/** The free site that the relaxation is least sure of; -1 if none is free. */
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

/** Closing a site gains little unless it is mostly open, and cheap beside the `gap`. This picks such a one; -1 if none is free. */
export function chooseLikelySite(dual: Dual, gap: f64): i32 {
  let chosen = -1;
  let least = Infinity;
  for (let index = 0; index < dual.freeCount; index++) {
    const site = get<i32>(dual.freeSites, index);
    const dearness = get<f64>(dual.reducedCosts, site) / gap;
    const score = abs(get<f64>(dual.fractions, site) - 0.8) + 0.3 * dearness;
    if ((score < least || chosen < 0) && get<u8>(dual.states, site) === FREE) {
      least = score;
      chosen = site;
    }
  }
  return chosen;
}

/** On a matrix, the likely site that is most needed by unserved customers with few sites left; -1 if most customers have many. */
export function chooseNeededSite(dual: Dual): i32 {
  const instance = dual.instance;
  const sites = instance.sites;
  const needs = dual.sortKeys;
  memory.fill(needs, 0, sites << 3);
  for (let customer = 0, plentiful = 0; customer < instance.customers; customer++) {
    if (get<f64>(dual.ceilings, customer) < get<f64>(instance.fallbacks, customer)) continue;
    const order = instance.sitesOf(customer);
    let free = 0;
    let length = 0;
    for (; length <= FEW_SITES && get<i32>(order, length) < sites; length++)
      free += i32(get<u8>(dual.states, get<i32>(order, length)) === FREE);
    dual.work += 10 + 2 * length;
    if (length > FEW_SITES && ++plentiful > customer >> 1) return -1;
    for (let rank = 0; rank < length && length <= FEW_SITES; rank++)
      add(needs, get<i32>(order, rank), 1.0 / <f64>free);
  }
  let chosen = -1;
  let most: f64 = 0;
  for (let site = 0; site < sites; site++) {
    const score = get<f64>(needs, site) * (0.1 + get<f64>(dual.fractions, site));
    if (score > most && get<u8>(dual.states, site) === FREE) {
      most = score;
      chosen = site;
    }
  }
  return chosen;
}

/**
 * Blames the sites that a customer pays for its part of the gap: how far its price is from explaining `plan`.
 * Its list has at most `length` sites, and then its ceiling.
 */
function blameSites(dual: Dual, plan: usize, customer: i32, costs: usize, order: usize, length: i32): void {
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
 * Among tied sites the relaxation wavers although branching gains nothing. This picks an uncertain site near
 * the customers who account for the gap to `plan`; -1 if there is none. A network gives its `core`, a matrix 0.
 */
export function chooseBranchNearGap(dual: Dual, plan: usize, core: usize): i32 {
  const instance = dual.instance;
  const blame = dual.sortKeys;
  for (let site = 0; site < instance.sites; site++) put<f64>(blame, site, 0);
  for (let customer = 0; customer < instance.customers; customer++) {
    if (core) {
      const lists = changetype<Core>(core).ascent.lists;
      const start = lists.start(customer);
      blameSites(
        dual,
        plan,
        customer,
        at<f64>(lists.costs, start),
        at<i32>(lists.indices, start),
        lists.start(customer + 1) - start - 1,
      );
    } else {
      blameSites(
        dual,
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
    const fraction = get<f64>(dual.fractions, site);
    const score = get<f64>(blame, site) * (0.01 + fraction * (1 - fraction));
    if (score > most && get<u8>(dual.states, site) === FREE) {
      most = score;
      chosen = site;
    }
  }
  dual.work += 2 * dual.listWork;
  return chosen;
}
