import type { Explored } from "../../engine/explore.js";
import { type Heuristic, type HeuristicContext, PAUSE, type Paced } from "../../engine/heuristic.js";
import { type Pausing, WORK_SLICE } from "../../engine/pausing.js";
import type { Root } from "../../engine/relaxation.js";
import type { Task, TaskResult } from "../../engine/tasks.js";
import { admit, roundInTurn, shuffled, sitesWhere } from "../../lagrangian/rounding.js";
import { firstCount, spread } from "../../model/rough-plan.js";
import { assignAll, type Interchanged, type InterchangeTask, interchange } from "./interchange.js";
import { Leader } from "./leader.js";
import type { SparseModel } from "./model.js";
import { Regions } from "./regions.js";
import { sparseRoot } from "./relaxation.js";
import type { Offer, Reworked } from "./rework.js";

/** The first descent ends with a batch of sites that gains less than this share. */
const FIRST_GAIN = 0.003;
/** Annealing begins where the root leaves this share as a gap, at a heat of about this share of the gap for each open site. */
const ANNEALING = { leastGap: 0.02, temperature: 0.7, firstWork: 1e8, mostWork: 4e9 };
/** The root's first step from the prices of a search with other limits. */
const WARM_STEP = 0.05;
/** Regions get this many times the work of the whole plans, once the relaxation has stopped moving. */
const REGION_SHARE = { descending: 3, annealing: 0.3 };

/**
 * On a network, one particle descends from the rounded relaxation, and each other reworks a region of the
 * leader's plan. The leader then takes whichever parts of them gain.
 */
export class SparseHeuristic implements Heuristic {
  readonly needsRoot = true;
  private readonly leader: Leader;
  private readonly regions: Regions;
  private hasNewGuide = false;
  private rootBound = -Infinity;
  private annealings = 0;
  /** The regions' work that is due before another whole plan. */
  private regionsDue = 0;
  private lastOffers: Offer[] = [];

  constructor(
    private readonly loaded: SparseModel,
    private readonly context: HeuristicContext,
  ) {
    this.leader = new Leader(loaded);
    this.regions = new Regions(loaded, this.leader, context);
  }

  *begin(): Paced<Task[]> {
    const { loaded, leader } = this;
    const { run, best, random, start } = this.context;
    const { sites } = loaded.shape;
    const plan = start ? admit(loaded.planOf(start), loaded.shape, random) : new Uint8Array(sites);
    if (!start) for (const site of spread(sites, firstCount(loaded.shape))) plan[site] = 1;
    yield* this.paced(assignAll(leader.assignment, plan));
    run.evaluations++;
    best.offer(leader.read());
    const order = shuffled(
      sitesWhere(sites, () => true),
      random,
    );
    for (let tried = 0, gain = 1; gain > FIRST_GAIN || (!best.isFeasible && tried < sites); ) {
      const batch = order
        .subarray(tried % sites)
        .subarray(0, Math.min(run.evaluationsLeft, 64 + 2 * leader.openCount));
      const before = best.cost;
      yield PAUSE;
      yield* this.paced(interchange(leader.assignment, batch));
      tried += batch.length;
      run.evaluations += batch.length;
      best.offer(leader.read());
      gain = (before - best.cost) / (before - loaded.floor);
    }
    return [];
  }

  *propose(): Paced<Task[]> {
    const { leader, loaded } = this;
    const { run } = this.context;
    yield* this.catchUp();
    // While the root still climbs, its next plan is worth more than any region.
    const fraction = this.hasNewGuide ? 1 / 8 : 1;
    const tasks: Task[] = this.hasNewGuide || this.regionsDue <= 0 ? [this.interchangeTask()] : [];
    const count = fraction * this.regions.perRound;
    const evaluations = Math.floor(run.evaluationsLeft / Math.ceil(count + 1));
    for (let index = 0; index < count && evaluations > 0 && loaded.shape.sites > leader.openCount; index++) {
      tasks.push(this.regions.nextTask(evaluations));
      yield PAUSE;
    }
    for (const task of tasks) if (task.kind === "interchange") task.evaluations = Math.max(1, evaluations);
    return tasks;
  }

