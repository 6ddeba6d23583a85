import { add, get } from "../../../inline/memory";
import { blame, mostBlamed } from "../../lagrangian/branch";
import { Dual, FREE } from "../../lagrangian/dual";
import { denseOf } from "./costs";
import { FEW_SITES } from "./parameters";

/** Closing a site gains little unless it is mostly open. So this takes the least |y_i − 0.8| + 0.3 r_i / gap; -1 if none is free. */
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
  const dense = denseOf(dual);
  const sites = dense.sites;
  const needs = dual.sortKeys;
  memory.fill(needs, 0, sites << 3);
  for (let customer = 0, plentiful = 0; customer < dense.customers; customer++) {
    if (get<f64>(dual.ceilings, customer) < get<f64>(dense.fallbacks, customer)) continue;
    const order = dense.sitesOf(customer);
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

/** See `mostBlamed`. */
export function chooseDenseNearGap(dual: Dual, plan: usize): i32 {
  const dense = denseOf(dual);
  memory.fill(dual.sortKeys, 0, dense.sites << 3);
  for (let customer = 0; customer < dense.customers; customer++)
    blame(dual, plan, customer, dense.costsOf(customer), dense.sitesOf(customer), dense.sites);
  dual.work += 2 * dual.listWork;
  return mostBlamed(dual);
}
