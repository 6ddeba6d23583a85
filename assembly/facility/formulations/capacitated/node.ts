import { greater, lesser } from "../../../inline/lanes";
import { add, copyRow, get, put } from "../../../inline/memory";
import { CLOSED, FREE, OPEN } from "../../lagrangian/dual";
import { moveMultipliers, noteRound } from "../../lagrangian/subgradient";
import { chooseWithCapacity, KnapsackBound, priceSite, relaxCapacitated } from "./bound";
import { FARTHEST_AIM } from "./parameters";

/** First multipliers, as if each site were full: λ_j = min_i (c_ij + f_i d_j / s_i). */
export function multipliersFromCapacities(bound: KnapsackBound): void {
  const cflp = bound.cflp;
  const instance = cflp.instance;
  const dual = bound.dual;
  for (let customer = 0; customer < instance.customers; customer++) {
    let multiplier = get<f64>(instance.fallbacks, customer);
    for (let entry = cflp.lists.start(customer); cflp.costAt(entry) < multiplier; entry++) {
      const site = cflp.siteAt(entry);
      multiplier = lesser(
        multiplier,
        cflp.costAt(entry) +
          abs(get<f64>(instance.fixed, site)) * lesser(1, cflp.demand(customer) / cflp.capacity(site)),
      );
    }
    put<f64>(dual.multipliers, customer, multiplier);
    put<f64>(dual.scales, customer, 0.1 + (cflp.demand(customer) * instance.customers) / cflp.totalDemand);
  }
}

/** After `enterNode`, takes in the pins and bans. False if they, or the closed sites, leave no plan. */
export function enterCapacitated(bound: KnapsackBound): bool {
  const cflp = bound.cflp;
  const instance = cflp.instance;
  const states = bound.dual.states;
  for (let site = 0; site < instance.sites; site++) {
    // A knapsack adds each demand and may take it off again, and must not lose a load that fits to that rounding.
    put<f64>(bound.capacities, site, cflp.limit(site) * (1 + 2 * cflp.tolerance));
    put<u8>(bound.isClose, site, 0);
  }
  if (bound.isSingle && bound.dual.freeCount === 0)
    memory.fill(bound.uses, 0, cflp.lists.start(instance.customers));
  for (let customer = 0; customer < instance.customers; customer++) {
    let entry = get<i32>(bound.pins, customer);
    if (entry >= 0) {
      add(bound.capacities, cflp.siteAt(entry), -cflp.demand(customer));
      if (get<f64>(bound.capacities, cflp.siteAt(entry)) < 0) return false;
      continue;
    }
    entry = cflp.lists.start(customer);
    while (
      cflp.costAt(entry) < Infinity &&
      (get<u8>(states, cflp.siteAt(entry)) === CLOSED || get<u8>(bound.banned, entry))
    )
      entry++;
    if (cflp.costAt(entry) === Infinity && get<f64>(instance.fallbacks, customer) === Infinity) return false;
  }
  return true;
}

/** Judges a round that has been relaxed, and takes its step. Returns true if the pass is over. */
export function endRound(bound: KnapsackBound, target: f64, cutoff: f64): bool {
  const dual = bound.dual;
  const level = greater(dual.bound, dual.value);
  const aim = bound.magnitude > 0 ? lesser(target, level + FARTHEST_AIM * bound.magnitude) : target;
  noteRound(dual, aim);
  if (dual.bound >= cutoff || bound.isSolved) return true;
  if (dual.value >= target || !moveMultipliers(dual, aim)) dual.step = 0;
  return false;
}

/** As `ascendDense`. It also ends where the relaxation's answer is a plan. */
export function ascendCapacitated(bound: KnapsackBound, target: f64, cutoff: f64, workLimit: f64): bool {
  const dual = bound.dual;
  while (dual.rounds < dual.maxRounds && dual.step >= dual.leastStep) {
    if (dual.work >= workLimit) return false;
    relaxCapacitated(bound);
    if (endRound(bound, target, cutoff)) break;
  }
  return true;
}

/** At the best multipliers, fixes each site whose other state has L ≥ `cutoff`. Returns how many it fixed. */
export function fixCapacitated(bound: KnapsackBound, cutoff: f64, mostTrials: i32): i32 {
  const dual = bound.dual;
  copyRow(dual.multipliers, dual.bestMultipliers, dual.instance.stride << 3);
  relaxCapacitated(bound);
  for (let index = 0; bound.takesWhole && index < dual.freeCount; index++) {
    const site = get<i32>(dual.freeSites, index);
    if (!get<u8>(bound.isClose, site)) priceSite(bound, site, true);
  }
  let fixed = 0;
  for (let index = 0; index < dual.freeCount && dual.freeCount <= mostTrials; index++) {
    const site = get<i32>(dual.freeSites, index);
    const isChosen = get<u8>(dual.chosen, site) !== 0;
    put<u8>(dual.states, site, isChosen ? CLOSED : OPEN);
    const other = chooseWithCapacity(bound, bound.trial);
    const least = other - 2 * dual.error - (other < Infinity ? 1e-14 * abs(other) : 0);
    put<u8>(dual.states, site, least < cutoff ? FREE : isChosen ? OPEN : CLOSED);
    if (least < cutoff) continue;
    dual.discarded = lesser(dual.discarded, least);
    fixed++;
  }
  return fixed;
}

/** The open entry of a customer that the relaxation took most often; -1 if it has none. */
export function likeliestEntry(bound: KnapsackBound, customer: i32): i32 {
  const cflp = bound.cflp;
  let chosen = -1;
  for (let entry = cflp.lists.start(customer); cflp.costAt(entry) < Infinity; entry++) {
    if (get<u8>(bound.banned, entry) || get<u8>(bound.dual.states, cflp.siteAt(entry)) !== OPEN) continue;
    if (chosen < 0 || get<u8>(bound.uses, entry) > get<u8>(bound.uses, chosen)) chosen = entry;
  }
  return chosen;
}

/** The customer to branch on: the greatest d_j (1 − x)(0.1 + x), with x its likeliest site's fractional value; -1 if none is left. */
export function chooseCustomer(bound: KnapsackBound): i32 {
  const cflp = bound.cflp;
  let chosen = -1;
  let most: f64 = -1;
  for (let customer = 0; customer < cflp.instance.customers; customer++) {
    const entry = get<i32>(bound.pins, customer) < 0 ? likeliestEntry(bound, customer) : -1;
    if (entry < 0) continue;
    const share = lesser(1, <f64>get<u8>(bound.uses, entry) / (bound.dual.rounds + 1));
    const score = cflp.demand(customer) * (1.001 - share) * (0.1 + share);
    if (score <= most) continue;
    most = score;
    chosen = customer;
  }
  bound.dual.work += cflp.lists.start(cflp.instance.customers);
  return chosen;
}
