import { add, get, put } from "../../inline/memory";
import { nextBelow, nextExponential } from "../../random";
import { cheapestToClose, chooseRelief, chooseSwap, penaltyOf } from "./estimates";
import {
  CHAIN_WIDTH,
  LEAST_PRICE,
  LEAST_STEP,
  MOST_PRICE,
  MOST_STEP,
  PRICE_FALL,
  PRICE_RISE,
  STEP_MOVES,
  SWEEP_EVERY,
} from "./parameters";
import { defer, deferAll, repair } from "./repair";
import { beginMove, deriveState, flipSite, NO_OPTION, SiteWalk, shift, undoShifts } from "./state";

/** Once it has a plan that is wanted, a walk asks for one site fewer, for less uncovered, or for a smaller radius. */
export const FEWER_SITES: i32 = 0;
export const MORE_COVERED: i32 = 1;
export const SMALLER_RADIUS: i32 = 2;

/** A gain smaller than this share of what is uncovered is rounding. */
const NOISE: f64 = 1e-9;

function close(walk: SiteWalk, site: i32): void {
  for (let row = walk.firstMember(site); row >= 0; row = walk.firstMember(site)) {
    shift(walk, row, NO_OPTION);
    defer(walk, row);
  }
  flipSite(walk, site);
}

function open(walk: SiteWalk, site: i32): void {
  const bySite = walk.bySite;
  flipSite(walk, site);
  put<f64>(walk.losses, site, Infinity);
  for (let pair = bySite.start(site), end = bySite.start(site + 1); pair < end; pair++) {
    const holder = walk.holder(bySite.index(pair));
    const gains = holder < 0 || ((holder & 1) === 1 && bySite.cost(pair) <= walk.near);
    if (gains && bySite.cost(pair) < walk.radius) defer(walk, bySite.index(pair));
  }
}

function repairAll(walk: SiteWalk): void {
  beginMove(walk);
  deferAll(walk, walk.missed);
  deferAll(walk, walk.far);
  repair(walk, walk.sites);
}

export function startSiteWalk(walk: SiteWalk): void {
  deriveState(walk);
  repairAll(walk);
}

/** A row that wants a site or, now and then, one that shares a full site with it, and so may make room. */
function chooseRow(walk: SiteWalk): i32 {
  const set = walk.missed.count > 0 ? walk.missed : walk.far;
  const row = set.item(nextBelow(walk.random, set.count));
  const count = get<i32>(walk.optionCounts, row);
  if (count === 0 || walk.holder(row) >= 0 || nextBelow(walk.random, 4)) return row;
  const site = walk.option(walk.firstOption(row) + nextBelow(walk.random, count)) >> 1;
  const first = walk.bySite.start(site);
  return walk.bySite.index(first + nextBelow(walk.random, walk.bySite.start(site + 1) - first));
}

function weighMissed(walk: SiteWalk): void {
  for (let place = 0; place < walk.missed.count; place++) add(walk.weights, walk.missed.item(place), 1);
  walk.cost += walk.missed.count;
  walk.work += walk.missed.count;
}

function reprice(walk: SiteWalk, factor: f64): void {
  walk.price = min(MOST_PRICE, max(LEAST_PRICE, factor * walk.price));
}

/** Makes the flips that were chosen, and returns what they add for the limits. */
function flipChosen(walk: SiteWalk): f64 {
  let penalty: f64 = 0;
  if (walk.leaving >= 0) {
    penalty += penaltyOf(walk, walk.leaving, -1);
    close(walk, walk.leaving);
  }
  if (walk.entering >= 0) {
    penalty += penaltyOf(walk, walk.entering, 1);
    open(walk, walk.entering);
  }
  repair(walk, CHAIN_WIDTH);
  return penalty;
}

