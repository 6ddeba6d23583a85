import { SupplyBounder } from "../formulations/capacitated/relaxation.js";
import { SupplyWorkspace } from "../formulations/capacitated/workspace.js";
import { CoverBounder } from "../formulations/covering/relaxation.js";
import { CoverWorkspace } from "../formulations/covering/workspace.js";
import { MatrixBounder } from "../formulations/dense/relaxation.js";
import { NetworkBounder } from "../formulations/sparse/relaxation.js";
import { NetworkWorkspace } from "../formulations/sparse/workspace.js";
import { Dive, type Dived } from "./dive.js";
import type { Pausing } from "./pausing.js";
import type { Advice, Bounder, TreeNode } from "./relaxation.js";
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

export type Explored = Dived & Advice;

/** A tenth of the 1e-9 that "optimal" promises. */
const TOLERANCE = 1e-10;

/** A node whose bound reaches this holds no plan worth having. */
export function cutoffFor(upper: number, offset: number, isIntegral: boolean): number {
  const slack = TOLERANCE * Math.min(Math.abs(upper), Math.abs(upper + offset));
  return upper - Math.max(slack, isIntegral ? 0.99 : 0);
}

function bounderFor(workspace: Workspace, { plan, threshold, scales, floor }: ExploreTask): Bounder {
  const seed = Math.floor(threshold * 2 ** 30);
  if (workspace instanceof SupplyWorkspace) return new SupplyBounder(workspace, seed);
  if (workspace instanceof CoverWorkspace) return new CoverBounder(workspace, scales, seed);
  return workspace instanceof NetworkWorkspace
    ? new NetworkBounder(workspace, plan)
    : new MatrixBounder(workspace, plan, floor);
}

export function* explore(workspace: Workspace, task: ExploreTask): Pausing<Explored> {
  const bounder = bounderFor(workspace, task);
  const { nodes, closesFirst, upper, offset, isIntegral } = task;
  workspace.relaxation.scales.write(task.scales);
  const dive = new Dive(bounder, nodes, upper, (own) => cutoffFor(own, offset, isIntegral), closesFirst);
  return Object.assign(yield* dive.run(task.work), bounder.advice(task.threshold));
}
