// Under capacities, −μ_k × unit_k follows the customers' multipliers in the dual's own rows, so one subgradient step moves both.
import { get, put } from "../../inline/memory";
import { KnapsackBound, relaxCapacitated } from "../formulations/capacitated/bound";
import { endRound } from "../formulations/capacitated/node";
import { enterLimited, Limits, loadPlan, priceLimits } from "./rows";

function readMultipliers(limits: Limits, from: usize): void {
  const first = limits.dual.instance.stride;
  for (let row = 0; row < limits.rowCount; row++)
    put<f64>(limits.multipliers, row, -get<f64>(from, first + row) / get<f64>(limits.units, row));
}

export function enterLimitedCapacitated(limits: Limits): bool {
  const dual = limits.dual;
  readMultipliers(limits, dual.multipliers);
  const isFeasible = enterLimited(limits);
  for (let row = 0; row < limits.rowCount; row++) {
    const place = dual.instance.stride + row;
    if (get<f64>(limits.multipliers, row) === 0) put<f64>(dual.multipliers, place, 0);
    put<f64>(dual.bestMultipliers, place, get<f64>(dual.multipliers, place));
    put<f64>(dual.direction, place, 0);
  }
  return isFeasible;
}

/** As `ascendCapacitated`. It leaves the sites priced at the best multipliers. */
export function ascendLimited(
  limits: Limits,
  bound: KnapsackBound,
  target: f64,
  cutoff: f64,
  workLimit: f64,
): bool {
  const dual = limits.dual;
  while (dual.rounds < dual.maxRounds && dual.step >= dual.leastStep) {
    if (dual.work >= workLimit) return false;
    readMultipliers(limits, dual.multipliers);
    priceLimits(limits);
    relaxCapacitated(bound);
    if (!loadPlan(limits, dual.chosen)) bound.isSolved = 0;
    for (let row = 0; row < limits.rowCount; row++) {
      const slack = get<f64>(limits.mosts, row) - get<f64>(limits.loads, row);
      put<f64>(dual.gradient, dual.instance.stride + row, slack / get<f64>(limits.units, row));
    }
    if (endRound(bound, target, cutoff)) break;
  }
  readMultipliers(limits, dual.bestMultipliers);
  priceLimits(limits);
  return true;
}
