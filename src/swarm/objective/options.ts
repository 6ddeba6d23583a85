import { ANYTHING, BOOLEAN, type Check, FUNCTION, LIST, oneOf, wholeNumber } from "../../problem/checks.js";
import type { Effort, RunSummary } from "../../problem/plan.js";
import type { AnyVariable, Point } from "../../problem/space.js";
import { RUN_CHECKS, type RunOptions } from "../run.js";

export interface OptimizeProgress<Variables extends readonly AnyVariable[]> extends Effort {
  best: Point<Variables>;
  value: number;
  feasible: boolean;
  /** The sum of the constraints' positive values at `best`. */
  violation: number;
  /** In a report of a run with a budget: how much of that is spent, from 0 to 1. */
  shareDone?: number;
}

export interface OptimizeResult<Variables extends readonly AnyVariable[]>
  extends OptimizeProgress<Variables>,
    RunSummary {
  /** How often the objective gave NaN or an infinity, which count as worst. */
  invalidEvaluations: number;
  /** How many of the evaluations the cache answered. */
  cacheHits: number;
  history?: (Effort & { value: number })[];
}

export interface OptimizerOptions<Variables extends readonly AnyVariable[]> extends RunOptions {
  variables: Variables;
  /** Each is met when it returns 0 or less. */
  constraints?: readonly ((x: Point<Variables>) => number)[];
  direction?: "minimize" | "maximize";
  /** One point to begin from. */
  start?: Readonly<Point<NoInfer<Variables>>>;
  /** Several points to begin from. */
  starts?: readonly Readonly<Point<NoInfer<Variables>>>[];
  /** Score each point only once, remembering at least the last this many (`true` means 100,000). */
  cache?: boolean | number;
  /** Whether a point may score otherwise each time. Unless this is given, the default algorithm scores a few twice to see. */
  noisy?: boolean;
  /** Called after each iteration. */
  onProgress?(progress: OptimizeProgress<Variables>): void;
}

export interface OptimizeOptions<Variables extends readonly AnyVariable[]>
  extends OptimizerOptions<Variables> {
  /** Promises from one batch are awaited together. */
  objective?(x: Point<Variables>): number | PromiseLike<number>;
  /** In place of `objective`: one value for each point of a batch. */
  batchObjective?(points: Point<Variables>[]): ArrayLike<number> | PromiseLike<ArrayLike<number>>;
}

/**
 * The variables of a last overload, which no call can take, but which `Parameters<typeof optimize>` reads. Programs
 * pass those on both as `Variable[]` and with permutations among them.
 */
// biome-ignore lint/suspicious/noExplicitAny: nothing else is both
export type ErasedVariables = readonly any[];

export const OPTIMIZER_CHECKS: Record<string, Check> = {
  ...RUN_CHECKS,
  variables: LIST,
  constraints: ["a list of functions", (value) => Array.isArray(value) && value.every(FUNCTION[1])],
  direction: oneOf(["minimize", "maximize"]),
  start: ANYTHING,
  starts: LIST,
  noisy: BOOLEAN,
  cache: [
    "true, false or a whole number",
    (value) => BOOLEAN[1](value) || wholeNumber(1, 2 ** 24 - 1)[1](value),
  ],
};
