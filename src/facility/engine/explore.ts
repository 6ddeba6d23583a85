import { CapacitatedRelaxation } from "../formulations/capacitated/relaxation.js";
import { CapacitatedWorkspace } from "../formulations/capacitated/workspace.js";
import { CoveringRelaxation } from "../formulations/covering/relaxation.js";
import { CoveringWorkspace } from "../formulations/covering/workspace.js";
import { DenseRelaxation } from "../formulations/dense/relaxation.js";
import { SparseRelaxation } from "../formulations/sparse/relaxation.js";
import { SparseWorkspace } from "../formulations/sparse/workspace.js";
import { Dive, type Dived } from "./dive.js";
import type { Pausing } from "./pausing.js";
import type { Guidance, Relaxation, TreeNode } from "./relaxation.js";
import type { Workspace } from "./workspaces.js";

export interface ExploreTask {
  kind: "explore";
  /** The last is explored first. */
  nodes: TreeNode[];
  /** Closing a site leaves most of a tree. A dive that takes that side first leaves large nodes for the other tasks. */
  closesFirst: boolean;
  scales: Float64Array;
  /** The best plan so far. */
  plan: Uint8Array;
  /** The cost to beat, and what to add to it to get the reported cost. */
  upper: number;
  offset: number;
  /** No plan costs less. */
  floor: number;
  isIntegral: boolean;
  /** The task returns after the first node that takes it past this much work. */
  work: number;
  /** The share above which a site is open in the hint. */
  threshold: number;
}

export type Explored = Dived & Guidance;

/** A tenth of the 1e-9 that "optimal" promises. */
const TOLERANCE = 1e-10;

/** A node whose bound reaches this holds no plan worth having. */
export function cutoffFor(upper: number, offset: number, isIntegral: boolean): number {
  const slack = TOLERANCE * Math.min(Math.abs(upper), Math.abs(upper + offset));
  return upper - Math.max(slack, isIntegral ? 0.99 : 0);
}

function relaxationFor(workspace: Workspace, { plan, threshold, scales, floor }: ExploreTask): Relaxation {
  const seed = Math.floor(threshold * 2 ** 30);
  if (workspace instanceof CapacitatedWorkspace) return new CapacitatedRelaxation(workspace, seed);
  if (workspace instanceof CoveringWorkspace) return new CoveringRelaxation(workspace, scales, seed);
  return workspace instanceof SparseWorkspace
    ? new SparseRelaxation(workspace, plan)
    : new DenseRelaxation(workspace, plan, floor);
}

export function* explore(workspace: Workspace, task: ExploreTask): Pausing<Explored> {
  const relaxation = relaxationFor(workspace, task);
  const { nodes, closesFirst, upper, offset, isIntegral } = task;
  workspace.dual.scales.write(task.scales);
  const dive = new Dive(relaxation, nodes, upper, (own) => cutoffFor(own, offset, isIntegral), closesFirst);
  return Object.assign(yield* dive.run(task.work), relaxation.guidance(task.threshold));
}
