import { SwarmlocError } from "./errors.js";

export const PLAN_FORMAT_VERSION = 1;

/** The relative gap within which a plan is "optimal". */
export const PROOF_TOLERANCE = 1e-9;

export type StopReason = "optimal" | "iterations" | "evaluations" | "time" | "stall" | "target" | "aborted";

/** Whether a customer's demand may be shared among sites, or each customer has one. */
export type Sourcing = "split" | "single";

/** What a set of open sites costs. `Site` takes in null where a customer may go unserved. */
export interface Evaluation<Site extends string | null = string> {
  formatVersion: typeof PLAN_FORMAT_VERSION;
  cost: number;
  fixedCost: number;
  serviceCost: number;
  /** Where sites have a handling cost: what it comes to, which is part of `cost` and not of `serviceCost`. */
  handlingCost?: number;
  open: string[];
  /** Where sites have sizes: what each id in `open` stands for. */
  sizes?: { id: string; site: string; size: string }[];
  /** Under limits on sites: how much of each the plan uses. */
  limits?: LimitUse[];
  /** The id of each customer's site, in input order; of a customer that is split, that of its largest part. */
  assignment: Site[];
  /** With split demand: every part of the customers that are split. */
  shares?: { customer: string; site: Site; share: number }[];
  /** Where customers may go unserved: those who have no site at all. */
  unserved?: string[];
  /** The option of that name, and what it comes to for all that goes unserved, which is part of `cost`. */
  unservedCost?: number;
  penaltyCost?: number;
  /** Where the plan keeps to capacities: the options that it was made under. */
  capacities?: Sourcing;
  capacity?: number;
  /** With those: how full each open site is. A capacity of null is no limit. */
  loads?: { site: string; load: number; capacity: number | null }[];
  /** The unit of distances, where it is known. */
  unit?: string;
  /** Under a goal other than cost. A plan's `gap` and `status` then speak of it, and its `lowerBound` is null. */
  goal?: GoalResult;
  /** The option of that name. */
  within?: number;
  /** The option of that name: the part of all demand that the sites reach, at the least. */
  share?: number;
  /** Set where places have ids of their own, so that an id such as "2" is never taken for a position. */
  namedBy?: "id";
  warnings: string[];
}

/** An end that a limit lacks is null. Of "spacing", `used` is the least distance between two open sites, or null. */
export interface LimitUse {
  name: string;
  used: number | null;
  min: number | null;
  max: number | null;
}

/** One of the best sets of open sites. */
export interface Alternative {
  open: string[];
  cost: number;
  /** Its value, under a goal other than cost. */
  goal?: number;
  /** How it differs from the best. */
  opens: string[];
  closes: string[];
  /** Whether its place is proven: no set but those before it is better. */
  proven: boolean;
}

/** Where a search for something other than the least cost stands. */
export interface GoalResult {
  name: "coverage" | "sites" | "farthest";
  /** The demand that is covered, the number of sites, or the greatest distance. */
  value: number;
  /** No plan covers more, or has fewer sites or a shorter greatest distance. */
  bound: number;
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

/** What the search of `hybrid` did. Under a goal other than cost, that is several searches. */
export interface SearchStatistics {
  /** That of the first search: "dense", "sparse", "capacitated", "covering", or under limits on sites "limited" or "limitedCapacitated". Later releases may add others. */
  formulation: string;
  /** The nodes of branch and bound that were pruned or branched on. */
  nodes: number;
  /** The bound before any branch. It is null where `lowerBound` is. */
  rootBound: number | null;
}

export interface Plan<Site extends string | null = string> extends Evaluation<Site>, RunSummary {
  lowerBound: number | null;
  /** (cost − lowerBound) / |cost| */
  gap: number | null;
  /** "optimal" means that the bound proves it, to a relative 1e-9. */
  status: "optimal" | "feasible";
  statistics?: SearchStatistics;
  /** Under the option of that name, the best first. */
  alternatives?: Alternative[];
  /** Under any algorithm but `hybrid`: the evaluations that were computed. The rest were looked up, or ruled out by a bound. */
  computedEvaluations?: number;
  history?: (Effort & { cost: number; goal?: number })[];
}

export type AnyEvaluation = Evaluation<string | null>;
export type AnyPlan = Plan<string | null>;

/** A number of sites for which a sweep has no plan: there is none, or none was found. */
export interface NoPlan {
  status: "infeasible" | "unsolved";
  cost: null;
  open: [];
  reason: string;
}

/** The best plan for each number of sites, in order. */
export interface Sweep {
  formatVersion: typeof PLAN_FORMAT_VERSION;
  plans: ((AnyPlan | NoPlan) & { count: number })[];
}

export function relativeGap(cost: number, bound: number): number {
  return bound >= cost ? 0 : (cost - bound) / Math.abs(cost || bound);
}

/**
 * The bound to report beside a plan. Rounding may lift it past the cost by a hair, which is wider
 * where negative terms of up to `cancellation` cancel others. Anything more would be a false proof.
 */
export function settleBound(bound: number, cost: number, cancellation: number): number {
  if (bound <= cost + PROOF_TOLERANCE * (Math.abs(cost) + 2 * cancellation)) return Math.min(bound, cost);
  throw new SwarmlocError(
    "runtime",
    `The lower bound ${bound} is above a plan's cost of ${cost}. This is a fault in swarmloc: please report it.`,
  );
}

/** What opens and what closes on the way from one set of sites to another. */
export function changesBetween(
  before: readonly string[],
  after: readonly string[],
): { opens: string[]; closes: string[] } {
  const [was, is] = [new Set(before), new Set(after)];
  return { opens: after.filter((id) => !was.has(id)), closes: before.filter((id) => !is.has(id)) };
}
