import { iterate } from "../../swarm/loop.js";
import type { Run } from "../../swarm/run.js";
import { CapacitatedLoadedModel } from "../formulations/capacitated/model.js";
import { CoveringModel } from "../formulations/covering/model.js";
import { DenseModel } from "../formulations/dense/model.js";
import { layOut, needsSparse } from "../formulations/sparse/layout.js";
import { SparseModel } from "../formulations/sparse/model.js";
import type { Model } from "../model/model.js";
import { type Found, noPlanError, onlyPlan, roughly } from "./found.js";
import { Hybrid, type HybridSetup, type SearchedModel } from "./hybrid.js";
import type { Standing, Watcher } from "./progress.js";
import type { WarmStart } from "./relaxation.js";
import { Preparation, Session, type ThreadOptions } from "./session.js";

function* planModel(model: Model, threads: number): Generator<void, SearchedModel> {
  const { capacities, shape, isRecounted, reach } = model;
  if (reach) return new CoveringModel(model, reach, threads);
  if (capacities) return new CapacitatedLoadedModel({ ...model, capacities }, threads);
  if (needsSparse(model)) return new SparseModel(yield* layOut(model), threads);
  return new DenseModel(model, threads, shape.maxOpen === shape.sites && !isRecounted);
}

/** Runs the hybrid on a model, whose costs it loads once however many searches there are. It must be closed. */
export class Searcher {
  private readonly planning: Preparation<SearchedModel>;
  private session: Session | undefined;
  private lastWarmStart: WarmStart | undefined;
  /** Where the blocks of a search begin, after those of the costs and the workspaces. */
  private searchBytes: number | undefined;

  constructor(
    model: Model,
    private readonly threading: ThreadOptions,
  ) {
    this.planning = new Preparation(planModel(model, threading.threads));
  }

  /** `model` is the searcher's own or, if that is recounted, one with another start and limits that are no higher. */
  async search(model: Model, run: Run, setup: Omit<HybridSetup, "start">, watch: Watcher): Promise<Found> {
    if (model.shape.maxOpen === 0 && !model.capacities) return onlyPlan(model, run);
    const loaded = (await this.planning.finish(run))?.result;
    if (!loaded) return roughly(model, run);
    this.searchBytes ??= loaded.arena.bytes;
    loaded.arena.rewind(this.searchBytes);
    const hybrid = new Hybrid(loaded, run, {
      start: model.start,
      lastWarmStart: this.lastWarmStart,
      ...setup,
    });
    this.session ??= new Session(loaded, this.threading);
    if (!(await this.session.loading.finish(run))) return roughly(model, run);
    loaded.limitTo(model);
    const { best, heuristic } = hybrid;
    const standing: Standing = {
      loaded,
      choice: () => ({
        open: loaded.sitesOf(best.plan),
        allocation: best.routing && loaded.allocationOf?.(best.routing),
      }),
      particles: () => heuristic.particles(),
      bound: () => hybrid.bound,
      proofShare: () => hybrid.proofShare,
    };
    run.onIteration = () => watch(standing);
    for (const round of iterate(hybrid, run)) await this.session.pool.complete(round, run);
    this.lastWarmStart = best.isFeasible ? hybrid.tree?.root.warmStart : undefined;
    if (!best.isFeasible && hybrid.isProven && setup.cutoff === undefined) throw noPlanError(model, true);
    const plan = best.isFeasible
      ? standing.choice()
      : roughly(model, run, best.plan.length > 0 ? standing.choice().open : undefined);
    return { open: plan.open, allocation: plan.allocation, run, bound: hybrid.bound, credit: loaded.credit };
  }

  close(): void {
    this.session?.close();
  }
}

/** Lends a searcher, and closes it. */
export async function withSearcher<Result>(
  model: Model,
  threading: ThreadOptions,
  use: (searcher: Searcher) => Promise<Result>,
): Promise<Result> {
  const searcher = new Searcher(model, threading);
  try {
    return await use(searcher);
  } finally {
    searcher.close();
  }
}
