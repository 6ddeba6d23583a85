import { type Pausing, WORK_SLICE } from "../../engine/pausing.js";
import type { DenseWorkspace } from "./workspace.js";

export interface ImproveTask {
  kind: "improve";
  plan: Uint8Array;
  seed: number;
  tenure: number;
  /** Flips in a row without a better plan, after which the search ends. */
  patience: number;
  /** The most plans to visit, the first included. */
  evaluations: number;
  /** Search for a plan that serves everyone with this many sites, giving more weight to whoever stays unserved. */
  coverWith?: number;
  /** In a region, a fallback up to this is a site outside it, and leaves nobody unserved. */
  unservedAbove?: number;
}

/** A cover gets much cheaper only by losing a site, which flips under the true costs seldom find. */
export const COVER = { dropRate: 0.6, tenure: 4, patienceFactor: 3 };

export function aimedAtCover(task: ImproveTask, coverWith: number): ImproveTask {
  return { ...task, coverWith, tenure: COVER.tenure, patience: COVER.patienceFactor * task.patience };
}

export interface Improved {
  plan: Uint8Array;
  cost: number;
  /** Whether many customers have only one site that is worth serving them from open. */
  isCovering: boolean;
  evaluations: number;
  work: number;
}

/** Tabu search over flips, then descent over swaps from the best plan that it saw. */
export function* improve(workspace: DenseWorkspace, task: ImproveTask): Pausing<Improved> {
  const { walk, kernels } = workspace;
  const { state } = walk;
  const maxMoves = Math.min(task.evaluations - 1, 2 ** 30);
  const nextPause = () => state.get("work") + WORK_SLICE;
  for (const counter of ["work", "moves", "bestMove", "swapCursor", "swapMisses"] as const)
    state.set(counter, 0);
  const { minOpen, maxOpen } = workspace.instance.shape;
  const { coverWith, tenure, patience } = task;
  state.set("fewest", coverWith ?? minOpen);
  state.set("most", coverWith ?? maxOpen);
  state.set("unservedAbove", task.unservedAbove ?? -Infinity);
  state.set("bestCost", Infinity);
  walk.random.seed(task.seed);
  walk.open.write(task.plan);
  kernels.startWalk(walk.pointer);
  kernels.keepIfBest(walk.pointer);

  let isStopped: boolean | undefined;
  while (
    !isStopped &&
    !kernels.searchFlips(walk.pointer, coverWith !== undefined, tenure, patience, maxMoves, nextPause())
  ) {
    isStopped = yield;
  }
  if (!isStopped) {
    walk.open.write(walk.bestOpen.row(0));
    kernels.startWalk(walk.pointer);
  }
  while (!isStopped && !kernels.searchSwaps(walk.pointer, maxMoves, nextPause())) isStopped = yield;
  return {
    plan: walk.bestOpen.read(),
    cost: workspace.evaluate(walk.bestOpen),
    isCovering: 2 * kernels.countDependent(walk.pointer) > workspace.instance.shape.customers,
    evaluations: 1 + state.get("moves"),
    work: state.get("work"),
  };
}
