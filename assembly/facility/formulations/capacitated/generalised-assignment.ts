import { greater, lesser, logarithm } from "../../../inline/lanes";
import { at, get, put } from "../../../inline/memory";
import { nextBelow } from "../../../random";
import { sortCosts } from "../../lagrangian/sort";
import { Flows } from "./flows";

/** A customer chooses among at most this many sites, and looks this far down its open ones for them. */
export const CHOICES: i32 = 8;
const LOOKS = 24;

/** A site that a mover could have. */
@unmanaged
export class Choice {
  cost: f64;
  site: i32;
  entry: i32;
}

/** A customer with a choice. Its choices follow it. */
@unmanaged
export class Mover {
  demand: f64;
  customer: i32;
  choiceCount: i32;
  /** Its present choice, that of the best packing, and its place among its site's movers. */
  own: Choice;
  best: Choice;
  slot: i32;
  padding: i32;

  @inline choice(index: i32): Choice {
    return changetype<Choice>(changetype<usize>(this) + offsetof<Mover>() + offsetof<Choice>() * index);
  }
}

/**
 * Turns flows into one site for each customer, by annealing over shifts and ejections. A site may be
 * overfull on the way, at a penalty that rises while it is and falls while it is not.
 */
@unmanaged
export class Packing {
  cost: f64;
  /** Of the best packing with no site overfull; it begins as the cost to beat. */
  bestCost: f64;
  /** What a move typically gives up at the flows' tolls: the scale of the heat. */
  roughness: f64;
  moverCount: i32;
  overfullCount: i32;
  hasBest: i32;
  flows: Flows;
  movers: usize;
  /** For each site: how far its load is over its room, the penalty on a unit of that, and where its movers' slots begin and end. */
  excesses: usize;
  penalties: usize;
  slotStarts: usize;
  slotEnds: usize;
  slots: usize;
  keys: usize;
  order: usize;
  scratch: usize;
  random: usize;

  @inline mover(index: i32): Mover {
    return changetype<Mover>(this.movers + <usize>index * (offsetof<Mover>() + CHOICES * offsetof<Choice>()));
  }

  /** What the penalty changes by if a site's load does. */
  @inline strain(site: i32, change: f64): f64 {
    const excess = get<f64>(this.excesses, site);
    return get<f64>(this.penalties, site) * (greater(0, excess + change) - greater(0, excess));
  }

  @inline load(site: i32, change: f64): void {
    const excess = get<f64>(this.excesses, site);
    put<f64>(this.excesses, site, excess + change);
    this.overfullCount += i32(excess + change > 0) - i32(excess > 0);
  }

  @inline seat(mover: Mover): void {
    const site = mover.own.site;
    mover.slot = get<i32>(this.slotEnds, site);
    put<i32>(this.slotEnds, site, mover.slot + 1);
    put<usize>(this.slots, mover.slot, changetype<usize>(mover));
  }
}

/** Lists a customer's present site, and its best others that give up less than `allowance` at the tolls. Returns the least that one gives up. */
function listChoices(flows: Flows, mover: Mover, present: i32, allowance: f64): f64 {
  const supply = flows.supply;
  const level = supply.costAt(present) + mover.demand * get<f64>(flows.tolls, supply.siteAt(present));
  let least = Infinity;
  mover.choiceCount = 0;
  for (
    let rank = -1, entry = present;
    rank < LOOKS && mover.choiceCount < CHOICES;
    entry = flows.openEntry(mover.customer, ++rank, entry)
  ) {
    const cost = supply.costAt(entry);
    if (rank >= 0 && cost - level >= allowance) break;
    const loss = cost + mover.demand * get<f64>(flows.tolls, supply.siteAt(entry)) - level;
    if (rank >= 0 && (entry === present || loss >= allowance)) continue;
    const choice = mover.choice(mover.choiceCount++);
    choice.cost = cost;
    choice.site = supply.siteAt(entry);
    choice.entry = entry;
    if (rank >= 0) least = lesser(least, loss);
  }
  return least;
}

