import type { Explored } from "../../engine/dive.js";
import type { Heuristic, HeuristicContext } from "../../engine/heuristic.js";
import { type Root, rootNode } from "../../engine/relaxation.js";
import type { Task } from "../../engine/tasks.js";
import { openCountOf } from "../../lagrangian/rounding.js";
import type { CapacitatedModel } from "./model.js";
import { PARTICLE_WORK, PASSES, REGIONS, SLACK, STARTS, TREE_BIAS } from "./parameters.js";
import { cutRegion, mergeRegions } from "./regions.js";
import {
  type CapacitatedGuidance,
  CapacitatedRelaxation,
  type CapacitatedStart,
  capacitatedRoot,
  type RootCosts,
} from "./relaxation.js";
import type { Relocated, RelocateTask } from "./relocate.js";
import type { Routing } from "./routing.js";

export type CapacitatedContext = HeuristicContext<unknown, Routing>;

/**
 * A particle walks from a cross of its own best sites, the swarm's and the relaxation's. Where
 * each customer has one site, others rework regions of the best plan.
 */
export class CapacitatedHeuristic implements Heuristic {
  readonly needsRoot = true;
  readonly treeBias: number;
  /** Whether the search keeps customers whole. */
  private readonly keepsWhole: boolean;
  private readonly bests: { plan: Uint8Array; cost: number }[] = [];
  private atRoot!: RootCosts;
  private hints: Uint8Array[] = [];
  private tasks: RelocateTask[] = [];
  private isRootRising = true;
  /** On a large problem, whether to round the relaxation again: it has moved, or the last rounding gained. */
  private isWholeDue = false;
  private mostPasses = PASSES.least;

  constructor(
    private readonly loaded: CapacitatedModel,
    private readonly context: CapacitatedContext,
  ) {
    this.keepsWhole = loaded.shape.isSingle || loaded.shape.isLarge;
    this.treeBias = this.keepsWhole ? TREE_BIAS.assignment : TREE_BIAS.flows;
  }

  /** The first sites are those of the relaxation at its first multipliers. */
  begin(): Task[] {
    const { loaded } = this;
    const { kernels, bound, dual } = loaded.workspace;
    const { warmStart, scales } = this.root();
    new CapacitatedRelaxation(loaded.workspace, scales, 0).enter(rootNode(loaded.rootStates(), warmStart, 0));
    kernels.relaxCapacitated(bound.pointer);
    const chosen = dual.chosen.read();
    this.atRoot = {
      base: bound.base,
      reducedCosts: dual.reducedCosts.read(),
      fractions: Float64Array.from(chosen),
    };
    const { start } = this.context;
    const plans = start ? [loaded.planOf(start), chosen] : [chosen];
    return this.divide(plans.map((plan) => ({ ...this.taskFrom(plan), work: 0, passes: PASSES.least })));
  }

  propose(): Task[] {
    const { best, random, particles } = this.context;
    const { isSingle, isLarge } = this.loaded.shape;
    // While the root's bound still rises, its next multipliers are worth more than a search by these.
    const count = this.isRootRising && best.isFeasible ? 1 : particles;
    this.isRootRising = false;
    const openCount = openCountOf(best.plan);
    const regionShare = isLarge ? 1 : isSingle && count > 1 ? openCount / (openCount + REGIONS.halfAt) : 0;
    const tasks = Array.from({ length: count }, (_, particle) => {
      if (isLarge && this.isWholeDue && particle === 0)
        return { ...this.taskFrom(this.likeliestPlan()), work: 0 };
      return this.isSingleSourced && random.uniform() < regionShare
        ? this.regionTask()
        : this.taskFrom(this.nextPlan(particle));
    });
    this.isWholeDue = false;
    this.hints = [];
    return this.divide(tasks);
  }

  absorb(results: (Relocated | undefined)[]): number {
    const { best, run } = this.context;
    const before = best.cost;
    const merged = mergeRegions(this.loaded, this.tasks, results);
    if (merged) best.offer(merged);
    let work = 0;
    for (const [particle, result] of results.entries()) {
      if (!result) continue;
      work += result.work;
      run.evaluations += result.evaluations;
      if (this.tasks[particle].region) continue;
      if (result.better && best.offer(result.better)) this.isWholeDue = true;
      if (result.cheapest.cost < (this.bests[particle]?.cost ?? Infinity))
        this.bests[particle] = result.cheapest;
    }
    if (best.cost >= before) this.mostPasses = Math.min(PASSES.most, this.mostPasses * PASSES.growth);
    return work;
  }

  learn({ guidance, nodes }: Explored<CapacitatedGuidance>): void {
    const { hint, atRoot } = guidance as CapacitatedGuidance;
    this.hints.push(hint);
    this.atRoot = atRoot ?? this.atRoot;
    this.isWholeDue ||= atRoot !== undefined;
    this.isRootRising = nodes[0]?.depth === 0;
  }

  root(): Root<CapacitatedStart> {
    return capacitatedRoot(this.loaded.workspace);
  }

  particles(): ArrayLike<number>[] {
    const { best, particles } = this.context;
    return Array.from({ length: particles }, (_, particle) => this.bests[particle]?.plan ?? best.plan);
  }

  private get isSingleSourced(): boolean {
    return this.context.best.solution?.splits.size === 0;
  }

  private regionTask(): RelocateTask {
    const { best, random } = this.context;
    const { cost, ...region } = cutRegion(this.loaded, best.plan, best.solution as Routing, random);
    const task = this.taskFrom(best.plan);
    const others = best.plan.reduce(
      (sum, isOpen, site) => sum + (isOpen - region.sites[site]) * task.reducedCosts[site],
      0,
    );
    return {
      ...task,
      region,
      upper: cost,
      // Where costs are negative, a part of a plan costs more than the whole.
      ceiling: cost + task.penalty,
      reducedLimit: task.reducedLimit - others,
      slack: this.loaded.shape.isLarge ? 0 : task.slack,
    };
  }

  private likeliestPlan(): Uint8Array {
    const threshold = 0.4 + 0.3 * this.context.random.uniform();
    return Uint8Array.from(this.atRoot.fractions, (fraction) => Number(fraction > threshold));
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
      slack: this.keepsWhole ? this.drawSlack() : 0,
      isSingleSourced: this.isSingleSourced,
      reducedLimit: upper - this.atRoot.base,
      passes: PASSES.least * (this.mostPasses / PASSES.least) ** random.uniform(),
      work: Math.min(
        PARTICLE_WORK.most,
        (this.keepsWhole ? PARTICLE_WORK.single : PARTICLE_WORK.split) * shape.customers,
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
    if (shape.isLarge)
      return best.isFeasible ? Math.min(spare, SLACK.first) * (0.15 + 0.4 * random.uniform()) : SLACK.first;
    return best.isFeasible ? Math.max(0, 1.5 * random.uniform() - 0.6) * Math.min(most, spare) : most;
  }

  /** Divides the evaluations that are left among as many of the tasks as can have one. */
  private divide(tasks: RelocateTask[]): Task[] {
    const { evaluationsLeft } = this.context.run;
    this.tasks = tasks.slice(0, Math.max(1, evaluationsLeft));
    for (const task of this.tasks)
      task.evaluations = Math.max(1, Math.floor(evaluationsLeft / this.tasks.length));
    return this.tasks;
  }
}
