import type { Explored } from "../../engine/explore.js";
import type { Heuristic, HeuristicContext } from "../../engine/heuristic.js";
import type { Guidance, Root } from "../../engine/relaxation.js";
import type { Task, TaskResult } from "../../engine/tasks.js";
import { sitesWhere } from "../../lagrangian/rounding.js";
import type { CoverSearched, CoverSearchTask } from "./local-search.js";
import type { CoveringModel } from "./model.js";
import { coveringRoot } from "./relaxation.js";

/** A few long searches find more than many short ones. */
const MOST_PARTICLES = 2;
/** A search's work for each pair at first, its growth in an iteration, and the most that it comes to. */
const WORK = { first: 20, growth: 1.3, most: 1e8, least: 2000 };
/** An annealing begins at a heat in this range, over the sites with a share and up to so many times as many others. */
const ANNEALING = { coolest: 0.015, hottest: 0.08, others: 2 };

/**
 * On a cover that must reach everybody, each particle walks on with one site fewer than the best plan. On any other,
 * it anneals from the best plan or the rounded relaxation, over the sites that the relaxation favours.
 */
export class CoveringHeuristic implements Heuristic {
  readonly needsRoot = true;
  private readonly positions: Pick<CoverSearched, "plan" | "weights">[] = [];
  private growth = 1;
  private guide: Guidance["guide"];

  constructor(
    private readonly loaded: CoveringModel,
    private readonly context: HeuristicContext,
  ) {}

  begin(): Task[] {
    const { loaded } = this;
    const { best, run, start = [] } = this.context;
    const empty = loaded.planOf([]);
    best.offer({ plan: empty, cost: loaded.workspace.evaluate(empty) });
    const task = this.taskFrom(loaded.planOf(start), undefined, run.evaluationsLeft);
    return [{ ...task, work: task.work / 4 }];
  }

  propose(): Task[] {
    const { best, run, particles, random } = this.context;
    this.growth *= WORK.growth;
    const moving = Math.min(MOST_PARTICLES, particles, run.evaluationsLeft);
    return Array.from({ length: moving }, (_, particle) => {
      const evaluations = Math.floor(run.evaluationsLeft / moving);
      const { plan, weights } = this.positions[particle] ?? this.positions[0] ?? { plan: best.plan };
      if (this.loaded.coversAll) return this.taskFrom(plan, weights, evaluations);
      return this.taskFrom(
        this.guide && random.below(2) ? this.rounded() : best.plan,
        undefined,
        evaluations,
      );
    });
  }

  absorb(results: (TaskResult | undefined)[]): number {
    const { best, run } = this.context;
    let work = 0;
    for (const [particle, result] of (results as (CoverSearched | undefined)[]).entries()) {
      if (!result) continue;
      run.evaluations += result.evaluations;
      work += result.work;
      this.positions[particle] = result;
      best.offer(result.best);
    }
    return work;
  }

  learn({ guide }: Explored): void {
    this.guide = guide ?? this.guide;
  }

  root(): Root {
    const { warmStart, scales } = coveringRoot(this.loaded.workspace, this.loaded.coversAll);
    return { warmStart: this.context.lastWarmStart ?? warmStart, scales };
  }

  particles(): ArrayLike<number>[] {
    return this.positions.map(({ plan }) => plan);
  }

  /** Too many sites, of which a search first drops the idlest. */
  private rounded(): Uint8Array {
    const { random } = this.context;
    return Uint8Array.from(this.guide?.fractions ?? [], (fraction) =>
      Number(random.uniform() < 2 * fraction),
    );
  }

  private favoured(): Int32Array {
    const { sites, maxOpen } = this.loaded.shape;
    const { fractions, reducedRanks } = this.guide ?? {};
    if (!fractions || !reducedRanks) return sitesWhere(sites, () => true);
    const positive = Math.max(maxOpen, sitesWhere(sites, (site) => fractions[site] > 0).length);
    const limit =
      reducedRanks.toSorted()[Math.floor(positive * (1 + ANNEALING.others * this.context.random.uniform()))];
    return sitesWhere(sites, (site) => fractions[site] > 0 || !(reducedRanks[site] > limit));
  }

  private taskFrom(
    plan: Uint8Array,
    weights: Float64Array | undefined,
    evaluations: number,
  ): CoverSearchTask {
    const { loaded } = this;
    const { best, random, cutoff = Infinity } = this.context;
    const { maxOpen, pairs } = loaded.shape;
    const work = Math.min(WORK.most, (WORK.least + WORK.first * pairs) * this.growth);
    const task = { kind: "searchCover", plan, seed: random.below(2 ** 30), work, evaluations } as const;
    if (loaded.coversAll) {
      const count = Math.max(1, Math.min(best.cost, cutoff - loaded.offset) - 1);
      return { ...task, count, rowWeighting: { weights } };
    }
    const temperature =
      ANNEALING.coolest + (ANNEALING.hottest - ANNEALING.coolest) * random.uniform() * random.uniform();
    return { ...task, count: maxOpen, annealing: { sites: this.favoured(), temperature } };
  }
}
