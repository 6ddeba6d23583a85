import { entryOf, itemAt, ownerOf, putItem } from "../../../inline/items";
import { greater } from "../../../inline/lanes";
import { add, get, put } from "../../../inline/memory";
import { CLOSED, FREE, OPEN, Relaxation } from "../../lagrangian/dual";
import { Supply } from "./costs";
import { fillInPart, fillWhole, Knapsack } from "./knapsack";

/**
 * The relaxation with capacities, after Görtz and Klose (2012). At any prices each site is a knapsack of the
 * customers who pay it, and the choice of sites is one that must hold the whole demand.
 */
@unmanaged
export class SupplyBound {
  /** The prices and the pinned customers' costs, summed, and the size of those terms. */
  base: f64;
  magnitude: f64;
  /** Whether the last answer of the relaxation is itself a plan, which `served` then holds. */
  isSolved: i32;
  /** Whether each customer has one site, and whether the sites' knapsacks then take whole customers. */
  isSingle: i32;
  takesWhole: i32;
  /** Whether any pair is banned. */
  hasBans: i32;
  supply: Supply;
  relaxation: Relaxation;
  sack: Knapsack;
  /** Each site's items, how many it has, how many it takes, and how much of the next. */
  items: usize;
  counts: usize;
  takens: usize;
  parts: usize;
  /** A byte for each site: whether it has been chosen in this node, so that its knapsack is worth solving whole. */
  isClose: usize;
  /** What the pinned customers leave of each site's room. */
  rooms: usize;
  /** For each customer, the entry that it is pinned to, or -1. For each entry, a byte if it is banned. */
  pins: usize;
  banned: usize;
  /** For each entry, in how many rounds it was taken; kept only where no site is free. */
  uses: usize;
  served: usize;
  /** Room for an item, a weight and a byte for each site. */
  siteItems: usize;
  siteWeights: usize;
  trial: usize;

  @inline itemsOf(site: i32): usize {
    return itemAt(this.items, get<i32>(this.supply.siteStarts, site));
  }
}

/** Gives each site the customers who would pay it. */
function collectItems(bound: SupplyBound): void {
  const supply = bound.supply;
  const relaxation = bound.relaxation;
  const costs = supply.lists.costs;
  const sites = supply.lists.indices;
  const states = relaxation.states;
  const ends = bound.counts;
  const items = bound.items;
  const banned = bound.hasBans ? bound.banned : 0;
  let base: f64 = 0;
  let magnitude: f64 = 0;
  let work = 0;
  memory.copy(ends, supply.siteStarts, supply.instance.sites << 2);
  for (let customer = 0, end = supply.instance.customers; customer < end; customer++) {
    const pin = get<i32>(bound.pins, customer);
    const price = pin < 0 ? get<f64>(relaxation.prices, customer) : get<f64>(costs, pin);
    base += price;
    magnitude += abs(price);
    if (pin >= 0) continue;
    const perUnit = 1 / supply.demand(customer);
    const first = supply.lists.start(customer);
    let entry = first;
    for (; get<f64>(costs, entry) < price; entry++) {
      const site = get<i32>(sites, entry);
      const place = get<i32>(ends, site);
      putItem(itemAt(items, place), (price - get<f64>(costs, entry)) * perUnit, entry, customer);
      put<i32>(
        ends,
        site,
        place + i32(get<u8>(states, site) !== CLOSED && !(banned && get<u8>(banned, entry))),
      );
    }
    work += 15 + 2 * (entry - first);
  }
  for (let site = 0; site < supply.instance.sites; site++)
    put<i32>(ends, site, get<i32>(ends, site) - get<i32>(supply.siteStarts, site));
  bound.base = base;
  bound.magnitude = magnitude;
  relaxation.work += work;
}

/** Sets a site's reduced cost. A knapsack with a part of a customer is worth no less than one without. */
export function priceSite(bound: SupplyBound, site: i32, isWhole: bool): void {
  const sack = bound.sack;
  const supply = bound.supply;
  const count = get<i32>(bound.counts, site);
  const room = get<f64>(bound.rooms, site);
  const paid = isWhole
    ? fillWhole(sack, bound.itemsOf(site), count, supply.demands, room)
    : fillInPart(sack, bound.itemsOf(site), count, supply.demands, room);
  put<f64>(bound.relaxation.reducedCosts, site, get<f64>(supply.instance.fixed, site) - paid);
  put<i32>(bound.takens, site, sack.taken);
  put<f64>(bound.parts, site, sack.part);
  bound.relaxation.work += sack.work;
}

