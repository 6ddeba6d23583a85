import { itemAt, ownerOf } from "../../../inline/items";
import { get, put } from "../../../inline/memory";
import { KnapsackBound } from "./bound";
import { fillFractional } from "./knapsack";

/**
 * After `relaxCapacitated`: whether the demand in `left` still pays a site `share` of what all demand does, f_i − r_i.
 * If it does, the site takes its knapsack of that demand.
 */
export function takeIfPaid(bound: KnapsackBound, site: i32, left: usize, share: f64): bool {
  const cflp = bound.cflp;
  const sack = bound.sack;
  const items = bound.itemsOf(site);
  const paid = fillFractional(sack, items, get<i32>(bound.counts, site), left, cflp.capacity(site));
  bound.dual.work += sack.work;
  if (paid < share * (get<f64>(bound.dual.fixed, site) - get<f64>(bound.dual.reducedCosts, site)))
    return false;
  for (let index = 0; index < sack.taken; index++) put<f64>(left, ownerOf(itemAt(items, index)), 0);
  if (sack.fraction === 0) return true;
  const last = ownerOf(itemAt(items, sack.taken));
  put<f64>(left, last, get<f64>(left, last) * (1 - sack.fraction));
  return true;
}
