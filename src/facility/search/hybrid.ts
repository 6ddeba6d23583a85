import { PROOF_TOLERANCE, relativeGap } from "../../problem/plan.js";
import type { Search, Steps } from "../../swarm/loop.js";
import { count, type ValuesOf } from "../../swarm/parameters.js";
import { HYBRID } from "../../swarm/registry.js";
import type { Run } from "../../swarm/run.js";
import { Random } from "../../wasm/random.js";
import type { LoadedModel } from "../model/loaded-model.js";
import type { Explored, ExploreTask } from "../proof/explore.js";
import { Tree } from "../proof/tree.js";
import type { Round } from "../work/tasks.js";
import type { Improved, ImproveTask } from "./improve.js";
import { Schedule } from "./schedule.js";
import { SiteSwarm } from "./site-swarm.js";

export const HYBRID_INFO = {
  name: HYBRID,
  description: "A discrete swarm with tabu search, guided and proven by a Lagrangian bound",
  source: "swarmloc",
  defaults: { particles: 16 },
  parameters: {
    tenure: count(10, "Longest time that a flipped site stays tabu, in moves"),
    patience: count(200, "Moves without a better plan that end one tabu search"),
    restartAfter: count(12, "Iterations without a better swarm best before a restart"),
  },
};

/** Nodes explored side by side in one iteration. It must not depend on the number of threads. */
const TREE_TASKS = 8;
const FIRST_PATIENCE = 8;
const COVER = { dropRate: 0.6, tenure: 4, patienceFactor: 3 };

export interface HybridSetup {
  params: ValuesOf<typeof HYBRID_INFO.parameters>;
  particles: number;
  seed: number;
  bounds: boolean;
  proves: boolean;
  /** Whether to stop once more search is unlikely to pay. */
  stopsItself: boolean;
}

/** Each iteration improves every particle by tabu search and explores part of the tree, as one round of tasks. */
export class Hybrid implements Search<Round> {
  readonly swarm: SiteSwarm;
  best: { plan: Uint8Array; cost: number };
  tree: Tree | undefined;
  private readonly random: Random;
  private readonly schedule: Schedule;
  /** Where the best plan is a cover, held together by customers with no second choice: its number of sites. */
  private cover: number | undefined;
  private hints: Uint8Array[] = [];

  constructor(
    private readonly loaded: LoadedModel,
    private readonly run: Run,
    private readonly setup: HybridSetup,
  ) {
    const { arena, model } = loaded;
    this.random = new Random(arena);
    this.swarm = new SiteSwarm(arena, this.random, model.shape, setup.particles);
    this.schedule = new Schedule(model.shape, setup.proves);
    this.best = { plan: model.start ?? new Uint8Array(0), cost: Infinity };
  }

  /** One short search, then the root's bound: enough to settle most easy problems. */
  *start(): Steps<Round> {
    const { swarm, loaded, best } = this;
    this.random.seed(this.setup.seed);
    const { sites } = loaded.model.shape;
    const plan =
      best.plan.length > 0 ? swarm.admit(best.plan) : swarm.randomPlan(Math.ceil(Math.sqrt(sites)));
    for (let particle = 0; particle < swarm.size; particle++) swarm.positions.write(plan, particle);
    loaded.workspace.plan.write(plan);
    this.best = { plan, cost: loaded.workspace.evaluate(loaded.workspace.plan) };
    this.run.evaluations++;
    this.announceBest();
    if (this.run.evaluationsLeft === 0) return;
    yield* this.round([this.improveTask(plan, this.run.evaluationsLeft)], 0);
    if (!this.setup.bounds) return;
    this.tree = new Tree(loaded, this.best.plan);
    yield* this.round([], this.schedule.firstTreeWork);
  }

  *step(): Steps<Round> {
    const { swarm, schedule, run, tree } = this;
    const typical = this.best.plan.reduce((sum, isOpen) => sum + isOpen, 0);
    const moving = Math.min(swarm.size, run.evaluationsLeft);
    const plans = Array.from({ length: moving }, (_, particle) => swarm.nextPlan(particle, typical));
    for (const hint of this.hints.splice(0).slice(0, moving >> 3)) {
      plans[this.random.below(moving)] = swarm.admit(hint);
    }
    const tasks = plans.map((plan) => this.improveTask(plan, Math.floor(run.evaluationsLeft / moving)));
    for (const task of tasks) {
      if (this.cover !== undefined && this.random.below(2)) this.aimAtCover(task, this.cover);
    }
    yield* this.round(tasks, tree ? schedule.treeWork(tree) : 0);
    swarm.age(this.setup.params.restartAfter);
    if (this.setup.stopsItself && schedule.isExhausted(tree)) run.stopReason ??= "stall";
  }

