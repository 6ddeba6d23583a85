import type { Batch } from "../../swarm/mover.js";
import type { Pacer } from "../../swarm/pacer.js";
import type { Run } from "../../swarm/run.js";
import { Swarm, type SwarmSetup } from "../../swarm/swarm.js";
import type { Numbers } from "../../wasm/arena.js";
import type { Round, WorkerPool } from "../engine/tasks.js";
import type { DenseModel } from "../formulations/dense/model.js";

/** A batch of more costs than this takes milliseconds, and is worth splitting into tasks. */
const LARGE_BATCH = 1e8;
const TASKS_PER_BATCH = 16;

/** A registry variant on facility location: a bit for each free site, scored by the kernels. */
export class PublishedSearch {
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

  async search(pool: WorkerPool, pacer: Pacer): Promise<void> {
    const { swarm, loaded } = this;
    const { sites, customers } = loaded.model.shape;
    let checkedAtMs = 0;
    for (const batch of swarm.batches()) {
      if (batch.count > 1 && batch.count * sites * customers > LARGE_BATCH) {
        this.accept(await this.evaluateAsTasks(batch, pool));
      } else {
        loaded.workspace.evaluation.run(batch.points, batch.count, swarm.scores.values);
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
    workspace.plan.write(point);
    return Math.max(0, workspace.evaluate(workspace.plan) - ceiling);
  }

  /** Returns how many rows, from the first, were scored before any stop. */
  private async evaluateAsTasks({ points, count }: Batch, pool: WorkerPool): Promise<number> {
    const size = Math.ceil(count / TASKS_PER_BATCH);
    const round: Round = { tasks: [], results: [] };
    for (let first = 0; first < count; first += size) {
      const plans = Array.from({ length: Math.min(size, count - first) }, (_, row) =>
        points.read(first + row),
      );
      round.tasks.push({ kind: "evaluate", plans: plans as Uint8Array[] });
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
