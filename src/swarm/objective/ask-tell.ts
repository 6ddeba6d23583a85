import { checkOptions } from "../../problem/checks.js";
import type { AnyVariable, Point } from "../../problem/space.js";
import {
  type ErasedVariables,
  OPTIMIZER_CHECKS,
  type OptimizeResult,
  type OptimizerOptions,
} from "./options.js";
import { Stepper } from "./stepper.js";

/** A run that its caller steps: `ask` for points, `tell` their values, until `done`. */
export interface Optimizer<Variables extends readonly AnyVariable[]> {
  readonly done: boolean;
  /** The points to score next, the same until they are told; none once done. */
  ask(): Point<Variables>[];
  /** One value for each point asked, in order. */
  tell(values: ArrayLike<number>): void;
  /** The best so far. Until the run is done, its `stopReason` is "aborted". */
  result(): OptimizeResult<Variables>;
}

/** Starts a run to be stepped with ask and tell. It needs no closing. */
export function createOptimizer<const Variables extends readonly AnyVariable[]>(
  options: OptimizerOptions<Variables>,
): Optimizer<Variables>;
export function createOptimizer(
  this: never,
  options: OptimizerOptions<ErasedVariables>,
): Optimizer<ErasedVariables>;
export function createOptimizer<Variables extends readonly AnyVariable[]>(
  options: OptimizerOptions<Variables>,
): Optimizer<Variables> {
  checkOptions(options, OPTIMIZER_CHECKS, ["variables"]);
  const stepper = new Stepper(options);
  const skipAnswered = () => {
    while (stepper.hasNothingToAsk) stepper.tell([]);
  };
  skipAnswered();
  return {
    get done() {
      return stepper.done;
    },
    ask: () => stepper.ask(),
    tell(values) {
      stepper.tell(values);
      skipAnswered();
    },
    result: () => stepper.result(),
  };
}
