import type { Block } from "../../wasm/arena.js";
import type { RegionData } from "../../wasm/facility/region.js";
import type { NetworkModel } from "../model/network-model.js";
import { firstCount, spread } from "../model/rough-plan.js";
import type { Root } from "../proof/bounder.js";
import type { Explored } from "../proof/explore.js";
import { networkFooting } from "../proof/network-bounder.js";
import { type Pausing, WORK_SLICE } from "../work/pausing.js";
import type { Task, TaskResult } from "../work/tasks.js";
import type { Improver, Paced, SwarmContext } from "./improver.js";
import { Leader } from "./leader.js";
import type { Offer, Reworked, ReworkTask } from "./rework.js";
import { admit, roundInTurn, shuffled, sitesWhere } from "./rounding.js";
import { assignAll, type SweepTask, type Swept, sweep } from "./sweep.js";

/** The first descent ends with a batch of sites that gains less than this share. */
const FIRST_GAIN = 0.003;
/** A region has from so many open sites up to so many, and this many sites in all for each. */
const REGION = { fewest: 8, most: 40, rivals: 6 };
const MAX_REGIONS = 256;
/** Regions get this many times the work of the whole plans, once the relaxation has stopped moving. */
const REGION_SHARE = 3;

/**
 * On a network, one particle descends from the rounded relaxation, and each other reworks a region of the
 * leader's plan. The leader then takes whichever parts of them gain.
 */
export class NetworkImprover implements Improver {
  readonly needsRoot = true;
  private readonly leader: Leader;
  private readonly merits: Block<Float64Array>;
  private shares: Float64Array | undefined;
  private hasNewGuide = false;
  /** Open sites whose regions are still to come in this pass, and those that a region has had at its heart. */
  private seeds: number[] = [];
  private readonly reworked = new Set<number>();
  /** The regions' work that is due before another whole plan. */
  private regionsDue = 0;
  private lastOffers: Offer[] = [];

  constructor(
    private readonly loaded: NetworkModel,
    private readonly context: SwarmContext,
  ) {
    this.leader = new Leader(loaded);
    this.merits = loaded.arena.block(Float64Array, loaded.shape.sites);
  }

