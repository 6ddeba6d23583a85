import type { Explored } from "../../engine/dive.js";
import type { Heuristic, HeuristicContext } from "../../engine/heuristic.js";
import type { Root } from "../../engine/relaxation.js";
import { PAUSE, type Paced, type Task } from "../../engine/tasks.js";
import { assign } from "./assign.js";
import { gainOver } from "./draft.js";
import { firstSites, sitesWithinLimits } from "./first-sites.js";
import { Leader } from "./leader.js";
import type { CapacitatedModel } from "./model.js";
import { Operators } from "./operators.js";
import { PASSES, REGION_SHARE, ROUNDING, SUBGRADIENT, TREE_BIAS } from "./parameters.js";
import {
  type CapacitatedGuidance,
  type CapacitatedStart,
  capacitatedRoot,
  type RootCosts,
} from "./relaxation.js";
import type { Relocated, RelocateTask } from "./relocate.js";
import type { Reworked, ReworkTask } from "./rework.js";
import { Reworkers } from "./reworkers.js";
import { relaxAt, roundRoot } from "./rounding.js";
import type { Solution } from "./routing.js";
import { Walkers } from "./walkers.js";

export type CapacitatedContext = HeuristicContext<unknown, Solution>;

/** So that the shortfall, and not the ceiling, makes most of such a plan's cost. */
const SHORT_BY = 1e4;

type OwnTask = RelocateTask | ReworkTask;

/** Work on the calling thread. A stop drops the rest of it. */
function* paced<Result>(steps: Generator<void, Result, undefined>): Paced<Result> {
  for (let next = steps.next(); ; next = steps.next()) {
    if (next.done) return next.value;
    yield PAUSE;
  }
}

/** Some particles rework regions of the leader's plan. Unless the problem is large, others walk over whole plans. */
export class CapacitatedHeuristic implements Heuristic {
  readonly needsRoot = true;
  private readonly walkers: Walkers;
  private reworkers: Reworkers | undefined;
  private readonly operators = new Operators<OwnTask["kind"]>();
  private leader!: Leader;
  private tasks: OwnTask[] = [];
  private atRoot!: RootCosts;
  private isRootRising = true;
  private rootBound = -Infinity;
  /** The work that is due before the root is rounded again, and the roundings since one gained. */
  private roundingDue = 0;
  private idleRoundings = 0;
  /** What this thread has done between rounds, and the walkers' share of the last round. */
  private work = 0;
  private walkShare = 1;
  /** A short round leaves the tree the work that a full one would. */
  private treeShare = 1;
  private mostPasses = PASSES.least;

  constructor(
    private readonly loaded: CapacitatedModel,
    private readonly context: CapacitatedContext,
  ) {
    this.walkers = new Walkers(loaded, context);
  }

  treeWork(usual: number): number {
    const { isSingle, isLarge } = this.loaded.shape;
    if (this.awaitsRoot) return 1;
    const suitsTree =
      !isSingle &&
      !isLarge &&
      this.context.best.isFeasible &&
      (this.isRootRising || this.gap <= TREE_BIAS.wideGap);
    return (
      usual * Math.max(TREE_BIAS.usual * this.treeShare, suitsTree ? TREE_BIAS.flows * this.walkShare : 0)
    );
  }

  /** The first sites are the caller's, those of the plan without capacities, and the relaxation's at its first multipliers. */
  *begin(): Paced<Task[]> {
    const { loaded, walkers } = this;
    const { bound, dual, cflp } = loaded.workspace;
    const { incumbent, relaxed, start, capacities } = loaded.given;
    this.leader = new Leader(loaded.given);
    if (incumbent) this.leader.adopt(incumbent);
    this.publish();
    const { multipliers } = capacitatedRoot(loaded.workspace).warmStart;
    relaxAt(loaded, multipliers);
    const chosen = dual.chosen.read();
    const fractions = Float64Array.from(chosen);
    this.atRoot = { base: bound.base, multipliers, reducedCosts: dual.reducedCosts.read(), fractions };
    const { isSingle, isLarge } = loaded.shape;
    const isRoomy = (sites: readonly number[]) =>
      sites.reduce((sum, site) => sum + capacities.siteCapacities[site], 0) >= cflp.totalDemand;
    for (const sites of [start, relaxed?.open]) {
      // The tree soon finds a better plan of few sites, if demand may be split.
      if (!sites || !(isLarge || (isRoomy(sites) && (isSingle || sites.length >= ROUNDING.leastOpen))))
        continue;
      // Under a limit, each site that is added takes the place of one that may have been needed.
      const open = yield* paced(firstSites(loaded.given, sites));
      const kept = new Set(open);
      if (isRoomy(sites) && sites.some((site) => !kept.has(site)))
        yield* this.tryWhole(yield* paced(sitesWithinLimits(loaded.given, sites)));
      yield* this.tryWhole(open);
    }
    if (!this.leader.draft) yield* this.tryWhole(yield* paced(firstSites(loaded.given, [])));
    this.roundingDue = ROUNDING.restFor * this.work;
    const plans = isLarge ? [] : start ? [loaded.planOf(start), chosen] : [chosen];
    return this.divide(
      plans.map((plan) => ({ ...walkers.taskFrom(plan, this.atRoot, PASSES.least), work: 0 })),
    );
  }

