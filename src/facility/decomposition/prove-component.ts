import { Dive, type Dived } from "../engine/dive.js";
import type { Pausing } from "../engine/pausing.js";
import type { TreeNode } from "../engine/relaxation.js";
import type { SparseWorkspace } from "../formulations/sparse/workspace.js";
import { PseudoCosts } from "./pseudo-costs.js";
import { SubproblemRelaxation } from "./relaxation.js";
import type { Subproblem, SubproblemWorkspace } from "./workspace.js";

/** Goes on with the tree of a part, for its plans with so many open sites. */
export interface ProveComponentTask {
  kind: "prove part";
  subproblem: Subproblem;
  minOpen: number;
  maxOpen: number;
  nodes: TreeNode[];
  tallies: Float64Array;
  /** Only a plan that beats this cost by the slack is worth having. */
  upper: number;
  slack: number;
  work: number;
}

export type ProvedComponent = Dived & { tallies: Float64Array };

export function* proveComponent(
  workspace: SparseWorkspace,
  task: ProveComponentTask,
): Pausing<ProvedComponent> {
  const own = workspace.subproblem as SubproblemWorkspace;
  const tallies = task.tallies.slice();
  own.load(task.subproblem, task.minOpen, task.maxOpen);
  const relaxation = new SubproblemRelaxation(own, task.subproblem, new PseudoCosts(tallies));
  const dive = new Dive(relaxation, task.nodes, task.upper, (upper) => upper - task.slack);
  return { ...(yield* dive.run(task.work)), tallies };
}
