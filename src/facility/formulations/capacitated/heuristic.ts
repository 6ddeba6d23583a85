import type { Explored } from "../../engine/dive.js";
import type { Heuristic, HeuristicContext } from "../../engine/heuristic.js";
import { type Root, rootNode } from "../../engine/relaxation.js";
import { PAUSE, type Paced, type Task } from "../../engine/tasks.js";
import { assign } from "./assign.js";
import { Cut } from "./cut.js";
import { type Appraised, shortfallsOf } from "./draft.js";
import { firstSites } from "./first-sites.js";
import { Leader, type Offer } from "./leader.js";
import type { CapacitatedModel } from "./model.js";
import { Operators } from "./operators.js";
import { PARTICLE_WORK, PASSES, REGION_SHARE, SLACK, STARTS, TREE_BIAS, WINDOWS } from "./parameters.js";
import { Regions } from "./regions.js";
import {
  type CapacitatedGuidance,
  CapacitatedRelaxation,
  type CapacitatedStart,
  capacitatedRoot,
  type RootCosts,
} from "./relaxation.js";
import type { Relocated, RelocateTask } from "./relocate.js";
import type { Reworked, ReworkTask } from "./rework.js";
import type { Solution } from "./routing.js";

export type CapacitatedContext = HeuristicContext<unknown, Solution>;

type OwnTask = RelocateTask | ReworkTask;

/** Work on the calling thread. A stop drops the rest of it. */
function* paced<Result>(steps: Generator<void, Result, undefined>): Paced<Result> {
  for (let next = steps.next(); ; next = steps.next()) {
    if (next.done) return next.value;
    yield PAUSE;
  }
}

/**
 * Some particles rework regions of the leader's plan. Unless the problem is large, others walk over
 * whole plans, from a cross of their own best sites, the swarm's and the relaxation's.
 */
export class CapacitatedHeuristic implements Heuristic {
  readonly needsRoot = true;
  readonly treeBias: number;
  private readonly bests: { plan: Uint8Array; cost: number }[] = [];
  private readonly operators = new Operators<OwnTask["kind"]>();
  private leader!: Leader;
  private shortfallOf!: (customer: number) => number;
  private atRoot!: RootCosts;
  private hints: Uint8Array[] = [];
  private tasks: OwnTask[] = [];
  private readonly cuts = new Map<OwnTask, Cut>();
  private isRootRising = true;
  /** On a large problem: whether the relaxation has moved since it was rounded, and the regions' work that is due first. */
  private hasNewGuide = false;
  private regionsDue = 0;
  /** What this thread has done between rounds. */
  private work = 0;
  private mostPasses = PASSES.least;

  constructor(
    private readonly loaded: CapacitatedModel,
    private readonly context: CapacitatedContext,
  ) {
    const { isSingle, isLarge } = loaded.shape;
    this.treeBias = isSingle || isLarge ? TREE_BIAS.assignment : TREE_BIAS.flows;
  }

  /** The first sites are the caller's, those of the plan without capacities, and the relaxation's at its first multipliers. */
  *begin(): Paced<Task[]> {
    const { loaded } = this;
    const { kernels, bound, dual } = loaded.workspace;
    const { incumbent, relaxed, start, capacities } = loaded.given;
    this.leader = new Leader(loaded.given);
    this.shortfallOf = shortfallsOf(capacities);
    if (incumbent) this.leader.adopt(incumbent);
    this.publish();
    const { warmStart, scales } = this.root();
    new CapacitatedRelaxation(loaded.workspace, scales, 0).enter(rootNode(loaded.rootStates(), warmStart, 0));
    kernels.relaxCapacitated(bound.pointer);
    const chosen = dual.chosen.read();
    this.atRoot = {
      base: bound.base,
      reducedCosts: dual.reducedCosts.read(),
      fractions: Float64Array.from(chosen),
    };
    for (const sites of [start, relaxed?.open]) if (sites) yield* this.tryWhole(sites);
    if (!this.leader.draft) yield* this.tryWhole([]);
    if (loaded.shape.isLarge) return [];
    const plans = start ? [loaded.planOf(start), chosen] : [chosen];
    return this.divide(plans.map((plan) => ({ ...this.taskFrom(plan), work: 0, passes: PASSES.least })));
  }

