// A limit as rows whose sums are exact, so that the kernels, the searches and `evaluate` agree on every plan.
import type { LimitRow } from "./limit-options.js";

export interface Limit {
  name: string;
  sites: number[];
  weights: number[];
  min: number;
  max: number;
  /** Set where it follows from the problem or another option, and so is no line of a result. */
  isImplied?: true;
}

const sumOf = (values: readonly number[], sign: 1 | -1): number =>
  values.reduce((sum, value) => sum + Math.max(0, sign * value), 0);

/**
 * Whole weights stay as they are. Others are rounded down to multiples of a power of two, 2⁻⁵¹ of their total, and the limit
 * allows for a plain sum's rounding, so 0.1 + 0.2 is within 0.3. Weights that decide the row alone are first cut short, or
 * the others would vanish beside them. Undefined if no plan can pass it.
 */
function exactly({ sites, weights: given, most: limit }: LimitRow): LimitRow | undefined {
  const [positive, negative] = [sumOf(given, 1), sumOf(given, -1)];
  if (positive <= limit) return undefined;
  const slack = Number.EPSILON * (given.length + 4) * (Math.abs(limit) + 2 * Math.min(positive, negative));
  if (given.every(Number.isInteger) && positive + negative < 2 ** 52)
    return { sites, weights: given, most: Number.isInteger(limit) ? limit : Math.floor(limit + slack) };
  const smallest = given.reduce((least, weight) => Math.min(least, Math.abs(weight)), Infinity);
  const highest = 2 * (Math.abs(limit) + negative) || smallest;
  const cut = given.map((weight) => Math.min(highest, weight));
  const lowest = -2 * (Math.abs(limit) + sumOf(cut, 1));
  const weights = cut.map((weight) => Math.max(lowest, weight));
  const grid = 2 ** Math.max(-1074, Math.ceil(Math.log2(sumOf(weights, 1) + sumOf(weights, -1))) - 51);
  const onGrid = (value: number) => Math.floor(value / grid) * grid;
  return { sites, weights: weights.map(onGrid), most: onGrid(limit + slack) };
}

/** A row for each end that it has, as it is stated. */
export function sidesOf({ sites, weights, min, max }: Limit): LimitRow[] {
  const below = min > -Infinity && { sites, weights: weights.map((weight) => -weight), most: -min };
  return [max < Infinity && { sites, weights, most: max }, below].filter((row) => !!row);
}

export const rowsOf = (limit: Limit): LimitRow[] => sidesOf(limit).flatMap((row) => exactly(row) ?? []);
