// Pisinger (1995), An expanding-core algorithm, EJOR 87(1).
import { itemAt, rateOf, swapItems, weightOf } from "../../../inline/items";
import { get, put } from "../../../inline/memory";
import { KNAPSACK_DEPTH, MAX_STEPS } from "./parameters";

/** max Σ rate_k w_k x_k with Σ w_k x_k ≤ capacity. Both solvers move the items that they take to the front. */
@unmanaged
export class Knapsack {
  /** How much of the item after the taken ones is taken too. */
  fraction: f64;
  best: f64;
  taken: i32;
  /** Roughly the nanoseconds of the last solve. */
  work: i32;
  count: i32;
  steps: i32;
  changeCount: i32;
  items: usize;
  weights: usize;
  /** The items in which the best so far differs from the greedy choice. */
  changes: usize;
}

/** The continuous knapsack, by selection in linear time. */
export function fillFractional(sack: Knapsack, items: usize, count: i32, weights: usize, capacity: f64): f64 {
  let left = capacity;
  let value: f64 = 0;
  let low = items;
  let high = itemAt(items, count);
  sack.work = 10;
  sack.fraction = 0;
  while (low < high) {
    // Without branches, which would go wrong half of the time.
    const last = high - 16;
    swapItems(low + (((high - low) >> 5) << 4), last);
    const pivot = rateOf(last);
    let cut = low;
    let ties = 0;
    for (let item = low; item < last; item += 16) {
      const rate = rateOf(item);
      // Equal rates go to either side in turn, or a run of them would take quadratic time.
      ties ^= i32(rate === pivot);
      swapItems(item, cut);
      cut += (<usize>(i32(rate > pivot) | (i32(rate === pivot) & ties))) << 4;
    }
    swapItems(cut, last);
    sack.work += 8 + (<i32>(high - low) >> 3);
    let weight: f64 = 0;
    let profit: f64 = 0;
    for (let item = low; item < cut; item += 16) {
      weight += weightOf(item, weights);
      profit += weightOf(item, weights) * rateOf(item);
    }
    if (weight > left) {
      high = cut;
      continue;
    }
    left -= weight;
    value += profit;
    low = cut;
    const own = weightOf(cut, weights);
    if (own > left) {
      sack.fraction = left / own;
      value += left * pivot;
      break;
    }
    left -= own;
    value += own * pivot;
    low += 16;
  }
  sack.taken = <i32>((low - items) >> 4);
  return value;
}

/** By Shell's method: the lists are short. */
function sortByRate(items: usize, count: i32): void {
  let gap = 1;
  while (gap < count / 6) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let index = gap; index < count; index++) {
      const held = v128.load(itemAt(items, index));
      let place = index;
      for (; place >= gap && rateOf(itemAt(items, place - gap)) < f64x2.extract_lane(held, 0); place -= gap) {
        v128.store(itemAt(items, place), v128.load(itemAt(items, place - gap)));
      }
      v128.store(itemAt(items, place), held);
    }
  }
}

/**
 * From the greedy choice outwards: under the capacity it adds an item from `after` on, and
 * over it it drops one from `before` back. Returns whether it found a new best.
 */
function expand(sack: Knapsack, before: i32, after: i32, value: f64, left: f64, depth: i32): bool {
  const adds = left >= 0;
  let hasFound = adds && value > sack.best;
  if (hasFound) {
    sack.best = value;
    sack.changeCount = 0;
  }
  let lastWeight: f64 = -1;
  for (let index = adds ? after : before; index >= 0 && index < sack.count; index += adds ? 1 : -1) {
    const item = itemAt(sack.items, index);
    if (value + left * rateOf(item) <= sack.best) break;
    if (depth === KNAPSACK_DEPTH) sack.steps = MAX_STEPS;
    if (++sack.steps > MAX_STEPS) break;
    const weight = weightOf(item, sack.weights);
    // The item before had the same weight at a better rate.
    if (weight === lastWeight) continue;
    lastWeight = weight;
    const added = adds ? weight : -weight;
    if (
      !expand(
        sack,
        adds ? before : index - 1,
        adds ? index + 1 : after,
        value + added * rateOf(item),
        left - added,
        depth + 1,
      )
    )
      continue;
    hasFound = true;
    put<i32>(sack.changes, sack.changeCount++, index);
  }
  return hasFound;
}

/** The 0-1 knapsack; or, if that takes too long, the continuous one. Rates are above 0. */
export function fillWhole(sack: Knapsack, items: usize, count: i32, weights: usize, capacity: f64): f64 {
  sortByRate(items, count);
  let left = capacity;
  let value: f64 = 0;
  let taken = 0;
  for (; taken < count && weightOf(itemAt(items, taken), weights) <= left; taken++) {
    left -= weightOf(itemAt(items, taken), weights);
    value += weightOf(itemAt(items, taken), weights) * rateOf(itemAt(items, taken));
  }
  sack.items = items;
  sack.weights = weights;
  sack.count = count;
  sack.best = value;
  sack.steps = sack.changeCount = 0;
  sack.taken = taken;
  sack.fraction = 0;
  if (taken < count) expand(sack, taken - 1, taken, value, left, 0);
  sack.work = 25 * count + 8 * sack.steps;
  if (sack.steps > MAX_STEPS) {
    sack.fraction = left / weightOf(itemAt(items, taken), weights);
    return value + left * rateOf(itemAt(items, taken));
  }
  // The changes are listed from the outermost in, so taking them backwards never moves one that is still to come.
  for (let side = 0; side < 2; side++) {
    for (let change = sack.changeCount - 1; change >= 0; change--) {
      const index = get<i32>(sack.changes, change);
      if (side === 0 && index < taken) swapItems(itemAt(items, index), itemAt(items, --sack.taken));
      if (side === 1 && index >= taken) swapItems(itemAt(items, index), itemAt(items, sack.taken++));
    }
  }
  return sack.best;
}
