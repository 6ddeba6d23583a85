// Guesses what a swap would change, without moving a row. The repair then shows what it does.
import { add, get, put } from "../../inline/memory";
import { nextBelow } from "../../random";
import { book, violationChange } from "../limits/table";
import { APPRAISED, CONGESTED_FOR, DROP_SAMPLE, LOSS_AGE, MOST_OPTIONS } from "./parameters";
import { FORCED_OPEN, NO_OPTION, SiteWalk } from "./state";

/** Whether a chain for no more demand has lately failed at a site, so that a row is unlikely to find room there. */
function isCongested(walk: SiteWalk, site: i32, demand: f64): bool {
  const isRecent = 2 * walk.moves - get<i32>(walk.failedAt, site) < 2 * CONGESTED_FOR;
  return (
    (isRecent && get<f64>(walk.failedDemands, site) <= demand) || demand > get<f64>(walk.capacities, site)
  );
}

/** What closing a site is expected to add, as the sum of what its rows would cost without it. */
function lossOf(walk: SiteWalk, site: i32): f64 {
  if (get<i32>(walk.appraisedAt, site) > walk.moves - LOSS_AGE) return get<f64>(walk.losses, site);
  let loss: f64 = 0;
  for (let row = walk.firstMember(site); row >= 0; row = walk.nextMember(row)) {
    const end = min(walk.endOption(row), walk.firstOption(row) + MOST_OPTIONS);
    let least = walk.costAt(row, NO_OPTION);
    for (let entry = walk.firstOption(row); entry < end; entry++) {
      const option = walk.option(entry);
      if (option >> 1 !== site && !isCongested(walk, option >> 1, walk.demand(row)))
        least = min(least, walk.costAt(row, option));
    }
    least = max(least, walk.costAt(row, walk.holder(row)));
    put<f64>(walk.fallbacks, row, least);
    loss += least - walk.costAt(row, walk.holder(row));
    walk.work += 8 + 6 * (end - walk.firstOption(row));
  }
  put<i32>(walk.appraisedAt, site, walk.moves);
  put<f64>(walk.losses, site, loss);
  return loss;
}

/** What opening a site (+1) or closing it (−1) adds for the limits. */
export function penaltyOf(walk: SiteWalk, site: i32, way: f64): f64 {
  const columns = walk.limits.columns;
  const count = columns.start(site + 1) - columns.start(site);
  walk.work += 4 * count;
  return count === 0 ? 0 : walk.price * violationChange(walk.limits, walk.limitWeights, site, way);
}

function mayClose(walk: SiteWalk, site: i32, before: i32): bool {
  return get<u8>(walk.open, site) !== FORCED_OPEN && get<i32>(walk.stamps, site) < before;
}

/** The site of least loss among those last flipped before move `before`; -1 if there is none. Unless `isThorough`, it goes by old losses. */
export function cheapestToClose(walk: SiteWalk, before: i32, isThorough: bool): i32 {
  const count = walk.openSites.count;
  const first = nextBelow(walk.random, count);
  let cheapest = -1;
  let least = Infinity;
  const sample = isThorough ? count : min(count, DROP_SAMPLE);
  for (let step = 0; step < sample; step++) {
    const site = walk.openSites.item((first + step) % count);
    if (!mayClose(walk, site, before)) continue;
    const loss =
      (isThorough || step === 0 ? lossOf(walk, site) : get<f64>(walk.losses, site)) +
      penaltyOf(walk, site, -1);
    if (loss >= least) continue;
    cheapest = site;
    least = loss;
  }
  return cheapest;
}

/**
 * What opening a site would add, in place of `spare` or of a site whose rows it reaches, which is left in `leaving`. While more
 * may open it need replace none, and with no `spare` it does not. Where the rows that it would gain by need more than its capacity, the gain is scaled to fit.
 */
