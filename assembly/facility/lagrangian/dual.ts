// Cornuéjols, Fisher and Nemhauser (1977), Management Science 23(8); Beasley (1993), EJOR 65(3).
import { sumLanes } from "../../inline/lanes";
import { get, getLanes, put } from "../../inline/memory";
import { Instance } from "./instance";
import { sortCosts } from "./sort";

// A site's state in a node of the search tree.
export const CLOSED: u8 = 0;
export const OPEN: u8 = 1;
export const FREE: u8 = 2;

/**
 * The Lagrangian relaxation of the assignment constraints Σ_i x_ij = 1, at one node. For any multipliers λ,
 *   L(λ) = Σ_j λ_j + min over y of Σ_i r_i y_i,  r_i = f_i − Σ_j max(0, λ_j − c_ij),
 * is a lower bound. The sites with y_i = 1 there are "chosen", and customer j "pays" site i max(0, λ_j − c_ij).
 */
@unmanaged
export class Dual {
  /** The best L so far, less its rounding error. */
  bound: f64;
  /** L at the current multipliers, and the most that rounding can have added to it. */
  value: f64;
  error: f64;
  /** The least bound of any part of the node that fixing has cut off. */
  discarded: f64;
  /** The subgradient method's θ and γ. A pass ends under `leastStep`, or after `maxRounds`. See `moveMultipliers`. */
  step: f64;
  deflection: f64;
  leastStep: f64;
  openFixedCost: f64;
  /** A term of L from further constraints that are dualised, whose multipliers are then in the costs `fixed` too. */
  constant: f64;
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
  /** How many multipliers of further constraints follow the customers', padded. */
  moreMultipliers: i32;
  fixed: usize;
  states: usize;
  freeSites: usize;
  reducedCosts: usize;
  chosen: usize;
  /** Each site's fractional value y_i: an estimate of the linear relaxation's answer. */
  fractions: usize;
  multipliers: usize;
  bestMultipliers: usize;
  /** An upper limit on each λ_j: the customer's fallback, or its cost at a site that is open in this node. */
  ceilings: usize;
  /** How far each λ_j moves for a unit of step. */
  scales: usize;
  gradient: usize;
  direction: usize;
  sortKeys: usize;
  scratch: usize;
}

/** Moves the chosen sites to the front of `freeSites`: all with r_i < 0, as far as the limits on Σ y_i allow. */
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

/** value = Σ_j λ_j + Σ_{i open} f_i + Σ_{i chosen} r_i, and error = ε (n + m + 4) × the sizes of those terms. */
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
  let value = sumLanes(sum) + dual.openFixedCost + dual.constant;
  let magnitude = sumLanes(size) + abs(dual.openFixedCost) + abs(dual.constant);
  for (let index = 0; index < dual.chosenCount; index++) {
    const site = get<i32>(dual.freeSites, index);
    const reducedCost = get<f64>(dual.reducedCosts, site);
    value += reducedCost;
    magnitude += abs(reducedCost) + abs(get<f64>(dual.fixed, site));
  }
  dual.value = value;
  dual.error = magnitude * f64.EPSILON * (instance.customers + instance.sites + 4);
  dual.work += 2 * (instance.stride + dual.freeCount);
}
