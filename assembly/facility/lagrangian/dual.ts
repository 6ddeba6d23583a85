import { sumLanes } from "../../inline/lanes";
import { add, at, get, getLanes, put, putLanes } from "../../inline/memory";
import { Instance } from "./instance";
import { sortCosts } from "./sort";

// A site's state in a node of the search tree.
export const CLOSED: u8 = 0;
export const OPEN: u8 = 1;
export const FREE: u8 = 2;

/**
 * The Lagrangian relaxation of "each customer is served once". For any prices λ,
 *
 *   L(λ) = Σ λ_j + Σ over chosen sites of (f_i − Σ_j max(0, λ_j − c_ij))
 *
 * is a lower bound, when the chosen sites are those that make it least.
 */
@unmanaged
export class Dual {
  /** The best L so far, less its rounding error. */
  bound: f64;
  /** L at the current prices, and the most that rounding can have added to it. */
  value: f64;
  error: f64;
  /** The least bound of any part of the node that fixing has cut off. */
  discarded: f64;
  step: f64;
  openFixedCost: f64;
  /** What one pass over the lists cost when last made. */
  listWork: f64;
  work: f64;
  instance: Instance;
  freeCount: i32;
  openCount: i32;
  /** How many of `freeSites`, from the front, are chosen. */
  chosenCount: i32;
  rounds: i32;
  failures: i32;
  states: usize;
  freeSites: usize;
  reducedCosts: usize;
  chosen: usize;
  /** How often each site was chosen of late: an estimate of the linear relaxation's answer. */
  fractions: usize;
  multipliers: usize;
  bestMultipliers: usize;
  /** The most that a customer can pay in this node. */
  ceilings: usize;
  scales: usize;
  gradient: usize;
  direction: usize;
  sortKeys: usize;
  scratch: usize;

  /** Whole rows stream two customers an instruction; lists skip what is too dear. */
  @inline get usesRows(): bool {
    return this.instance.rows !== 0 && <f64>this.freeCount * this.instance.stride * 0.3 < this.listWork;
  }
}