  *propose(): Paced<Task[]> {
    const { loaded, leader } = this;
    const { best, random, particles } = this.context;
    const { isSingle, isLarge } = loaded.shape;
    this.catchUp();
    if (isLarge && this.hasNewGuide && this.regionsDue <= 0) yield* this.roundRelaxation();
    // While the root's bound still rises, its next multipliers are worth more than a search by these.
    const count = this.isRootRising && best.isFeasible && !isLarge ? 1 : particles;
    this.isRootRising = false;
    const openCount = leader.draft?.open.length ?? 0;
    const prior = count > 1 || isLarge ? openCount / REGION_SHARE[isSingle ? "single" : "split"] / 2 : 0;
    const priors = { relocate: Number(!isLarge || !leader.draft), anneal: prior, resolve: prior };
    const tasks: OwnTask[] = [];
    this.cuts.clear();
    let regions: Regions | undefined;
    for (let particle = 0; particle < count; particle++) {
      const kind = this.operators.draw(priors, random);
      if (kind === "relocate") tasks.push(this.taskFrom(this.nextPlan(particle)));
      else {
        regions ??= new Regions(loaded, leader.draft as Appraised, random);
        tasks.push(yield* this.reworkTask(kind, regions));
      }
      // Regions that overlap spoil each other's gains.
      if (isLarge && particle > 0 && regions?.isSpent) break;
    }
    this.hints = [];
    return this.divide(tasks);
  }

  absorb(results: (Relocated | Reworked | undefined)[]): number {
    const { leader, operators } = this;
    const { best, run } = this.context;
    const before = leader.draft;
    const offers: Offer[] = [];
    let work = this.work;
    for (const [particle, result] of results.entries()) {
      if (!result) continue;
      const task = this.tasks[particle];
      work += result.work;
      run.evaluations += result.evaluations;
      if (task.kind === "relocate") {
        const { better, cheapest } = result as Relocated;
        operators.note(
          task.kind,
          better && task.upper < task.ceiling ? task.upper - better.cost : 0,
          result.work,
        );
        if (better) best.offer(better);
        if (cheapest.cost < (this.bests[particle]?.cost ?? Infinity)) this.bests[particle] = cheapest;
        continue;
      }
      const offer = result.better && this.cuts.get(task)?.offerOf(result.better);
      const keepsCount =
        offer && task.region.minOpen < task.region.maxOpen
          ? true
          : offer?.opens.length === offer?.closes.length;
      operators.note(task.kind, offer && keepsCount ? -leader.changeOf(offer) : 0, result.work);
      if (offer) offers.push(offer);
    }
    if (offers.length > 0) leader.weigh(offers);
    this.publish();
    this.catchUp();
    const after = leader.draft;
    const gain =
      before && after
        ? before.shortfall > 0
          ? 1 - after.shortfall / before.shortfall
          : (before.cost - after.cost) / Math.abs(before.cost)
        : 0;
    if (!(gain > PASSES.slowGain)) this.mostPasses = Math.min(PASSES.most, this.mostPasses * PASSES.growth);
    this.regionsDue -= work - this.work;
    this.work = 0;
    return work;
  }

  learn({ guidance, nodes }: Explored<CapacitatedGuidance>): void {
    const { hint, atRoot } = guidance as CapacitatedGuidance;
    this.hints.push(hint);
    this.atRoot = atRoot ?? this.atRoot;
    this.hasNewGuide ||= atRoot !== undefined;
    this.isRootRising = nodes[0]?.depth === 0;
  }

  root(): Root<CapacitatedStart> {
    return capacitatedRoot(this.loaded.workspace);
  }

  particles(): ArrayLike<number>[] {
    const { best, particles } = this.context;
    return Array.from({ length: particles }, (_, particle) => this.bests[particle]?.plan ?? best.plan);
  }

