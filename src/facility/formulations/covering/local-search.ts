import type { Costed } from "../../engine/incumbent.js";
import { WORK_SLICE } from "../../engine/pausing.js";
import { inSlices, type Pausing } from "../../engine/tasks.js";
import { ANNEALING } from "./parameters.js";
import type { CoveringWorkspace } from "./workspace.js";

/** Searches a cover from a plan, with so many sites open. */
export interface CoverSearchTask {
  kind: "searchCover";
  plan: Uint8Array;
  count: number;
  seed: number;
  work: number;
  evaluations: number;
  /** For maximal covering: the sites to try, and the temperature to cool from, as a share of what a site covers. */
  annealing?: { sites: Int32Array; temperature: number };
  /** For set covering: the weights that the last search left. */
  rowWeighting?: { weights: Float64Array | undefined };
}

export interface CoverSearched {
  best: Costed;
  /** Where the search ended. */
  plan: Uint8Array;
  weights: Float64Array | undefined;
  evaluations: number;
  work: number;
}

export function* searchCover(workspace: CoveringWorkspace, task: CoverSearchTask): Pausing<CoverSearched> {
  const { walk, kernels, trials, instance, random } = workspace;
  const { annealing, rowWeighting } = task;
  const maxTries = Math.min(task.evaluations - 1, 2 ** 30);
  let isStopped: boolean | undefined;
  const goesOn = () => !isStopped && walk.work < task.work && walk.tries < maxTries;
  const resize = (count: number) =>
    inSlices(walk, (limit) => kernels.resizeCover(walk.pointer, count, limit));

  /** T = T₀ (1 − t)^1.5 as its work t goes from 0 to 1. Returns the best plan that it saw. */
  function* anneal(sites: Int32Array, share: number): Pausing<Uint8Array> {
    const covered = walk.weights.row(0).reduce((sum, weight) => sum + weight) - walk.lost;
    const first = (share * covered) / Math.max(1, walk.openCount);
    const slice = Math.min(WORK_SLICE, task.work / ANNEALING.stages);
    trials.write(sites);
    walk.bestOpen.write(walk.open.row(0));
    walk.leastLost = walk.lost;
    while (goesOn() && walk.missedCount > 0) {
      const left = 1 - walk.work / task.work;
      const temperature = first * left * Math.sqrt(Math.max(0, left));
      kernels.annealCover(
        walk.pointer,
        trials.pointer,
        sites.length,
        temperature,
        maxTries,
        walk.work + slice,
      );
      isStopped = yield;
    }
    return walk.bestOpen.read();
  }

  /** Drops a site each time that all are covered. Returns the smallest cover that it found, if any. */
  function* weightRows(): Pausing<Uint8Array | undefined> {
    for (let cover: Uint8Array | undefined; ; ) {
      if (walk.missedCount === 0) {
        cover = walk.open.read();
        if (walk.openCount <= 1 || isStopped) return cover;
        isStopped = yield* resize(walk.openCount - 1);
      } else if (goesOn()) {
        kernels.searchWeightedRows(walk.pointer, maxTries, Math.min(task.work, walk.work + WORK_SLICE));
        isStopped = yield;
      } else return cover;
    }
  }

  Object.assign(walk, { work: 0, moves: 0, tries: 0 });
  random.seed(task.seed);
  walk.weights.write(rowWeighting?.weights ?? instance.fallbacks.row(0));
  workspace.evaluate(task.plan);
  isStopped = yield* resize(task.count);
  const best = yield* annealing ? anneal(annealing.sites, annealing.temperature) : weightRows();
  const plan = walk.open.read();
  return {
    best: { plan: best ?? plan, cost: workspace.evaluate(best ?? plan) },
    plan,
    weights: rowWeighting && walk.weights.read(),
    evaluations: 1 + walk.tries,
    work: walk.work,
  };
}
