import type { HeuristicContext } from "../../engine/heuristic.js";
import { Cut } from "./cut.js";
import type { Appraised } from "./draft.js";
import type { Leader, Offer } from "./leader.js";
import type { CapacitatedModel } from "./model.js";
import { WINDOWS } from "./parameters.js";
import { Regions } from "./regions.js";
import type { Reworked, ReworkTask } from "./rework.js";

/** The particles that rework regions of the leader's plan, in one round. */
export class Reworkers {
  readonly offers: Offer[] = [];
  /** What cutting the regions has taken. */
  work = 0;
  private readonly regions: Regions;
  private readonly cuts = new Map<ReworkTask, Cut>();

  constructor(
    private readonly loaded: CapacitatedModel,
    private readonly context: HeuristicContext,
    private readonly leader: Leader,
  ) {
    this.regions = new Regions(loaded, leader.draft as Appraised, context.random);
  }

  /** Whether further regions would overlap these, and so spoil their gains. */
  get isSpent(): boolean {
    return this.regions.isSpent;
  }

  *nextTask(
    kind: ReworkTask["kind"],
    reducedCosts: Float64Array,
    passes: number,
  ): Generator<void, ReworkTask> {
    const { loaded, leader } = this;
    const { random, params } = this.context;
    const { open, rows, columns } = WINDOWS[kind];
    const size = { open: open.least * (open.most / open.least) ** random.uniform(), rows, columns };
    const window = this.regions.choose(size, reducedCosts);
    const cut = new Cut(loaded.given, leader.draft as Appraised, window, leader.clock, leader.weights);
    const region = yield* cut.build(this.termsFor(window.open.length), leader.isShortOfSites);
    const task = {
      kind,
      region,
      passes,
      patience: params.patience,
      evaluations: 1,
      seed: random.below(2 ** 30),
    };
    this.cuts.set(task, cut);
    this.work += cut.work;
    yield;
    return task;
  }

  /** Keeps a task's offer, and returns what that gains by itself. */
  absorb(task: ReworkTask, { better }: Reworked): number {
    const offer = better && this.cuts.get(task)?.offerOf(better);
    if (!offer) return 0;
    this.offers.push(offer);
    const { up, down } = this.leader.leeway();
    const surplus = offer.opens.length - offer.closes.length;
    return surplus <= up && -surplus <= down ? -this.leader.changeOf(offer) : 0;
  }

  /** At a limit on the number of sites, a region may ask for one more or fewer, or pay to make room for one that has asked. */
  private termsFor(count: number): Parameters<Cut["build"]>[0] {
    const [{ random }, { up, down }] = [this.context, this.leader.leeway()];
    const way = random.below(2) ? 1 : -1;
    if (Math.min(up, down) === 0 && count + way > 0 && random.uniform() < WINDOWS.trades) {
      const allowance = this.leader.gainOfWaiting(-way);
      if (allowance > 0 || (way > 0 ? up : down) === 0)
        return { minOpen: count + way, maxOpen: count + way, allowance };
    }
    return { minOpen: Math.max(1, count - down), maxOpen: count + Math.min(up, count), allowance: 0 };
  }
}