/** Opens a site, in place of another once no more may open or where a limit is in the way. A swap is undone if it turns out worse than is allowed. */
function move(walk: SiteWalk): void {
  beginMove(walk);
  const isFull = walk.openSites.count >= walk.mostOpen;
  const swaps = isFull || walk.limits.rowCount > 0;
  const before = swaps ? walk.moves - 1 : i32.MAX_VALUE;
  const spare = swaps ? cheapestToClose(walk, before, false) : -1;
  walk.work += 100;
  reprice(walk, PRICE_FALL);
  if (isFull && spare < 0) return;
  const row = chooseRow(walk);
  const estimate = chooseSwap(walk, row, spare, before);
  const isWeighting = walk.servesAll && walk.missed.count > 0;
  const temperature = (walk.temperature * walk.rows) / max(1, walk.openSites.count);
  const allowed = isWeighting ? max(0, estimate) : temperature * nextExponential(walk.random);
  const cost = walk.cost;
  if (estimate < Infinity && estimate <= allowed) {
    defer(walk, row);
    const penalty = flipChosen(walk);
    if (walk.leaving >= 0 && walk.cost - cost + penalty > allowed + NOISE * cost) {
      flipSite(walk, walk.entering);
      flipSite(walk, walk.leaving);
      undoShifts(walk);
    }
  }
  if (isWeighting && swaps && walk.cost >= cost) weighMissed(walk);
}

/** Lowers the load of a limit that is passed. Where that passes others by as much, its weight grows. */
function relieve(walk: SiteWalk): void {
  const limits = walk.limits;
  let limit = nextBelow(walk.random, limits.rowCount);
  for (; get<f64>(limits.loads, limit) <= get<f64>(limits.mosts, limit); walk.work += 2)
    limit = limit + 1 === limits.rowCount ? 0 : limit + 1;
  beginMove(walk);
  reprice(walk, PRICE_RISE);
  chooseRelief(walk, limit, cheapestToClose(walk, walk.moves - 1, false), walk.moves - 1);
  if (flipChosen(walk) >= 0) add(walk.limitWeights, limit, 1);
}

function longestPair(walk: SiteWalk): f64 {
  const bySite = walk.bySite;
  let longest = -Infinity;
  for (let place = 0; place < walk.openSites.count; place++) {
    const site = walk.openSites.item(place);
    for (let pair = bySite.start(site), end = bySite.start(site + 1); pair < end; pair++)
      if (walk.holder(bySite.index(pair)) >> 1 === site) longest = max(longest, bySite.cost(pair));
    walk.work += 3 * (bySite.start(site + 1) - bySite.start(site));
  }
  return longest;
}

/** Asks for a radius that is this share under the best. */
function stepDown(walk: SiteWalk, step: f64): void {
  walk.step = step < LEAST_STEP ? 0 : step;
  walk.steppedAt = walk.moves;
  walk.radius = walk.bestRadius - walk.step * abs(walk.bestRadius);
  startSiteWalk(walk);
}

/** Keeps the plan, and asks for a better one. False if there can be none. */
function record(walk: SiteWalk): bool {
  memory.copy(walk.bestOpen, walk.open, walk.sites);
  memory.copy(walk.bestHolders, walk.holders, 4 * walk.rows);
  walk.work += walk.rows >> 1;
  walk.records++;
  if (walk.aim === FEWER_SITES) walk.mostOpen = walk.openSites.count - 1;
  else if (walk.aim === MORE_COVERED) walk.allowance = walk.uncovered * (1 - NOISE) - NOISE;
  else {
    walk.bestRadius = longestPair(walk);
    stepDown(walk, min(MOST_STEP, max(LEAST_STEP, 2 * walk.step)));
  }
  return walk.mostOpen >= walk.leastOpen && walk.allowance >= 0;
}

/** Walks until a limit. Returns true if it has ended. */
export function searchSites(walk: SiteWalk, lastMove: i32, workLimit: f64): bool {
  while (walk.work < workLimit && walk.moves < lastMove) {
    const isWhole = walk.missed.count + walk.far.count === 0;
    if (walk.openSites.count > walk.mostOpen) {
      beginMove(walk);
      close(walk, cheapestToClose(walk, i32.MAX_VALUE, true));
      repair(walk, CHAIN_WIDTH);
    } else if (walk.limits.violated > 0) relieve(walk);
    else if (isWhole || (walk.uncovered <= walk.allowance && !(walk.servesAll && walk.missed.count > 0))) {
      if (!record(walk) || (isWhole && walk.aim === MORE_COVERED)) return true;
    } else if (walk.step > 0 && walk.moves - walk.steppedAt > STEP_MOVES + walk.openSites.count)
      stepDown(walk, walk.step / 4);
    else if (walk.moves % (SWEEP_EVERY + walk.openSites.count) === 0) repairAll(walk);
    else move(walk);
  }
  return false;
}
