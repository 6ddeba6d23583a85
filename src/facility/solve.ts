import { checkOptions } from "../problem/checks.js";
import { costSites } from "../problem/evaluate.js";
import type { FacilityProblem } from "../problem/facility.js";
import { type Plan, PROOF_TOLERANCE, relativeGap, settleBound } from "../problem/plan.js";
import { checkProblem } from "../problem/soundness.js";
import { HYBRID } from "../swarm/registry.js";
import { DEFAULT_SEED } from "../swarm/run.js";
import { buildModel, type Model } from "./model/model.js";
import { SOLVE_CHECKS, type SolveOptions } from "./options.js";
import { searchHybrid, searchPublished, searchSingle, searchThenBound } from "./search/searches.js";
import type { CrewMaker } from "./work/lifetime.js";

export function checkSolve(problem: FacilityProblem, options: SolveOptions): void {
  checkProblem(problem);
  checkOptions(options, SOLVE_CHECKS);
}

/** Roughly how long the final recount takes, which a time limit leaves room for where it would show. */
function recountSeconds({ shape }: Model): number {
  return shape.customers < 50_000 ? 0 : 4e-7 * shape.customers;
}

function searchFor({ algorithm = HYBRID, capacities, prove, bound }: SolveOptions): typeof searchHybrid {
  if (algorithm === HYBRID) return capacities === "single" ? searchSingle : searchHybrid;
  return prove || bound ? searchThenBound : searchPublished;
}

/** Solves on the calling thread, with the help of any threads that `makeCrew` brings. */
export async function solveHere(
  problem: FacilityProblem,
  options: SolveOptions,
  makeCrew?: CrewMaker,
): Promise<Plan> {
  const startedAt = performance.now();
  const { algorithm = HYBRID, seed = DEFAULT_SEED, target, timeLimit } = options;
  const model = buildModel(problem, options);
  // A published optimum is rounded, and sums differ in their last digits.
  const eased = {
    ...options,
    target: target && target + PROOF_TOLERANCE * Math.abs(target),
    timeLimit: timeLimit && Math.max(0, timeLimit - recountSeconds(model)),
  };
  const { open, allocation, bound, credit, run } = await searchFor(options)(
    model,
    eased,
    startedAt,
    makeCrew,
  );

  const evaluation = costSites(model, open, allocation);
  const lowerBound = bound === undefined ? null : settleBound(bound, evaluation.cost, credit);
  const gap = lowerBound === null ? null : relativeGap(evaluation.cost, lowerBound);
  const { iterations, evaluations, elapsedMs } = run.effort();
  const plan: Plan = Object.assign(evaluation, {
    lowerBound,
    gap,
    status: gap !== null && gap <= PROOF_TOLERANCE ? ("optimal" as const) : ("feasible" as const),
    algorithm,
    seed,
    stopReason: run.stopReason ?? "iterations",
    iterations,
    evaluations,
    elapsedMs,
    bestAtMs: run.bestAtMs,
  });
  if (run.history)
    plan.history = run.history.entries.map(({ value, ...effort }) => ({ ...effort, cost: value }));
  return plan;
}
