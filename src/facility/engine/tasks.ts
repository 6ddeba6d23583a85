import type { Pacer } from "../../swarm/pacer.js";
import type { Run } from "../../swarm/run.js";
import { type ProvedPart, type ProvePartTask, provePart } from "../decomposition/prove-component.js";
import { type Surveyed, type SurveyTask, survey } from "../decomposition/reduction.js";
import { type Relocated, type RelocateTask, relocate } from "../formulations/capacitated/relocate.js";
import type { SupplyWorkspace } from "../formulations/capacitated/workspace.js";
import { type Rearranged, type RearrangeTask, rearrange } from "../formulations/covering/local-search.js";
import type { CoverWorkspace } from "../formulations/covering/workspace.js";
import { type Improved, type ImproveTask, improve } from "../formulations/dense/tabu.js";
import type { MatrixWorkspace } from "../formulations/dense/workspace.js";
import { descend, type SweepTask, type Swept } from "../formulations/sparse/interchange.js";
import { type Reworked, type ReworkTask, rework } from "../formulations/sparse/rework.js";
import type { NetworkWorkspace } from "../formulations/sparse/workspace.js";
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
  | SweepTask
  | ReworkTask
  | RelocateTask
  | RearrangeTask
  | SurveyTask
  | ProvePartTask;
export type TaskResult =
  Improved | Explored | number[] | Swept | Reworked | Relocated | Rearranged | Surveyed | ProvedPart;

/** Tasks to do. A task that a stop rule kept from starting has no result. */
export interface Round {
  tasks: Task[];
  results: (TaskResult | undefined)[];
}

/** Whoever does the tasks: this thread alone, or with workers. */
export interface Crew {
  complete(round: Round, run: Run): Promise<void>;
  dismiss(): void;
}

function* evaluateEach(workspace: MatrixWorkspace, { plans }: EvaluateTask): Pausing<number[]> {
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
    case "survey":
      return survey(workspace as NetworkWorkspace, task);
    case "prove part":
      return provePart(workspace as NetworkWorkspace, task);
    case "improve":
      return improve(workspace as MatrixWorkspace, task);
    case "evaluate":
      return evaluateEach(workspace as MatrixWorkspace, task);
    case "sweep":
      return descend(workspace as NetworkWorkspace, task);
    case "relocate":
      return relocate(workspace as SupplyWorkspace, task);
    case "rearrange":
      return rearrange(workspace as CoverWorkspace, task);
    case "rework":
      return rework(workspace as NetworkWorkspace, task);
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

export function soloCrew(workspace: Workspace, pacer: Pacer): Crew {
  return {
    async complete({ tasks, results }, run) {
      if (pacer.isDue) await pacer.pause();
      for (const [index, task] of tasks.entries()) {
        if (index > 0 && run.check()) return;
        results[index] = await performPaced(workspace, task, run, pacer);
      }
    },
    dismiss() {},
  };
}
