import { greater, lesser, sumLanes } from "../../inline/lanes";
import { copyRow, get, getLanes, getNarrow, put, putLanes } from "../../inline/memory";
import { Walk } from "../formulations/dense/walk";
import { Dual, findGradient, relax } from "./dual";

/**
 * First prices, from a good plan: each open site's fixed cost is shared among its customers by what
 * they would lose without it. Customers who pay more move in larger steps.
 */
export function multipliersFromPlan(dual: Dual, walk: Walk): void {
  const instance = dual.instance;
  // At a limit on open sites, each also pays a rent: what one site more would save, or one fewer lose.
  let leastLoss = Infinity;
  let greatestGain: f64 = 0;
  for (let site = 0; site < instance.sites; site++) {
    const delta = get<f64>(walk.deltas, site);
    if (get<u8>(walk.open, site)) leastLoss = lesser(leastLoss, greater(0, delta));
    else greatestGain = greater(greatestGain, -delta);
  }
  const countMultiplier = walk.openCount === instance.maxOpen ? lesser(leastLoss, greatestGain) : 0;
  let total: f64 = 0;
  for (let customer = 0; customer < instance.customers; customer++) {
    const costs = instance.costsOf(customer);
    const site = get<i32>(walk.nearest, customer);
    const paid = get<f64>(costs, get<i32>(walk.firstRanks, customer));
    const second = get<f64>(costs, getNarrow(walk.secondRanks, customer, instance.rankShift));
    let multiplier = paid;
    if (site < instance.sites) {
      const fixed = get<f64>(instance.fixed, site);
      const loss = get<f64>(walk.deltas, site) + fixed;
      if (loss > 0) multiplier += (second - paid) * greater(0, lesser(1, (fixed + countMultiplier) / loss));
    }
    put<f64>(dual.multipliers, customer, multiplier);
    put<f64>(dual.scales, customer, multiplier - get<f64>(costs, 0));
    total += multiplier - get<f64>(costs, 0);
  }
  const mean = total / instance.customers;
  for (let customer = 0; customer < instance.customers; customer++) {
    put<f64>(dual.scales, customer, mean > 0 ? 0.3 + get<f64>(dual.scales, customer) / mean : 1);
  }
}

function recordFractions(dual: Dual): void {
  const weight = greater(0.04, 1.0 / dual.rounds);
  const fractions = dual.fractions;
  const chosen = dual.chosen;
  const freeSites = dual.freeSites;
  for (let index = 0, end = dual.freeCount; index < end; index++) {
    const site = get<i32>(freeSites, index);
    const fraction = get<f64>(fractions, site);
    put<f64>(fractions, site, fraction + weight * (<f64>get<u8>(chosen, site) - fraction));
  }
}

/** Moves the prices along the deflected subgradient. Returns false where that is zero. */
export function moveMultipliers(dual: Dual, target: f64, deflection: f64): bool {
  const stride = dual.instance.stride;
  const multipliers = dual.multipliers;
  const ceilings = dual.ceilings;
  const direction = dual.direction;
  const scales = dual.scales;
  const gradient = dual.gradient;
  const zero = f64x2.splat(0);
  let squares = zero;
  for (let customer = 0; customer < stride; customer += 2) {
    const kept = f64x2.mul(getLanes<f64>(direction, customer), f64x2.splat(deflection));
    let way = f64x2.add(getLanes<f64>(gradient, customer), kept);
    const atCeiling = f64x2.ge(getLanes<f64>(multipliers, customer), getLanes<f64>(ceilings, customer));
    // Drop what pushes against a ceiling, and what has faded enough to turn subnormal.
    way = v128.andnot(way, v128.and(atCeiling, f64x2.gt(way, zero)));
    way = v128.and(way, f64x2.gt(f64x2.abs(way), f64x2.splat(1e-9)));
    putLanes<f64>(direction, customer, way);
    squares = f64x2.add(squares, f64x2.mul(f64x2.mul(way, way), getLanes<f64>(scales, customer)));
  }
  const norm = sumLanes(squares);
  if (norm === 0) return false;
  const length = f64x2.splat((dual.step * (target - dual.value)) / greater(norm, 0.25));
  for (let customer = 0; customer < stride; customer += 2) {
    const way = f64x2.mul(getLanes<f64>(direction, customer), getLanes<f64>(scales, customer));
    const multiplier = f64x2.add(getLanes<f64>(multipliers, customer), f64x2.mul(way, length));
    putLanes<f64>(multipliers, customer, f64x2.pmin(multiplier, getLanes<f64>(ceilings, customer)));
  }
  return true;
}

/** Takes in the bound of a round, and halves the step after `patience` rounds without gain. Returns true if it is the best. */
export function judgeRound(dual: Dual, bound: f64, target: f64, patience: i32): bool {
  dual.rounds++;
  recordFractions(dual);
  const isBest = bound > dual.bound;
  if (!(bound - dual.bound <= 1e-4 * (target - bound))) dual.failures = 0;
  else if (++dual.failures >= patience) {
    dual.failures = 0;
    dual.step /= 2;
  }
  if (isBest) dual.bound = bound;
  return isBest;
}

/** Judges the settled value, and keeps the best prices. */
export function noteRound(dual: Dual, target: f64, patience: i32): void {
  if (judgeRound(dual, dual.value - dual.error, target, patience))
    copyRow(dual.bestMultipliers, dual.multipliers, dual.instance.stride << 3);
}

/**
 * Climbs towards `target`, halving the step after `patience` rounds without gain. Returns true once
 * the bound reaches `cutoff`, the step falls below `leastStep` or `maxRounds` are made, and false
 * when it pauses at `workLimit`.
 */
export function ascend(
  dual: Dual,
  target: f64,
  cutoff: f64,
  deflection: f64,
  patience: i32,
  leastStep: f64,
  maxRounds: i32,
  workLimit: f64,
): bool {
  while (dual.rounds < maxRounds && dual.step >= leastStep) {
    if (dual.work >= workLimit) return false;
    relax(dual);
    noteRound(dual, target, patience);
    if (dual.bound >= cutoff) break;
    findGradient(dual);
    if (dual.value >= target || !moveMultipliers(dual, target, deflection)) dual.step = 0;
  }
  return true;
}
