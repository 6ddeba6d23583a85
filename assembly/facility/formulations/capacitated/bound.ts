// Görtz and Klose (2012), A simple but usually fast branch-and-bound algorithm for the CFLP, INFORMS J. Computing 24(4).
import { entryOf, itemAt, ownerOf, putItem } from "../../../inline/items";
import { greater } from "../../../inline/lanes";
import { add, get, put } from "../../../inline/memory";
import { CLOSED, Dual, FREE, OPEN } from "../../lagrangian/dual";
import { CapacitatedCosts } from "./costs";
import { fillFractional, fillWhole, Knapsack } from "./knapsack";
import { CACHED_ENTRIES } from "./parameters";

/**
 * The relaxation of the assignment constraints, with demands d and capacities s:
 *   L(λ) = Σ_j λ_j + min { Σ_i r_i y_i : Σ_i s_i y_i ≥ Σ_j d_j },  r_i = f_i − max { Σ_j (λ_j − c_ij) x_j : Σ_j d_j x_j ≤ s_i }.
 * A customer is "pinned" to a site where branching has set x_ij = 1, and a pair is "banned" where it has set x_ij = 0.
 */
@unmanaged
export class KnapsackBound {
  /** The multipliers and the pinned customers' costs, summed, and the size of those terms. */
  base: f64;
  magnitude: f64;
  /** Whether the last answer of the relaxation is itself a plan, which `served` then holds. */
  isSolved: i32;
  /** Whether each customer has one site, and whether the sites' knapsacks then take whole customers. */
  isSingle: i32;
  takesWhole: i32;
  /** Whether any pair is banned. */
  hasBans: i32;
  cflp: CapacitatedCosts;
  dual: Dual;
  sack: Knapsack;
  /** Each site's items, how many it has, how many it takes, and how much of the next. */
  items: usize;
  counts: usize;
  takens: usize;
  fractions: usize;
  /** A byte for each site: whether it has been chosen in this node, so that its knapsack is worth solving whole. */
  isClose: usize;
  /** What the pinned customers leave of each site's capacity. */
  capacities: usize;
  /** For each customer, the entry that it is pinned to, or -1. For each entry, a byte if it is banned. */
  pins: usize;
  banned: usize;
  /** For each entry, in how many rounds it was taken; kept only where no site is free. */
  uses: usize;
  served: usize;
  /** Space for an item, a weight and a byte for each site. */
  siteItems: usize;
  siteWeights: usize;
  trial: usize;

  @inline itemsOf(site: i32): usize {
    return itemAt(this.items, get<i32>(this.cflp.siteStarts, site));
  }
}

/** Gives each site the customers who would pay it. */
function collectItems(bound: KnapsackBound): void {
  const cflp = bound.cflp;
  const dual = bound.dual;
  const costs = cflp.lists.costs;
  const sites = cflp.lists.indices;
  const states = dual.states;
  const ends = bound.counts;
  const items = bound.items;
  const banned = bound.hasBans ? bound.banned : 0;
  let base = dual.constant;
  let magnitude = abs(base);
  let work = 0;
  memory.copy(ends, cflp.siteStarts, cflp.instance.sites << 2);
  for (let customer = 0, end = cflp.instance.customers; customer < end; customer++) {
    const pin = get<i32>(bound.pins, customer);
    const multiplier = pin < 0 ? get<f64>(dual.multipliers, customer) : get<f64>(costs, pin);
    base += multiplier;
    magnitude += abs(multiplier);
    if (pin >= 0) continue;
    const perUnit = 1 / cflp.demand(customer);
    const first = cflp.lists.start(customer);
    let entry = first;
    for (; get<f64>(costs, entry) < multiplier; entry++) {
      const site = get<i32>(sites, entry);
      const place = get<i32>(ends, site);
      putItem(itemAt(items, place), (multiplier - get<f64>(costs, entry)) * perUnit, entry, customer);
      put<i32>(
        ends,
        site,
        place + i32(get<u8>(states, site) !== CLOSED && !(banned && get<u8>(banned, entry))),
      );
    }
    work += 15 + 2 * (entry - first);
  }
  // Lists that outgrow the cache miss it at each customer.
  if (cflp.lists.start(cflp.instance.customers) > CACHED_ENTRIES) work += 80 * cflp.instance.customers;
  for (let site = 0; site < cflp.instance.sites; site++)
    put<i32>(ends, site, get<i32>(ends, site) - get<i32>(cflp.siteStarts, site));
  bound.base = base;
  bound.magnitude = magnitude;
  dual.work += work;
}