  *absorb(results: (TaskResult | undefined)[]): Paced<number> {
    const { leader } = this;
    const { run, best } = this.context;
    const done = results.filter(Boolean) as (Interchanged | Reworked)[];
    const [whole] = done.filter((result) => "served" in result);
    const offers = done.flatMap((result) => ("offers" in result ? result.offers : []));
    const work = done.reduce((sum, result) => sum + result.work, 0);
    run.evaluations += done.reduce((sum, result) => sum + result.evaluations, 0);
    this.regionsDue =
      (whole
        ? (1 + (this.annealings > 0 ? REGION_SHARE.annealing : REGION_SHARE.descending)) * whole.work
        : this.regionsDue) - work;
    this.lastOffers = offers;
    const covers = done.filter((result) => "offers" in result && result.isCovering).length;
    this.regions.isCovering = this.loaded.unservedAbove < Infinity && 2 * covers >= done.length - 1;
    if (whole?.served) best.offer(whole.served);
    yield* this.paced(leader.weigh(offers));
    best.offer(leader.read());
    if (whole?.served) yield* this.paced(leader.weigh(yield* this.paced(leader.cross(whole.served))));
    best.offer(leader.read());
    const own = leader.assignment.state.get("work");
    leader.assignment.state.set("work", 0);
    return work + own;
  }

  learn({ guide, nodes }: Explored): void {
    if (!guide) return;
    this.rootBound = nodes[0]?.bound ?? Infinity;
    this.regions.fractions = guide.fractions;
    this.regions.reducedRanks.write(guide.reducedRanks);
    this.hasNewGuide = true;
  }

  *root(): Paced<Root> {
    yield* this.catchUp();
    const { warmStart, scales } = sparseRoot(this.loaded.workspace, this.leader.assignment);
    const last = this.context.lastWarmStart;
    return { warmStart: last ? { ...last, retries: 0, step: WARM_STEP } : warmStart, scales };
  }

  particles(): ArrayLike<number>[] {
    return Array.from({ length: this.context.particles }, (_, particle) => {
      const plan = this.context.best.plan.slice();
      for (const site of this.lastOffers[particle]?.opens ?? []) plan[site] = 1;
      for (const site of this.lastOffers[particle]?.closes ?? []) plan[site] = 0;
      return plan;
    });
  }

  /** Does the leader's work here, with a pause after each slice. A stop drops the rest of it. */
  private *paced<Result>(steps: Pausing<Result>): Paced<Result> {
    const { state } = this.leader.assignment;
    for (let pauseAt = state.get("work") + WORK_SLICE; ; ) {
      const next = steps.next();
      if (next.done) return next.value;
      if (state.get("work") < pauseAt) continue;
      yield PAUSE;
      pauseAt = state.get("work") + WORK_SLICE;
    }
  }

  /** The tree may have found a better plan. */
  private *catchUp(): Paced {
    const { best } = this.context;
    const cost = this.leader.read().cost;
    if (best.cost < cost - 1e-11 * Math.abs(cost))
      yield* this.paced(assignAll(this.leader.assignment, best.plan));
  }

  private interchangeTask(): InterchangeTask {
    const { loaded, leader } = this;
    const { fractions } = this.regions;
    const { random } = this.context;
    const { sites } = loaded.shape;
    const reducedRanks = this.regions.reducedRanks.data;
    const plan = fractions
      ? admit(roundInTurn(fractions, random), loaded.shape, random)
      : leader.assignment.open.read();
    const stages = [0, 3 * leader.openCount + 200].map((rank) =>
      shuffled(
        sitesWhere(sites, (site) => reducedRanks[site] < rank),
        random,
      ),
    );
    const annealing = this.hasNewGuide ? undefined : this.annealing();
    this.hasNewGuide = false;
    return {
      kind: "interchange",
      plan: annealing ? leader.assignment.open.read() : plan,
      stages,
      annealing,
      evaluations: 1,
    };
  }

  /** Where the relaxation is far from any plan, its rounding is no guide, and the gap says how rough the ground is. */
  private annealing(): InterchangeTask["annealing"] {
    const { loaded, leader } = this;
    const { best, random } = this.context;
    const gap = best.cost - this.rootBound;
    if (!best.isFeasible || !(gap > ANNEALING.leastGap * (best.cost - loaded.floor))) return undefined;
    const sites = shuffled(
      sitesWhere(loaded.shape.sites, (site) => this.regions.reducedRanks.data[site] < 20 * leader.openCount),
      random,
    );
    const work = Math.min(ANNEALING.mostWork, ANNEALING.firstWork * 1.5 ** this.annealings++);
    return {
      sites,
      work,
      temperature: (ANNEALING.temperature * (0.3 + random.uniform()) * gap) / leader.openCount,
      seed: random.below(2 ** 30),
    };
  }
}
