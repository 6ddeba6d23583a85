import { sumLanes } from "../../inline/lanes";
import { get, getLanes, put } from "../../inline/memory";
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
  /** The subgradient method's θ and γ. A pass ends under `leastStep`, or after `maxRounds`. See `moveMultipliers`. */
  step: f64;
  deflection: f64;
  leastStep: f64;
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
  maxRounds: i32;
  /** The rounds since the bound last rose, and after how many θ is halved. */
  failures: i32;
  patience: i32;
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
