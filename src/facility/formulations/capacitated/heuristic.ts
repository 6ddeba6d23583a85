import type { Explored } from "../../engine/dive.js";
import type { Heuristic, HeuristicContext } from "../../engine/heuristic.js";
import type { Costed } from "../../engine/incumbent.js";
import type { Root } from "../../engine/relaxation.js";
import type { Rounds, Task } from "../../engine/tasks.js";
import { assign } from "./assign.js";
import { gainOver } from "./draft.js";
import { firstSites, sitesWithinLimits } from "./first-sites.js";
import { Leader } from "./leader.js";
import type { CapacitatedModel } from "./model.js";
import { PASSES, ROUNDING, SUBGRADIENT, TREE_BIAS, WALK_WORK } from "./parameters.js";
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
import { TaskMix } from "./task-mix.js";

export type CapacitatedContext = HeuristicContext<unknown, Solution>;

/** So that the shortfall, and not the ceiling, makes most of the cost of a draft that has one. */
const SHORT_BY = 1e4;

type OwnTask = RelocateTask | ReworkTask;

/** Some particles rework regions of the leader's plan. Unless the problem is large, others walk over whole plans. */
export class CapacitatedHeuristic implements Heuristic {
  readonly needsRoot = true;
  /** The relaxations that the last dives have rounded. */
  private hints: Uint8Array[] = [];
  private reworkers: Reworkers | undefined;
  private leader!: Leader;
  private tasks: OwnTask[] = [];
  protected atRoot!: RootCosts;
  private mix!: TaskMix;
  /** What whole plans have taken on this thread since the last round. */
  private wholeWork = 0;
  private mostPasses = PASSES.least;

  constructor(
    protected readonly loaded: CapacitatedModel,
    protected readonly context: CapacitatedContext,
  ) {}

  get treeBias(): number {
    return this.mix.treeBias;
  }

  /** The first sites are the caller's, those of the plan without capacities, and the relaxation's at its first multipliers. */
  *begin(): Rounds<Task[]> {
    const { loaded } = this;
    const { bound, dual } = loaded.workspace;
    const { incumbent, relaxed, start } = this.context;
    this.leader = new Leader(loaded.given);
    this.mix = new TaskMix(loaded, this.context.best, this.leader, relaxed?.bound);
    if (incumbent) this.leader.adopt(incumbent);
    this.publish();
    const { multipliers } = capacitatedRoot(loaded.workspace).warmStart;
    relaxAt(loaded, multipliers);
    const chosen = dual.chosen.read();
    const fractions = Float64Array.from(chosen);
    this.atRoot = { base: bound.base, multipliers, reducedCosts: dual.reducedCosts.read(), fractions };
    for (const sites of [start, relaxed?.open]) if (sites) yield* this.tryStart(sites);
    if (!this.leader.draft) yield* this.tryWhole(yield* firstSites(loaded.given, []));
    this.mix.noteWhole(this.wholeWork, true);
    const plans = loaded.shape.isLarge ? [] : start ? [loaded.planOf(start), chosen] : [chosen];
    return this.divide(plans.map((plan) => ({ ...this.walkFrom(plan, PASSES.least), work: 0 })));
  }

  *propose(): Rounds<Task[]> {
    const { loaded, leader } = this;
    const { random, particles } = this.context;
    this.catchUp();
    if (this.mix.isRoundingDue) yield* this.round();
    const count = this.mix.countOf(particles, this.tasks.length);
    const priors = this.priors(count);
    const tasks: OwnTask[] = [];
    this.reworkers = undefined;
    for (let particle = 0; particle < count; particle++) {
      const drawn = random.uniform() * (priors.relocate + priors.anneal + priors.resolve);
      const kind =
        drawn < priors.relocate ? "relocate" : drawn < priors.relocate + priors.anneal ? "anneal" : "resolve";
      const passes = PASSES.least * (this.mostPasses / PASSES.least) ** random.uniform();
      if (kind === "relocate") {
        tasks.push(this.walkFrom(this.nextStart(), passes));
        continue;
      }
      this.reworkers ??= new Reworkers(loaded, this.context, leader, this.atRoot);
      tasks.push(yield* this.reworkers.nextTask(kind, passes));
      if (particle > 0 && this.reworkers.isSpent && priors.relocate < 1) break;
    }
    this.hints = [];
    return this.divide(tasks);
  }

