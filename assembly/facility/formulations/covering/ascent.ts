import { clamp, greater, lesser } from "../../../inline/lanes";
import { at, get, getLanes, put, putLanes } from "../../../inline/memory";
import { nextBelow } from "../../../random";
import { FREE, OPEN, Relaxation, settle } from "../../lagrangian/dual";
import { sortCosts } from "../../lagrangian/sort";
import { Cover } from "./costs";

/** The limit on open sites is held this many times as stiffly as an average site's customers, over the limit. */
const LIMIT_STIFFNESS: f64 = 2;
/** Between two full pricings, this many times the sites that have a share may move. */
const MOVING: i32 = 2;

/**
 * Solves a cover's linear relaxation by the method of multipliers, moving one site's share at a time. Sites that
 * reach much the same customers make a gradient step crawl, but not this.
 */
@unmanaged
export class CoverAscent {
  /** What each site pays for the limit on their number, and how fast that rises with the excess of shares. */
  rent: f64;
  stiffness: f64;
  excess: f64;
  movingCount: i32;
  cover: Cover;
  /** Its scales say how fast each price rises while its customer is not covered. */
  relaxation: Relaxation;
  /** For each customer: its multiplier; that plus its scale times what it lacks; and that between 0 and its ceiling. */
  multipliers: usize;
  levels: usize;
  offers: usize;
  /** For each site, how fast its takings fall as its share rises. */
  curvatures: usize;
  moving: usize;
  random: usize;
}

/** The sum of an amount over a site's customers. */
function sumOver(cover: Cover, site: i32, amounts: usize): f64 {
  const end = at<i32>(cover.bySite.indices, cover.bySite.start(site + 1));
  let entry = at<i32>(cover.bySite.indices, cover.bySite.start(site));
  let even: f64 = 0;
  let odd: f64 = 0;
  for (; entry + 16 <= end; entry += 16) {
    even += get<f64>(amounts, load<i32>(entry)) + get<f64>(amounts, load<i32>(entry, 4));
    odd += get<f64>(amounts, load<i32>(entry, 8)) + get<f64>(amounts, load<i32>(entry, 12));
  }
  for (; entry < end; entry += 4) even += get<f64>(amounts, load<i32>(entry));
  return even + odd;
}

function sizeOf(cover: Cover, site: i32): i32 {
  return cover.bySite.start(site + 1) - cover.bySite.start(site);
}

function addShare(ascent: CoverAscent, site: i32, change: f64): void {
  const bySite = ascent.cover.bySite;
  const scales = ascent.relaxation.scales;
  const ceilings = ascent.relaxation.ceilings;
  const levels = ascent.levels;
  const offers = ascent.offers;
  const indices = bySite.indices;
  for (let entry = bySite.start(site), end = bySite.start(site + 1); entry < end; entry++) {
    const customer = get<i32>(indices, entry);
    const level = get<f64>(levels, customer) - change * get<f64>(scales, customer);
    put<f64>(levels, customer, level);
    put<f64>(offers, customer, lesser(get<f64>(ceilings, customer), greater(0, level)));
  }
  ascent.excess += change;
  ascent.relaxation.work += 2 * sizeOf(ascent.cover, site);
}

/** After `enterNode`, begins from the relaxation's prices and shares. */
export function startCoverAscent(ascent: CoverAscent, rent: f64): void {
  const cover = ascent.cover;
  const instance = cover.instance;
  const relaxation = ascent.relaxation;
  for (let site = 0; site < instance.sites; site++) {
    const state = get<u8>(relaxation.states, site);
    if (state !== FREE) put<f64>(relaxation.shares, site, f64(state === OPEN));
    if (state !== OPEN) continue;
    // Whoever an open site covers drops out.
    for (let entry = cover.bySite.start(site), end = cover.bySite.start(site + 1); entry < end; entry++) {
      put<f64>(relaxation.ceilings, get<i32>(cover.bySite.indices, entry), 0);
      put<f64>(relaxation.scales, get<i32>(cover.bySite.indices, entry), 0);
    }
  }
  for (let customer = 0; customer < instance.customers; customer++) {
    const ceiling = get<f64>(relaxation.ceilings, customer);
    const price = lesser(ceiling, get<f64>(relaxation.prices, customer));
    const level = price + get<f64>(relaxation.scales, customer);
    put<f64>(ascent.multipliers, customer, price);
    put<f64>(ascent.levels, customer, level);
    put<f64>(ascent.offers, customer, lesser(ceiling, level));
  }
  let total: f64 = 0;
  ascent.rent = rent;
  ascent.excess = relaxation.openCount - instance.maxOpen;
  ascent.movingCount = relaxation.freeCount;
  for (let index = 0; index < relaxation.freeCount; index++) {
    const site = get<i32>(relaxation.freeSites, index);
    const curvature = sumOver(cover, site, relaxation.scales);
    put<f64>(ascent.curvatures, site, curvature);
    put<i32>(ascent.moving, index, site);
    if (get<f64>(relaxation.shares, site) > 0) addShare(ascent, site, get<f64>(relaxation.shares, site));
    total += curvature;
    relaxation.work += 10 + sizeOf(cover, site);
  }
  const room = instance.maxOpen - relaxation.openCount;
  ascent.stiffness =
    room < relaxation.freeCount ? (LIMIT_STIFFNESS * total) / relaxation.freeCount / max(1, room) : 0;
  relaxation.work += 4 * instance.customers;
}

