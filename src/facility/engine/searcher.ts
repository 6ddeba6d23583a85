import { iterate } from "../../swarm/loop.js";
import type { Run } from "../../swarm/run.js";
import { CapacityModel } from "../formulations/capacitated/model.js";
import { CoverModel } from "../formulations/covering/model.js";
import { MatrixModel } from "../formulations/dense/model.js";
import { layOut, needsNetwork } from "../formulations/sparse/layout.js";
import { NetworkModel } from "../formulations/sparse/model.js";
import type { Model } from "../model/model.js";
import { type Found, noPlanError, onlyPlan, roughly } from "./found.js";
import { Hybrid, type HybridSetup, type SearchedModel } from "./hybrid.js";
import type { Standing, Watcher } from "./progress.js";
import type { Footing } from "./relaxation.js";
import { Lease, Preparation, type Staffing } from "./session.js";

function* planModel(model: Model, threads: number): Generator<void, SearchedModel> {
  const { capacities, shape, isRecounted, reach } = model;
  if (reach) return new CoverModel(model, reach, threads);
  if (capacities) return new CapacityModel({ ...model, capacities }, threads);
  if (needsNetwork(model)) return new NetworkModel(yield* layOut(model), threads);
  return new MatrixModel(model, threads, shape.maxOpen === shape.sites && !isRecounted);
}

/** Runs the hybrid on a model, whose costs it loads once however many searches there are. It must be closed. */
export class Searcher {
  private readonly planning: Preparation<SearchedModel>;
  private lease: Lease | undefined;
  private lastFooting: Footing | undefined;
  /** Where the blocks of a search begin, after those of the costs and the workspaces. */
  private searchBytes: number | undefined;

  constructor(
    model: Model,
    private readonly staffing: Staffing,
  ) {
    this.planning = new Preparation(planModel(model, staffing.threads));
  }

  /** `model` is the searcher's own or, if that is recounted, one with another start and limits that are no higher. */
  async search(model: Model, run: Run, setup: Omit<HybridSetup, "start">, watch: Watcher): Promise<Found> {
    if (model.shape.maxOpen === 0 && !model.capacities) return onlyPlan(model, run);
    const loaded = (await this.planning.finish(run))?.result;
    if (!loaded) return roughly(model, run);
    this.searchBytes ??= loaded.arena.bytes;
    loaded.arena.rewind(this.searchBytes);
    const hybrid = new Hybrid(loaded, run, { start: model.start, lastFooting: this.lastFooting, ...setup });
    this.lease ??= new Lease(loaded, this.staffing);
    if (!(await this.lease.loading.finish(run))) return roughly(model, run);
    loaded.limitTo(model);
    const { best, improver } = hybrid;
    const standing: Standing = {
      loaded,
      choice: () => ({
        open: loaded.sitesOf(best.plan),
        allocation: best.routing && loaded.allocationOf?.(best.routing),
      }),
      particles: () => improver.particles(),
      bound: () => hybrid.bound,
      proofShare: () => hybrid.proofShare,
    };
    run.onIteration = () => watch(standing);
    for (const round of iterate(hybrid, run)) await this.lease.crew.complete(round, run);
    this.lastFooting = best.isFeasible ? hybrid.tree?.root.footing : undefined;
    if (!best.isFeasible && hybrid.isProven && setup.cutoff === undefined) throw noPlanError(model, true);
    const plan = best.isFeasible
      ? standing.choice()
      : roughly(model, run, best.plan.length > 0 ? standing.choice().open : undefined);
    return { open: plan.open, allocation: plan.allocation, run, bound: hybrid.bound, credit: loaded.credit };
  }

  close(): void {
    this.lease?.close();
  }
}

/** Lends a searcher, and closes it. */
export async function withSearcher<Result>(
  model: Model,
  staffing: Staffing,
  use: (searcher: Searcher) => Promise<Result>,
): Promise<Result> {
  const searcher = new Searcher(model, staffing);
  try {
    return await use(searcher);
  } finally {
    searcher.close();
  }
}