  absorb(results: (Relocated | Reworked | undefined)[]): number {
    const { leader, reworkers } = this;
    const before = leader.draft;
    const work = { particles: reworkers?.work ?? 0, walks: 0, wholes: this.wholeWork };
    for (const [particle, result] of results.entries()) {
      if (!result) continue;
      const task = this.tasks[particle];
      if (task.kind !== "relocate") reworkers?.absorb(task, result);
      else if (result.better) this.context.best.offer(result.better as Costed<Solution>);
      this.context.run.evaluations += result.evaluations;
      work.particles += result.work;
      if (task.kind === "relocate") work.walks += Math.min(result.work, TREE_BIAS.mostWalkWork);
    }
    if (reworkers?.offers.length) leader.weigh(reworkers.offers);
    if (reworkers) leader.reweigh();
    this.publish();
    this.catchUp();
    if (gainOver(before, leader.draft) < PASSES.slowGain)
      this.mostPasses = Math.min(PASSES.most, this.mostPasses * PASSES.growth);
    this.mix.noteRound(work);
    this.wholeWork = 0;
    return work.particles + work.wholes;
  }

  learn(explored: Explored<CapacitatedGuidance>): void {
    const { hint, atRoot } = explored.guidance as CapacitatedGuidance;
    this.hints.push(hint);
    this.atRoot = atRoot ?? this.atRoot;
    this.mix.noteDive(explored);
  }

  /** A tree that starts over, once a plan is feasible, goes on from the last one's multipliers. */
  root(): Root<CapacitatedStart> {
    const { scales } = capacitatedRoot(this.loaded.workspace);
    return { scales, warmStart: { multipliers: this.atRoot.multipliers, step: SUBGRADIENT.firstStep } };
  }

  particles(): ArrayLike<number>[] {
    const { best, particles } = this.context;
    const plans = this.tasks.map((task) => (task.kind === "relocate" ? task.plan : best.plan));
    return Array.from({ length: particles }, (_, particle) => plans[particle] ?? best.plan);
  }

  protected priors(count: number): ReturnType<TaskMix["priors"]> {
    return this.mix.priors(count);
  }

  /** A dive's rounded relaxation or the incumbent or, with neither, a randomised rounding of the root's. */
  private nextStart(): Uint8Array {
    const { best, random } = this.context;
    const hint = random.below(2) ? this.hints.pop() : undefined;
    if (hint || best.isFeasible) return hint ?? best.plan;
    return Uint8Array.from(this.atRoot.fractions, (fraction) => Number(random.uniform() < fraction));
  }

  protected walkFrom(plan: Uint8Array, passes: number): RelocateTask {
    const { best, random, params } = this.context;
    const { ceiling, penalty, shape } = this.loaded;
    const upper = Math.min(best.cost, ceiling);
    return {
      kind: "relocate",
      ...{ plan, upper, ceiling, penalty, passes },
      reducedCosts: this.atRoot.reducedCosts,
      reducedLimit: upper - this.atRoot.base,
      work: Math.min(WALK_WORK.most, WALK_WORK[shape.isSingle ? "single" : "split"] * shape.customers),
      patience: params.patience,
      evaluations: 1,
      seed: random.below(2 ** 30),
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
  protected *tryWhole(open: number[], program = this.loaded.given): Rounds<boolean> {
    const draft = yield* assign(program, open, this.context.random.below(2 ** 30), this.loaded.arena.build);
    this.wholeWork += draft.work;
    const isBetter = this.leader.adopt(draft);
    this.publish();
    return isBetter;
  }

  private *tryStart(sites: readonly number[]): Rounds {
    const { given, shape, workspace } = this.loaded;
    const capacity = sites.reduce((sum, site) => sum + given.capacities.siteCapacities[site], 0);
    const isRoomy = capacity >= workspace.cflp.totalDemand;
    // The tree soon finds a better plan of few sites, if demand may be split.
    if (!shape.isLarge && !(isRoomy && (shape.isSingle || sites.length >= ROUNDING.leastOpen))) return;
    const open = yield* firstSites(given, sites);
    const kept = new Set(open);
    // Under a limit, each site that was added took the place of one that may have been needed.
    if (isRoomy && sites.some((site) => !kept.has(site)))
      yield* this.tryWhole(yield* sitesWithinLimits(given, sites));
    yield* this.tryWhole(open);
  }

  private *round(): Rounds {
    const open = yield* roundRoot(this.loaded, this.atRoot, this.context.random);
    const isBetter = yield* this.tryWhole(yield* sitesWithinLimits(this.loaded.given, open));
    this.mix.noteWhole(this.wholeWork, isBetter);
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
