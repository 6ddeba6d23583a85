import { cutoffFor, type Explored, type ExploreTask } from "./dive.js";
import type { LoadedModel } from "./loaded-model.js";
import { DEALT, DIVES, OPEN_NODES } from "./parameters.js";
import { type Root, rootNode, type TreeNode } from "./relaxation.js";

type Terms = Pick<ExploreTask, "plan" | "upper" | "work" | "threshold" | "closesFirst">;

/** What a tree has done and learned, beside its nodes. */
const TALLIES = ["work", "nodeCount", "discarded", "closedShare", "branches", "openings", "least"] as const;

/** A tree as plain data. Its nodes include those that are out with a task. */
export type SavedTree = Record<(typeof TALLIES)[number], number> &
  Pick<Tree, "root" | "scales"> & { nodes: TreeNode[] };

/** The open nodes of branch and bound, and what they prove. */
export class Tree {
  work = 0;
  nodeCount = 0;
  /** The furthest that the root has got. Every open node agrees with its states. */
  root: TreeNode;
  readonly scales: Float64Array;
  private nodes: TreeNode[];
  /** Nodes that are out with a task. A round may be dropped, so they count until their results are back. */
  private readonly lent = new Set<TreeNode>();
  private discarded = Infinity;
  private closedShare = 0;
  /** See `shareDone`. They begin as if a branch halved the tree. */
  private branches = 2;
  private openings = 1;
  /** A bound on all open nodes, from outside the tree. */
  private least = -Infinity;
  /** How far the last tasks went past their work, each, and the work that is granted and not yet done. */
  private overrun = 0;
  private balance = 0;
  /** The nodes that each task gets, and the work that the last tasks were given and did. */
  private perTask = 1;
  private last = { granted: 0, done: 0 };

  constructor(
    private readonly loaded: LoadedModel,
    { warmStart, scales }: Root,
  ) {
    this.scales = scales;
    this.root = rootNode(loaded.rootStates(), warmStart, loaded.floor);
    this.nodes = [this.root];
  }

  static restore(loaded: LoadedModel, saved: SavedTree): Tree {
    const tree = new Tree(loaded, { warmStart: saved.root.warmStart, scales: saved.scales });
    for (const tally of TALLIES) tree[tally] = saved[tally];
    [tree.root, tree.nodes] = [saved.root, [...saved.nodes]];
    return tree;
  }

  save(): SavedTree {
    const tallies = Object.fromEntries(TALLIES.map((tally) => [tally, this[tally]]));
    return {
      ...tallies,
      root: this.root,
      scales: this.scales,
      nodes: [...this.nodes, ...this.lent],
    } as SavedTree;
  }

  get isClosed(): boolean {
    return this.nodes.length === 0 && this.lent.size === 0;
  }

  /** Whether it has closed with no plan under `upper`. A leaf that cannot branch is pruned at its bound, which may be less. */
  rulesOut(upper: number): boolean {
    return this.isClosed && this.discarded >= cutoffFor(upper, this.loaded);
  }

  get isAtRoot(): boolean {
    return this.nodes[0]?.depth === 0;
  }

  /** A rough guess at the work of the whole tree, from the share that is closed. */
  get estimatedWork(): number {
    return this.work / this.closedShare;
  }

  /**
   * An estimate for whoever is waiting, from 0 to 1. A branch seldom halves a tree, so its opening side is taken to
   * hold the share that openings have had of the branches to closed nodes.
   */
  get shareDone(): number {
    const side = this.openings / this.branches;
    const sizeOf = ({ depth, openings }: TreeNode) => side ** openings * (1 - side) ** (depth - openings);
    const done = [...this.nodes, ...this.lent].reduce((sum, node) => sum - sizeOf(node), 1);
    return Math.max(0, done);
  }

  /** min(what was pruned, max(the prover's bound, the least of the open nodes)). No plan costs less. */
  get bound(): number {
    const open = [...this.nodes, ...this.lent];
    const weakest = open.reduce((bound, node) => Math.min(bound, node.bound), Infinity);
    return this.rounded(Math.min(this.discarded, Math.max(this.least, weakest)));
  }

  rounded(bound: number): number {
    return this.loaded.isIntegral ? Math.ceil(bound) : bound;
  }

  /** Takes in a bound on all plans that agree with the root's states. */
  raise(bound: number): void {
    this.least = Math.max(this.least, bound);
  }

  /** Prunes the nodes that cannot beat `upper`. */
  prune(upper: number): void {
    const cutoff = cutoffFor(upper, this.loaded);
    this.nodes = this.nodes.filter(({ bound: own, depth }) => {
      const bound = Math.max(this.least, own);
      if (bound < cutoff) return true;
      this.discarded = Math.min(this.discarded, bound);
      this.closedShare += 2 ** -depth;
      return false;
    });
  }

