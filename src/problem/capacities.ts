import { type Check, numberFrom, oneOf } from "./checks.js";
import { InputError, optionError } from "./errors.js";
import type { FacilityProblem } from "./facility.js";
import { show } from "./phrases.js";
import type { Sourcing } from "./plan.js";

export interface CapacityOptions {
  /** Keeps to the capacities: "split" may share a customer among sites, and "single" gives each one site. */
  capacities?: Sourcing;
  /** With `capacities`: the capacity of every site that has none. */
  capacity?: number;
}

export const CAPACITY_CHECKS: Record<string, Check> = {
  capacities: oneOf(["split", "single"]),
  capacity: numberFrom(0),
};

/** The capacities that a plan keeps to. */
export interface Capacities {
  sourcing: Sourcing;
  /** What was given to the sites that have none. */
  capacity: number | undefined;
  /** Infinity where there is no limit. */
  rooms: Float64Array;
  demands: Float64Array;
}

/** Fractions do not add up exactly, so a load may pass its room by this share. */
const LOAD_TOLERANCE = 1e-9;

export function isOverfull(load: number, room: number): boolean {
  return load > room * (1 + LOAD_TOLERANCE);
}

/** An amount for a message, without the last digits of a sum. */
export function amountText(amount: number): string {
  return String(Number(amount.toPrecision(12)));
}

/** A file may have anything in a column that is ignored, so these are checked only once they count. */
export function checkAmounts(amounts: Float64Array, ids: readonly string[], noun: string): void {
  const wrong = amounts.findIndex((amount) => !(amount >= 0));
  if (wrong >= 0)
    throw new InputError(
      `The ${noun} of ${show(ids[wrong])} is ${amounts[wrong]}, and it cannot be negative.`,
    );
}

/** Undefined where capacities are ignored. */
export function capacitiesOf(problem: FacilityProblem, options: CapacityOptions): Capacities | undefined {
  const { capacities: sourcing, capacity } = options;
  if (sourcing === undefined) {
    if (capacity === undefined) return undefined;
    throw optionError('`capacity` needs `capacities`, which is "split" or "single".');
  }
  const { demands, capacities, fixedCosts } = problem;
  if (!demands)
    throw optionError("`capacities` needs a demand for each customer, and this problem has none.");
  if (!capacities && capacity === undefined) {
    throw optionError(
      "`capacities` needs capacities, and this problem has none. `capacity` gives one to every site.",
    );
  }
  const rooms = fixedCosts.map((_, site) => {
    const own = capacities?.[site] ?? Infinity;
    return own === Infinity ? (capacity ?? own) : own;
  });
  checkAmounts(rooms, problem.siteIds, "capacity");
  checkAmounts(demands, problem.customerIds, "demand");
  return { sourcing, capacity, rooms, demands };
}
