import type { Pacer } from "../../swarm/pacer.js";
import type { Run } from "../../swarm/run.js";
import {
  type ProveComponentTask,
  type ProvedComponent,
  proveComponent,
} from "../decomposition/prove-component.js";
import { type Reduced, type ReduceTask, reduce } from "../decomposition/reduction.js";
import { type Relocated, type RelocateTask, relocate } from "../formulations/capacitated/relocate.js";
import type { CapacitatedWorkspace } from "../formulations/capacitated/workspace.js";
import {
  type CoverSearched,
  type CoverSearchTask,
  searchCover,
} from "../formulations/covering/local-search.js";
import type { CoveringWorkspace } from "../formulations/covering/workspace.js";
import { type Improved, type ImproveTask, improve } from "../formulations/dense/tabu.js";
import type { DenseWorkspace } from "../formulations/dense/workspace.js";
import { descend, type Interchanged, type InterchangeTask } from "../formulations/sparse/interchange.js";
import { type Reworked, type ReworkTask, rework } from "../formulations/sparse/rework.js";
import type { SparseWorkspace } from "../formulations/sparse/workspace.js";
import { type Explored, type ExploreTask, explore } from "./explore.js";
import type { Pausing } from "./pausing.js";
import type { Workspace } from "./workspaces.js";

export interface EvaluateTask {
  kind: "evaluate";
  plans: Uint8Array[];
}

/** A task's result depends on the task and the instance alone, so any thread may do it. */
export type Task =
  | ImproveTask
  | ExploreTask
  | EvaluateTask
  | InterchangeTask
  | ReworkTask
  | RelocateTask
  | CoverSearchTask
  | ReduceTask
  | ProveComponentTask;
export type TaskResult =
  | Improved
  | Explored
  | number[]
  | Interchanged
  | Reworked
  | Relocated
  | CoverSearched
  | Reduced
  | ProvedComponent;

/** Tasks to do. A task that a stop rule kept from starting has no result. */
export interface Round {
  tasks: Task[];
  results: (TaskResult | undefined)[];
}

/** Whoever does the tasks: this thread alone, or with workers. */
export interface WorkerPool {
  complete(round: Round, run: Run): Promise<void>;
  close(): void;
}

function* evaluateEach(workspace: DenseWorkspace, { plans }: EvaluateTask): Pausing<number[]> {
  const costs: number[] = [];
  for (const plan of plans) {
    workspace.plan.write(plan);
    costs.push(workspace.evaluate(workspace.plan));
    yield;
  }
  return costs;
}

export function perform(workspace: Workspace, task: Task): Pausing<TaskResult> {
  switch (task.kind) {
    case "explore":
      return explore(workspace, task);
    case "reduce":
      return reduce(workspace as SparseWorkspace, task);
    case "prove part":
      return proveComponent(workspace as SparseWorkspace, task);
    case "improve":
      return improve(workspace as DenseWorkspace, task);
    case "evaluate":
      return evaluateEach(workspace as DenseWorkspace, task);
    case "interchange":
      return descend(workspace as SparseWorkspace, task);
    case "relocate":
      return relocate(workspace as CapacitatedWorkspace, task);
    case "searchCover":
      return searchCover(workspace as CoveringWorkspace, task);
    case "rework":
      return rework(workspace as SparseWorkspace, task);
  }
}

/** Does a task on this thread, giving the event loop its turns, and cutting it short when the run stops. */
export async function performPaced(
  workspace: Workspace,
  task: Task,
  run: Run,
  pacer: Pacer,
): Promise<TaskResult> {
  const steps = perform(workspace, task);
  for (let next = steps.next(); ; next = steps.next(Boolean(run.check()))) {
    if (pacer.isDue) await pacer.pause();
    if (next.done) return next.value;
  }
}

export function soloPool(workspace: Workspace, pacer: Pacer): WorkerPool {
  return {
    async complete({ tasks, results }, run) {
      if (pacer.isDue) await pacer.pause();
      for (const [index, task] of tasks.entries()) {
        if (index > 0 && run.check()) return;
        results[index] = await performPaced(workspace, task, run, pacer);
      }
    },
    close() {},
  };
}