/** Sets r_i by a 0-1 knapsack, or by the continuous one, which gives no higher an r_i. */
export function priceSite(bound: KnapsackBound, site: i32, isWhole: bool): void {
  const sack = bound.sack;
  const cflp = bound.cflp;
  const count = get<i32>(bound.counts, site);
  const capacity = get<f64>(bound.capacities, site);
  const paid = isWhole
    ? fillWhole(sack, bound.itemsOf(site), count, cflp.demands, capacity)
    : fillFractional(sack, bound.itemsOf(site), count, cflp.demands, capacity);
  put<f64>(bound.dual.reducedCosts, site, get<f64>(bound.dual.fixed, site) - paid);
  put<i32>(bound.takens, site, sack.taken);
  put<f64>(bound.fractions, site, sack.fraction);
  bound.dual.work += sack.work;
}

/** min { Σ r_i y_i : Σ s_i y_i ≥ need } over the free sites, as a knapsack of those that are left out. */
function coverDemand(bound: KnapsackBound, need: f64, chosen: usize): f64 {
  const cflp = bound.cflp;
  const dual = bound.dual;
  let spare = -need;
  let sum: f64 = 0;
  let paying: f64 = 0;
  let count = 0;
  for (let index = 0; index < dual.freeCount; index++) {
    const site = get<i32>(dual.freeSites, index);
    if (get<u8>(dual.states, site) !== FREE) continue;
    const reducedCost = get<f64>(dual.reducedCosts, site);
    put<u8>(chosen, site, 1);
    spare += cflp.capacity(site);
    if (reducedCost <= 0) paying += reducedCost;
    else putItem(itemAt(bound.siteItems, count++), reducedCost / cflp.capacity(site), 0, site);
  }
  // What the sites may take beyond their capacities, and the rounding of the sums over them.
  spare += 2 * cflp.tolerance * cflp.totalDemand;
  spare += 2 * f64.EPSILON * (cflp.instance.sites + 2) * (abs(spare) + 2 * cflp.totalDemand);
  if (spare < 0) return Infinity;
  const sack = bound.sack;
  // Beside a vast site that it leaves out, the knapsack cannot see a small one, and may keep that for nothing.
  const unseen = 4 * f64.EPSILON * count * fillWhole(sack, bound.siteItems, count, cflp.capacities, spare);
  // Summed from the sites that stay, since the difference of two large sums would lose digits.
  for (let index = 0; index < count; index++) {
    const site = ownerOf(itemAt(bound.siteItems, index));
    if (index < sack.taken) put<u8>(chosen, site, 0);
    else sum += get<f64>(dual.reducedCosts, site) * (index === sack.taken ? 1 - sack.fraction : 1);
  }
  dual.work += sack.work;
  return paying + greater(0, sum - unseen);
}

/** min { Σ r_i y_i : fewest ≤ Σ y_i ≤ most } over the free sites. */
function coverCount(bound: KnapsackBound, fewest: i32, most: i32): f64 {
  const dual = bound.dual;
  let count = 0;
  let paying = 0;
  for (let index = 0; index < dual.freeCount; index++) {
    const site = get<i32>(dual.freeSites, index);
    if (get<u8>(dual.states, site) !== FREE) continue;
    putItem(itemAt(bound.siteItems, count++), -get<f64>(dual.reducedCosts, site), 0, site);
    put<f64>(bound.siteWeights, site, 1);
    paying += i32(get<f64>(dual.reducedCosts, site) < 0);
  }
  if (most < 0 || fewest > count) return Infinity;
  const value = -fillFractional(
    bound.sack,
    bound.siteItems,
    count,
    bound.siteWeights,
    max(fewest, min(most, paying)),
  );
  dual.work += bound.sack.work;
  return value;
}

