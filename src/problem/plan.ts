import { SwarmlocError } from "./errors.js";

export const PLAN_FORMAT_VERSION = 1;

/** The relative gap within which a plan is "optimal". */
export const PROOF_TOLERANCE = 1e-9;

export type StopReason = "optimal" | "iterations" | "evaluations" | "time" | "stall" | "target" | "aborted";

/** Whether a customer's demand may be shared among sites, or each customer has one. */
export type Sourcing = "split" | "single";

/** What a set of open sites costs. */
export interface Evaluation {
  formatVersion: typeof PLAN_FORMAT_VERSION;
  cost: number;
  fixedCost: number;
  serviceCost: number;
  open: string[];
  /** The id of each customer's site, in input order; of a customer that is split, that of its largest part. */
  assignment: string[];
  /** With split demand: every part of the customers that are split. */
  shares?: { customer: string; site: string; share: number }[];
  /** Where the plan keeps to capacities: the options that it was made under. */
  capacities?: Sourcing;
  capacity?: number;
  /** With those: how full each open site is. A capacity of null is no limit. */
  loads?: { site: string; load: number; capacity: number | null }[];
  warnings: string[];
}

/** Where a run stands. */
export interface Effort {
  iterations: number;
  evaluations: number;
  elapsedMs: number;
}

/** How a run went. */
export interface RunSummary extends Effort {
  algorithm: string;
  seed: number;
  stopReason: StopReason;
  bestAtMs: number;
}

export interface Plan extends Evaluation, RunSummary {
  lowerBound: number | null;
  /** (cost − lowerBound) / |cost| */
  gap: number | null;
  /** "optimal" means that the bound proves it, to a relative 1e-9. */
  status: "optimal" | "feasible";
  history?: (Effort & { cost: number })[];
}

export function relativeGap(cost: number, bound: number): number {
  return bound >= cost ? 0 : (cost - bound) / Math.abs(cost || bound);
}

/**
 * The bound to report beside a plan. Rounding may lift it past the cost by a hair, which is wider
 * where negative terms of up to `credit` cancel others. Anything more would be a false proof.
 */
export function settleBound(bound: number, cost: number, credit: number): number {
  if (bound <= cost + PROOF_TOLERANCE * (Math.abs(cost) + 2 * credit)) return Math.min(bound, cost);
  throw new SwarmlocError(
    "runtime",
    `The lower bound ${bound} is above a plan's cost of ${cost}. This is a fault in swarmloc: please report it.`,
  );
}
