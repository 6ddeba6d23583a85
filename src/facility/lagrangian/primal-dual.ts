import type { Kernels } from "../../wasm/kernels.generated.js";
import type { Pointer } from "../../wasm/pointer.js";
import { type Pausing, WORK_SLICE } from "../engine/pausing.js";
import type { Dual } from "./dual.js";

/** Many sites that are new to the lists would overshoot together, so a bout begins with all of them counted. */
const LEAST_CAUTION = 0.05;
const BETWEEN_CHECKS = 8;

interface Ascending {
  kernels: Kernels;
  dual: Dual;
  ascent: { pointer: Pointer };
}

/** The bound at the current prices and reduced costs. */
export function settledBound({ kernels, dual: { state, pointer } }: Omit<Ascending, "ascent">): number {
  kernels.settle(pointer);
  return state.get("value") - state.get("error");
}

/**
 * Goes on with an ascent that has been started. Returns true if it was stopped. A `cutoff` may end it early, and is
 * only for lists that have every free site.
 */
export function* stepPrimalDual(
  ascending: Ascending,
  { step, rounds }: { step: number; rounds: number },
  cutoff?: number,
): Pausing<boolean> {
  const { state } = ascending.dual;
  for (let round = 1, pauseAt = state.get("work") + WORK_SLICE; round <= rounds; round++) {
    ascending.kernels.stepPrimalDual(ascending.ascent.pointer, step, Math.max(LEAST_CAUTION, 1 / round));
    if (cutoff !== undefined && round % BETWEEN_CHECKS === 0 && settledBound(ascending) >= cutoff) break;
    if (state.get("work") < pauseAt) continue;
    if (yield) return true;
    pauseAt = state.get("work") + WORK_SLICE;
  }
  return false;
}
