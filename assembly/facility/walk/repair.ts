// Finds room for rows by ejection chains, which are the augmenting paths of a flow where demands are equal.
import { get, put } from "../../inline/memory";
import { FOLLOWERS } from "./parameters";
import { IndexSet, NO_OPTION, SiteWalk, shift } from "./state";

/** A row's option with the most room, but for its present one, if the row fits. Only `takesFar` allows a far one. */
function roomiest(walk: SiteWalk, row: i32, takesFar: i32): i32 {
  let best = NO_OPTION;
  let most = walk.demand(row);
  const end = walk.endOption(row);
  walk.work += 6 + 3 * (end - walk.firstOption(row));
  for (let entry = walk.firstOption(row); entry < end; entry++) {
    const option = walk.option(entry);
    if ((option & 1) > takesFar || walk.room(option) < most || option === walk.holder(row)) continue;
    best = option;
    most = walk.room(option);
  }
  return best;
}

/** Queues each site that a row could enter if others left, unless a chain for no more demand has just failed there. */
function offerRow(walk: SiteWalk, row: i32, takesFar: i32, attempt: i32, queued: i32): i32 {
  const demand = walk.demand(row);
  walk.work += 10 + 6 * get<i32>(walk.optionCounts, row);
  for (let entry = walk.firstOption(row), end = walk.endOption(row); entry < end; entry++) {
    const option = walk.option(entry);
    const site = option >> 1;
    const need = demand - walk.room(option);
    if ((option & 1) > takesFar || option === walk.holder(row) || demand > get<f64>(walk.capacities, site))
      continue;
    if (get<i32>(walk.failedAt, site) === attempt && get<f64>(walk.failedDemands, site) <= demand) continue;
    if (get<i32>(walk.reachedAt, site) !== walk.searches) put<i32>(walk.queue, queued++, site);
    else if (get<f64>(walk.needs, site) <= need) continue;
    put<i32>(walk.reachedAt, site, walk.searches);
    put<i32>(walk.entrants, site, row);
    put<i32>(walk.entries, site, option);
    put<f64>(walk.needs, site, need);
  }
  return queued;
}

/** Shifts the rows of the chain that ends at a site, which now has room, back to the `first`. */
function followChain(walk: SiteWalk, last: i32, first: i32): void {
  for (let site = last, row = -1; row !== first; ) {
    row = get<i32>(walk.entrants, site);
    const left = walk.holder(row) >> 1;
    shift(walk, row, get<i32>(walk.entries, site));
    site = left;
  }
}

export function defer(walk: SiteWalk, row: i32): void {
  if (walk.pendingCount < 2 * walk.rows) put<i32>(walk.pending, walk.pendingCount++, row);
}

/** Takes out of a site rows that lose less for their demand than its entrant gains, if that makes room at a gain in all. */
function evict(walk: SiteWalk, site: i32): bool {
  const entrant = get<i32>(walk.entrants, site);
  const option = get<i32>(walk.entries, site);
  const demand = walk.demand(entrant);
  const gain = walk.costAt(entrant, walk.holder(entrant)) - walk.costAt(entrant, option);
  for (let isTrial = 1; isTrial >= 0; isTrial--) {
    let need = demand - walk.room(option);
    let lost: f64 = 0;
    for (let row = walk.firstMember(site), next = 0; row >= 0 && need > 0; row = next) {
      next = walk.nextMember(row);
      const loss = walk.costAt(row, NO_OPTION) - walk.costAt(row, walk.holder(row));
      walk.work += 6;
      if (loss * demand > gain * walk.demand(row) || lost + loss >= gain) continue;
      need -= walk.demand(row);
      lost += loss;
      if (isTrial) continue;
      shift(walk, row, NO_OPTION);
      defer(walk, row);
    }
    if (need > 0) return false;
  }
  shift(walk, entrant, option);
  return true;
}

/** Goes on sending a site's rows straight to others, so that the chains of the rows that follow are shorter. */
function clearRoom(walk: SiteWalk, site: i32, from: i32, first: i32, wanted: f64): void {
  for (let row = from, next = 0; row >= 0 && get<f64>(walk.spare, site) < wanted; row = next) {
    next = walk.nextMember(row);
    const option = roomiest(walk, row, walk.holder(row) & 1);
    if (option >= 0 && row !== first && !isSettled(walk, option >> 1)) shift(walk, row, option);
  }
}

/**
 * Searches breadth first over up to `width` sites. At each, rows go straight to other sites until its entrant fits;
 * one that has nowhere to go, and is large enough by itself, lengthens the chain.
 */
function serve(walk: SiteWalk, first: i32, takesFar: i32, width: i32, followers: i32): void {
  const attempt = 2 * walk.moves + takesFar;
  walk.searches++;
  const own = offerRow(walk, first, takesFar, attempt, 0);
  let queued = own;
  let head = 0;
  for (; head < min(queued, width); head++) {
    const site = get<i32>(walk.queue, head);
    const demand = walk.demand(get<i32>(walk.entrants, site));
    put<f64>(walk.needs, site, -Infinity);
    for (let row = walk.firstMember(site), next = 0; ; row = next) {
      const need = demand - get<f64>(walk.spare, site);
      if (need <= 0) {
        clearRoom(walk, site, row, first, (1 + followers) * demand);
        followChain(walk, site, first);
        return;
      }
      if (row < 0) break;
      next = walk.nextMember(row);
      walk.work += 4;
      if (get<i32>(walk.optionCounts, row) < 2 || row === first) continue;
      const mayBeFar = takesFar | (walk.holder(row) & 1);
      const option = roomiest(walk, row, mayBeFar);
      // A site that is already in the search keeps the room that its entrant counts on.
      if (option >= 0 && !isSettled(walk, option >> 1)) shift(walk, row, option);
      else if (walk.demand(row) >= need) queued = offerRow(walk, row, mayBeFar, attempt, queued);
    }
  }
  for (let place = 0; place < head; place++) {
    const site = get<i32>(walk.queue, place);
    put<i32>(walk.failedAt, site, attempt);
    put<f64>(walk.failedDemands, site, walk.demand(get<i32>(walk.entrants, site)));
  }
  for (let place = 0; place < own; place++) {
    const site = get<i32>(walk.queue, place);
    if (get<i32>(walk.entrants, site) === first && evict(walk, site)) return;
  }
}

function isSettled(walk: SiteWalk, site: i32): bool {
  return get<i32>(walk.reachedAt, site) === walk.searches && get<f64>(walk.needs, site) === -Infinity;
}

export function deferAll(walk: SiteWalk, set: IndexSet): void {
  for (let place = 0; place < set.count; place++) defer(walk, set.item(place));
}

/** Tries near sites for the pending rows, and then any for those that must be served. */
export function repair(walk: SiteWalk, width: i32): void {
  for (let takesFar = 0; takesFar <= i32(walk.near < Infinity); takesFar++) {
    for (let place = 0; place < walk.pendingCount; place++) {
      const row = get<i32>(walk.pending, place);
      const holder = walk.holder(row);
      const isWanting = takesFar ? holder < 0 : (holder & 1) === 1;
      if (!isWanting || get<i32>(walk.optionCounts, row) === 0) continue;
      const option = roomiest(walk, row, takesFar);
      if (option >= 0) shift(walk, row, option);
      else serve(walk, row, takesFar, width, min(FOLLOWERS, walk.missed.count - 1));
    }
    walk.work += 5 * walk.pendingCount;
  }
  walk.pendingCount = 0;
}