/** The mean of what the customers nearest to indifference, a few for each site, would give up by moving. */
function findRoughness(packing: Packing, served: usize, allowance: f64): f64 {
  const flows = packing.flows;
  const mover = packing.mover(0);
  let count = 0;
  for (let index = 0; index < flows.customerCount; index++) {
    mover.customer = get<i32>(flows.customers, index);
    mover.demand = flows.supply.demand(mover.customer);
    const loss = listChoices(flows, mover, get<i32>(served, mover.customer), allowance);
    if (loss < Infinity) put<f64>(packing.keys, count++, greater(0, loss));
  }
  sortCosts(packing.keys, packing.order, count, packing.scratch);
  let sum: f64 = 0;
  let taken = 0;
  for (; taken < count && (taken < 5 * flows.openCount || sum === 0); taken++)
    sum += get<f64>(packing.keys, taken);
  return sum > 0 ? sum / taken : 1e-6 * abs(flows.cost) + 1e-50;
}

/**
 * Begins from each customer's largest flow, in `served`, to look for a packing under `cutoff`. No such packing has
 * a move that gives up more than the flows leave; and of those, it keeps the ones within `reach` times the roughness.
 */
export function startPacking(packing: Packing, served: usize, cutoff: f64, reach: f64): void {
  const flows = packing.flows;
  const supply = flows.supply;
  packing.roughness = findRoughness(packing, served, cutoff - flows.cost);
  const allowance = lesser(cutoff - flows.cost, reach * packing.roughness);
  let cost: f64 = 0;
  let demand: f64 = 0;
  for (let index = 0; index < flows.openCount; index++) {
    const site = get<i32>(flows.openSites, index);
    put<f64>(packing.excesses, site, -supply.limit(site));
    put<i32>(packing.slotEnds, site, 0);
    cost += get<f64>(supply.instance.fixed, site);
  }
  packing.moverCount = packing.overfullCount = packing.hasBest = 0;
  for (let index = 0; index < flows.customerCount; index++) {
    const mover = packing.mover(packing.moverCount);
    mover.customer = get<i32>(flows.customers, index);
    mover.demand = supply.demand(mover.customer);
    listChoices(flows, mover, get<i32>(served, mover.customer), allowance);
    mover.own = mover.choice(0);
    cost += mover.own.cost;
    demand += mover.demand;
    packing.load(mover.own.site, mover.demand);
    if (mover.choiceCount < 2) continue;
    packing.moverCount++;
    for (let choice = 0; choice < mover.choiceCount; choice++) {
      const slots = at<i32>(packing.slotEnds, mover.choice(choice).site);
      store<i32>(slots, load<i32>(slots) + 1);
    }
  }
  for (let index = 0, next = 0; index < flows.openCount; index++) {
    const site = get<i32>(flows.openSites, index);
    put<i32>(packing.slotStarts, site, next);
    next += get<i32>(packing.slotEnds, site);
    put<i32>(packing.slotEnds, site, get<i32>(packing.slotStarts, site));
    put<f64>(
      packing.penalties,
      site,
      (2 * packing.roughness * flows.customerCount) / demand + get<f64>(flows.tolls, site),
    );
  }
  for (let index = 0; index < packing.moverCount; index++) packing.seat(packing.mover(index));
  packing.cost = cost;
  packing.bestCost = cutoff;
  keepIfBest(packing);
  flows.work += 150 * flows.customerCount;
}

function keepIfBest(packing: Packing): void {
  if (packing.overfullCount > 0 || packing.cost >= packing.bestCost) return;
  packing.bestCost = packing.cost;
  packing.hasBest = 1;
  for (let index = 0; index < packing.moverCount; index++)
    packing.mover(index).best = packing.mover(index).own;
  packing.flows.work += packing.moverCount;
}