/** Moves each moving site's share, in random order, to where it does best by itself. */
function moveShares(ascent: CoverAscent): void {
  const cover = ascent.cover;
  const relaxation = ascent.relaxation;
  for (let left = ascent.movingCount; left > 0; left--) {
    const drawn = nextBelow(ascent.random, left);
    const site = get<i32>(ascent.moving, drawn);
    put<i32>(ascent.moving, drawn, get<i32>(ascent.moving, left - 1));
    put<i32>(ascent.moving, left - 1, site);
    const rent = greater(0, ascent.rent + ascent.stiffness * ascent.excess);
    const slope = get<f64>(cover.instance.fixed, site) + rent - sumOver(cover, site, ascent.offers);
    const share = get<f64>(relaxation.shares, site);
    const curvature = get<f64>(ascent.curvatures, site) + ascent.stiffness;
    const next = curvature > 0 ? lesser(1, greater(0, share - slope / curvature)) : 0;
    if (next !== share) addShare(ascent, site, next - share);
    put<f64>(relaxation.shares, site, next);
    relaxation.work += 25 + 0.6 * sizeOf(cover, site);
  }
  ascent.rent = greater(0, ascent.rent + ascent.stiffness * ascent.excess);
}

/** Each offer becomes its customer's multiplier, and counts for `weight` in its price, of which `kept` stays. */
function moveMultipliers(ascent: CoverAscent, kept: f64, weight: f64): void {
  const relaxation = ascent.relaxation;
  const zero = f64x2.splat(0);
  for (let customer = 0, end = relaxation.instance.stride; customer < end; customer += 2) {
    const offer = getLanes<f64>(ascent.offers, customer);
    const ceiling = getLanes<f64>(relaxation.ceilings, customer);
    const level = f64x2.add(
      getLanes<f64>(ascent.levels, customer),
      f64x2.sub(offer, getLanes<f64>(ascent.multipliers, customer)),
    );
    const old = f64x2.mul(getLanes<f64>(relaxation.prices, customer), f64x2.splat(kept));
    putLanes<f64>(
      relaxation.prices,
      customer,
      f64x2.pmin(ceiling, f64x2.add(old, f64x2.mul(offer, f64x2.splat(weight)))),
    );
    putLanes<f64>(ascent.multipliers, customer, offer);
    putLanes<f64>(ascent.levels, customer, level);
    putLanes<f64>(ascent.offers, customer, clamp<f64>(level, zero, ceiling));
  }
  relaxation.work += relaxation.instance.stride;
}

/** Those with a share move next, and the best of the rest. */
function chooseMoving(ascent: CoverAscent): void {
  const relaxation = ascent.relaxation;
  let sharing = 0;
  let idle = relaxation.freeCount;
  for (let index = 0; index < relaxation.freeCount; index++) {
    const site = get<i32>(relaxation.freeSites, index);
    const place = get<f64>(relaxation.shares, site) > 0 ? sharing++ : --idle;
    put<i32>(ascent.moving, place, site);
    put<f64>(relaxation.sortKeys, place, get<f64>(relaxation.reducedCosts, site));
  }
  ascent.movingCount = min(relaxation.freeCount, MOVING * sharing + 8);
  if (ascent.movingCount < relaxation.freeCount)
    sortCosts(
      at<f64>(relaxation.sortKeys, idle),
      at<i32>(ascent.moving, idle),
      relaxation.freeCount - idle,
      relaxation.scratch,
    );
  relaxation.work += 20 * relaxation.freeCount;
}

/** Makes so many rounds, prices every free site at their mean multipliers, and settles the relaxation's value. */
export function ascendCover(ascent: CoverAscent, rounds: i32): void {
  const cover = ascent.cover;
  const relaxation = ascent.relaxation;
  for (let round = 0; round < rounds; round++) {
    moveShares(ascent);
    moveMultipliers(ascent, f64(round > 0), 1.0 / rounds);
  }
  for (let index = 0; index < relaxation.freeCount; index++) {
    const site = get<i32>(relaxation.freeSites, index);
    put<f64>(
      relaxation.reducedCosts,
      site,
      get<f64>(cover.instance.fixed, site) - sumOver(cover, site, relaxation.prices),
    );
    relaxation.work += 10 + 0.6 * sizeOf(cover, site);
  }
  settle(relaxation);
  chooseMoving(ascent);
}
