import { SITE_STATE } from "../../wasm/facility/relaxation.js";
import type { Workspace } from "../../wasm/facility/workspace.js";
import { type Pausing, WORK_SLICE } from "../work/pausing.js";

/** A part of the search tree: the plans that agree with `states`. */
export interface TreeNode {
  states: Uint8Array;
  /** Where the ascent goes on from, with which step, and what a pass over the lists last cost. */
  prices: Float64Array;
  step: number;
  listWork: number;
  bound: number;
  depth: number;
}

export interface ExploreTask {
  kind: "explore";
  node: TreeNode;
  scales: Float64Array;
  /** The best plan so far. */
  plan: Uint8Array;
  /** The cost to beat, and what to add to it to get the reported cost. */
  upper: number;
  offset: number;
  isIntegral: boolean;
  /** The task returns after the first node that takes it past this much work. */
  work: number;
  /** The share above which a site is open in the hint. */
  threshold: number;
}

export interface Explored {
  /** What is left of the node, the deepest part last. */
  nodes: TreeNode[];
  /** The least bound of all that was cut off. */
  discarded: number;
  /** The share of the whole tree that was closed, a node at depth d being 2^-d of it. */
  closedShare: number;
  better?: { plan: Uint8Array; cost: number };
  /** The relaxation's answer, rounded: a good place for a particle to start. */
  hint: Uint8Array;
  work: number;
}

/** A tenth of the 1e-9 that "optimal" promises. */
const TOLERANCE = 1e-10;

/** The root's bound serves every node, so it gets long bouts, repeated until its step is small. */
const ROOT = { deflection: 0.6, patience: 12, leastStep: 0.004, rounds: 60 };
const BRANCH = { deflection: 0.55, patience: 8, leastStep: 0.05, rounds: 20 };
export const FIRST_STEP = 1.5;
/** A branch that closes less of the gap than this was on the wrong site. */
const IDLE_BRANCH = 0.01;

/** A node whose bound reaches this holds no plan worth having. */
export function cutoffFor(upper: number, offset: number, isIntegral: boolean): number {
  const slack = TOLERANCE * Math.min(Math.abs(upper), Math.abs(upper + offset));
  return upper - Math.max(slack, isIntegral ? 0.99 : 0);
}

/** Depth-first branch and bound below one node. */
class Dive {
  readonly result: Explored;
  private upper: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly task: ExploreTask,
  ) {
    this.result = { nodes: [task.node], discarded: Infinity, closedShare: 0, hint: task.plan, work: 0 };
    this.upper = task.upper;
  }

  private get cutoff(): number {
    return cutoffFor(this.upper, this.task.offset, this.task.isIntegral);
  }

  /** One bout of ascent. Then the node is closed, put back for more, or split in two. Returns true if stopped. */
  *visit(node: TreeNode): Pausing<boolean> {
    const { relaxation, kernels } = this.workspace;
    const { state, pointer } = relaxation;
    const { deflection, patience, leastStep, rounds } = node.depth === 0 ? ROOT : BRANCH;
    relaxation.states.write(node.states);
    relaxation.prices.write(node.prices);
    state.set("step", node.step);
    state.set("listWork", node.listWork);
    const isFeasible = kernels.enterNode(pointer);
    if (!isFeasible || state.get("freeCount") === 0) {
      this.close(node, isFeasible ? this.consider(relaxation.states) : Infinity);
      return false;
    }
    let isStopped = false;
    while (!isStopped) {
      const pauseAt = state.get("work") + WORK_SLICE;
      if (kernels.ascend(pointer, this.upper, this.cutoff, deflection, patience, leastStep, rounds, pauseAt))
        break;
      isStopped = Boolean(yield);
    }
    const bound = Math.max(node.bound, state.get("bound"));
    const fixed = bound < this.cutoff ? kernels.fixByReducedCost(pointer, this.cutoff) : 0;
    if (bound < this.cutoff) this.consider(relaxation.chosen);
    const gainsByMore =
      node.depth === 0 ? state.get("step") >= leastStep : fixed > state.get("freeCount") / 3;
    if (bound >= this.cutoff) this.close(node, bound);
    else this.divide(node, bound, gainsByMore);
    return isStopped;
  }

  private divide(node: TreeNode, bound: number, gainsByMore: boolean): void {
    const { relaxation, kernels, plan } = this.workspace;
    const { state, pointer } = relaxation;
    const wasIdle = node.depth > 0 && bound - node.bound < IDLE_BRANCH * (this.upper - bound);
    const nearGap = wasIdle ? kernels.chooseBranchNearGap(pointer, plan.pointer) : -1;
    const site = nearGap >= 0 ? nearGap : kernels.chooseBranch(pointer);
    const [prices, listWork] = [relaxation.prices.read(), state.get("listWork")];
    if (site < 0 || gainsByMore) {
      const step = node.depth === 0 ? state.get("step") : FIRST_STEP;
      this.result.nodes.push({
        states: relaxation.states.read(),
        prices,
        step,
        listWork,
        bound,
        depth: node.depth,
      });
      return;
    }
    for (const choice of [SITE_STATE.closed, SITE_STATE.open]) {
      const states = relaxation.states.read();
      states[site] = choice;
      this.result.nodes.push({ states, prices, step: FIRST_STEP, listWork, bound, depth: node.depth + 1 });
    }
  }

  private consider(plan: Workspace["plan"]): number {
    const cost = this.workspace.evaluate(plan);
    if (cost < this.upper) {
      this.upper = cost;
      this.result.better = { plan: plan.read(), cost };
    }
    return cost;
  }

  private close(node: TreeNode, bound: number): void {
    this.result.discarded = Math.min(this.result.discarded, bound);
    this.result.closedShare += 2 ** -node.depth;
  }
}

export function* explore(workspace: Workspace, task: ExploreTask): Pausing<Explored> {
  const { relaxation, kernels, plan } = workspace;
  const { state } = relaxation;
  const dive = new Dive(workspace, task);
  const { result } = dive;
  relaxation.scales.write(task.scales);
  plan.write(task.plan);
  state.set("work", 0);
  state.set("discarded", Infinity);
  let pauseAt = WORK_SLICE;
  while (result.nodes.length > 0 && state.get("work") < task.work) {
    if (yield* dive.visit(result.nodes.pop() as TreeNode)) break;
    if (state.get("work") < pauseAt) continue;
    if (yield) break;
    pauseAt = state.get("work") + WORK_SLICE;
  }
  kernels.roundShares(relaxation.pointer, plan.pointer, task.threshold);
  result.hint = plan.read();
  result.discarded = Math.min(result.discarded, state.get("discarded"));
  result.work = state.get("work");
  return result;
}