function move(packing: Packing, mover: Mover, to: Choice): void {
  const from = mover.own;
  const lastSlot = get<i32>(packing.slotEnds, from.site) - 1;
  const last = changetype<Mover>(get<usize>(packing.slots, lastSlot));
  last.slot = mover.slot;
  put<usize>(packing.slots, mover.slot, changetype<usize>(last));
  put<i32>(packing.slotEnds, from.site, lastSlot);
  packing.load(from.site, -mover.demand);
  packing.load(to.site, mover.demand);
  packing.cost += to.cost - from.cost;
  mover.own = to;
  packing.seat(mover);
}

/** One of a mover's other choices, from 16 random bits. */
function otherChoice(mover: Mover, bits: u32): Choice {
  const choice = mover.choice(<i32>(((bits & 0xffff) * (mover.choiceCount - 1)) >> 16));
  return choice === mover.own ? mover.choice(mover.choiceCount - 1) : choice;
}

/** Offers each mover another site: alone if it fits, and else in place of somebody there, who takes its site or a third. */
function sweepMovers(packing: Packing, heat: f64): void {
  let bits = <u32>nextBelow(packing.random, i32.MAX_VALUE) | 1;
  for (let index = 0; index < packing.moverCount; index++) {
    bits ^= bits << 13;
    bits ^= bits >> 17;
    bits ^= bits << 5;
    const mixed = bits * 0x9e3779b1;
    const mover = packing.mover(index);
    const from = mover.own;
    const to = otherChoice(mover, bits);
    const seated = get<i32>(packing.slotEnds, to.site) - get<i32>(packing.slotStarts, to.site);
    let change = to.cost - from.cost;
    let ejected = mover;
    let refuge = from;
    if (seated === 0 || mixed >> 29 === 0 || get<f64>(packing.excesses, to.site) + mover.demand <= 0) {
      change += packing.strain(from.site, -mover.demand) + packing.strain(to.site, mover.demand);
    } else {
      ejected = changetype<Mover>(
        get<usize>(
          packing.slots,
          get<i32>(packing.slotStarts, to.site) + <i32>((<u64>(bits >> 16) * seated) >> 16),
        ),
      );
      refuge = otherChoice(ejected, mixed >> 8);
      for (let choice = 0; mixed >> 30 !== 0 && choice < ejected.choiceCount; choice++) {
        if (ejected.choice(choice).site === from.site) refuge = ejected.choice(choice);
      }
      change += refuge.cost - ejected.own.cost + packing.strain(to.site, mover.demand - ejected.demand);
      if (refuge.site === from.site) change += packing.strain(from.site, ejected.demand - mover.demand);
      else change += packing.strain(from.site, -mover.demand) + packing.strain(refuge.site, ejected.demand);
    }
    if (change > 0 && (change > 8 * heat || change > -heat * logarithm(<f64>((mixed & 0xfff) + 1) / 4096)))
      continue;
    move(packing, mover, to);
    if (ejected !== mover) move(packing, ejected, refuge);
    keepIfBest(packing);
  }
}

/** Makes so many sweeps at one heat. A site's penalty rises by `pace` after each that leaves it overfull, and else falls by `relief` of that. */
export function annealPacking(packing: Packing, sweeps: i32, heat: f64, pace: f64, relief: f64): void {
  const flows = packing.flows;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    sweepMovers(packing, heat);
    for (let index = 0; index < flows.openCount; index++) {
      const site = get<i32>(flows.openSites, index);
      const penalty =
        get<f64>(packing.penalties, site) *
        (get<f64>(packing.excesses, site) > 0 ? 1 + pace : 1 - pace * relief);
      put<f64>(packing.penalties, site, lesser(1e150, greater(1e-150, penalty)));
    }
  }
  flows.work += <f64>sweeps * (20 + 25 * packing.moverCount + 3 * flows.openCount);
}

/** Writes the best packing into `served`, where the customers without a choice are already. */
export function readPacking(packing: Packing, served: usize): void {
  for (let index = 0; index < packing.moverCount; index++)
    put<i32>(served, packing.mover(index).customer, packing.mover(index).best.entry);
}
