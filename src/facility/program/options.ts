import { CAPACITY_CHECKS, type CapacityOptions } from "../../problem/capacities.js";
import { BOOLEAN, type Check, LIST, numberFrom, oneOf, wholeNumber } from "../../problem/checks.js";
import { UNSERVED_COST } from "../../problem/demands.js";
import type { SiteId } from "../../problem/facility.js";
import { LIMIT_CHECKS, type LimitOptions, type LimitRow } from "../../problem/limit-options.js";
import type { Effort, GoalResult } from "../../problem/plan.js";
import { RUN_CHECKS, type RunOptions } from "../../swarm/run.js";

export const GOALS = ["cost", "coverage", "sites", "farthest"] as const;
export type GoalName = (typeof GOALS)[number];

export interface SolveProgress extends Effort {
  /** The best cost so far; Infinity until some plan is feasible. */
  cost: number;
  lowerBound: number | null;
  gap: number | null;
  /** Where the run has a budget of iterations, evaluations or time: how much of the nearest is spent, from 0 to 1. */
  shareDone?: number;
  /** Under `prove`: a rough estimate of the share of the tree that is done, from 0 to 1. A goal may take several trees. */
  proofShare?: number;
  /** With that, under the goal of cost: the nodes so far, their speed, the threads at them, and a rough estimate of the time left. */
  nodes?: number;
  nodesPerSecond?: number;
  workers?: number;
  secondsLeft?: number;
  /** Under a goal other than cost, once there is a plan. `gap` then speaks of it. */
  goal?: GoalResult;
  /** With `snapshots`: the best plan's open sites, and each particle as one 0 or 1 for each site. */
  open?: string[];
  particles?: Uint8Array[];
}

export interface SolveOptions extends RunOptions, CapacityOptions, LimitOptions {
  /** The least cost, unless it is the most demand `within` reach, the fewest sites, or the least greatest distance. */
  goal?: GoalName;
  /** For the goals "coverage" and "sites": the distance within which a site reaches a customer. */
  within?: number;
  /** For the goal "sites": the part of all demand to reach, above 0 and up to 1. Without it, every customer is reached. */
  share?: number;
  /** A customer may go unserved, at this cost for each unit of its demand. */
  unservedCost?: number;
  /** Branch and bound until proof, or until another rule stops it. */
  prove?: boolean;
  /** With `prove`, under Node: a file that the proof is saved to, and goes on from. */
  checkpoint?: string;
  /** With `prove`, under Node: the URL of a Redis, whose workers do the tree. */
  queue?: string;
  /** Whether to compute a lower bound. Only `hybrid` does unless asked. */
  bound?: boolean;
  threads?: number;
  /** Sites that must be open. */
  open?: readonly SiteId[];
  /** Sites that must be closed. */
  closed?: readonly SiteId[];
  minOpen?: number;
  maxOpen?: number;
  /** No customer is served from farther than this. Where a problem has only costs, they are the distances. */
  maxDistance?: number;
  /** Site and customer pairs that may not be used. */
  forbidden?: readonly (readonly [site: SiteId, customer: string | number])[];
  /** Also lists this many of the best sets of open sites, the best included. */
  alternatives?: number;
  /** @internal What the limits on sites come to. */
  rows?: readonly LimitRow[];
  /** The open sites of a plan to begin from, such as today's network. */
  start?: readonly SiteId[];
  /** Called after each iteration; from a Web Worker, later ones thin out to one a frame. */
  onProgress?(progress: SolveProgress): void;
  /** Adds the swarm's state to each progress report. */
  snapshots?: boolean;
}

const NAME: Check = ["text that is not empty", (it) => typeof it === "string" && it !== ""];

export const SOLVE_CHECKS: Record<string, Check> = {
  ...RUN_CHECKS,
  ...CAPACITY_CHECKS,
  ...LIMIT_CHECKS,
  alternatives: wholeNumber(1, 1000),
  goal: oneOf(GOALS),
  within: ["a distance of at least 0", numberFrom(0, Number.MAX_VALUE)[1]],
  share: ["a part above 0 and up to 1, such as 0.95", (it) => typeof it === "number" && it > 0 && it <= 1],
  unservedCost: UNSERVED_COST,
  prove: BOOLEAN,
  checkpoint: NAME,
  queue: NAME,
  bound: BOOLEAN,
  threads: wholeNumber(1, 256),
  open: LIST,
  closed: LIST,
  minOpen: wholeNumber(0),
  maxOpen: wholeNumber(0),
  maxDistance: numberFrom(0),
  forbidden: [
    "a list of [site, customer] pairs",
    (it) => Array.isArray(it) && it.every((pair) => pair?.length === 2),
  ],
  start: LIST,
  snapshots: BOOLEAN,
};

/** Options under which everyone has a site. Their overload comes first, so that options of type `any` mean it too. */
export interface ServesAll {
  unservedCost?: undefined;
  share?: undefined;
  goal?: Exclude<GoalName, "coverage">;
}

export type ServesSome = { unservedCost: number } | { goal: "coverage" } | { share: number };

export interface SweepOptions
  extends Omit<SolveOptions, "minOpen" | "maxOpen" | "onProgress" | "checkpoint" | "queue"> {
  /** The fewest and the most open sites, those that are forced open included. */
  from: number;
  to: number;
  /** In seconds, for the whole sweep. Every other stop rule is for each number of sites. */
  timeLimit?: number;
  onProgress?(progress: SolveProgress & { count: number }): void;
}
