// Polyak (1969), USSR Computational Mathematics 9(3); deflected as in Camerini, Fratta and Maffioli (1975).
import { greater, sumLanes } from "../../inline/lanes";
import { copyRow, get, getLanes, put, putLanes } from "../../inline/memory";
import { Dual } from "./dual";

/** y ← y + w (chosen − y), with w = max(0.04, 1 / rounds): a running mean, as in the volume algorithm. */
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

/**
 * One step towards the target U, with the subgradient g and the scales w. Returns false where the direction is zero.
 *   d ← g + γ d,  λ_j ← min(ceiling_j, λ_j + θ (U − L) w_j d_j / Σ_k w_k d_k²)
 */
export function moveMultipliers(dual: Dual, target: f64): bool {
  const stride = dual.instance.stride + dual.moreMultipliers;
  const multipliers = dual.multipliers;
  const ceilings = dual.ceilings;
  const direction = dual.direction;
  const scales = dual.scales;
  const gradient = dual.gradient;
  const zero = f64x2.splat(0);
  let squares = zero;
  for (let customer = 0; customer < stride; customer += 2) {
    const kept = f64x2.mul(getLanes<f64>(direction, customer), f64x2.splat(dual.deflection));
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

/** Takes in the bound of a round, and halves θ after `patience` rounds without gain. Returns true if it is the best. */
export function judgeRound(dual: Dual, bound: f64, target: f64): bool {
  dual.rounds++;
  recordFractions(dual);
  const isBest = bound > dual.bound;
  if (!(bound - dual.bound <= 1e-4 * (target - bound))) dual.failures = 0;
  else if (++dual.failures >= dual.patience) {
    dual.failures = 0;
    dual.step /= 2;
  }
  if (isBest) dual.bound = bound;
  return isBest;
}

/** Judges the settled value, and keeps the best multipliers. */
export function noteRound(dual: Dual, target: f64): void {
  if (judgeRound(dual, dual.value - dual.error, target))
    copyRow(dual.bestMultipliers, dual.multipliers, (dual.instance.stride + dual.moreMultipliers) << 3);
}
