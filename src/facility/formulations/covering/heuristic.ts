import type { Explored } from "../../engine/dive.js";
import type { Heuristic, HeuristicContext } from "../../engine/heuristic.js";
import type { Root } from "../../engine/relaxation.js";
import type { Task } from "../../engine/tasks.js";
import { sitesWhere } from "../../lagrangian/rounding.js";
import type { CoverSearched, CoverSearchTask } from "./local-search.js";
import type { CoveringModel } from "./model.js";
import { ANNEALING, MOST_PARTICLES, SEARCH_WORK } from "./parameters.js";
import { type CoveringGuidance, type CoveringStart, coveringRoot } from "./relaxation.js";

export type CoveringContext = HeuristicContext<CoveringStart>;

/**
 * In set covering, each particle goes on with row weighting, at one site fewer than the incumbent. In maximal covering,
 * it anneals from the incumbent or the rounded relaxation, over the sites of least reduced cost.
 */
export class CoveringHeuristic implements Heuristic {
  readonly needsRoot = true;
  private readonly positions: Pick<CoverSearched, "plan" | "weights">[] = [];
  private growth = 1;
  private guide: CoveringGuidance | undefined;

  constructor(
    private readonly loaded: CoveringModel,
    private readonly context: CoveringContext,
  ) {}

  begin(): CoverSearchTask[] {
    const { loaded } = this;
    const { best, run, start = [] } = this.context;
    const empty = loaded.planOf([]);
    best.offer({ plan: empty, cost: loaded.workspace.evaluate(empty) });
    const task = this.taskFrom(loaded.planOf(start), undefined, run.evaluationsLeft);
    return [{ ...task, work: task.work * SEARCH_WORK.firstShare }];
  }

  propose(): Task[] {
    const { best, run, particles, random } = this.context;
    this.growth *= SEARCH_WORK.growth;
    const moving = Math.min(MOST_PARTICLES, particles, run.evaluationsLeft);
    return Array.from({ length: moving }, (_, particle) => {
      const evaluations = Math.floor(run.evaluationsLeft / moving);
      const { plan, weights } = this.positions[particle] ?? this.positions[0] ?? { plan: best.plan };
      if (this.loaded.shape.coversAll) return this.taskFrom(plan, weights, evaluations);
      const from = this.guide && random.below(2) ? this.rounded() : best.plan;
      return this.taskFrom(from, undefined, evaluations);
    });
  }

  absorb(results: (CoverSearched | undefined)[]): number {
    const { best, run } = this.context;
    let work = 0;
    for (const [particle, result] of results.entries()) {
      if (!result) continue;
      run.evaluations += result.evaluations;
      work += result.work;
      this.positions[particle] = result;
      best.offer(result.best);
    }
    return work;
  }

  learn({ guidance }: Explored<CoveringGuidance>): void {
    this.guide = guidance ?? this.guide;
  }

  root(): Root {
    const { warmStart, scales } = coveringRoot(this.loaded.workspace);
    return { warmStart: this.context.lastWarmStart ?? warmStart, scales };
  }

  particles(): ArrayLike<number>[] {
    return this.positions.map(({ plan }) => plan);
  }

  /** Too many sites, of which a search first drops those that cover least alone. */
  private rounded(): Uint8Array {
    const { random } = this.context;
    return Uint8Array.from(this.guide?.fractions ?? [], (fraction) =>
      Number(random.uniform() < 2 * fraction),
    );
  }

  private favoured(): Int32Array {
    const { sites, maxOpen } = this.loaded.shape;
    const { fractions, reducedCosts } = this.guide ?? {};
    if (!fractions || !reducedCosts) return sitesWhere(sites, () => true);
    const positive = Math.max(maxOpen, sitesWhere(sites, (site) => fractions[site] > 0).length);
    const limit =
      reducedCosts.toSorted()[Math.floor(positive * (1 + ANNEALING.others * this.context.random.uniform()))];
    return sitesWhere(sites, (site) => fractions[site] > 0 || !(reducedCosts[site] > limit));
  }

  private taskFrom(
    plan: Uint8Array,
    weights: Float64Array | undefined,
    evaluations: number,
  ): CoverSearchTask {
    const { loaded } = this;
    const { best, random, cutoff = Infinity } = this.context;
    const { maxOpen, pairs } = loaded.shape;
    const work = Math.min(SEARCH_WORK.most, (SEARCH_WORK.least + SEARCH_WORK.first * pairs) * this.growth);
    const task = { kind: "searchCover", plan, seed: random.below(2 ** 30), work, evaluations } as const;
    if (loaded.shape.coversAll) {
      const count = Math.max(1, Math.min(best.cost, cutoff - loaded.offset) - 1);
      return { ...task, count, rowWeighting: { weights } };
    }
    const temperature =
      ANNEALING.coolest + (ANNEALING.hottest - ANNEALING.coolest) * random.uniform() * random.uniform();
    return { ...task, count: maxOpen, annealing: { sites: this.favoured(), temperature } };
  }
}
