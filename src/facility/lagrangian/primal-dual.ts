import type { Pausing } from "../../swarm/pacer.js";
import type { Arena } from "../../wasm/arena.js";
import { PRIMAL_DUAL } from "../../wasm/kernels.generated.js";
import type { Pointer } from "../../wasm/pointer.js";
import { WORK_SLICE } from "../engine/pausing.js";
import type { Dual, DualWorkspace } from "./dual.js";
import type { Lists } from "./instance.js";

/** Many sites that are new to the lists would overshoot together, so a pass begins with all of them counted. */
const LEAST_CAUTION = 0.05;
const ROUNDS_BETWEEN_BOUNDS = 8;

/** The multipliers λ_j and the fractional values y_i. */
export interface PrimalDualStart {
  multipliers: Float64Array;
  fractions: Float64Array;
}

export function planPrimalDual(arena: Arena, dual: Dual, lists: Lists) {
  const sites = dual.states.length;
  return arena.struct(PRIMAL_DUAL, {
    dual,
    lists,
    sites: arena.block(Int32Array, sites),
    lastPaid: arena.block(Float64Array, sites),
    ...arena.blocks(Float64Array, 2 * sites, "contributions", "moves"),
  });
}

export const readStart = ({ multipliers, fractions }: Dual): PrimalDualStart => ({
  multipliers: multipliers.read(),
  fractions: fractions.read(),
});

/**
 * Goes on with an ascent that has been started. Returns true if it was stopped. A `cutoff` may end it early, and is
 * only for lists that have every free site. A workspace may `project` each step onto further constraints.
 */
export function* stepPrimalDual(
  workspace: DualWorkspace & { ascent: { pointer: Pointer }; project?(): void },
  { step, rounds }: { step: number; rounds: number },
  cutoff?: number,
): Pausing<boolean> {
  const { dual, kernels, ascent } = workspace;
  for (let round = 1, pauseAt = dual.work + WORK_SLICE; round <= rounds; round++) {
    kernels.stepPrimalDual(ascent.pointer, step, Math.max(LEAST_CAUTION, 1 / round));
    workspace.project?.();
    if (cutoff !== undefined && round % ROUNDS_BETWEEN_BOUNDS === 0 && workspace.settledBound() >= cutoff)
      break;
    if (dual.work < pauseAt) continue;
    if (yield) return true;
    pauseAt = dual.work + WORK_SLICE;
  }
  return false;
}
