import { add, get, put } from "../../inline/memory";
import { Lists } from "../lagrangian/lists";
import { book, clearLoads, LimitTable } from "../limits/table";

/** An option is 2 × its site, plus 1 if the pair is far. This is that of a row with no site. */
export const NO_OPTION: i32 = -1;
export const FORCED_OPEN: i32 = 2;

/** A set of small integers, with each one's place in its list. */
@unmanaged
export class IndexSet {
  count: i32;
  items: usize;
  places: usize;

  @inline item(place: i32): i32 {
    return get<i32>(this.items, place);
  }

  insert(item: i32): void {
    put<i32>(this.items, this.count, item);
    put<i32>(this.places, item, this.count++);
  }

  remove(item: i32): void {
    const last = this.item(--this.count);
    put<i32>(this.items, get<i32>(this.places, item), last);
    put<i32>(this.places, last, get<i32>(this.places, item));
  }
}

/**
 * Open sites, and the site of each row, within the capacities. A row costs 0 at a near site, its value a_j at a far
 * one, and a_j + w_j with none. The weight w_j is 0 unless every row must be served.
 */
@unmanaged
export class SiteWalk {
  /** The sum of the rows' costs, and of the a_j among them. */
  cost: f64;
  uncovered: f64;
  /** A plan is wanted only if it leaves no more than this uncovered. */
  allowance: f64;
  /** A pair is usable if it is shorter than `radius`, and far if it is longer than `near`. */
  radius: f64;
  near: f64;
  /** The longest pair of the best plan, and the share by which `radius` is under it. */
  bestRadius: f64;
  step: f64;
  temperature: f64;
  /** A limit that is passed costs this, times its own weight, times its violation. */
  price: f64;
  work: f64;
  sites: i32;
  rows: i32;
  aim: i32;
  servesAll: i32;
  leastOpen: i32;
  mostOpen: i32;
  moves: i32;
  /** The plans that it has kept, each better than the last. */
  records: i32;
  steppedAt: i32;
  searches: i32;
  /** The swap that the estimates favour. */
  entering: i32;
  leaving: i32;
  /** Their `costs` are lengths. */
  byRow: Lists;
  bySite: Lists;
  limits: LimitTable;
  limitWeights: usize;
  demands: usize;
  values: usize;
  weights: usize;
  capacities: usize;
  spare: usize;
  open: usize;
  /** The move at which each site was last flipped, or tried. */
  stamps: usize;
  openSites: IndexSet;
  missed: IndexSet;
  far: IndexSet;
  /** Each row's open sites, from where its list in `byRow` begins. */
  options: usize;
  optionCounts: usize;
  holders: usize;
  /** Each site's rows, as a doubly linked list. */
  heads: usize;
  nexts: usize;
  priors: usize;
  /** The rows that this move has shifted, with the option that each had and the move at which that was noted. */
  shifted: IndexSet;
  formers: usize;
  shiftedAt: usize;
  bestOpen: usize;
  bestHolders: usize;
  /** For an ejection chain, by site: the search that reached it, the row that would enter, its option, and the room that it lacks. */
  queue: usize;
  reachedAt: usize;
  entrants: usize;
  entries: usize;
  needs: usize;
  /** When a chain through each site last failed, and the least demand that did then. */
  failedAt: usize;
  failedDemands: usize;
  /** The rows that a repair has still to try. */
  pending: usize;
  pendingCount: i32;
  /** For estimates: what each row would cost without its site, and by site what closing it would add, and when that was worked out. */
  fallbacks: usize;
  losses: usize;
  appraisedAt: usize;
  /** By site: what the site under appraisal would save of that loss, and the demand that it would take on for it. */
  savings: usize;
  takeovers: usize;
  random: usize;

  @inline demand(row: i32): f64 {
    return get<f64>(this.demands, row);
  }

  @inline holder(row: i32): i32 {
    return get<i32>(this.holders, row);
  }

  @inline room(option: i32): f64 {
    return get<f64>(this.spare, option >> 1);
  }

  @inline firstOption(row: i32): i32 {
    return this.byRow.start(row);
  }

  @inline endOption(row: i32): i32 {
    return this.byRow.start(row) + get<i32>(this.optionCounts, row);
  }

  @inline option(entry: i32): i32 {
    return get<i32>(this.options, entry);
  }

  @inline firstMember(site: i32): i32 {
    return get<i32>(this.heads, site);
  }

  @inline nextMember(row: i32): i32 {
    return get<i32>(this.nexts, row);
  }

  @inline costAt(row: i32, option: i32): f64 {
    if (!(option & 1)) return 0;
    return get<f64>(this.values, row) + (option < 0 ? get<f64>(this.weights, row) : 0);
  }
}

function forgetLoss(walk: SiteWalk, option: i32): void {
  if (option >= 0) put<i32>(walk.appraisedAt, option >> 1, 0);
}