function priceByRows(dual: Dual): void {
  const instance = dual.instance;
  const multipliers = dual.multipliers;
  const zero = f64x2.splat(0);
  for (let index = 0; index < dual.freeCount; index++) {
    const site = get<i32>(dual.freeSites, index);
    let row = instance.rowOf(site);
    let a = zero;
    let b = zero;
    let c = zero;
    let d = zero;
    for (
      let multiplier = multipliers, end = at<f64>(multipliers, instance.stride);
      multiplier < end;
      multiplier += 64, row += 64
    ) {
      a = f64x2.add(a, f64x2.pmax(zero, f64x2.sub(v128.load(multiplier), v128.load(row))));
      b = f64x2.add(b, f64x2.pmax(zero, f64x2.sub(v128.load(multiplier, 16), v128.load(row, 16))));
      c = f64x2.add(c, f64x2.pmax(zero, f64x2.sub(v128.load(multiplier, 32), v128.load(row, 32))));
      d = f64x2.add(d, f64x2.pmax(zero, f64x2.sub(v128.load(multiplier, 48), v128.load(row, 48))));
    }
    const paid = sumLanes(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
    put<f64>(dual.reducedCosts, site, get<f64>(instance.fixed, site) - paid);
  }
  dual.work += <f64>(dual.freeCount + dual.chosenCount) * instance.stride * 0.15;
}

function priceByLists(dual: Dual): void {
  const instance = dual.instance;
  const reducedCosts = dual.reducedCosts;
  let work: f64 = instance.sites;
  memory.copy(reducedCosts, instance.fixed, instance.sites << 3);
  for (let customer = 0; customer < instance.customers; customer++) {
    if (instance.wantsTouch(customer)) instance.touchAhead(0, customer, instance.customers, dual.scratch);
    const costs = instance.costsOf(customer);
    const order = instance.sitesOf(customer);
    const multiplier = get<f64>(dual.multipliers, customer);
    let rank = 0;
    // No price exceeds the fallback that ends the list.
    for (; get<f64>(costs, rank) < multiplier; rank++)
      add(reducedCosts, get<i32>(order, rank), get<f64>(costs, rank) - multiplier);
    work += 12 + 2 * rank;
  }
  dual.listWork = work;
  dual.work += work;
}

/** Moves the sites to choose to the front of `freeSites`: all that pay, as far as the limits allow. */
export function chooseSites(dual: Dual): void {
  const freeSites = dual.freeSites;
  const freeCount = dual.freeCount;
  const reducedCosts = dual.reducedCosts;
  const chosen = dual.chosen;
  const others = dual.scratch;
  let paying = 0;
  for (let index = 0; index < freeCount; index++) {
    const site = get<i32>(freeSites, index);
    const pays = i32(get<f64>(reducedCosts, site) < 0);
    // Writing to both lists is quicker than a branch that cannot be foreseen.
    put<i32>(freeSites, paying, site);
    put<i32>(others, index - paying, site);
    put<u8>(chosen, site, <u8>pays);
    paying += pays;
  }
  for (let index = paying; index < freeCount; index++)
    put<i32>(freeSites, index, get<i32>(others, index - paying));
  const instance = dual.instance;
  const count = max(instance.minOpen - dual.openCount, min(instance.maxOpen - dual.openCount, paying));
  if (count !== paying) {
    const rivals = count < paying ? paying : freeCount;
    for (let index = 0; index < rivals; index++) {
      put<f64>(dual.sortKeys, index, get<f64>(dual.reducedCosts, get<i32>(freeSites, index)));
    }
    sortCosts(dual.sortKeys, freeSites, rivals, dual.scratch);
    for (let index = 0; index < rivals; index++)
      put<u8>(chosen, get<i32>(freeSites, index), u8(index < count));
    dual.work += 10 * rivals;
  }
  dual.chosenCount = count;
}

/** Prices the sites, and settles L. */
export function relax(dual: Dual): void {
  if (dual.usesRows) priceByRows(dual);
  else priceByLists(dual);
  settle(dual);
}

/** Chooses the sites, and sets `value` to L, from the free sites' reduced costs at the current prices. */
export function settle(dual: Dual): void {
  const instance = dual.instance;
  chooseSites(dual);
  let sum = f64x2.splat(0);
  let size = sum;
  for (let customer = 0, end = instance.stride; customer < end; customer += 2) {
    const multiplier = getLanes<f64>(dual.multipliers, customer);
    sum = f64x2.add(sum, multiplier);
    size = f64x2.add(size, f64x2.abs(multiplier));
  }
  let value = sumLanes(sum) + dual.openFixedCost;
  let magnitude = sumLanes(size) + abs(dual.openFixedCost);
  for (let index = 0; index < dual.chosenCount; index++) {
    const site = get<i32>(dual.freeSites, index);
    const reducedCost = get<f64>(dual.reducedCosts, site);
    value += reducedCost;
    magnitude += abs(reducedCost) + abs(get<f64>(instance.fixed, site));
  }
  dual.value = value;
  dual.error = magnitude * f64.EPSILON * (instance.customers + instance.sites + 4);
  dual.work += 2 * (instance.stride + dual.freeCount);
}

/** For each customer: 1, less the number of chosen sites that serve it at the current prices. */
export function findGradient(dual: Dual): void {
  const instance = dual.instance;
  const multipliers = dual.multipliers;
  const gradient = dual.gradient;
  if (!dual.usesRows) {
    for (let customer = 0; customer < instance.customers; customer++) {
      if (instance.wantsTouch(customer)) instance.touchAhead(0, customer, instance.customers, dual.scratch);
      const costs = instance.costsOf(customer);
      const order = instance.sitesOf(customer);
      const multiplier = get<f64>(multipliers, customer);
      let unserved = 1;
      for (let rank = 0; get<f64>(costs, rank) < multiplier; rank++) {
        unserved -= get<u8>(dual.chosen, get<i32>(order, rank));
      }
      put<f64>(gradient, customer, unserved);
    }
    return;
  }
  const one = f64x2.splat(1);
  const freeSites = dual.freeSites;
  const count = dual.chosenCount;
  const rows = instance.rows;
  const stride = instance.stride;
  for (let customer = 0; customer < stride; customer += 4) {
    const first = getLanes<f64>(multipliers, customer);
    const second = getLanes<f64>(multipliers, customer + 2);
    let a = one;
    let b = one;
    for (let index = 0; index < count; index++) {
      const row = at<f64>(rows, get<i32>(freeSites, index) * stride + customer);
      a = f64x2.sub(a, v128.and(one, f64x2.lt(v128.load(row), first)));
      b = f64x2.sub(b, v128.and(one, f64x2.lt(v128.load(row, 16), second)));
    }
    putLanes<f64>(gradient, customer, a);
    putLanes<f64>(gradient, customer + 2, b);
  }
}