  *propose(): Paced<Task[]> {
    const { loaded, leader, walkers } = this;
    const { best, random, particles } = this.context;
    this.catchUp();
    if (this.roundingDue <= 0 && (loaded.shape.isLarge || this.isRoundingUseful)) yield* this.round();
    // While the root's bound still rises, its next multipliers are worth more than a search by these.
    const waits = this.awaitsRoot || (this.isRootRising && best.isFeasible && !loaded.shape.isLarge);
    // A tree that is near to closing may need no full round.
    const isNear =
      loaded.shape.isSingle && !loaded.shape.isLarge && best.isFeasible && this.gap < TREE_BIAS.narrowGap;
    const count = waits ? 1 : isNear ? Math.min(particles, 2 * this.tasks.length) : particles;
    this.treeShare = waits ? 1 : particles / count;
    const priors = this.priors(count);
    const tasks: OwnTask[] = [];
    this.reworkers = undefined;
    for (let particle = 0; particle < count; particle++) {
      const kind = this.operators.draw(priors, random);
      const passes = PASSES.least * (this.mostPasses / PASSES.least) ** random.uniform();
      if (kind === "relocate") {
        tasks.push(walkers.taskFrom(walkers.nextPlan(particle, this.atRoot), this.atRoot, passes));
        continue;
      }
      this.reworkers ??= new Reworkers(loaded, this.context, leader);
      tasks.push(yield* paced(this.reworkers.nextTask(kind, this.atRoot.reducedCosts, passes)));
      if (particle > 0 && this.reworkers.isSpent && priors.relocate < 1) break;
    }
    walkers.hints = [];
    return this.divide(tasks);
  }

  absorb(results: (Relocated | Reworked | undefined)[]): number {
    const { leader, reworkers } = this;
    const before = leader.draft;
    let [work, walkWork] = [reworkers?.work ?? 0, 0];
    for (const [particle, result] of results.entries()) {
      if (!result) continue;
      const task = this.tasks[particle];
      const gain =
        task.kind === "relocate"
          ? this.walkers.absorb(particle, task, result as Relocated)
          : reworkers?.absorb(task, result);
      if (!this.isRootRising || this.loaded.shape.isLarge)
        this.operators.note(task.kind, gain ?? 0, result.work);
      this.context.run.evaluations += result.evaluations;
      work += result.work;
      if (task.kind === "relocate") walkWork += Math.min(result.work, TREE_BIAS.mostWalkWork);
    }
    if (reworkers?.offers.length) leader.weigh(reworkers.offers);
    if (reworkers) leader.reweigh();
    this.publish();
    this.catchUp();
    if (gainOver(before, leader.draft) < PASSES.slowGain)
      this.mostPasses = Math.min(PASSES.most, this.mostPasses * PASSES.growth);
    this.roundingDue -= work;
    [work, this.work] = [work + this.work, 0];
    this.walkShare = walkWork / (work + 1);
    return work;
  }

  learn({ guidance, nodes, root, work }: Explored<CapacitatedGuidance>): void {
    const { hint, atRoot } = guidance as CapacitatedGuidance;
    this.walkers.hints.push(hint);
    this.atRoot = atRoot ?? this.atRoot;
    this.rootBound = Math.max(this.rootBound, root?.bound ?? -Infinity);
    this.isRootRising = nodes[0]?.depth === 0;
    this.roundingDue = root && !this.isRootRising ? 0 : this.roundingDue - work;
    if (atRoot) this.idleRoundings = 0;
  }

  /** A tree that starts over, once a plan is feasible, goes on from the last one's multipliers. */
  root(): Root<CapacitatedStart> {
    const { scales } = capacitatedRoot(this.loaded.workspace);
    return { scales, warmStart: { multipliers: this.atRoot.multipliers, step: SUBGRADIENT.firstStep } };
  }

