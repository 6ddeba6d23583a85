import { Dive, type Dived } from "../engine/dive.js";
import type { Pausing } from "../engine/pausing.js";
import type { TreeNode } from "../engine/relaxation.js";
import type { NetworkWorkspace } from "../formulations/sparse/workspace.js";
import { PseudoCosts } from "./pseudo-costs.js";
import { PartBounder } from "./relaxation.js";
import type { PartData, PartWorkspace } from "./workspace.js";

/** Goes on with the tree of a part, for its plans with so many open sites. */
export interface ProvePartTask {
  kind: "prove part";
  part: PartData;
  minOpen: number;
  maxOpen: number;
  nodes: TreeNode[];
  tallies: Float64Array;
  /** Only a plan that beats this cost by the slack is worth having. */
  upper: number;
  slack: number;
  work: number;
}

export type ProvedPart = Dived & { tallies: Float64Array };

export function* provePart(workspace: NetworkWorkspace, task: ProvePartTask): Pausing<ProvedPart> {
  const own = workspace.part as PartWorkspace;
  const tallies = task.tallies.slice();
  own.load(task.part, task.minOpen, task.maxOpen);
  const bounder = new PartBounder(own, task.part, new PseudoCosts(tallies));
  const dive = new Dive(bounder, task.nodes, task.upper, (upper) => upper - task.slack);
  return { ...(yield* dive.run(task.work)), tallies };
}
