import type { Costs } from "./costs.js";
import { MatrixCosts } from "./matrix.js";
import { type ListedPairs, PairCosts } from "./pairs.js";
import { PositionCosts, type Positions } from "./positions.js";

export interface Matrix {
  readonly kind: "matrix";
  readonly values: Float64Array;
}

/** Where a problem's distances come from, as plain data that can be sent to a worker. */
export type CostSource = Matrix | ListedPairs | Positions;

/** Putting a million places on the sphere takes a moment, so it is done once. */
const placed = new WeakMap<Positions, PositionCosts>();

export function positionCosts(source: Positions): PositionCosts {
  const costs = placed.get(source) ?? new PositionCosts(source);
  placed.set(source, costs);
  return costs;
}

export function costsFrom(source: CostSource, sites: number): Costs {
  if (source.kind === "matrix") return new MatrixCosts(source.values, sites);
  return source.kind === "pairs" ? new PairCosts(source) : positionCosts(source);
}
