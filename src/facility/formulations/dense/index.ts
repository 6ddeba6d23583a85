import type { Formulation } from "../../engine/formulation.js";
import type { Pausing } from "../../engine/tasks.js";
import { UNCAPACITATED } from "../../model/rough-plan.js";
import { DenseHeuristic } from "./heuristic.js";
import { DenseModel } from "./model.js";
import { DenseRelaxation } from "./relaxation.js";
import { improve } from "./tabu.js";
import { type DenseWorkspace, planDenseWorkspace } from "./workspace.js";

export interface EvaluateTask {
  kind: "evaluate";
  plans: Uint8Array[];
}

function* evaluateEach(workspace: DenseWorkspace, { plans }: EvaluateTask): Pausing<number[]> {
  const costs: number[] = [];
  for (const plan of plans) {
    costs.push(workspace.costOf(plan));
    yield;
  }
  return costs;
}

/** The UFLP over a sorted list of all sites for each customer. See docs/dense.md. */
export const dense: Formulation<DenseModel> = {
  ...UNCAPACITATED,
  name: "dense",
  supports: () => true,
  layOut: (model, threads) => new DenseModel(model, threads, "search"),
  planWorkspace: planDenseWorkspace,
  relaxation: (workspace, task) => new DenseRelaxation(workspace, task),
  tasks: { improve, evaluate: evaluateEach },
  heuristic: (loaded, context) => new DenseHeuristic(loaded, context),
};
