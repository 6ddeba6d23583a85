import type { Formulation } from "../../engine/formulation.js";
import { seedOf } from "../../lagrangian/dual.js";
import { type CapacitatedContext, CapacitatedHeuristic } from "./heuristic.js";
import { CapacitatedModel } from "./model.js";
import { CapacitatedRelaxation } from "./relaxation.js";
import { relocate } from "./relocate.js";
import { roughAllocation } from "./rough-allocation.js";
import type { WithCapacities } from "./shortage.js";
import { planCapacitatedWorkspace } from "./workspace.js";

/** The capacitated problem, with split demand or single sourcing. See docs/capacitated.md. */
export const capacitated: Formulation<CapacitatedModel> = {
  name: "capacitated",
  supports: ({ capacities }) => capacities !== undefined,
  layOut: (model, threads) => new CapacitatedModel(model as WithCapacities, threads),
  planWorkspace: planCapacitatedWorkspace,
  relaxation: (workspace, task) => new CapacitatedRelaxation(workspace, task.scales, seedOf(task)),
  tasks: { relocate },
  heuristic: (loaded, context: CapacitatedContext) => new CapacitatedHeuristic(loaded, context),
  choosesAssignment: true,
  fallbackPlan: (model) => roughAllocation(model as WithCapacities),
  explainInfeasible: ({ shape }, mostOpen) => ({
    limits: `within the capacities${shape.maxOpen < shape.sites ? ` and ${mostOpen}` : ""}`,
    reason: "there is room enough in all, but the demands do not fit",
  }),
};
