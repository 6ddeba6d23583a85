import type { Block } from "../../wasm/arena.js";
import { SITE_STATE } from "../lagrangian/dual.js";
import type { Costed } from "./incumbent.js";
import { type Pausing, WORK_SLICE } from "./pausing.js";
import type { Relaxation, TreeNode } from "./relaxation.js";

export interface Dived {
  /** What is left of the nodes, the deepest part last. */
  nodes: TreeNode[];
  /** The least bound of all that was cut off. */
  discarded: number;
  /** The share of the whole tree that was closed, a node at depth d being 2^-d of it. */
  closedShare: number;
  /** The branches that led to the closed nodes, summed over those: all of them, and the ones that opened a site. */
  branches: number;
  openings: number;
  better?: Costed;
  /** Where the root got to, if this dive had it. */
  root?: Pick<TreeNode, "states" | "warmStart">;
  work: number;
}

/** A branch that closes less of the gap than this was on the wrong site. */
const IDLE_BRANCH = 0.01;

/** Depth-first branch and bound below some nodes, the last first. */
export class Dive {
  private readonly result: Dived;
  private readonly states: Uint8Array;
  /** How many nodes at the bottom of the list are still the caller's. */
  private borrowed: number;
  /** The states of its own nodes that are done with. A new array costs as much as a round of a small ascent. */
  private readonly spares: Uint8Array[] = [];

  /** `upper` is the cost to beat. A node whose bound reaches `cutoffOf` it holds no plan worth having. */
  constructor(
    private readonly relaxation: Relaxation,
    nodes: TreeNode[],
    public upper: number,
    private readonly cutoffOf: (upper: number) => number,
    private readonly closesFirst = false,
  ) {
    this.borrowed = nodes.length;
    this.states = relaxation.dual.states.row(0);
    this.result = {
      nodes: [...nodes],
      discarded: Infinity,
      closedShare: 0,
      branches: 0,
      openings: 0,
      work: 0,
    };
  }

  get cutoff(): number {
    return this.cutoffOf(this.upper);
  }

  /** Returns after the first node that takes it past this much work. */
  *run(work: number): Pausing<Dived> {
    const { result } = this;
    const { state } = this.relaxation.dual;
    state.set("work", 0);
    state.set("discarded", Infinity);
    let pauseAt = WORK_SLICE;
    while (result.nodes.length > 0 && state.get("work") < work) {
      if (yield* this.visit()) break;
      if (state.get("work") < pauseAt) continue;
      if (yield) break;
      pauseAt = state.get("work") + WORK_SLICE;
    }
    result.discarded = Math.min(result.discarded, state.get("discarded"));
    result.work = state.get("work");
    return result;
  }

  /** One bout of ascent on the last node, which stays listed until it is closed or replaced. Returns true if stopped. */
  private *visit(): Pausing<boolean> {
    const { relaxation, result } = this;
    const { dual } = relaxation;
    const node = result.nodes[result.nodes.length - 1];
    const isFeasible = relaxation.enter(node);
    const isLeaf = dual.state.get("freeCount") === 0;
    if (!isFeasible || (isLeaf && !relaxation.divideLeaf)) {
      const cost = isFeasible ? yield* this.consider(dual.states) : Infinity;
      if (cost !== undefined) this.close(node, cost);
      return cost === undefined;
    }
    const ascend = yield* relaxation.ascend(node, this);
    if (!ascend) return true;
    const { bound, gainsByMore, suggestion, isStopped } = ascend;
    if (node.depth === 0)
      result.root = { states: dual.states.read(), warmStart: relaxation.warmStart(node, true) };
    const isCosted = !suggestion || (yield* this.consider(suggestion)) !== undefined;
    if (bound >= this.cutoff) this.close(node, bound);
    else if (isLeaf && !gainsByMore) this.divideLeaf(node, bound);
    else this.divide(node, bound, gainsByMore);
    return isStopped || !isCosted;
  }

  private divide(node: TreeNode, bound: number, gainsByMore: boolean): void {
    const { relaxation, result } = this;
    const wasIdle = node.depth > 0 && bound - node.bound < IDLE_BRANCH * (this.upper - bound);
    const site = gainsByMore ? -1 : relaxation.chooseBranch(wasIdle);
    const warmStart = relaxation.warmStart(node, site < 0);
    this.pop();
    if (site < 0) result.nodes.push({ ...node, states: this.readStates(), warmStart, bound });
    const { closed, open } = SITE_STATE;
    for (const choice of site < 0 ? [] : this.closesFirst ? [open, closed] : [closed, open]) {
      result.nodes.push({
        states: this.readStates().fill(choice, site, site + 1),
        warmStart,
        bound,
        depth: node.depth + 1,
        openings: node.openings + Number(choice === open),
      });
    }
  }

  private divideLeaf(node: TreeNode, bound: number): void {
    const children = this.relaxation.divideLeaf?.(node) ?? [];
    if (children.length === 0) this.close(node, bound);
    else {
      const warmStart = this.relaxation.warmStart(node, false);
      this.pop();
      for (const pairs of children)
        this.result.nodes.push({
          ...node,
          states: this.readStates(),
          pairs,
          warmStart,
          bound,
          depth: node.depth + 1,
        });
    }
  }

  private *consider(plan: Block<Uint8Array>): Pausing<number | undefined> {
    const cost = yield* this.relaxation.evaluate(plan, this);
    if (cost !== undefined && cost < this.upper) {
      this.upper = cost;
      this.result.better = { plan: plan.read(), cost, routing: this.relaxation.routing };
    }
    return cost;
  }

  private pop(): void {
    const { nodes } = this.result;
    const { states } = nodes.pop() as TreeNode;
    if (nodes.length < this.borrowed) this.borrowed--;
    else this.spares.push(states);
  }

  /** A copy of the relaxation's. */
  private readStates(): Uint8Array {
    const states = this.spares.pop() ?? new Uint8Array(this.states.length);
    states.set(this.states);
    return states;
  }

  private close(node: TreeNode, bound: number): void {
    this.pop();
    this.result.discarded = Math.min(this.result.discarded, bound);
    this.result.closedShare += 2 ** -node.depth;
    this.result.branches += node.depth;
    this.result.openings += node.openings;
  }
}
