import { relativeGap, settleBound } from "../../problem/plan.js";
import type { Run } from "../../swarm/run.js";
import type { LoadedModel } from "../model/loaded-model.js";
import type { SolveOptions } from "../options.js";

/** What a search has so far. Its plans have a byte for each free site. */
interface Standing {
  plan(): ArrayLike<number>;
  particles(): ArrayLike<number>[];
  bound(): number | undefined;
}

function snapshot(loaded: LoadedModel, standing: Standing) {
  const { problem, free, forced } = loaded.model;
  const particles = standing.particles().map((plan) => {
    const bits = new Uint8Array(problem.siteIds.length);
    for (const site of forced) bits[site] = 1;
    for (let index = 0; index < free.length; index++) bits[free[index]] = plan[index];
    return bits;
  });
  return { open: loaded.sitesOf(standing.plan()).map((site) => problem.siteIds[site]), particles };
}

/** Calls the caller's `onProgress` at the end of each iteration. */
export function reportProgress(
  loaded: LoadedModel,
  run: Run,
  options: SolveOptions,
  standing: Standing,
): void {
  if (!options.onProgress) return;
  run.onIteration = () => {
    const cost = run.best;
    const bound = standing.bound();
    options.onProgress?.({
      ...run.effort(),
      cost,
      lowerBound: bound === undefined ? null : settleBound(bound, cost, loaded.credit),
      gap: bound === undefined || cost === Infinity ? null : relativeGap(cost, bound),
      ...(options.snapshots && snapshot(loaded, standing)),
    });
  };
}