/** The least that free sites with room for `need` add. Those that it leaves out are the knapsack. */
function coverDemand(bound: SupplyBound, need: f64, chosen: usize): f64 {
  const supply = bound.supply;
  const relaxation = bound.relaxation;
  let spare = -need;
  let sum: f64 = 0;
  let paying: f64 = 0;
  let count = 0;
  for (let index = 0; index < relaxation.freeCount; index++) {
    const site = get<i32>(relaxation.freeSites, index);
    if (get<u8>(relaxation.states, site) !== FREE) continue;
    const reducedCost = get<f64>(relaxation.reducedCosts, site);
    put<u8>(chosen, site, 1);
    spare += supply.room(site);
    if (reducedCost <= 0) paying += reducedCost;
    else putItem(itemAt(bound.siteItems, count++), reducedCost / supply.room(site), 0, site);
  }
  // What the sites may take beyond their capacities, and the rounding of the sums over them.
  spare += 2 * supply.tolerance * supply.totalDemand;
  spare += 2 * f64.EPSILON * (supply.instance.sites + 2) * (abs(spare) + 2 * supply.totalDemand);
  if (spare < 0) return Infinity;
  const sack = bound.sack;
  // Beside a vast site that it leaves out, the knapsack cannot see a small one, and may keep that for nothing.
  const unseen = 4 * f64.EPSILON * count * fillWhole(sack, bound.siteItems, count, supply.rooms, spare);
  // Summed from the sites that stay, since the difference of two large sums would lose digits.
  for (let index = 0; index < count; index++) {
    const site = ownerOf(itemAt(bound.siteItems, index));
    if (index < sack.taken) put<u8>(chosen, site, 0);
    else sum += get<f64>(relaxation.reducedCosts, site) * (index === sack.taken ? 1 - sack.part : 1);
  }
  relaxation.work += sack.work;
  return paying + greater(0, sum - unseen);
}

/** The least that from `fewest` to `most` free sites add, whatever their room. */
function coverCount(bound: SupplyBound, fewest: i32, most: i32): f64 {
  const relaxation = bound.relaxation;
  let count = 0;
  let paying = 0;
  for (let index = 0; index < relaxation.freeCount; index++) {
    const site = get<i32>(relaxation.freeSites, index);
    if (get<u8>(relaxation.states, site) !== FREE) continue;
    putItem(itemAt(bound.siteItems, count++), -get<f64>(relaxation.reducedCosts, site), 0, site);
    put<f64>(bound.siteWeights, site, 1);
    paying += i32(get<f64>(relaxation.reducedCosts, site) < 0);
  }
  if (most < 0 || fewest > count) return Infinity;
  const value = -fillInPart(
    bound.sack,
    bound.siteItems,
    count,
    bound.siteWeights,
    max(fewest, min(most, paying)),
  );
  relaxation.work += bound.sack.work;
  return value;
}

/** L for the sites' states as they are, with the sites that give it in `chosen`. Room and number are each kept to alone. */
export function chooseSupply(bound: SupplyBound, chosen: usize): f64 {
  const supply = bound.supply;
  const instance = supply.instance;
  const relaxation = bound.relaxation;
  let need = supply.totalDemand;
  let value = bound.base;
  let open = 0;
  for (let site = 0; site < instance.sites; site++) {
    const isOpen = get<u8>(relaxation.states, site) === OPEN;
    put<u8>(chosen, site, u8(isOpen));
    if (!isOpen) continue;
    need -= supply.room(site);
    value += get<f64>(relaxation.reducedCosts, site);
    open++;
  }
  const byRoom = coverDemand(bound, need, chosen);
  let count = 0;
  for (let site = 0; site < instance.sites; site++) count += get<u8>(chosen, site);
  relaxation.work += 3 * instance.sites;
  if (count >= instance.minOpen && count <= instance.maxOpen) return value + byRoom;
  const byCount = coverCount(bound, instance.minOpen - open, instance.maxOpen - open);
  if (byCount > byRoom && byCount < Infinity) {
    for (let site = 0; site < instance.sites; site++)
      put<u8>(chosen, site, u8(get<u8>(relaxation.states, site) === OPEN));
    for (let index = 0; index < bound.sack.taken; index++)
      put<u8>(chosen, ownerOf(itemAt(bound.siteItems, index)), 1);
  }
  return value + greater(byRoom, byCount);
}

