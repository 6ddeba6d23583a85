import { greater, lesser } from "../../../inline/lanes";
import { add, at, get, put } from "../../../inline/memory";
import { blame, mostBlamed } from "../../lagrangian/branch";
import { CLOSED, FREE, OPEN } from "../../lagrangian/dual";
import { Entries } from "../../lagrangian/lists";
import { PrimalDual } from "../../lagrangian/primal-dual";
import { sortCosts } from "../../lagrangian/sort";
import { Assignment, PAIR_WORK, QUERY_WORK } from "./assignment";
import { SparseCosts } from "./costs";
import { sitesNear } from "./nearby";
import { payLeaves, paysByLeaves } from "./pricing";
import { fitSelection, Selection } from "./selection";

/**
 * What an ascent works on: the promising sites, and for each customer those that cost little more than λ_j. Multipliers
 * stay under the ends of these lists, which are made anew for each pass. Only pricing all the free sites gives a bound.
 */
@unmanaged
export class Core {
  /** How many pairs paid something in the last pass over all sites. */
  paying: f64;
  /** The entries that the lists have room for. */
  capacity: i32;
  sparse: SparseCosts;
  ascent: PrimalDual;
  /** A byte for each site. */
  members: usize;
  /** For each site: below 0 if it has y_i > 0, else its place by reduced cost, and Infinity if it is closed. */
  reducedRanks: usize;
  selection: Selection;
  found: Entries;
}

/** First multipliers, as `multipliersFromPlan` makes them, and each customer's scale less its multiplier. */
export function multipliersFromAssignment(core: Core, plan: Assignment): void {
  const sparse = core.sparse;
  const instance = sparse.instance;
  const dual = core.ascent.dual;
  let countMultiplier = Infinity;
  for (let site = 0; site < instance.sites; site++) {
    if (get<u8>(plan.open.marks, site))
      countMultiplier = lesser(countMultiplier, get<f64>(plan.losses, site) - get<f64>(instance.fixed, site));
  }
  countMultiplier = plan.openCount === instance.maxOpen ? greater(0, countMultiplier) : 0;
  let excess: f64 = 0;
  let weight: f64 = 0;
  let fixedSize: f64 = 0;
  for (let customer = 0; customer < instance.customers; customer++) {
    const site = get<i32>(plan.nearest, customer);
    const dearest = get<f64>(sparse.dearest, customer);
    let multiplier = lesser(dearest, get<f64>(plan.paid, customer));
    if (site < instance.sites && get<f64>(plan.losses, site) > 0) {
      const fixed = get<f64>(instance.fixed, site);
      const rise =
        (plan.spare(customer) - multiplier) *
        greater(0, lesser(1, (fixed + countMultiplier) / get<f64>(plan.losses, site)));
      // A big M in μ would put every site on every customer's list.
      multiplier = lesser(multiplier + rise, dearest + greater(0, fixed));
      fixedSize = greater(fixedSize, abs(fixed));
    }
    put<f64>(dual.multipliers, customer, multiplier);
    excess += greater(0, multiplier - get<f64>(sparse.least, customer));
    weight += get<f64>(sparse.weights, customer);
  }
  // A multiplier at its customer's least cost must still be able to move.
  const typical = excess > 0 ? excess : greater(fixedSize, 1e-6 * abs(plan.cost)) + 1e-100;
  for (let customer = 0; customer < instance.customers; customer++) {
    const fraction = weight > 0 ? get<f64>(sparse.weights, customer) / weight : 1.0 / instance.customers;
    const floor = typical * (0.1 * fraction + 0.01 / instance.customers);
    put<f64>(dual.scales, customer, floor - get<f64>(sparse.least, customer));
  }
}

function select(core: Core, takesAllFree: bool): void {
  const states = core.ascent.dual.states;
  for (let site = 0; site < core.sparse.instance.sites; site++) {
    const state = get<u8>(states, site);
    const isIn = takesAllFree
      ? state === FREE
      : state === OPEN || (state === FREE && get<u8>(core.members, site) !== 0);
    put<u8>(core.selection.marks, site, u8(isIn));
  }
  fitSelection(core.sparse, core.selection);
}

/** Lists the core for each customer from `first` on, up to `margin` of its scale above its multiplier. Returns where it paused. */
export function listCore(core: Core, first: i32, margin: f64, workLimit: f64): i32 {
  const sparse = core.sparse;
  const instance = sparse.instance;
  const dual = core.ascent.dual;
  const lists = core.ascent.lists;
  const found = core.found;
  if (first === 0) select(core, false);
  for (let customer = first; customer < instance.customers; customer++) {
    if (dual.work >= workLimit) return customer;
    const multiplier = get<f64>(dual.multipliers, customer);
    const fallback = get<f64>(instance.fallbacks, customer);
    let ceiling = multiplier + margin * greater(0, multiplier + get<f64>(dual.scales, customer));
    const hasAll = ceiling > get<f64>(sparse.dearest, customer) || get<f64>(sparse.weights, customer) === 0;
    ceiling = hasAll ? fallback : lesser(ceiling, fallback);
    const count = sitesNear(sparse, core.selection, customer, ceiling, found);
    sortCosts(found.costs, found.indices, count, dual.scratch);
    // No list may take much more than its part of the space that is left, or the last of it.
    const start = lists.start(customer);
    const others = instance.customers - customer;
    const most = min(
      core.capacity - start - 3 * others + 2,
      <i32>lesser(1e9, (8.0 * (core.capacity - start)) / others),
    );
    let length = 0;
    for (; length < min(count, most) && get<u8>(dual.states, found.index(length)) !== OPEN; length++)
      lists.put(start + length, found.index(length), found.cost(length));
    if (length < count) ceiling = found.cost(length);
    put<f64>(lists.costs, start + length, ceiling);
    put<i32>(lists.starts, customer + 1, start + length + 1);
    put<f64>(dual.ceilings, customer, ceiling);
    put<f64>(dual.multipliers, customer, lesser(multiplier, ceiling));
    dual.work += QUERY_WORK + 3 * PAIR_WORK * count;
  }
  return instance.customers;
}