  particles(): ArrayLike<number>[] {
    const { best, particles } = this.context;
    return Array.from(
      { length: particles },
      (_, particle) => this.walkers.bests[particle]?.plan ?? best.plan,
    );
  }

  /** Between the incumbent and the bound or, with no plan yet, the shortfall. */
  private get gap(): number {
    const { best } = this.context;
    const bound = Math.max(
      this.rootBound,
      (this.loaded.given.relaxed?.bound ?? -Infinity) - this.loaded.offset,
    );
    return best.isFeasible
      ? Math.min(1, (best.cost - bound) / Math.abs(best.cost)) || 0
      : (this.leader.draft?.shortfall ?? Infinity);
  }

  private get isRoundingUseful(): boolean {
    return (this.leader.draft?.open.length ?? 0) >= ROUNDING.leastOpen && this.gap > TREE_BIAS.wideGap;
  }

  /** Whether regions would mostly be wasted on a plan that the rounded root will beat. The root then has a pass in each iteration. */
  private get awaitsRoot(): boolean {
    return this.isRootRising && this.loaded.shape.isLarge && this.isRoundingUseful;
  }

  /** Regions suit plans of many sites. Under split demand, a tree that is near to closing finds plans sooner. */
  private priors(count: number): Record<OwnTask["kind"], number> {
    const { isSingle, isLarge } = this.loaded.shape;
    const openCount = this.leader.draft?.open.length ?? 0;
    const need =
      isSingle || isLarge || !this.context.best.isFeasible
        ? 1
        : Math.min(1, (this.gap / TREE_BIAS.wideGap) ** 4);
    const share = count > 1 || isLarge ? (need * openCount) / REGION_SHARE.halfAt : 0;
    const annealed = REGION_SHARE.annealed[isSingle ? "single" : "split"];
    return {
      relocate:
        share === 0 ? 1 : isLarge ? 0 : this.context.best.isFeasible ? 1 : REGION_SHARE.walksWithNoPlan,
      anneal: annealed * share,
      resolve: (1 - annealed) * share,
    };
  }

  /** Offers the leader's plan as the incumbent. One that falls short is above the ceiling, where its gains still count. */
  private publish(): void {
    const [{ draft }, { best }, { loaded }] = [this.leader, this.context, this];
    if (!draft) return;
    const { ceiling, penalty } = loaded;
    const excess = (Math.abs(ceiling) + penalty) * (1 + SHORT_BY * draft.shortfall);
    const cost = draft.shortfall > 0 ? ceiling + excess : draft.cost;
    if (cost < best.cost) best.offer({ plan: loaded.planOf(draft.open), cost, solution: draft.allocation });
  }

  /** The tree or a walk may have found a better plan. */
  private catchUp(): void {
    const [{ best }, { draft }] = [this.context, this.leader];
    if (
      !best.isFeasible ||
      (draft?.shortfall === 0 && best.cost >= draft.cost - 1e-11 * Math.abs(draft.cost))
    )
      return;
    this.leader.adopt({ open: this.loaded.choiceOf(best.plan).open, allocation: best.solution as Solution });
  }

  /** Gives the leader a plan from these sites, and says whether it was better. */
  private *tryWhole(open: number[]): Paced<boolean> {
    const draft = yield* paced(assign(this.loaded.given, open, this.context.random.below(2 ** 30)));
    this.work += draft.work;
    const isBetter = this.leader.adopt(draft);
    this.publish();
    return isBetter;
  }

  private *round(): Paced {
    const { loaded, work: before } = this;
    if (this.idleRoundings++ >= ROUNDING.mostIdle) return;
    const open = yield* paced(roundRoot(loaded, this.atRoot, this.context.random));
    const isBetter = yield* this.tryWhole(yield* paced(sitesWithinLimits(loaded.given, open)));
    if (isBetter) this.idleRoundings = 0;
    if (!isBetter || this.isRootRising) this.roundingDue = ROUNDING.restFor * (this.work - before);
  }

  /** Divides the evaluations that are left among as many of the tasks as can have one. */
  private divide(tasks: OwnTask[]): Task[] {
    const { evaluationsLeft } = this.context.run;
    this.tasks = tasks.slice(0, Math.max(1, evaluationsLeft));
    for (const task of this.tasks)
      task.evaluations = Math.max(1, Math.floor(evaluationsLeft / this.tasks.length));
    return this.tasks;
  }
}