/** For each customer: 1, less how much of it the chosen sites take. Returns whether that is a plan of whole customers. */
function findGradient(bound: SupplyBound): bool {
  const relaxation = bound.relaxation;
  const instance = bound.supply.instance;
  const gradient = relaxation.gradient;
  const notesUses = bound.isSingle && relaxation.freeCount === 0;
  let isPlan = bound.isSingle !== 0;
  for (let customer = 0; customer < instance.customers; customer++)
    put<f64>(gradient, customer, f64(get<i32>(bound.pins, customer) < 0));
  for (let site = 0; site < instance.sites; site++) {
    if (!get<u8>(relaxation.chosen, site)) continue;
    const end = itemAt(bound.itemsOf(site), get<i32>(bound.takens, site));
    for (let item = bound.itemsOf(site); item < end; item += 16) {
      add(gradient, ownerOf(item), -1);
      if (notesUses)
        put<u8>(bound.uses, entryOf(item), <u8>min(255, <i32>get<u8>(bound.uses, entryOf(item)) + 1));
    }
    if (get<f64>(bound.parts, site) === 0) continue;
    add(gradient, ownerOf(end), -get<f64>(bound.parts, site));
    isPlan = false;
  }
  for (let customer = 0; isPlan && customer < instance.customers; customer++)
    isPlan = get<f64>(gradient, customer) === 0;
  return isPlan;
}

function keepPlan(bound: SupplyBound): void {
  const instance = bound.supply.instance;
  const chosen = bound.relaxation.chosen;
  let count = 0;
  for (let site = 0; site < instance.sites; site++) count += get<u8>(chosen, site);
  if (count < instance.minOpen || count > instance.maxOpen) return;
  memory.copy(bound.served, bound.pins, instance.customers << 2);
  for (let site = 0; site < instance.sites; site++) {
    if (!get<u8>(chosen, site)) continue;
    for (let index = 0; index < get<i32>(bound.takens, site); index++) {
      const item = itemAt(bound.itemsOf(site), index);
      put<i32>(bound.served, ownerOf(item), entryOf(item));
    }
  }
  bound.isSolved = 1;
}

/** Sets the relaxation's value, chosen sites and gradient at its prices. */
export function relaxSupply(bound: SupplyBound): void {
  const relaxation = bound.relaxation;
  const instance = bound.supply.instance;
  collectItems(bound);
  for (let site = 0; site < instance.sites; site++) {
    if (get<u8>(relaxation.states, site) !== CLOSED)
      priceSite(bound, site, bound.takesWhole !== 0 && get<u8>(bound.isClose, site) !== 0);
  }
  for (let isSettled = false; !isSettled; ) {
    relaxation.value = chooseSupply(bound, relaxation.chosen);
    isSettled = true;
    for (let site = 0; bound.takesWhole && site < instance.sites; site++) {
      if (!get<u8>(relaxation.chosen, site) || get<u8>(bound.isClose, site)) continue;
      put<u8>(bound.isClose, site, 1);
      priceSite(bound, site, true);
      isSettled = false;
    }
  }
  let magnitude = bound.magnitude;
  for (let site = 0; site < instance.sites; site++) {
    if (get<u8>(relaxation.chosen, site))
      magnitude += abs(get<f64>(relaxation.reducedCosts, site)) + abs(get<f64>(instance.fixed, site));
  }
  relaxation.error = 2 * magnitude * f64.EPSILON * (instance.customers + instance.sites + 4);
  bound.isSolved = 0;
  if (relaxation.value < Infinity && findGradient(bound)) keepPlan(bound);
}
