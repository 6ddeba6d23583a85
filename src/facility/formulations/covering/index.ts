import type { Formulation } from "../../engine/formulation.js";
import { UNCAPACITATED } from "../../model/rough-plan.js";
import { type CoveringContext, CoveringHeuristic } from "./heuristic.js";
import { searchCover } from "./local-search.js";
import { CoveringModel } from "./model.js";
import { CoveringRelaxation } from "./relaxation.js";
import { planCoveringWorkspace } from "./workspace.js";

/** Set covering and maximal covering: service is free, so only who is in reach matters. See docs/covering.md. */
export const covering: Formulation<CoveringModel> = {
  ...UNCAPACITATED,
  name: "covering",
  supports: ({ cover }) => cover !== undefined,
  layOut: (model, threads) => new CoveringModel(model, threads),
  planWorkspace: planCoveringWorkspace,
  relaxation: (workspace, task) => new CoveringRelaxation(workspace, task),
  tasks: { searchCover },
  heuristic: (loaded, context: CoveringContext) => new CoveringHeuristic(loaded, context),
};
