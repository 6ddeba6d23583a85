// Michel and Van Hentenryck (2004), A simple tabu search for warehouse location, EJOR 157(3).
import { greater } from "../../../inline/lanes";
import { add, at, copyRow, get, getLanes, getNarrow, put, putLanes, putNarrow } from "../../../inline/memory";
import { DenseCosts } from "./costs";

/** A plan under local search: each customer's nearest and second-nearest open site, and what each flip would change. */
@unmanaged
export class Walk {
  cost: f64;
  bestCost: f64;
  /** The greatest size that the cost has had, which its rounding error follows. */
  peak: f64;
  /** A customer on its fallback counts as unserved only if that is above this. */
  unservedAbove: f64;
  /** Roughly the entries touched so far: a clock that reads the same on every machine. */
  work: f64;
  dense: DenseCosts;
  openCount: i32;
  moves: i32;
  bestMove: i32;
  /** The site whose swaps come next, and how many sites in a row have had no good swap. */
  swapCursor: i32;
  swapMisses: i32;
  /** The numbers of open sites that the walk keeps to, give or take one. */
  fewest: i32;
  most: i32;
  /** A byte for each site, and a 1 for the fallback. */
  open: usize;
  bestOpen: usize;
  /** For each site, the change in weighted cost that flipping it would make. Two spare entries follow. */
  deltas: usize;
  /** Each customer's weight: 1, until `weightUnserved` raises it. `cost` is never weighted. */
  weights: usize;
  /** For each customer: the nearest open site, its rank, and the second-nearest's rank. */
  nearest: usize;
  firstRanks: usize;
  secondRanks: usize;
  tabuUntil: usize;
  affected: usize;
  savings: usize;
  random: usize;
}

function nextOpenRank(open: usize, order: usize, from: i32): i32 {
  let rank = from;
  while (!get<u8>(open, get<i32>(order, rank))) rank++;
  return rank;
}

/** Derives everything else from `open`. */
export function startWalk(walk: Walk): void {
  const dense = walk.dense;
  const sites = dense.sites;
  const open = walk.open;
  const deltas = walk.deltas;
  const spare = at<f64>(deltas, sites + 1);
  let cost: f64 = 0;
  let work: f64 = sites;
  walk.openCount = 0;
  put<u8>(open, sites, 1);
  for (let site = 0; site < sites; site++) {
    const fixed = get<f64>(dense.fixed, site);
    const isOpen = get<u8>(open, site);
    put<f64>(deltas, site, isOpen ? -fixed : fixed);
    put<i32>(walk.tabuUntil, site, 0);
    if (isOpen) cost += fixed;
    walk.openCount += isOpen;
  }
  for (let customer = 0; customer < dense.customers; customer++) {
    if (dense.wantsTouch(customer)) dense.touchAhead(0, customer, dense.customers, spare);
    const costs = dense.costsOf(customer);
    const order = dense.sitesOf(customer);
    const first = nextOpenRank(open, order, 0);
    const nearest = get<i32>(order, first);
    const second = nearest === sites ? first : nextOpenRank(open, order, first + 1);
    const paid = get<f64>(costs, first);
    for (let rank = 0; rank < first; rank++) add(deltas, get<i32>(order, rank), get<f64>(costs, rank) - paid);
    add(deltas, nearest, get<f64>(costs, second) - paid);
    put<f64>(walk.weights, customer, 1);
    put<i32>(walk.nearest, customer, nearest);
    put<i32>(walk.firstRanks, customer, first);
    putNarrow(walk.secondRanks, customer, dense.rankShift, second);
    cost += paid;
    work += 20 + first + second;
  }
  walk.cost = cost;
  walk.peak = abs(cost);
  walk.work += work;
}

/** Lists the customers for whom the site ranks no worse than their second-nearest. */
function findAffected<T>(walk: Walk, ranks: usize): i32 {
  const secondRanks = walk.secondRanks;
  const affected = walk.affected;
  const lanes = 16 / <i32>sizeof<T>();
  let count = 0;
  for (let first = 0, end = walk.dense.stride; first < end; first += 16) {
    let mask = 0;
    for (let lane = 0; lane < 16; lane += lanes) {
      const isAffected = v128.le<T>(getLanes<T>(ranks, first + lane), getLanes<T>(secondRanks, first + lane));
      mask |= v128.bitmask<T>(isAffected) << lane;
    }
    for (; mask; mask &= mask - 1) put<i32>(affected, count++, first + ctz(mask));
  }
  return count;
}