function appraise(walk: SiteWalk, site: i32, spare: i32, before: i32): f64 {
  const bySite = walk.bySite;
  let gain: f64 = 0;
  let load: f64 = 0;
  let rivals = 0;
  const capacity = get<f64>(walk.capacities, site);
  walk.searches++;
  for (let pair = bySite.start(site), end = bySite.start(site + 1); pair < end; pair++) {
    if (bySite.cost(pair) >= walk.radius) continue;
    const row = bySite.index(pair);
    const holder = walk.holder(row);
    if (walk.demand(row) > capacity) continue;
    const cost = walk.costAt(row, i32(bySite.cost(pair) > walk.near));
    const now = walk.costAt(row, holder);
    if (now > cost) {
      gain += now - cost;
      load += walk.demand(row);
    }
    if (holder < 0 || spare < 0) continue;
    const rival = holder >> 1;
    if (get<i32>(walk.reachedAt, rival) !== walk.searches) {
      put<i32>(walk.reachedAt, rival, walk.searches);
      put<i32>(walk.queue, rivals++, rival);
      put<f64>(walk.savings, rival, 0);
      put<f64>(walk.takeovers, rival, 0);
      lossOf(walk, rival);
    }
    const saving = get<f64>(walk.fallbacks, row) - max(now, cost);
    if (saving <= 0) continue;
    add(walk.savings, rival, saving);
    if (now <= cost)
      add(walk.takeovers, rival, (walk.demand(row) * saving) / (walk.costAt(row, NO_OPTION) - cost));
  }
  walk.work += 50 + 7 * (bySite.start(site + 1) - bySite.start(site));
  const opening = penaltyOf(walk, site, 1);
  book(walk.limits, site, 1);
  const alone = load > capacity ? (gain * capacity) / load : gain;
  let least = spare < 0 ? Infinity : lossOf(walk, spare) - alone + penaltyOf(walk, spare, -1);
  walk.leaving = spare;
  if (walk.openSites.count < walk.mostOpen && -alone <= least) {
    least = -alone;
    walk.leaving = -1;
  }
  for (let place = 0; place < rivals; place++) {
    const rival = get<i32>(walk.queue, place);
    const share =
      load + get<f64>(walk.takeovers, rival) > capacity
        ? capacity / (load + get<f64>(walk.takeovers, rival))
        : 1;
    const change =
      get<f64>(walk.losses, rival) -
      share * (gain + get<f64>(walk.savings, rival)) +
      penaltyOf(walk, rival, -1);
    if (change >= least || !mayClose(walk, rival, before)) continue;
    least = change;
    walk.leaving = rival;
  }
  book(walk.limits, site, -1);
  return least + opening;
}

/** Finds the best of some of a row's closed sites, as `entering` and `leaving`. Returns Infinity if it has none. */
export function chooseSwap(walk: SiteWalk, row: i32, spare: i32, before: i32): f64 {
  const byRow = walk.byRow;
  const first = byRow.start(row);
  const count = byRow.start(row + 1) - first;
  const offset = nextBelow(walk.random, count);
  const longest = walk.holder(row) < 0 ? Infinity : walk.near;
  let least = Infinity;
  let leaving = -1;
  for (let step = 0, tried = 0; step < count && tried < APPRAISED; step++) {
    const pair = first + ((offset + step) % count);
    const site = byRow.index(pair);
    if (byRow.cost(pair) >= walk.radius || byRow.cost(pair) > longest) continue;
    if (get<u8>(walk.open, site) || get<i32>(walk.stamps, site) >= before) continue;
    if (walk.demand(row) > get<f64>(walk.capacities, site)) continue;
    tried++;
    const change = appraise(walk, site, spare, before);
    if (change > least) continue;
    if (change === least && get<f64>(walk.capacities, site) <= get<f64>(walk.capacities, walk.entering))
      continue;
    least = change;
    leaving = walk.leaving;
    walk.entering = site;
  }
  walk.leaving = leaving;
  walk.work += 100;
  return least;
}

/** Finds the best way to lower a limit's load: to close a site, or to open one of some, as `entering` and `leaving`. Either may be −1. */
export function chooseRelief(walk: SiteWalk, limit: i32, spare: i32, before: i32): void {
  const rows = walk.limits.rows;
  const count = rows.start(limit + 1) - rows.start(limit);
  const offset = nextBelow(walk.random, count);
  let least = Infinity;
  let entering = -1;
  let leaving = -1;
  for (let step = 0, tried = 0; step < count; step++) {
    const entry = rows.start(limit) + ((offset + step) % count);
    const site = rows.index(entry);
    const closes = get<u8>(walk.open, site) !== 0;
    if (closes !== rows.cost(entry) > 0 || get<i32>(walk.stamps, site) >= before) continue;
    if (!closes && tried++ >= APPRAISED) continue;
    const change = closes
      ? lossOf(walk, site) + penaltyOf(walk, site, -1)
      : appraise(walk, site, spare, before);
    if (change >= least) continue;
    least = change;
    entering = closes ? -1 : site;
    leaving = closes ? site : walk.leaving;
  }
  walk.entering = entering;
  walk.leaving = leaving;
  walk.work += 100 + 3 * count;
}