  /** Hands out nodes for the `granted` work in all, the weakest bounds first. Each must come back through `absorb`. */
  take(granted: number, plan: Uint8Array, upper: number, threshold: () => number): ExploreTask[] {
    const isSlow = this.overrun > this.loaded.slowNode && !this.isAtRoot;
    this.balance = granted + (isSlow ? Math.min(0, this.balance) : 0);
    if (this.balance <= 0) return [];
    const affordable = isSlow ? Math.max(2, Math.floor(this.balance / this.overrun)) : Infinity;
    const count = this.isAtRoot ? 1 : Math.min(DIVES.count, affordable);
    const work = this.balance / count;
    const { nodes } = this;
    const isCrowded = nodes.length > Math.min(OPEN_NODES.most, OPEN_NODES.mostBytes / this.nodeBytes);
    nodes.sort(isCrowded ? (a, b) => a.depth - b.depth : (a, b) => b.bound - a.bound);
    const isUnderused = this.last.done < DIVES.fullAt * this.last.granted;
    this.perTask = isUnderused ? Math.min(DIVES.mostNodes, 2 * this.perTask) : Math.max(1, this.perTask - 1);
    const taken = nodes.splice(-count * this.perTask).reverse();
    const tasks = Math.min(count, taken.length);
    this.last = { granted: tasks * work, done: 0 };
    return Array.from({ length: tasks }, (_, task) =>
      this.lend(taken.filter((_, place) => place % tasks === task).reverse(), {
        plan,
        upper,
        work,
        threshold: threshold(),
        closesFirst: task === 0 && tasks > 1 && nodes.length < OPEN_NODES.few,
      }),
    );
  }

  /**
   * Hands out jobs for workers elsewhere. Each has one of the weakest nodes, so that it is likely to use all its work,
   * and first clears some of the strongest, which are too small for a job each.
   */
  deal(
    { count: workers, wanted }: { count: number; wanted: number },
    plan: Uint8Array,
    upper: number,
    threshold: () => number,
  ): ExploreTask[] {
    const { nodes } = this;
    const count = Math.min(wanted, nodes.length);
    if (count <= 0) return [];
    const reserve = 2 * Math.max(1, workers);
    const isScarce = nodes.length < 4 * reserve;
    const usual = Math.max((DEALT.share * this.work) / Math.max(1, workers), DEALT.perWorker * workers);
    const work = Math.max(DEALT.least, Math.min(DEALT.most, usual));
    const spare = Math.min(
      DEALT.nodes,
      DEALT.bytes / this.nodeBytes,
      (nodes.length - count) / Math.max(count, reserve),
    );
    const weakest = nodes
      .sort((a, b) => b.bound - a.bound)
      .splice(-count)
      .reverse();
    const strongest = nodes.splice(0, count * Math.floor(spare)).reverse();
    return weakest.map((node, task) =>
      this.lend([node, ...strongest.filter((_, place) => place % count === task)], {
        plan,
        upper,
        work,
        threshold: threshold(),
        closesFirst: isScarce,
      }),
    );
  }

  /** A task that goes over the root again, only for what it tells a heuristic. */
  revisitRoot(plan: Uint8Array, upper: number): ExploreTask {
    return this.taskOf([this.root], { plan, upper, work: 1, threshold: 0.5, closesFirst: false });
  }

  absorb(task: ExploreTask, result: Explored | undefined): void {
    for (const node of task.nodes) this.lent.delete(node);
    this.nodes.push(...(result ?? task).nodes);
    if (!result) return;
    this.root = result.root ?? this.root;
    this.discarded = Math.min(this.discarded, result.discarded);
    this.closedShare += result.closedShare;
    this.branches += result.branches;
    this.openings += result.openings;
    this.work += result.work;
    this.nodeCount += result.nodeCount;
    this.balance -= result.work;
    this.last.done += result.work;
    this.overrun = Math.max(this.overrun / 2, result.work - task.work);
  }

  private get nodeBytes(): number {
    return this.scales.byteLength + this.root.states.length;
  }

  private lend(nodes: TreeNode[], terms: Terms): ExploreTask {
    for (const node of nodes) this.lent.add(node);
    return this.taskOf(nodes, terms);
  }

  private taskOf(nodes: TreeNode[], terms: Terms): ExploreTask {
    const { offset, floor, isIntegral } = this.loaded;
    return { kind: "explore", nodes, scales: this.scales, offset, floor, isIntegral, ...terms };
  }
}