/** r_i = f_i − Σ_j max(0, λ_j − c_ij) for every free site, from the customers from `first` on. Returns where it paused. */
export function priceAllSites(core: Core, first: i32, workLimit: f64): i32 {
  const instance = core.sparse.instance;
  const dual = core.ascent.dual;
  const found = core.found;
  if (first === 0) {
    select(core, true);
    memory.copy(dual.reducedCosts, dual.fixed, instance.sites << 3);
    core.paying = 0;
  }
  for (let customer = first; customer < instance.customers; customer++) {
    if (dual.work >= workLimit) return customer;
    const multiplier = get<f64>(dual.multipliers, customer);
    let count: i32;
    if (paysByLeaves(core.sparse, customer, multiplier)) {
      count = payLeaves(core.sparse, core.selection, customer, multiplier, dual.reducedCosts);
      dual.work += QUERY_WORK + 2 * count;
    } else {
      count = sitesNear(core.sparse, core.selection, customer, multiplier, found);
      for (let entry = 0; entry < count; entry++)
        add(dual.reducedCosts, found.index(entry), found.cost(entry) - multiplier);
      dual.work += QUERY_WORK + PAIR_WORK * count;
    }
    core.paying += count;
  }
  return instance.customers;
}

/** Σ max(0, r* − r_i) over the chosen sites outside the core, with r* the best unchosen one inside: what they cost L. */
export function outsidersLoss(core: Core): f64 {
  const instance = core.sparse.instance;
  const dual = core.ascent.dual;
  const count = dual.openCount + dual.chosenCount;
  let spare: f64 = count === instance.minOpen ? Infinity : 0;
  for (let index = dual.chosenCount; index < dual.freeCount; index++) {
    const site = get<i32>(dual.freeSites, index);
    if (get<u8>(core.members, site)) spare = lesser(spare, get<f64>(dual.reducedCosts, site));
  }
  let loss: f64 = 0;
  for (let index = 0; index < dual.chosenCount; index++) {
    const site = get<i32>(dual.freeSites, index);
    if (!get<u8>(core.members, site)) loss += greater(0, spare - get<f64>(dual.reducedCosts, site));
  }
  return loss;
}

/**
 * Ranks the free sites by reduced cost, and makes a core of those with y_i > 0 and about `size` more: a third
 * are the best of the last core, a third the best of all, and a third the best of each stretch of neighbours.
 */
export function chooseCore(core: Core, size: i32): void {
  const ascent = core.ascent;
  const dual = ascent.dual;
  const ranked = ascent.sites;
  let count = 0;
  for (let site = 0; site < core.sparse.instance.sites; site++) {
    const state = get<u8>(dual.states, site);
    put<f64>(core.reducedRanks, site, state === CLOSED ? Infinity : -1);
    put<u8>(core.selection.marks, site, 0);
    if (state !== FREE) continue;
    put<f64>(dual.sortKeys, count, get<f64>(dual.reducedCosts, site));
    put<i32>(ranked, count++, site);
  }
  sortCosts(dual.sortKeys, ranked, count, dual.scratch);
  const third = size / 3 + 1;
  const stretch = 1 + core.sparse.instance.sites / third;
  let kept = 0;
  let added = 0;
  for (let place = 0; place < count; place++) {
    const site = get<i32>(ranked, place);
    const fraction = get<f64>(dual.fractions, site);
    const isStretchTaken = at<u8>(core.selection.marks, site / stretch);
    let isIn = fraction > 0 || size >= count;
    if (!isIn && get<u8>(core.members, site)) isIn = kept++ < third;
    else if (!isIn) isIn = added++ < third;
    if (!isIn && !load<u8>(isStretchTaken)) {
      isIn = true;
      store<u8>(isStretchTaken, 1);
    }
    put<u8>(core.members, site, u8(isIn));
    put<f64>(core.reducedRanks, site, fraction > 0 ? -fraction : <f64>place);
  }
  dual.work += 40 * count;
}

/** See `mostBlamed`. */
export function chooseSparseNearGap(core: Core, plan: usize): i32 {
  const dual = core.ascent.dual;
  const lists = core.ascent.lists;
  memory.fill(dual.sortKeys, 0, dual.instance.sites << 3);
  for (let customer = 0; customer < dual.instance.customers; customer++) {
    const start = lists.start(customer);
    const length = lists.start(customer + 1) - start - 1;
    blame(dual, plan, customer, at<f64>(lists.costs, start), at<i32>(lists.indices, start), length);
  }
  return mostBlamed(dual);
}
