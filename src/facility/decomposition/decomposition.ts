import { cutoffFor } from "../engine/explore.js";
import { PAUSE, type Paced } from "../engine/heuristic.js";
import type { Incumbent } from "../engine/incumbent.js";
import type { LoadedModel } from "../engine/loaded-model.js";
import type { Round, Task } from "../engine/tasks.js";
import type { Tree } from "../engine/tree.js";
import { assignAll } from "../formulations/sparse/interchange.js";
import { SparseModel } from "../formulations/sparse/model.js";
import { openCountOf } from "../lagrangian/rounding.js";
import { DECOMPOSED_AFTER, DECOMPOSED_UP_TO } from "../model/sizes.js";
import { costOf } from "./lists.js";
import { Master } from "./master.js";
import type { ProvedComponent } from "./prove-component.js";
import type { Reduced } from "./reduction.js";
import { SeparableRelaxation } from "./separable.js";

/** The work of checking a plan, and of a cut, for each entry of the lists. */
const ENTRY_WORK = { check: 5, separation: 30 };

/**
 * Proves a network's plan part by part, where one tree would multiply the choices of regions that barely touch.
 * It raises the tree's bound, and offers the plans that it finds.
 */
export class Decomposition {
  /** How much of the gap that it began with is closed, from 0 to 1. */
  shareDone = 0;
  private master: Master | undefined;
  /** Whether it has proven all that it can. */
  private isSpent = false;
  private firstBound = -Infinity;
  /** The work that is granted and not yet done. */
  private balance = 0;

  static of(
    loaded: LoadedModel,
    tree: Tree,
    best: Incumbent,
    upper: () => number,
  ): Decomposition | undefined {
    return loaded instanceof SparseModel && loaded.workspace.subproblem
      ? new Decomposition(loaded, tree, best, upper)
      : undefined;
  }

  /** `upper` gives the cost to beat. */
  private constructor(
    private readonly loaded: SparseModel,
    private readonly tree: Tree,
    private readonly best: Incumbent,
    private readonly upper: () => number,
  ) {}

  /** Whether it is worth going on with, once the whole search has done so much work. */
  isHopeful(work: number): boolean {
    const { tree, best, loaded } = this;
    const isNarrow = this.upper() - tree.bound < DECOMPOSED_UP_TO.gap * (this.upper() - loaded.floor);
    return (
      !this.isSpent &&
      best.isFeasible &&
      !tree.isAtRoot &&
      isNarrow &&
      work >= DECOMPOSED_AFTER * loaded.shape.customers
    );
  }

  /** Goes on for about so much work. */
  *advance(work: number): Paced {
    this.balance += work;
    this.master ??= yield* this.reduce();
    this.isSpent ||= !this.master;
    while (this.master && this.balance > 0 && !this.isSpent) {
      yield PAUSE;
      yield* this.step(this.master);
    }
  }

  private get cutoff(): number {
    return cutoffFor(this.upper(), this.loaded.offset, this.loaded.isIntegral);
  }

  private spend(work: number): void {
    this.balance -= work;
    this.tree.work += work;
  }

  private *perform<Result extends Reduced | ProvedComponent>(tasks: Task[]): Paced<(Result | undefined)[]> {
    const round: Round = { tasks, results: [] };
    yield round;
    const results = round.results as (Result | undefined)[];
    for (const result of results) this.spend(result?.work ?? 0);
    return results;
  }

  private *reduce(): Paced<Master | undefined> {
    const { root, scales, bound } = this.tree;
    const { isIntegral, offset, shape } = this.loaded;
    const [result] = yield* this.perform<Reduced>([
      { kind: "reduce", root, scales, cutoff: this.cutoff, isIntegral },
    ]);
    if (!result?.reduced) return undefined;
    yield PAUSE;
    this.firstBound = bound;
    const slack = (this.upper() - cutoffFor(this.upper(), offset, false)) / 2;
    return new Master(new SeparableRelaxation(result.reduced, isIntegral), shape, slack, [this.best.plan]);
  }

  /** Proves each part's best plan and then, if those come to the wrong count, the other options. */
  private *step(master: Master): Paced {
    const { plan, least } = master;
    if (this.raise(master, least) || (yield* this.learnsFrom(master, plan))) return;
    const { unit } = master.separable;
    // With whole costs, any bound within 1 of the plan proves it.
    const enough = unit > 0 ? Math.ceil(this.upper()) - 1 + unit : this.upper();
    const leeway = least > -Infinity && master.penaltyOf(openCountOf(plan)) > 0 ? enough - least : 0;
    const pendingTasks = master.pendingTasks(leeway);
    if (pendingTasks.length > 0) {
      const results = yield* this.perform<ProvedComponent>(pendingTasks.map(({ task }) => task));
      for (const [index, result] of results.entries()) if (result) pendingTasks[index].absorb(result);
      return;
    }
    const joined = master.join(leeway);
    this.spend(joined.work);
    // A plan that teaches nothing costs more than the lists say, beyond their ends.
    this.isSpent =
      this.raise(master, least + joined.rise) || !(yield* this.learnsFrom(master, joined.plan, joined.rival));
  }

  /** Takes a bound on the remnant to the tree. Returns true if that leaves nothing to prove. */
  private raise({ separable }: Master, bound: number): boolean {
    const { loaded, tree, firstBound } = this;
    const own = loaded.isIntegral ? Math.ceil(bound) : bound;
    tree.raise(Math.min(separable.reduced.discarded, own));
    if (own > firstBound)
      this.shareDone = Math.min(1, (own - firstBound) / Math.abs(this.upper() - firstBound));
    this.isSpent = own >= this.cutoff;
    return this.isSpent;
  }

  /** Offers a plan, and cuts anew if the division gave it too low a cost. Returns true if either changed anything. */
  private *learnsFrom(master: Master, plan: Uint8Array, rival?: Uint8Array): Paced<boolean> {
    const { best } = this;
    const { separable } = master;
    const entries = separable.reduced.costs.length;
    let isBetter = false;
    this.spend(ENTRY_WORK.check * entries);
    if (master.penaltyOf(openCountOf(plan)) < Infinity && costOf(separable.reduced, plan) < this.cutoff) {
      // This thread's own assignment is free between rounds.
      const { assignment } = this.loaded.workspace;
      for (const _pause of assignAll(assignment, plan)) yield PAUSE;
      isBetter = best.offer({ plan, cost: assignment.state.get("cost") });
    }
    if (!separable.tighten(plan)) return isBetter;
    if (rival) separable.tighten(rival);
    yield PAUSE;
    master.separate([best.plan, plan]);
    this.spend(ENTRY_WORK.separation * entries);
    return true;
  }
}
