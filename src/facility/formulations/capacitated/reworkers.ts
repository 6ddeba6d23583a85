import type { Pausing } from "../../../swarm/pacer.js";
import type { HeuristicContext } from "../../engine/heuristic.js";
import type { Appraised } from "./draft.js";
import { extractRegion, type RegionMap } from "./extract.js";
import type { Leader, Offer } from "./leader.js";
import type { CapacitatedModel } from "./model.js";
import { Neighbourhoods } from "./neighbourhoods.js";
import { offerOf } from "./offer.js";
import { EXTRACTION, NEIGHBOURHOODS } from "./parameters.js";
import type { RootCosts } from "./relaxation.js";
import type { Reworked, ReworkTask } from "./rework.js";

/** The particles that rework regions of the leader's plan, in one round. */
export class Reworkers {
  readonly offers: Offer[] = [];
  /** What cutting the regions has taken. */
  work = 0;
  private readonly neighbourhoods: Neighbourhoods;
  private readonly maps = new Map<ReworkTask, RegionMap>();

  constructor(
    private readonly loaded: CapacitatedModel,
    private readonly context: HeuristicContext,
    private readonly leader: Leader,
    atRoot: RootCosts,
  ) {
    this.neighbourhoods = new Neighbourhoods(loaded, leader.draft as Appraised, atRoot, context.random);
  }

  /** Whether further regions would overlap these, and so spoil their gains. */
  get isSpent(): boolean {
    return this.neighbourhoods.isSpent;
  }

  *nextTask(kind: ReworkTask["kind"], passes: number): Pausing<ReworkTask> {
    const { loaded, leader } = this;
    const { random, params } = this.context;
    const { open, rows, columns } = NEIGHBOURHOODS[kind];
    const size = { open: open.least * (open.most / open.least) ** random.uniform(), rows, columns };
    const neighbourhood = this.neighbourhoods.choose(size);
    const map = yield* extractRegion(loaded.given, leader, neighbourhood);
    const { region } = map;
    region.rows = loaded.rowsOfRegion?.(map);
    const task = {
      kind,
      region,
      passes,
      patience: params.patience,
      evaluations: 1,
      seed: random.below(2 ** 30),
    };
    this.maps.set(task, map);
    this.work += EXTRACTION.pairWork * neighbourhood.parts.length * map.sites.length;
    yield;
    return task;
  }

  absorb(task: ReworkTask, { better }: Reworked): void {
    const offer =
      better && offerOf(this.loaded.given, this.leader.weights, this.maps.get(task) as RegionMap, better);
    if (offer) this.offers.push(offer);
  }
}
