import { InfeasibleError } from "../../problem/errors.js";
import { costSites } from "../../problem/evaluate.js";
import {
  type AnyEvaluation,
  type AnyPlan,
  PROOF_TOLERANCE,
  relativeGap,
  settleBound,
} from "../../problem/plan.js";
import { HYBRID } from "../../swarm/registry/registry.js";
import { DEFAULT_SEED, type Run } from "../../swarm/run.js";
import type { Found, Searcher } from "../engine/searcher.js";
import { ThreadOptions } from "../engine/session.js";
import type { Model } from "../model/model.js";
import type { SolveOptions } from "../model/options.js";
import { searchPublished } from "../published/swarm.js";
import { searcherFor, searchHybrid, withSearcher } from "./searches.js";

/** The iterations that it is worth looking for a plan with split demand, only to say that there is one. */
const SPLIT_STALL = 20;

/** Finds plans for one goal. Its model may be recounted, and it must be closed. */
export interface Solver {
  solve(model: Model, options: SolveOptions, startedAt: number): Promise<AnyPlan>;
  close(): void;
}

/** A plan's cost, with what is proven of it and how its run went. */
export function planOf(
  evaluation: AnyEvaluation,
  proof: Pick<AnyPlan, "goal" | "within" | "lowerBound" | "gap">,
  run: Run,
  { algorithm = HYBRID, seed = DEFAULT_SEED }: SolveOptions,
): AnyPlan {
  return Object.assign(evaluation, proof, {
    status: proof.gap !== null && proof.gap <= PROOF_TOLERANCE ? ("optimal" as const) : ("feasible" as const),
    algorithm,
    seed,
    stopReason: run.stopReason ?? "iterations",
    ...run.effort(),
    bestAtMs: run.bestAtMs,
  });
}

/** A plan opens a site even where that costs more than serving nobody. */
function warnOfNoSite(
  { penalties, forced, limitsCount, shape }: Model,
  { cost, warnings }: AnyEvaluation,
): void {
  if (!penalties || forced.length > 0 || (limitsCount && shape.minOpen > 1)) return;
  const total = penalties.reduce((sum, penalty) => sum + penalty);
  if (total < cost)
    warnings.push(`A plan opens at least one site. To open none and serve nobody would cost less: ${total}.`);
}

/** Finds the plan of least cost. */
export class CostSolver implements Solver {
  private readonly searcher: Searcher;

  constructor(
    model: Model,
    private readonly threading: ThreadOptions,
  ) {
    this.searcher = searcherFor(model, threading);
  }

  async solve(model: Model, options: SolveOptions, startedAt: number): Promise<AnyPlan> {
    const {
      open,
      allocation,
      bound,
      rootBound = -Infinity,
      nodes,
      credit,
      run,
    } = await this.search(model, options, startedAt);
    const evaluation = costSites(model, open, allocation);
    warnOfNoSite(model, evaluation);
    const lowerBound = bound === undefined ? null : settleBound(bound, evaluation.cost, credit);
    const gap = lowerBound === null ? null : relativeGap(evaluation.cost, lowerBound);
    const plan = planOf(evaluation, { lowerBound, gap }, run, options);
    // Fixing at the root leaves a bound only on the plans that could beat the incumbent, so it may be past the tree's.
    const atRoot = lowerBound === null ? null : Math.min(lowerBound, rootBound);
    if (plan.algorithm === HYBRID)
      plan.statistics = { formulation: this.searcher.formulation.name, nodes, rootBound: atRoot };
    if (run.history)
      plan.history = run.history.entries.map(({ value, ...effort }) => ({ ...effort, cost: value }));
    return plan;
  }

  close(): void {
    this.searcher.close();
  }

  private async search(model: Model, options: SolveOptions, startedAt: number): Promise<Found> {
    const { algorithm = HYBRID, timeLimit, signal, prove, bound, seed } = options;
    const searchAnew = (own: Model, rules: SolveOptions, threading = this.threading) =>
      withSearcher(own, threading, (searcher) =>
        searchHybrid(searcher, own, { timeLimit, signal, ...rules }, startedAt),
      );
    if (algorithm === HYBRID) {
      return searchHybrid(this.searcher, model, options, startedAt).catch(async (error) => {
        if (
          model.isRecounted ||
          !(error instanceof InfeasibleError) ||
          model.capacities?.sourcing !== "single"
        )
          throw error;
        const split = { ...model, capacities: { ...model.capacities, sourcing: "split" as const } };
        error.message += await searchAnew(
          split,
          { target: Number.MAX_VALUE, stall: SPLIT_STALL },
          new ThreadOptions(),
        ).then(
          () => ' With `capacities` "split" there is a plan.',
          (other) => (other.proven ? ' With `capacities` "split" there is none either.' : ""),
        );
        throw error;
      });
    }
    if (!prove && !bound) return searchPublished(model, options, startedAt, this.threading);
    // A published variant, then the hybrid from its plan: for a bound alone, or to find and prove the optimum.
    const half = { ...options, timeLimit: timeLimit && timeLimit / 2 };
    const found = await searchPublished(model, half, startedAt, this.threading);
    const proof = await searchAnew({ ...model, start: found.open }, { prove, seed });
    if (!prove) return { ...found, bound: proof.bound };
    if (proof.run.best < found.run.best) found.run.improve(proof.run.best);
    found.run.stopReason = proof.run.stopReason;
    return { ...proof, run: found.run };
  }
}