/** Opens or closes one site, touching only the customers whose two nearest sites change. */
export function flip(walk: Walk, site: i32): void {
  const dense = walk.dense;
  const shift = dense.rankShift;
  const ranks = dense.ranksOf(site);
  const open = walk.open;
  const deltas = walk.deltas;
  const delta = get<f64>(deltas, site);
  const opens = !get<u8>(open, site);
  let count: i32;
  if (shift === 0) count = findAffected<u8>(walk, ranks);
  else count = shift === 1 ? findAffected<u16>(walk, ranks) : findAffected<u32>(walk, ranks);
  put<u8>(open, site, u8(opens));
  let change = opens ? get<f64>(dense.fixed, site) : -get<f64>(dense.fixed, site);
  let work = (dense.stride >> 3) + 12 * count;
  for (let index = 0; index < count; index++) {
    if (dense.wantsTouch(index))
      dense.touchAhead(walk.affected, index, count, at<f64>(deltas, dense.sites + 1));
    const customer = get<i32>(walk.affected, index);
    const costs = dense.costsOf(customer);
    const order = dense.sitesOf(customer);
    const rank = getNarrow(ranks, customer, shift);
    const first = get<i32>(walk.firstRanks, customer);
    const second = getNarrow(walk.secondRanks, customer, shift);
    const nearest = get<i32>(walk.nearest, customer);
    const secondCost = get<f64>(costs, second);
    const weight = get<f64>(walk.weights, customer);
    let newSecond: i32;
    if (opens && rank > first) {
      newSecond = rank;
      add(deltas, nearest, weight * (get<f64>(costs, rank) - secondCost));
    } else if (opens) {
      newSecond = first;
      add(deltas, nearest, weight * (get<f64>(costs, first) - secondCost));
      change += get<f64>(costs, rank) - get<f64>(costs, first);
      shiftGains(deltas, costs, order, rank, first, weight);
      put<i32>(walk.nearest, customer, site);
      put<i32>(walk.firstRanks, customer, rank);
      work += first;
    } else {
      const runnerUp = get<i32>(order, second);
      newSecond = runnerUp === dense.sites ? second : nextOpenRank(open, order, second + 1);
      add(deltas, rank === first ? runnerUp : nearest, weight * (get<f64>(costs, newSecond) - secondCost));
      work += newSecond - second;
      if (rank === first) {
        change += secondCost - get<f64>(costs, first);
        shiftGains(deltas, costs, order, first, second, -weight);
        put<i32>(walk.nearest, customer, runnerUp);
        put<i32>(walk.firstRanks, customer, second);
        work += second;
      }
    }
    putNarrow(walk.secondRanks, customer, shift, newSecond);
  }
  put<f64>(deltas, site, -delta);
  walk.cost += change;
  walk.peak = greater(walk.peak, abs(walk.cost));
  walk.openCount += opens ? 1 : -1;
  walk.work += work;
}

/** A customer moves between ranks `near` and `far`: every site before `far` gains or loses by it. */
function shiftGains(deltas: usize, costs: usize, order: usize, near: i32, far: i32, weight: f64): void {
  const nearCost = get<f64>(costs, near);
  const farCost = get<f64>(costs, far);
  for (let site = order, cost = costs, end = at<i32>(order, far); site < end; site += 4, cost += 8) {
    add(deltas, load<i32>(site), weight * (farCost - greater(nearCost, load<f64>(cost))));
  }
}

/** Each customer whom no listed site serves counts for more from now on, until some move must serve it. */
export function weightUnserved(walk: Walk): void {
  const dense = walk.dense;
  const nobody = i32x4.splat(dense.sites);
  let work = dense.customers >> 2;
  for (let first = 0; first < dense.customers; first += 4) {
    for (
      let mask = i32x4.bitmask(i32x4.eq(getLanes<i32>(walk.nearest, first), nobody));
      mask;
      mask &= mask - 1
    ) {
      const customer = first + ctz(mask);
      if (get<f64>(dense.fallbacks, customer) <= walk.unservedAbove) continue;
      const length = get<i32>(walk.firstRanks, customer);
      add(walk.weights, customer, 1);
      shiftGains(walk.deltas, dense.costsOf(customer), dense.sitesOf(customer), 0, length, -1);
      work += 12 + length;
    }
  }
  walk.work += work;
}

/** How many customers have no listed site open but their nearest. Many such make a covering problem. */
export function countDependent(walk: Walk): i32 {
  const dense = walk.dense;
  let count = 0;
  for (let customer = 0; customer < dense.customers; customer++) {
    const second = getNarrow(walk.secondRanks, customer, dense.rankShift);
    count += i32(get<i32>(dense.sitesOf(customer), second) === dense.sites);
  }
  return count;
}

/** Copies the plan to `plan`, and what each flip would save to `gains`. Returns the cost: Infinity past `ceiling`, or with no site open. */
export function readGains(walk: Walk, plan: usize, gains: usize, ceiling: f64): f64 {
  const sites = walk.dense.sites;
  const isFeasible = walk.openCount > 0 && walk.cost <= ceiling;
  const most = f64x2.splat(isFeasible ? ceiling - walk.cost : Infinity);
  copyRow(plan, walk.open, sites);
  for (let site = 0; site < sites; site += 2) {
    const deltas = getLanes<f64>(walk.deltas, site);
    putLanes<f64>(
      gains,
      site,
      v128.bitselect(f64x2.splat(-Infinity), f64x2.sub(f64x2.splat(0), deltas), f64x2.gt(deltas, most)),
    );
  }
  for (let site = 0; isFeasible && walk.openCount === 1 && site < sites; site++) {
    if (get<u8>(walk.open, site)) put<f64>(gains, site, -Infinity);
  }
  return isFeasible ? walk.cost : Infinity;
}