  /** Offers the leader's plan as the incumbent. */
  private publish(): void {
    const { draft } = this.leader;
    if (draft?.shortfall === 0 && draft.cost < this.context.best.cost)
      this.context.best.offer({
        plan: this.loaded.planOf(draft.open),
        cost: draft.cost,
        solution: draft.allocation,
      });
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

  /** Gives the leader a plan from about these sites, and says whether it was better. */
  private *tryWhole(sites: readonly number[]): Paced<boolean> {
    const { given } = this.loaded;
    const open = yield* paced(firstSites(given, sites));
    const draft = yield* paced(assign(given, open, this.context.random.below(2 ** 30)));
    this.work += draft.work;
    const isBetter = this.leader.adopt(draft);
    this.publish();
    return isBetter;
  }

  private *roundRelaxation(): Paced {
    const { fractions } = this.atRoot;
    const threshold = 0.3 + 0.3 * this.context.random.uniform();
    const before = this.work;
    const isBetter = yield* this.tryWhole(
      this.loaded.model.free.filter((_, place) => fractions[place] > threshold),
    );
    this.hasNewGuide = false;
    this.regionsDue = isBetter ? 0 : WINDOWS.afterRounding * (this.work - before);
  }

  private *reworkTask(kind: ReworkTask["kind"], regions: Regions): Paced<ReworkTask> {
    const { loaded, leader } = this;
    const { random, params } = this.context;
    const between = ({ least, most }: { least: number; most: number }) =>
      least * (most / least) ** random.uniform();
    const { open, rows, columns } = WINDOWS[kind];
    const window = regions.choose({ open: between(open), rows, columns }, this.atRoot.reducedCosts);
    const count = window.open.length;
    const { up, down } = leader.leeway();
    let [minOpen, maxOpen, allowance] = [Math.max(1, count - down), count + Math.min(up, count), 0];
    // At a limit, a region may ask for a site more or less, or make room for one that has asked.
    const way = random.below(2) ? 1 : -1;
    if (Math.min(up, down) === 0 && count + way > 0 && random.uniform() < WINDOWS.trades) {
      allowance = leader.gainOfWaiting(-way);
      if (allowance > 0 || (way > 0 ? up : down) === 0) minOpen = maxOpen = count + way;
    }
    const cut = new Cut(loaded.given, leader.draft as Appraised, window, leader.clock, this.shortfallOf);
    const region = yield* paced(cut.build({ minOpen, maxOpen }, allowance));
    const task = {
      kind,
      region,
      passes: this.drawPasses(),
      patience: params.patience,
      evaluations: 1,
      seed: random.below(2 ** 30),
    };
    this.cuts.set(task, cut);
    this.work += cut.work;
    yield PAUSE;
    return task;
  }

  private drawPasses(): number {
    return PASSES.least * (this.mostPasses / PASSES.least) ** this.context.random.uniform();
  }

  /** A rounded relaxation from the tree, or each site as in the swarm's best, the particle's own, or a draw by the root's fractional values. */
  private nextPlan(particle: number): Uint8Array {
    const { best, random } = this.context;
    const hint = random.uniform() < STARTS.hint ? this.hints.pop() : undefined;
    if (hint) return hint;
    const leader = best.plan.length > 0 ? best.plan : undefined;
    const [own, boldness] = [this.bests[particle]?.plan, random.uniform() ** 2];
    if (leader && random.uniform() < STARTS.incumbent) return leader;
    return Uint8Array.from(this.atRoot.fractions, (fraction, site) => {
      const parent = random.uniform() < boldness ? undefined : random.uniform() < 0.5 ? own : leader;
      return parent ? parent[site] : Number(random.uniform() < fraction);
    });
  }

  private taskFrom(plan: Uint8Array): RelocateTask {
    const { best, random, params } = this.context;
    const { ceiling, penalty, shape } = this.loaded;
    const upper = Math.min(best.cost, ceiling);
    return {
      kind: "relocate",
      plan,
      upper,
      ceiling,
      penalty,
      reducedCosts: this.atRoot.reducedCosts,
      slack: shape.isSingle ? this.drawSlack() : 0,
      reducedLimit: upper - this.atRoot.base,
      passes: this.drawPasses(),
      work: Math.min(
        PARTICLE_WORK.most,
        (shape.isSingle ? PARTICLE_WORK.single : PARTICLE_WORK.split) * shape.customers,
      ),
      patience: params.patience,
      evaluations: 1,
      seed: random.below(2 ** 30),
    };
  }

  /** The share of the demand that a particle keeps as spare capacity: often none, and else less than the incumbent has. */
  private drawSlack(): number {
    const { best, random } = this.context;
    const [{ capacities, totalDemand }, { shape }] = [this.loaded.workspace.cflp, this.loaded];
    const plan = best.isFeasible ? best.plan : this.atRoot.fractions;
    const sumOver = (amounts: Float64Array) =>
      amounts.reduce((sum, amount, site) => sum + amount * plan[site], 0);
    const most = (SLACK.waste * sumOver(capacities.read().fill(1))) / shape.customers;
    const spare = sumOver(capacities.row(0)) / totalDemand - 1;
    return best.isFeasible ? Math.max(0, 1.5 * random.uniform() - 0.6) * Math.min(most, spare) : most;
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
