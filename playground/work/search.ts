// Answers a question, and costs today's sites under it.
import type { SolveProgress } from "../../src/facility/program/options.js";
import { areSameSites } from "../../src/formats/plans/sweep-table.js";
import { costStart } from "../../src/parallel/costing.js";
import { solve, sweep } from "../../src/parallel/solve.js";
import { assemble, type FacilityProblem, partsOf } from "../../src/problem/facility.js";
import { changeProblem } from "../../src/problem/make.js";
import type { Question } from "../state/asked.js";
import type { Searched } from "../state/state.js";

const PREVIEW_MS = 400;
/** Under capacities, costing today's sites is a solve of its own. */
const COSTING_SECONDS = 1;

/** The problem that the command would read with these flags. It shares the costs, so that the worker keeps them. */
export function pricedProblem({
  input: { problem },
  prices: { fixedCost, rate },
}: Question): FacilityProblem {
  if ((fixedCost ?? rate) === undefined) return problem;
  const weights = problem.weights.map((weight) => (rate ?? 1) * weight);
  const rated = assemble({ ...partsOf(problem), weights, rate: problem.rate && (rate ?? 1) });
  return changeProblem(rated, { fixedCosts: problem.fixedCosts.map((cost) => fixedCost ?? cost) });
}

export async function search(
  question: Question,
  signal: AbortSignal,
  report: (value: Searched) => void,
): Promise<Searched> {
  const { input, options, sweep: range } = question;
  const problem = pricedProblem(question);
  let dueAt = performance.now() + PREVIEW_MS;
  function onProgress(progress: SolveProgress): void {
    if (performance.now() < dueAt) return;
    report({ input, problem, progress });
    dueAt = performance.now() + PREVIEW_MS;
  }
  const rules = { ...options, signal, history: true, onProgress };
  const found: Searched = range
    ? { input, problem, sweep: await sweep(problem, { ...rules, ...range }) }
    : { input, problem, plan: await solve(problem, { ...rules, snapshots: true }) };
  const { start } = options;
  if (!start || (found.plan && areSameSites(start, found.plan.open))) return found;
  report(found);
  return { ...found, today: await costStart(problem, start, options, COSTING_SECONDS) };
}
