import { SITE_STATE } from "../../wasm/facility/relaxation.js";
import type { LoadedModel } from "../model/loaded-model.js";
import { cutoffFor, type Explored, type ExploreTask, FIRST_STEP, type TreeNode } from "./explore.js";

/** Past this many open nodes, or this much memory, the deepest go first, which shrinks the list. */
const MAX_NODES = 1024;
const MAX_NODE_BYTES = 32e6;

/** The open nodes of branch and bound, and what they prove. */
export class Tree {
  work = 0;
  private nodes: TreeNode[];
  /** Nodes that are out with a task. A round may be dropped, so they count until their results are back. */
  private readonly lent = new Set<TreeNode>();
  private discarded = Infinity;
  private closedShare = 0;
  private readonly scales: Float64Array;

  /** The first prices come from a good plan. */
  constructor(
    private readonly loaded: LoadedModel,
    plan: Uint8Array,
  ) {
    const { walk, relaxation, kernels } = loaded.workspace;
    walk.open.write(plan);
    kernels.startWalk(walk.pointer);
    kernels.priceFromPlan(relaxation.pointer, walk.pointer);
    this.scales = relaxation.scales.read();
    const states = new Uint8Array(plan.length).fill(SITE_STATE.free);
    const prices = relaxation.prices.read();
    this.nodes = [{ states, prices, step: FIRST_STEP, listWork: 0, bound: loaded.floor, depth: 0 }];
  }

  get isClosed(): boolean {
    return this.nodes.length === 0 && this.lent.size === 0;
  }

  get isAtRoot(): boolean {
    return this.nodes[0]?.depth === 0;
  }

  /** A rough guess at the work of the whole tree, from the share that is closed. */
  get estimatedWork(): number {
    return this.work / this.closedShare;
  }

  /** No plan costs less than this. */
  get bound(): number {
    const open = [...this.nodes, ...this.lent];
    const least = open.reduce((bound, node) => Math.min(bound, node.bound), this.discarded);
    return this.loaded.isIntegral ? Math.ceil(least) : least;
  }

  /** Closes the nodes that cannot beat `upper`. */
  prune(upper: number): void {
    const cutoff = cutoffFor(upper, this.loaded.forcedCost, this.loaded.isIntegral);
    this.nodes = this.nodes.filter(({ bound, depth }) => {
      if (bound < cutoff) return true;
      this.discarded = Math.min(this.discarded, bound);
      this.closedShare += 2 ** -depth;
      return false;
    });
  }

  /** Hands out up to `count` nodes, the weakest bounds first. Each must come back through `absorb`. */
  take(count: number, plan: Uint8Array, upper: number, work: number, threshold: () => number): ExploreTask[] {
    const { nodes, scales, loaded } = this;
    const isCrowded =
      nodes.length > Math.min(MAX_NODES, MAX_NODE_BYTES / (scales.byteLength + nodes[0].states.length));
    nodes.sort(isCrowded ? (a, b) => a.depth - b.depth : (a, b) => b.bound - a.bound);
    const { forcedCost: offset, isIntegral } = loaded;
    const taken = nodes.splice(-count);
    for (const node of taken) this.lent.add(node);
    return taken.map((node) => ({
      kind: "explore",
      node,
      scales,
      plan,
      upper,
      offset,
      isIntegral,
      work,
      threshold: threshold(),
    }));
  }

  absorb(task: ExploreTask, result: Explored | undefined): void {
    this.lent.delete(task.node);
    this.nodes.push(...(result?.nodes ?? [task.node]));
    if (!result) return;
    this.discarded = Math.min(this.discarded, result.discarded);
    this.closedShare += result.closedShare;
    this.work += result.work;
  }
}
