// Flips as in Michel and Van Hentenryck (2004); swaps as in Resende and Werneck (2007), Annals of OR 150.
import { greater } from "../../../inline/lanes";
import { add, copyRow, get, getLanes, getNarrow, put } from "../../../inline/memory";
import { nextBelow } from "../../../random";
import { flip, Walk, weightUnserved } from "./walk";

/** Incremental costs drift in their last digits; a gain smaller than this share of their peak is no gain. */
const NOISE: f64 = 1e-13;

export function keepIfBest(walk: Walk): void {
  const dense = walk.dense;
  if (walk.openCount < dense.minOpen || walk.openCount > dense.maxOpen) return;
  if (!(walk.cost + NOISE * walk.peak < walk.bestCost)) return;
  walk.bestCost = walk.cost;
  walk.bestMove = walk.moves;
  copyRow(walk.bestOpen, walk.open, dense.sites);
}

/**
 * The best flip that is not tabu, or that would beat the best plan. The walk may step one site
 * outside the limits on open sites and must then step back, which is how it swaps under a limit.
 */
function chooseFlip(walk: Walk, weightsRows: bool): i32 {
  const dense = walk.dense;
  const sites = dense.sites;
  const count = walk.openCount;
  const deltas = walk.deltas;
  const barred = count > walk.most ? 0 : count < walk.fewest ? 1 : -1;
  const aspiration = weightsRows ? -Infinity : walk.bestCost - walk.cost - NOISE * walk.peak;
  // Starting anywhere breaks ties at random.
  const start = nextBelow(walk.random, sites) & ~3;
  let chosen = -1;
  let lastResort = -1;
  let least = Infinity;
  let first = start;
  do {
    const limit = f64x2.splat(least);
    const lower = f64x2.pmin(getLanes<f64>(deltas, first), getLanes<f64>(deltas, first + 2));
    if (v128.any_true(f64x2.lt(lower, limit))) {
      for (let site = first, end = min(first + 4, sites); site < end; site++) {
        const delta = get<f64>(deltas, site);
        const state = <i32>get<u8>(walk.open, site);
        if (delta >= least || state === barred) continue;
        lastResort = site;
        const after = count + 1 - 2 * state;
        const aspires = delta < aspiration && after >= dense.minOpen && after <= dense.maxOpen;
        if (get<i32>(walk.tabuUntil, site) > walk.moves && !aspires) continue;
        least = delta;
        chosen = site;
      }
    }
    first = first + 4 < sites ? first + 4 : 0;
  } while (first !== start);
  walk.work += 100 + (sites >> 1);
  return chosen < 0 ? lastResort : chosen;
}

/**
 * Tabu search over flips. Returns true once `patience` moves in a row have found no better plan or
 * `maxMoves` are made, and false when it pauses at `workLimit`.
 */
export function searchFlips(
  walk: Walk,
  weightsRows: bool,
  tenure: i32,
  patience: i32,
  maxMoves: i32,
  workLimit: f64,
): bool {
  while (walk.moves - walk.bestMove < patience && walk.moves < maxMoves) {
    if (walk.work >= workLimit) return false;
    const site = chooseFlip(walk, weightsRows);
    if (site < 0) break;
    flip(walk, site);
    // With few sites in the new state, a long tenure would lock all of them.
    const alike = get<u8>(walk.open, site) ? walk.openCount : walk.dense.sites - walk.openCount;
    walk.moves++;
    put<i32>(walk.tabuUntil, site, walk.moves + 1 + nextBelow(walk.random, min(tenure, 1 + alike)));
    keepIfBest(walk);
    if (weightsRows && walk.openCount === walk.most) weightUnserved(walk);
  }
  return true;
}

/** The closed site that would best replace an open one, if that lowers the cost; else -1. */
function bestReplacement(walk: Walk, leaving: i32): i32 {
  const dense = walk.dense;
  const savings = walk.savings;
  const wanted = i32x4.splat(leaving);
  let work = (dense.customers >> 2) + dense.sites;
  // Beyond the two flips' own deltas, a swap saves on the customers that the leaving site served.
  for (let first = 0; first < dense.customers; first += 4) {
    for (
      let mask = i32x4.bitmask(i32x4.eq(getLanes<i32>(walk.nearest, first), wanted));
      mask;
      mask &= mask - 1
    ) {
      const customer = first + ctz(mask);
      if (customer >= dense.customers) break;
      const costs = dense.costsOf(customer);
      const order = dense.sitesOf(customer);
      const second = getNarrow(walk.secondRanks, customer, dense.rankShift);
      const paid = get<f64>(costs, get<i32>(walk.firstRanks, customer));
      const secondCost = get<f64>(costs, second);
      for (let rank = 0; rank < second; rank++) {
        add(savings, get<i32>(order, rank), secondCost - greater(paid, get<f64>(costs, rank)));
      }
      work += 12 + second;
    }
  }
  let chosen = -1;
  let least = -get<f64>(walk.deltas, leaving) - NOISE * walk.peak;
  for (let site = 0; site < dense.sites; site++) {
    const delta = get<f64>(walk.deltas, site) - get<f64>(savings, site);
    put<f64>(savings, site, 0);
    if (delta < least && !get<u8>(walk.open, site)) {
      least = delta;
      chosen = site;
    }
  }
  walk.work += work;
  return chosen;
}

/** Swaps an open site for a closed one while that pays. Returns as `searchFlips` does. */
export function searchSwaps(walk: Walk, maxMoves: i32, workLimit: f64): bool {
  const sites = walk.dense.sites;
  while (walk.swapMisses < sites && walk.moves < maxMoves) {
    if (walk.work >= workLimit) return false;
    const leaving = walk.swapCursor;
    walk.swapCursor = leaving + 1 < sites ? leaving + 1 : 0;
    walk.swapMisses++;
    const entering = get<u8>(walk.open, leaving) ? bestReplacement(walk, leaving) : -1;
    if (entering < 0) continue;
    const before = walk.cost;
    flip(walk, entering);
    flip(walk, leaving);
    walk.moves++;
    // Deltas drift beside penalties, and could promise a gain round and round.
    if (walk.cost < before - NOISE * walk.peak) walk.swapMisses = 0;
    keepIfBest(walk);
  }
  return true;
}