/** L for the sites' states as they are: the greater of those two minima. The sites that give it are left in `chosen`. */
export function chooseWithCapacity(bound: KnapsackBound, chosen: usize): f64 {
  const cflp = bound.cflp;
  const instance = cflp.instance;
  const dual = bound.dual;
  let need = cflp.totalDemand;
  let value = bound.base;
  let open = 0;
  for (let site = 0; site < instance.sites; site++) {
    const isOpen = get<u8>(dual.states, site) === OPEN;
    put<u8>(chosen, site, u8(isOpen));
    if (!isOpen) continue;
    need -= cflp.capacity(site);
    value += get<f64>(dual.reducedCosts, site);
    open++;
  }
  const byCapacity = coverDemand(bound, need, chosen);
  let count = 0;
  for (let site = 0; site < instance.sites; site++) count += get<u8>(chosen, site);
  dual.work += 3 * instance.sites;
  if (count >= instance.minOpen && count <= instance.maxOpen) return value + byCapacity;
  const byCount = coverCount(bound, instance.minOpen - open, instance.maxOpen - open);
  if (byCount > byCapacity && byCount < Infinity) {
    for (let site = 0; site < instance.sites; site++)
      put<u8>(chosen, site, u8(get<u8>(dual.states, site) === OPEN));
    for (let index = 0; index < bound.sack.taken; index++)
      put<u8>(chosen, ownerOf(itemAt(bound.siteItems, index)), 1);
  }
  return value + greater(byCapacity, byCount);
}

/** g_j = 1 − Σ_{i chosen} x_ij. Returns whether g = 0 with whole customers, which is a plan. */
function findGradient(bound: KnapsackBound): bool {
  const dual = bound.dual;
  const instance = bound.cflp.instance;
  const gradient = dual.gradient;
  const notesUses = bound.isSingle && dual.freeCount === 0;
  let isPlan = bound.isSingle !== 0;
  for (let customer = 0; customer < instance.customers; customer++)
    put<f64>(gradient, customer, f64(get<i32>(bound.pins, customer) < 0));
  for (let site = 0; site < instance.sites; site++) {
    if (!get<u8>(dual.chosen, site)) continue;
    const end = itemAt(bound.itemsOf(site), get<i32>(bound.takens, site));
    for (let item = bound.itemsOf(site); item < end; item += 16) {
      add(gradient, ownerOf(item), -1);
      if (notesUses)
        put<u8>(bound.uses, entryOf(item), <u8>min(255, <i32>get<u8>(bound.uses, entryOf(item)) + 1));
    }
    if (get<f64>(bound.fractions, site) === 0) continue;
    add(gradient, ownerOf(end), -get<f64>(bound.fractions, site));
    isPlan = false;
  }
  for (let customer = 0; isPlan && customer < instance.customers; customer++)
    isPlan = get<f64>(gradient, customer) === 0;
  return isPlan;
}

function keepPlan(bound: KnapsackBound): void {
  const instance = bound.cflp.instance;
  const chosen = bound.dual.chosen;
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

/** Sets the relaxation's value, chosen sites and gradient at its multipliers. */
export function relaxCapacitated(bound: KnapsackBound): void {
  const dual = bound.dual;
  const instance = bound.cflp.instance;
  collectItems(bound);
  for (let site = 0; site < instance.sites; site++) {
    if (get<u8>(dual.states, site) !== CLOSED)
      priceSite(bound, site, bound.takesWhole !== 0 && get<u8>(bound.isClose, site) !== 0);
  }
  for (let isSettled = false; !isSettled; ) {
    dual.value = chooseWithCapacity(bound, dual.chosen);
    isSettled = true;
    for (let site = 0; bound.takesWhole && site < instance.sites; site++) {
      if (!get<u8>(dual.chosen, site) || get<u8>(bound.isClose, site)) continue;
      put<u8>(bound.isClose, site, 1);
      priceSite(bound, site, true);
      isSettled = false;
    }
  }
  let magnitude = bound.magnitude;
  for (let site = 0; site < instance.sites; site++) {
    if (get<u8>(dual.chosen, site))
      magnitude += abs(get<f64>(dual.reducedCosts, site)) + abs(get<f64>(dual.fixed, site));
  }
  dual.error = 2 * magnitude * f64.EPSILON * (instance.customers + instance.sites + 4);
  bound.isSolved = 0;
  if (dual.value < Infinity && findGradient(bound)) keepPlan(bound);
}
