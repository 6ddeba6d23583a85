import { add, at, get, put } from "../../../inline/memory";
import { Cover } from "./costs";

/** A plan for a cover under local search. A flip touches only its site's customers. */
@unmanaged
export class CoverWalk {
  /** The weight of the customers who are missed, and the least that it has been. */
  lost: f64;
  leastLost: f64;
  work: f64;
  openCount: i32;
  missedCount: i32;
  moves: i32;
  tries: i32;
  /** The open site that is least missed, and the one that the site last appraised would best replace. */
  idlest: i32;
  leaving: i32;
  cover: Cover;
  open: usize;
  bestOpen: usize;
  /** The open sites and the missed customers, each with every one's place in that list. */
  openSites: usize;
  openPlaces: usize;
  missed: usize;
  missedPlaces: usize;
  /** For each customer: how many open sites cover it, and the XOR of their numbers. */
  counts: usize;
  sums: usize;
  /** The site that alone covers it; `sites` if none does, and one more if several do. */
  holders: usize;
  weights: usize;
  /** For each open site, the weight that it holds. */
  losses: usize;
  /** Zero between appraisals. Two spare entries follow. */
  savings: usize;
  /** The move at which each site was last flipped. */
  stamps: usize;
  random: usize;
}

function enlist(list: usize, places: usize, count: i32, item: i32): i32 {
  put<i32>(list, count, item);
  put<i32>(places, item, count);
  return count + 1;
}

function delist(list: usize, places: usize, count: i32, item: i32): i32 {
  enlist(list, places, get<i32>(places, item), get<i32>(list, count - 1));
  return count - 1;
}

export function flipCover(walk: CoverWalk, site: i32): void {
  const bySite = walk.cover.bySite;
  const nobody = walk.cover.instance.sites;
  const opens = !get<u8>(walk.open, site);
  const step = opens ? 1 : -1;
  let held: f64 = 0;
  put<u8>(walk.open, site, u8(opens));
  put<i32>(walk.stamps, site, walk.moves);
  if (opens) walk.openCount = enlist(walk.openSites, walk.openPlaces, walk.openCount, site);
  else walk.openCount = delist(walk.openSites, walk.openPlaces, walk.openCount, site);
  for (let entry = bySite.start(site), end = bySite.start(site + 1); entry < end; entry++) {
    const customer = bySite.index(entry);
    const count = get<i32>(walk.counts, customer) + step;
    const sum = get<i32>(walk.sums, customer) ^ site;
    put<i32>(walk.counts, customer, count);
    put<i32>(walk.sums, customer, sum);
    const others = count - i32(opens);
    if (others === 0) {
      held += get<f64>(walk.weights, customer);
      put<i32>(walk.holders, customer, opens ? site : nobody);
      if (opens) walk.missedCount = delist(walk.missed, walk.missedPlaces, walk.missedCount, customer);
      else walk.missedCount = enlist(walk.missed, walk.missedPlaces, walk.missedCount, customer);
    } else if (others === 1) {
      const other = opens ? sum ^ site : sum;
      add(walk.losses, other, -step * get<f64>(walk.weights, customer));
      put<i32>(walk.holders, customer, opens ? nobody + 1 : other);
    }
  }
  put<f64>(walk.losses, site, held);
  walk.lost -= step * held;
  walk.work += 20 + 5 * (bySite.start(site + 1) - bySite.start(site));
}

/** Derives everything else from `open` and `weights`. Returns the plan's true cost. */
export function startCoverWalk(walk: CoverWalk): f64 {
  const instance = walk.cover.instance;
  let cost: f64 = 0;
  walk.lost = 0;
  walk.openCount = walk.missedCount = 0;
  for (let customer = 0; customer < instance.customers; customer++) {
    put<i32>(walk.counts, customer, 0);
    put<i32>(walk.sums, customer, 0);
    put<i32>(walk.holders, customer, instance.sites);
    walk.missedCount = enlist(walk.missed, walk.missedPlaces, walk.missedCount, customer);
    walk.lost += get<f64>(walk.weights, customer);
  }
  for (let site = 0; site < instance.sites; site++) {
    if (get<u8>(walk.open, site)) {
      put<u8>(walk.open, site, 0);
      flipCover(walk, site);
      cost += get<f64>(instance.fixed, site);
    }
    put<i32>(walk.stamps, site, -1000);
  }
  for (let customer = 0; customer < instance.customers; customer++)
    if (get<i32>(walk.counts, customer) === 0) cost += get<f64>(instance.fallbacks, customer);
  walk.work += 4 * instance.customers + instance.sites;
  return cost;
}

/** Finds the open site that holds least, the longest unmoved of equals, among those last flipped before move `before`. */
export function findIdlest(walk: CoverWalk, before: i32): void {
  let least = Infinity;
  let oldest = 0;
  walk.idlest = -1;
  for (let index = 0; index < walk.openCount; index++) {
    const site = get<i32>(walk.openSites, index);
    const loss = get<f64>(walk.losses, site);
    const stamp = get<i32>(walk.stamps, site);
    if (loss > least || stamp >= before || (loss === least && stamp >= oldest)) continue;
    least = loss;
    oldest = stamp;
    walk.idlest = site;
  }
  walk.work += 2 * walk.openCount;
}

/**
 * What opening a site adds to the weight that is lost, if it `replaces` the open site that it best can. That is the
 * idlest or one last flipped before move `before`, and is left in `leaving`; with none, the result is Infinity.
 */
export function appraise(walk: CoverWalk, site: i32, replaces: bool, before: i32): f64 {
  const bySite = walk.cover.bySite;
  const nobody = walk.cover.instance.sites;
  const savings = walk.savings;
  const holders = walk.holders;
  const weights = walk.weights;
  const first = at<i32>(bySite.indices, bySite.start(site));
  const size = bySite.start(site + 1) - bySite.start(site);
  for (let entry = first, end = at<i32>(first, size); entry < end; entry += 4)
    add(savings, get<i32>(holders, load<i32>(entry)), get<f64>(weights, load<i32>(entry)));
  const gain = get<f64>(savings, nobody);
  v128.store(at<f64>(savings, nobody), f64x2.splat(0));
  let leaving = walk.idlest;
  let least = leaving < 0 ? Infinity : get<f64>(walk.losses, leaving);
  // The sites that have a saving are found among the open ones or the holders, whichever are fewer.
  const byOpen = walk.openCount < size;
  for (let index = 0, end = byOpen ? walk.openCount : size; index < end; index++) {
    const rival = byOpen ? get<i32>(walk.openSites, index) : get<i32>(holders, get<i32>(first, index));
    const saving = get<f64>(savings, rival);
    if (saving === 0) continue;
    put<f64>(savings, rival, 0);
    if (get<f64>(walk.losses, rival) - saving >= least || get<i32>(walk.stamps, rival) >= before) continue;
    least = get<f64>(walk.losses, rival) - saving;
    leaving = rival;
  }
  walk.leaving = leaving;
  walk.tries++;
  walk.work += 30 + 2 * size + min(size, walk.openCount);
  return replaces ? least - gain : -gain;
}
