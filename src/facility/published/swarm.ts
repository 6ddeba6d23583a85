import { optionError } from "../../problem/errors.js";
import { binarySpace } from "../../problem/space.js";
import type { Batch } from "../../swarm/mover.js";
import { configure, findVariant } from "../../swarm/registry/registry.js";
import { Run } from "../../swarm/run.js";
import { Swarm, type SwarmSetup } from "../../swarm/swarm.js";
import type { Numbers } from "../../wasm/arena.js";
import { progressWatcher, type Standing } from "../engine/progress.js";
import { type Found, fallBack, onlyPlan, unlessWanted } from "../engine/searcher.js";
import { Session, type ThreadOptions } from "../engine/session.js";
import type { Round, WorkerPool } from "../engine/tasks.js";
import { dense, type EvaluateTask } from "../formulations/dense/index.js";
import { DenseModel } from "../formulations/dense/model.js";
import type { Model } from "../model/model.js";
import type { SolveOptions } from "../model/options.js";

/** A batch of more costs than this takes milliseconds, and is worth splitting into tasks. */
const LARGE_BATCH = 1e8;
const TASKS_PER_BATCH = 16;

/** A registry variant on facility location: a bit for each free site, scored by the kernels. */
class PublishedSearch {
  readonly swarm: Swarm;

  constructor(
    private readonly loaded: DenseModel,
    private readonly run: Run,
    setup: Omit<SwarmSetup, "starts" | "violationOf">,
  ) {
    const { start } = loaded.model;
    const violationOf = (point: Numbers) => this.violationOf(point);
    this.swarm = new Swarm(loaded.arena, run, {
      ...setup,
      starts: start ? [[...loaded.planOf(start)]] : [],
      violationOf,
    });
  }

  /** The best plan. Where none was feasible it opens every site, which always is. */
  plan(): Uint8Array {
    const { point, violation } = this.swarm.best;
    return violation === 0 ? Uint8Array.from(point) : new Uint8Array(point.length).fill(1);
  }

  async search({ pool, pacer }: Session): Promise<void> {
    const { swarm, loaded } = this;
    const { sites, customers } = loaded.model.shape;
    let checkedAtMs = 0;
    for (const batch of swarm.batches()) {
      if (batch.count > 1 && batch.count * sites * customers > LARGE_BATCH) {
        this.accept(await this.evaluateAsTasks(batch, pool));
      } else {
        loaded.workspace.evaluateAll(batch.points, batch.count, swarm.scores.values);
        this.accept(batch.count);
      }
      // The run has just read the clock; a second reading for each flip would show in a local search.
      if (this.run.elapsedMs - checkedAtMs < 1) continue;
      checkedAtMs = this.run.elapsedMs;
      if (pacer.isDue) await pacer.pause();
    }
  }

  private accept(count: number): void {
    const { ceiling, offset } = this.loaded;
    const values = this.swarm.scores.values.data;
    const violations = this.swarm.scores.violations.data;
    for (let row = 0; row < count; row++) {
      violations[row] = values[row] > ceiling ? values[row] - ceiling : 0;
      values[row] += offset;
    }
    this.swarm.accept(count);
  }

  private violationOf(point: Numbers): number {
    const { workspace, ceiling } = this.loaded;
    return Math.max(0, workspace.costOf(point) - ceiling);
  }

  /** Returns how many rows, from the first, were scored before any stop. */
  private async evaluateAsTasks({ points, count }: Batch, pool: WorkerPool): Promise<number> {
    const size = Math.ceil(count / TASKS_PER_BATCH);
    const round: Round = { tasks: [], results: [] };
    for (let first = 0; first < count; first += size) {
      const plans = Array.from({ length: Math.min(size, count - first) }, (_, row) =>
        points.read(first + row),
      );
      round.tasks.push({ kind: "evaluate", plans } as EvaluateTask);
    }
    await pool.complete(round, this.run);
    let scored = 0;
    for (const costs of round.results as (number[] | undefined)[]) {
      if (!costs) break;
      this.swarm.scores.values.data.set(costs, scored);
      scored += costs.length;
    }
    return scored;
  }
}

export async function searchPublished(
  model: Model,
  options: SolveOptions,
  startedAt: number,
  threading: ThreadOptions,
): Promise<Found> {
  const space = binarySpace(model.free.length);
  const { rules, setup } = configure(findVariant(options.algorithm as string, space), space, options);
  const refused = model.capacities ? "`capacities`" : model.limitsCount && "`minOpen` or `maxOpen`";
  if (refused)
    throw optionError(`${options.algorithm} has no rule for ${refused}. The default, hybrid, has.`);
  const run = new Run(rules, options.history, startedAt);
  if (model.free.length === 0) return onlyPlan(model, run);
  const unwanted = unlessWanted(dense, model, run);
  if (unwanted) return unwanted;
  const loaded = new DenseModel(model, threading.threads, "evaluation");
  const search = new PublishedSearch(loaded, run, setup);
  const standing: Standing = {
    loaded,
    choice: () => loaded.choiceOf(search.plan()),
    particles: () => search.swarm.points.values.eachRow(),
    bound: () => undefined,
  };
  const watch = progressWatcher(run, options);
  run.onIteration = () => watch(standing);
  const session = new Session(dense, loaded, threading);
  try {
    if (!(await session.loading.finish(run))) return fallBack(dense, model, run);
    loaded.limitTo(model);
    await search.search(session);
    return { ...standing.choice(), nodes: 0, credit: loaded.credit, run };
  } finally {
    session.close();
  }
}