function enter(walk: SiteWalk, row: i32, option: i32): void {
  put<i32>(walk.holders, row, option);
  walk.cost += walk.costAt(row, option);
  if (option & 1) {
    walk.uncovered += get<f64>(walk.values, row);
    (option < 0 ? walk.missed : walk.far).insert(row);
  }
  if (option < 0) return;
  const next = walk.firstMember(option >> 1);
  put<i32>(walk.nexts, row, next);
  put<i32>(walk.priors, row, -1);
  if (next >= 0) put<i32>(walk.priors, next, row);
  put<i32>(walk.heads, option >> 1, row);
  add(walk.spare, option >> 1, -walk.demand(row));
}

function leave(walk: SiteWalk, row: i32, option: i32): void {
  walk.cost -= walk.costAt(row, option);
  if (option & 1) {
    walk.uncovered -= get<f64>(walk.values, row);
    (option < 0 ? walk.missed : walk.far).remove(row);
  }
  if (option < 0) return;
  const next = walk.nextMember(row);
  const prior = get<i32>(walk.priors, row);
  if (next >= 0) put<i32>(walk.priors, next, prior);
  if (prior >= 0) put<i32>(walk.nexts, prior, next);
  else put<i32>(walk.heads, option >> 1, next);
  add(walk.spare, option >> 1, walk.demand(row));
}

export function shift(walk: SiteWalk, row: i32, option: i32): void {
  const former = walk.holder(row);
  if (get<i32>(walk.shiftedAt, row) !== walk.moves) {
    put<i32>(walk.shiftedAt, row, walk.moves);
    put<i32>(walk.formers, row, former);
    walk.shifted.insert(row);
  }
  forgetLoss(walk, former);
  forgetLoss(walk, option);
  leave(walk, row, former);
  enter(walk, row, option);
  walk.work += 30;
}

export function beginMove(walk: SiteWalk): void {
  walk.moves++;
  walk.shifted.count = 0;
}

/** Gives each row the option that it had before this move. */
export function undoShifts(walk: SiteWalk): void {
  for (let place = 0; place < walk.shifted.count; place++) {
    const row = walk.shifted.item(place);
    shift(walk, row, get<i32>(walk.formers, row));
  }
}

/** Opens or closes a site in its rows' options. It moves no row. */
export function flipSite(walk: SiteWalk, site: i32): void {
  const bySite = walk.bySite;
  const opens = !get<u8>(walk.open, site);
  put<u8>(walk.open, site, u8(opens));
  put<i32>(walk.stamps, site, walk.moves);
  forgetLoss(walk, 2 * site);
  if (opens) walk.openSites.insert(site);
  else walk.openSites.remove(site);
  book(walk.limits, site, opens ? 1 : -1);
  for (let pair = bySite.start(site), end = bySite.start(site + 1); pair < end; pair++) {
    if (bySite.cost(pair) >= walk.radius) continue;
    const row = bySite.index(pair);
    const option = 2 * site + i32(bySite.cost(pair) > walk.near);
    let entry = walk.endOption(row);
    forgetLoss(walk, walk.holder(row));
    if (opens) put<i32>(walk.options, entry, option);
    else {
      const last = walk.option(--entry);
      while (walk.option(entry) !== option) entry--;
      put<i32>(walk.options, entry, last);
    }
    put<i32>(walk.optionCounts, row, get<i32>(walk.optionCounts, row) + (opens ? 1 : -1));
  }
  walk.work += 12 * (bySite.start(site + 1) - bySite.start(site));
}

/** Derives the rest from `open` and `holders`. A row keeps its site if that is still an option, and has room. */
export function deriveState(walk: SiteWalk): void {
  walk.cost = walk.uncovered = 0;
  walk.openSites.count = walk.missed.count = walk.far.count = 0;
  clearLoads(walk.limits);
  memory.fill(walk.optionCounts, 0, 4 * walk.rows);
  memory.fill(walk.heads, 0xff, 4 * walk.sites);
  memory.copy(walk.spare, walk.capacities, 8 * walk.sites);
  for (let site = 0; site < walk.sites; site++) {
    const state = get<u8>(walk.open, site);
    if (!state) continue;
    const stamp = get<i32>(walk.stamps, site);
    put<u8>(walk.open, site, 0);
    flipSite(walk, site);
    put<u8>(walk.open, site, state);
    put<i32>(walk.stamps, site, stamp);
  }
  for (let row = 0; row < walk.rows; row++) {
    let kept = NO_OPTION;
    for (let entry = walk.firstOption(row), end = walk.endOption(row); entry < end; entry++) {
      const option = walk.option(entry);
      if (option >> 1 === walk.holder(row) >> 1 && walk.room(option) >= walk.demand(row)) kept = option;
    }
    enter(walk, row, kept);
  }
  walk.work += 25 * walk.rows + 2 * walk.sites;
}