  *begin(): Paced<Task[]> {
    const { loaded, leader } = this;
    const { run, best, random } = this.context;
    const { sites } = loaded.shape;
    const start = loaded.startingPlan();
    const plan = start ? admit(start, loaded.shape, random) : new Uint8Array(sites);
    if (!start) for (const site of spread(sites, firstCount(loaded.model.shape))) plan[site] = 1;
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
      yield { tasks: [], results: [] };
      yield* this.paced(sweep(leader.assignment, batch));
      tried += batch.length;
      run.evaluations += batch.length;
      best.offer(leader.read());
      gain = (before - best.cost) / (before - loaded.floor);
    }
    return [];
  }

  *propose(): Paced<Task[]> {
    const { leader, loaded } = this;
    const { run, particles } = this.context;
    yield* this.catchUp();
    const tasks: Task[] = this.hasNewGuide || this.regionsDue <= 0 ? [this.sweepTask()] : [];
    const count = Math.min(
      MAX_REGIONS,
      Math.max(Math.min(particles, leader.openCount), leader.openCount / REGION.most / 2),
    );
    const evaluations = Math.floor(run.evaluationsLeft / Math.ceil(count + 1));
    for (let index = 0; index < count && evaluations > 0 && loaded.shape.sites > leader.openCount; index++) {
      tasks.push(this.reworkTask(this.cutRegion(), evaluations));
      yield { tasks: [], results: [] };
    }
    for (const task of tasks) if (task.kind === "sweep") task.evaluations = Math.max(1, evaluations);
    return tasks;
  }

  *absorb(results: (TaskResult | undefined)[]): Paced<number> {
    const { leader } = this;
    const { run, best } = this.context;
    const done = results.filter(Boolean) as (Swept | Reworked)[];
    const [swept] = done.filter((result) => "served" in result);
    const offers = done.flatMap((result) => ("offers" in result ? result.offers : []));
    const work = done.reduce((sum, result) => sum + result.work, 0);
    run.evaluations += done.reduce((sum, result) => sum + result.evaluations, 0);
    this.regionsDue = (swept ? (1 + REGION_SHARE) * swept.work : this.regionsDue) - work;
    this.lastOffers = offers;
    if (swept?.served) best.offer(swept.served);
    yield* this.paced(leader.weigh(offers));
    best.offer(leader.read());
    if (swept?.served) yield* this.paced(leader.weigh(yield* this.paced(leader.cross(swept.served))));
    best.offer(leader.read());
    const own = leader.assignment.state.get("work");
    leader.assignment.state.set("work", 0);
    return work + own;
  }

  learn({ guide }: Explored): void {
    if (!guide) return;
    this.shares = guide.shares;
    this.merits.write(guide.merits);
    this.hasNewGuide = true;
  }

  *rootFooting(): Paced<Root> {
    yield* this.catchUp();
    return networkFooting(this.loaded.workspace, this.leader.assignment);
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
      yield { tasks: [], results: [] };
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

  private sweepTask(): SweepTask {
    const { shares, loaded, leader } = this;
    const { random } = this.context;
    const { sites } = loaded.shape;
    const merits = this.merits.data;
    const plan = shares
      ? admit(roundInTurn(shares, random), loaded.shape, random)
      : leader.assignment.open.read();
    const stages = [0, 3 * leader.openCount + 200].map((merit) =>
      shuffled(
        sitesWhere(sites, (site) => merits[site] < merit),
        random,
      ),
    );
    this.hasNewGuide = false;
    return { kind: "sweep", plan, stages, evaluations: 1 };
  }

  /** Where the relaxation opens the same sites as the plan, there is little to find. */
  private nextSeed(): number {
    const { shares, reworked } = this;
    const { random } = this.context;
    const open = this.leader.assignment.open.data;
    for (let seed = this.seeds.pop(); seed !== undefined; seed = this.seeds.pop()) {
      if (open[seed] && !reworked.has(seed)) return seed;
    }
    reworked.clear();
    const all = sitesWhere(this.loaded.shape.sites, (site) => open[site]);
    const doubted = all.filter((site) => !shares || random.uniform() + 0.02 > shares[site]);
    this.seeds = [...shuffled(doubted.length > 0 ? doubted : all, random)];
    return this.seeds.pop() as number;
  }

  private cutRegion(): RegionData {
    const { region, kernels, network } = this.loaded.workspace;
    const { random } = this.context;
    const largest = network.shape.region;
    const open = Math.min(largest.sites >> 1 || 1, REGION.fewest + random.below(REGION.most - REGION.fewest));
    const sites = Math.min(largest.sites, 40 + REGION.rivals * open);
    kernels.cutRegion(
      this.leader.assignment.pointer,
      region.pointer,
      network.every.pointer,
      this.merits.pointer,
      this.nextSeed(),
      open,
      sites,
      largest.customers,
      random.pointer,
    );
    const data = region.read();
    for (const site of data.sites.subarray(0, data.openCount / 2)) this.reworked.add(site);
    return data;
  }

  /** One search within the limits on open sites and, at a limit, one for an offer of a site more or fewer. */
  private reworkTask(region: RegionData, evaluations: number): ReworkTask {
    const { random, params } = this.context;
    const { shape } = this.loaded;
    const { sites, openCount } = region;
    const outside = this.leader.openCount - openCount;
    const limits = {
      minOpen: Math.max(0, shape.minOpen - outside),
      maxOpen: Math.min(sites.length, shape.maxOpen - outside),
    };
    const own = new Uint8Array(sites.length).fill(1, 0, openCount);
    const shares = Array.from(sites, (site) => this.shares?.[site] ?? 0);
    const keys = shares.map((share, column) => share * (0.3 + random.uniform()) + 0.01 * own[column]);
    const favoured = [...sites.keys()].sort((a, b) => keys[b] - keys[a]);
    const rounded = (count: number) => {
      const plan = new Uint8Array(sites.length);
      for (const column of favoured.slice(0, count)) plan[column] = 1;
      return plan;
    };
    const searches = [{ plan: random.uniform() < 0.5 ? own : rounded(openCount), ...limits }];
    const other = openCount + (random.below(2) ? 1 : -1);
    const isAtLimit = [shape.minOpen, shape.maxOpen].includes(this.leader.openCount);
    if (isAtLimit && outside > 0 && other <= sites.length)
      searches.push({ plan: random.uniform() < 0.5 ? own : rounded(other), minOpen: other, maxOpen: other });
    return {
      kind: "rework",
      region,
      searches,
      seed: random.below(2 ** 30),
      tenure: params.tenure,
      patience: params.patience,
      evaluations,
    };
  }
}