  private announceBest(): void {
    const { cost } = this.best;
    this.run.improve(cost > this.loaded.ceiling ? Infinity : cost + this.loaded.forcedCost);
  }

  private improveTask(plan: Uint8Array, evaluations: number): ImproveTask {
    const { tenure } = this.setup.params;
    // Short searches first: an easy problem is proven before long ones would have ended.
    const patience = Math.min(
      this.setup.params.patience,
      Math.ceil(FIRST_PATIENCE * 1.5 ** this.run.iterations),
    );
    return { kind: "improve", plan, seed: this.random.below(2 ** 31 - 1), tenure, patience, evaluations };
  }

  /** A cover gets much cheaper only by losing a site, which flips under the true costs seldom find. */
  private aimAtCover(task: ImproveTask, cover: number): void {
    const dropsOne = this.run.best < Infinity && this.random.uniform() < COVER.dropRate;
    task.coverWith = Math.max(this.loaded.model.shape.minOpen, cover - Number(dropsOne));
    task.tenure = COVER.tenure;
    task.patience *= COVER.patienceFactor;
  }

  /** The cost that the tree must beat. */
  private get upper(): number {
    return Math.min(this.best.cost, this.loaded.ceiling);
  }

  /** `improving` has a task for each particle, from the first. */
  private *round(improving: ImproveTask[], treeWork: number): Steps<Round> {
    const { tree, loaded, best: before } = this;
    const workEach = tree?.isAtRoot ? treeWork : treeWork / TREE_TASKS;
    const threshold = () => 0.25 + 0.4 * this.random.uniform();
    const exploring = tree?.take(TREE_TASKS, before.plan, this.upper, workEach, threshold) ?? [];
    // The longer tasks go first, so that the shorter ones even out the threads at the end.
    const treeLeads = workEach > this.schedule.workPerParticle(this.swarm.size);
    const round: Round = {
      tasks: treeLeads ? [...exploring, ...improving] : [...improving, ...exploring],
      results: [],
    };
    if (round.tasks.length > 0) yield round;

    const resultOf = new Map(round.tasks.map((task, index) => [task, round.results[index]]));
    let swarmWork = 0;
    for (const [particle, task] of improving.entries()) {
      swarmWork += this.absorbParticle(particle, resultOf.get(task) as Improved | undefined);
    }
    for (const task of exploring) this.absorbNode(task, resultOf.get(task) as Explored | undefined);
    if (this.best !== before) this.announceBest();
    if (improving.length > 0) this.schedule.noteRound(swarmWork, this.best !== before);
    // Prices that came from an infeasible plan are on the scale of its penalties, so the tree starts over.
    const becameFeasible = before.cost > loaded.ceiling && this.best.cost <= loaded.ceiling;
    if (tree && becameFeasible) this.tree = new Tree(loaded, this.best.plan);
    this.tree?.prune(this.upper);
    if (this.tree && this.isProven(this.tree)) this.run.stopReason = "optimal";
  }

  /** The margin keeps the proof standing once the cost is summed again in another order. */
  private isProven(tree: Tree): boolean {
    const { best } = this.run;
    return tree.isClosed || relativeGap(best, tree.bound + this.loaded.forcedCost) <= 0.99 * PROOF_TOLERANCE;
  }

  /** Returns the work that the particle's search took. */
  private absorbParticle(particle: number, result: Improved | undefined): number {
    if (!result) return 0;
    const { loaded } = this;
    this.run.evaluations += result.evaluations;
    this.swarm.offer(particle, result);
    if (result.cost < this.best.cost) {
      this.best = result;
      this.cover = result.isCovering
        ? loaded.sitesOf(result.plan).length - loaded.model.forced.length
        : undefined;
    }
    return result.work;
  }

  private absorbNode(task: ExploreTask, result: Explored | undefined): void {
    this.tree?.absorb(task, result);
    if (result) this.hints.push(result.hint);
    if (!result?.better || result.better.cost >= this.best.cost) return;
    this.best = result.better;
    this.swarm.offer(this.swarm.worst, this.best);
  }
}
