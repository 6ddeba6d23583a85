import type { Shape } from "../model/model.js";
import { LONG_PROOF, TREE_SHARE } from "./parameters.js";
import type { Tree } from "./tree.js";

/** Shares the work between heuristic and tree, and says when a run with no stop rule has done enough. */
export class Schedule {
  /** The root's work before the heuristic first moves. */
  readonly firstTreeWork: number;
  heuristicWork = 0;
  private roundWork = 0;
  private workAtBest = 0;
  private roundsSinceBest = 0;
  private readonly patience: number;
  private readonly treeAllowance: number;

  constructor(
    { sites, customers }: Shape,
    private readonly proves: boolean,
    effort: number,
  ) {
    const share = Math.min(1, effort);
    this.firstTreeWork = Math.min(1e7, 50 * sites * customers);
    this.patience = Math.min(6e8 * share, 3e4 * sites * customers);
    this.treeAllowance = share * (2e9 + 20 * Math.min(sites * customers, 2e8));
  }

  noteRound(heuristicWork: number, hasImproved: boolean): void {
    this.heuristicWork += heuristicWork;
    this.roundWork = heuristicWork;
    this.roundsSinceBest = hasImproved ? 0 : this.roundsSinceBest + 1;
    if (hasImproved) this.workAtBest = this.heuristicWork;
  }

  workPerParticle(particles: number): number {
    return this.roundWork / particles;
  }

  treeWork(tree: Tree, hasProver: boolean): number {
    if (hasProver) return TREE_SHARE.besideProver * this.proverWork(tree);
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

  /** True when the heuristic has long found nothing, and the tree is not about to close. */
  isExhausted(tree: Tree | undefined): boolean {
    const hasStalled = this.roundsSinceBest >= 5 && this.heuristicWork - this.workAtBest > this.patience;
    // On a very large instance, small gains would go on for many minutes.
    if (this.heuristicWork + (tree?.work ?? 0) > 3 * this.treeAllowance) return true;
    if (!tree) return hasStalled;
    if (tree.isAtRoot) return false;
    return tree.work > this.treeAllowance ? this.roundsSinceBest >= 5 : hasStalled && !this.isHopeful(tree);
  }

  private get isSettled(): boolean {
    return this.roundsSinceBest >= 5 && this.heuristicWork > 2 * this.workAtBest;
  }

  private isHopeful(tree: Tree): boolean {
    return (
      tree.isAtRoot ||
      tree.work < 2e7 ||
      tree.estimatedWork < Math.max(5 * this.treeAllowance, 10 * tree.work)
    );
  }
}
