import type { Costed } from "../../engine/incumbent.js";
import { type Pausing, WORK_SLICE } from "../../engine/pausing.js";
import type { CoveringWorkspace } from "./workspace.js";

/** Searches a cover from a plan, with so many sites open. */
export interface CoverSearchTask {
  kind: "searchCover";
  plan: Uint8Array;
  count: number;
  seed: number;
  work: number;
  evaluations: number;
  /** To reach the most: the sites to try, and the heat to cool from, as a share of what a site covers. */
  annealing?: { sites: Int32Array; temperature: number };
  /** To reach all: how much each customer has come to count for. */
  rowWeighting?: { weights: Float64Array | undefined };
}

export interface CoverSearched {
  best: Costed;
  /** Where the search ended. */
  plan: Uint8Array;
  weights: Float64Array | undefined;
  evaluations: number;
  work: number;
}

const STAGES = 16;

class CoverSearch {
  private isStopped = false;
  private readonly maxTries: number;

  constructor(
    private readonly workspace: CoveringWorkspace,
    private readonly task: CoverSearchTask,
  ) {
    this.maxTries = Math.min(task.evaluations - 1, 2 ** 30);
  }

  private get work(): number {
    return this.workspace.walk.get("work");
  }

  private get goesOn(): boolean {
    return !this.isStopped && this.work < this.task.work && this.workspace.walk.get("tries") < this.maxTries;
  }

  *resize(count: number): Pausing<void> {
    const { kernels, walk } = this.workspace;
    while (!this.isStopped && !kernels.resizeCover(walk.pointer, count, this.work + WORK_SLICE))
      this.isStopped = Boolean(yield);
  }

  /** Returns the best plan that it saw. */
  *anneal({ sites, temperature }: NonNullable<CoverSearchTask["annealing"]>): Pausing<Uint8Array> {
    const { kernels, walk, open, bestOpen, weights, trials } = this.workspace;
    const covered = weights.row(0).reduce((sum, weight) => sum + weight) - walk.get("lost");
    const hottest = (temperature * covered) / Math.max(1, walk.get("openCount"));
    trials.write(sites);
    bestOpen.write(open.row(0));
    walk.set("leastLost", walk.get("lost"));
    while (this.goesOn && walk.get("missedCount") > 0) {
      const [left, slice] = [1 - this.work / this.task.work, Math.min(WORK_SLICE, this.task.work / STAGES)];
      kernels.annealCover(
        walk.pointer,
        trials.pointer,
        sites.length,
        hottest * left * Math.sqrt(Math.max(0, left)),
        this.maxTries,
        this.work + slice,
      );
      this.isStopped = Boolean(yield);
    }
    return bestOpen.read();
  }

  /** Returns the smallest cover that it found, if any. */
  *weightRows(): Pausing<Uint8Array | undefined> {
    const { kernels, walk, open } = this.workspace;
    let cover: Uint8Array | undefined;
    while (true) {
      if (walk.get("missedCount") === 0) {
        cover = open.read();
        if (walk.get("openCount") <= 1 || this.isStopped) return cover;
        yield* this.resize(walk.get("openCount") - 1);
      } else if (this.goesOn) {
        kernels.searchWeightedRows(
          walk.pointer,
          this.maxTries,
          Math.min(this.task.work, this.work + WORK_SLICE),
        );
        this.isStopped = Boolean(yield);
      } else return cover;
    }
  }
}

export function* searchCover(workspace: CoveringWorkspace, task: CoverSearchTask): Pausing<CoverSearched> {
  const { walk, open, weights, cover, random } = workspace;
  const { annealing, rowWeighting } = task;
  for (const counter of ["work", "moves", "tries"] as const) walk.set(counter, 0);
  random.seed(task.seed);
  weights.write(rowWeighting?.weights ?? cover.instance.fallbacks.row(0));
  workspace.evaluate(task.plan);
  const search = new CoverSearch(workspace, task);
  yield* search.resize(task.count);
  const best = annealing ? yield* search.anneal(annealing) : yield* search.weightRows();
  const plan = open.read();
  return {
    best: { plan: best ?? plan, cost: workspace.evaluate(best ?? plan) },
    plan,
    weights: rowWeighting && weights.read(),
    evaluations: 1 + walk.get("tries"),
    work: walk.get("work"),
  };
}
