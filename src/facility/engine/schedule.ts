import type { Limits } from "../lagrangian/instance.js";
import type { Tree } from "./tree.js";

/** The tree's work in an iteration, as a multiple of the swarm's. */
const TREE_SHARE = { hopeless: 0.12, hopeful: 3, proving: 20 };
/** In a long proof, an iteration grows to this share of the tree's work so far, which leaves the swarm ever less. */
const LONG_PROOF = { share: 0.1, most: 5e8 };
/** Where there are parts, which close sooner, the tree has this share of their work. */
const BESIDE_PROVER = 0.1;

/**
 * Shares the hybrid's effort between swarm and tree, and says when it has done enough. It counts work,
 * not time, so a seed gives the same answer on any machine and any number of threads.
 */
export class Schedule {
  /** The root's work before the swarm first moves. */
  readonly firstTreeWork: number;
  swarmWork = 0;
  private roundWork = 0;
  private workAtBest = 0;
  private roundsSinceBest = 0;
  private readonly patience: number;
  private readonly treeAllowance: number;

  constructor(
    { sites, customers }: Limits,
    private readonly proves: boolean,
    effort: number,
  ) {
    const share = Math.min(1, effort);
    this.firstTreeWork = Math.min(1e7, 50 * sites * customers);
    this.patience = Math.min(6e8 * share, 3e4 * sites * customers);
    this.treeAllowance = share * (2e9 + 20 * Math.min(sites * customers, 2e8));
  }

  noteRound(swarmWork: number, hasImproved: boolean): void {
    this.swarmWork += swarmWork;
    this.roundWork = swarmWork;
    this.roundsSinceBest = hasImproved ? 0 : this.roundsSinceBest + 1;
    if (hasImproved) this.workAtBest = this.swarmWork;
  }

  workPerParticle(particles: number): number {
    return this.roundWork / particles;
  }

  treeWork(tree: Tree, hasProver: boolean): number {
    if (hasProver) return BESIDE_PROVER * this.proverWork(tree);
    const isHopeful = this.isHopeful(tree);
    if (this.isSettled && (this.proves || tree.estimatedWork < this.treeAllowance))
      return Math.max(
        TREE_SHARE.proving * this.roundWork,
        Math.min(LONG_PROOF.most, LONG_PROOF.share * tree.work),
      );
    return (isHopeful ? TREE_SHARE.hopeful : TREE_SHARE.hopeless) * this.roundWork;
  }

  proverWork(tree: Tree): number {
    if (!this.proves && tree.work > this.treeAllowance) return TREE_SHARE.hopeless * this.roundWork;
    return (this.isSettled ? TREE_SHARE.proving : TREE_SHARE.hopeful) * this.roundWork;
  }

  /** True when the swarm has long found nothing, and the tree is not about to close. */
  isExhausted(tree: Tree | undefined): boolean {
    const hasStalled = this.roundsSinceBest >= 5 && this.swarmWork - this.workAtBest > this.patience;
    // On a very large instance, small gains would go on for many minutes.
    if (this.swarmWork + (tree?.work ?? 0) > 3 * this.treeAllowance) return true;
    if (!tree) return hasStalled;
    if (tree.isAtRoot) return false;
    return tree.work > this.treeAllowance ? this.roundsSinceBest >= 5 : hasStalled && !this.isHopeful(tree);
  }

  private get isSettled(): boolean {
    return this.roundsSinceBest >= 5 && this.swarmWork > 2 * this.workAtBest;
  }

  private isHopeful(tree: Tree): boolean {
    return (
      tree.isAtRoot ||
      tree.work < 2e7 ||
      tree.estimatedWork < Math.max(5 * this.treeAllowance, 10 * tree.work)
    );
  }
}
