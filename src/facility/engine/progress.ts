import { relativeGap, settleBound } from "../../problem/plan.js";
import type { Run } from "../../swarm/run.js";
import type { Choice } from "../model/model.js";
import type { SolveOptions } from "../model/options.js";
import type { LoadedModel } from "./loaded-model.js";

/** What a search has so far. */
export interface Standing {
  loaded: LoadedModel;
  choice(): Choice;
  /** Each has a byte for each free site. */
  particles(): ArrayLike<number>[];
  bound(): number | undefined;
  proofShare?(): number | undefined;
}

/** Is called at the end of each iteration. */
export type Watcher = (standing: Standing) => void;

function snapshot(standing: Standing) {
  const { problem, free, forced } = standing.loaded.model;
  const particles = standing.particles().map((plan) => {
    const bits = new Uint8Array(problem.siteIds.length);
    for (const site of forced) bits[site] = 1;
    for (let index = 0; index < free.length; index++) bits[free[index]] = plan[index];
    return bits;
  });
  return { open: standing.choice().open.map((site) => problem.siteIds[site]), particles };
}

/** Passes each standing on to the caller's `onProgress`. */
export function progressWatcher(run: Run, { onProgress, snapshots }: SolveOptions): Watcher {
  return (standing) => {
    if (!onProgress) return;
    const cost = run.best;
    const bound = standing.bound();
    const proofShare = standing.proofShare?.();
    onProgress({
      ...run.effort(),
      cost,
      lowerBound: bound === undefined ? null : settleBound(bound, cost, standing.loaded.credit),
      gap: bound === undefined || cost === Infinity ? null : relativeGap(cost, bound),
      ...(proofShare !== undefined && { proofShare }),
      ...(snapshots && snapshot(standing)),
    });
  };
}
