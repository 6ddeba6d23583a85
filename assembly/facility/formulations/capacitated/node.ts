import { greater, lesser } from "../../../inline/lanes";
import { add, copyRow, get, put } from "../../../inline/memory";
import { CLOSED, FREE, OPEN } from "../../lagrangian/dual";
import { movePrices, noteRound } from "../../lagrangian/subgradient";
import { chooseSupply, priceSite, relaxSupply, SupplyBound } from "./bound";

/** A poor plan is too high a target to step by, so the ascent aims no higher than this share of the prices. */
const FARTHEST_AIM: f64 = 0.03;

/** First prices: each customer's least cost at a site that is full, with its part of the fixed cost. */
export function priceFromRooms(bound: SupplyBound): void {
  const supply = bound.supply;
  const instance = supply.instance;
  const relaxation = bound.relaxation;
  for (let customer = 0; customer < instance.customers; customer++) {
    let price = get<f64>(instance.fallbacks, customer);
    for (let entry = supply.lists.start(customer); supply.costAt(entry) < price; entry++) {
      const site = supply.siteAt(entry);
      price = lesser(
        price,
        supply.costAt(entry) +
          abs(get<f64>(instance.fixed, site)) * lesser(1, supply.demand(customer) / supply.room(site)),
      );
    }
    put<f64>(relaxation.prices, customer, price);
    put<f64>(
      relaxation.scales,
      customer,
      0.1 + (supply.demand(customer) * instance.customers) / supply.totalDemand,
    );
  }
}

/** After `enterNode`, takes in the pins and bans. False if they, or the closed sites, leave no plan. */
export function enterSupply(bound: SupplyBound): bool {
  const supply = bound.supply;
  const instance = supply.instance;
  const states = bound.relaxation.states;
  for (let site = 0; site < instance.sites; site++) {
    // A knapsack adds each demand and may take it off again, and must not lose a load that fits to that rounding.
    put<f64>(bound.rooms, site, supply.limit(site) * (1 + 2 * supply.tolerance));
    put<u8>(bound.isClose, site, 0);
  }
  if (bound.isSingle && bound.relaxation.freeCount === 0)
    memory.fill(bound.uses, 0, supply.lists.start(instance.customers));
  for (let customer = 0; customer < instance.customers; customer++) {
    let entry = get<i32>(bound.pins, customer);
    if (entry >= 0) {
      add(bound.rooms, supply.siteAt(entry), -supply.demand(customer));
      if (get<f64>(bound.rooms, supply.siteAt(entry)) < 0) return false;
      continue;
    }
    entry = supply.lists.start(customer);
    while (
      supply.costAt(entry) < Infinity &&
      (get<u8>(states, supply.siteAt(entry)) === CLOSED || get<u8>(bound.banned, entry))
    )
      entry++;
    if (supply.costAt(entry) === Infinity && get<f64>(instance.fallbacks, customer) === Infinity)
      return false;
  }
  return true;
}

/** As `ascend`. It also ends where the relaxation's answer is a plan. */
export function ascendSupply(
  bound: SupplyBound,
  target: f64,
  cutoff: f64,
  deflection: f64,
  patience: i32,
  leastStep: f64,
  maxRounds: i32,
  workLimit: f64,
): bool {
  const relaxation = bound.relaxation;
  while (relaxation.rounds < maxRounds && relaxation.step >= leastStep) {
    if (relaxation.work >= workLimit) return false;
    relaxSupply(bound);
    const level = greater(relaxation.bound, relaxation.value);
    const aim = bound.magnitude > 0 ? lesser(target, level + FARTHEST_AIM * bound.magnitude) : target;
    noteRound(relaxation, aim, patience);
    if (relaxation.bound >= cutoff || bound.isSolved) break;
    if (relaxation.value >= target || !movePrices(relaxation, aim, deflection)) relaxation.step = 0;
  }
  return true;
}

/** Returns to the best prices, and fixes each site whose other state would lift the bound to `cutoff`. Returns how many it fixed. */
export function fixSupply(bound: SupplyBound, cutoff: f64, mostTrials: i32): i32 {
  const relaxation = bound.relaxation;
  copyRow(relaxation.prices, relaxation.bestPrices, relaxation.instance.stride << 3);
  relaxSupply(bound);
  for (let index = 0; bound.takesWhole && index < relaxation.freeCount; index++) {
    const site = get<i32>(relaxation.freeSites, index);
    if (!get<u8>(bound.isClose, site)) priceSite(bound, site, true);
  }
  let fixed = 0;
  for (let index = 0; index < relaxation.freeCount && relaxation.freeCount <= mostTrials; index++) {
    const site = get<i32>(relaxation.freeSites, index);
    const isChosen = get<u8>(relaxation.chosen, site) !== 0;
    put<u8>(relaxation.states, site, isChosen ? CLOSED : OPEN);
    const other = chooseSupply(bound, bound.trial);
    const least = other - 2 * relaxation.error - (other < Infinity ? 1e-14 * abs(other) : 0);
    put<u8>(relaxation.states, site, least < cutoff ? FREE : isChosen ? OPEN : CLOSED);
    if (least < cutoff) continue;
    relaxation.discarded = lesser(relaxation.discarded, least);
    fixed++;
  }
  return fixed;
}

/** The open entry of a customer that the relaxation took most often; -1 if it has none. */
export function likeliestEntry(bound: SupplyBound, customer: i32): i32 {
  const supply = bound.supply;
  let chosen = -1;
  for (let entry = supply.lists.start(customer); supply.costAt(entry) < Infinity; entry++) {
    if (get<u8>(bound.banned, entry) || get<u8>(bound.relaxation.states, supply.siteAt(entry)) !== OPEN)
      continue;
    if (chosen < 0 || get<u8>(bound.uses, entry) > get<u8>(bound.uses, chosen)) chosen = entry;
  }
  return chosen;
}

/** The large customer whose site the relaxation is least sure of; -1 if none is left to pin. */
export function chooseCustomer(bound: SupplyBound): i32 {
  const supply = bound.supply;
  let chosen = -1;
  let most: f64 = -1;
  for (let customer = 0; customer < supply.instance.customers; customer++) {
    const entry = get<i32>(bound.pins, customer) < 0 ? likeliestEntry(bound, customer) : -1;
    if (entry < 0) continue;
    const share = lesser(1, <f64>get<u8>(bound.uses, entry) / (bound.relaxation.rounds + 1));
    const score = supply.demand(customer) * (1.001 - share) * (0.1 + share);
    if (score <= most) continue;
    most = score;
    chosen = customer;
  }
  bound.relaxation.work += supply.lists.start(supply.instance.customers);
  return chosen;
}
