// Solves with several algorithms at once, each in its own worker.
import type { SolveProgress } from "../../src/facility/program/options.js";
import { solve } from "../../src/parallel/solve.js";
import { messageOf } from "../../src/problem/errors.js";
import type { Question } from "../state/asked.js";
import type { Lane, Values } from "../state/state.js";
import { pricedProblem } from "./search.js";

/** A race takes many workers, so it waits for a slider to come to rest. */
const REST_MS = 250;
const FRAME_MS = 40;
/** The show never falls more frames behind than this. */
const MAX_LAG = 40;

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

const isOver = ({ plan, refusal }: Lane): boolean => (plan ?? refusal) !== undefined;

function advanced(lane: Lane, reports: Pick<SolveProgress, "evaluations" | "cost" | "goal">[]): Lane {
  const curve = [...lane.curve];
  for (const { evaluations, cost, goal } of reports) {
    const value = goal?.value ?? cost;
    if (value < Infinity && value !== curve.at(-1)?.[1]) curve.push([Math.max(1, evaluations), value]);
  }
  return { ...lane, curve };
}

/** Most runs end before an eye could follow, so their reports queue up to be shown in turn. */
export async function race(
  question: Question,
  signal: AbortSignal,
  report: (value: Values["race"]) => void,
): Promise<Values["race"]> {
  const [{ input, options, algorithms = [] }, problem] = [question, pricedProblem(question)];
  await pause(REST_MS);
  if (signal.aborted) return { input, problem, lanes: [] };
  const runs = algorithms.map((algorithm) => {
    const run: { waiting: SolveProgress[]; end?: Pick<Lane, "plan" | "refusal"> } = { waiting: [] };
    const onProgress = (progress: SolveProgress) => run.waiting.push(progress);
    solve(problem, { ...options, algorithm, signal, snapshots: true, history: true, onProgress }).then(
      (plan) => {
        // A swarm that finds no plan is handed one by the solver, and has not earned it.
        const isEarned = algorithm === "hybrid" || plan.history?.some(({ cost }) => cost < Infinity);
        run.end = isEarned ? { plan } : { refusal: `${algorithm} found no plan that keeps to the rules.` };
      },
      (error) => (run.end = { refusal: messageOf(error) }),
    );
    return run;
  });
  const isStill = globalThis.matchMedia?.("(prefers-reduced-motion: reduce)").matches ?? true;
  let lanes = algorithms.map((algorithm): Lane => ({ algorithm, curve: [] }));
  while (!lanes.every(isOver)) {
    report({ input, problem, lanes });
    await pause(FRAME_MS);
    lanes = lanes.map((lane, index) => {
      const { waiting, end } = runs[index];
      const frames = waiting.splice(
        0,
        isStill || signal.aborted ? Infinity : Math.ceil(waiting.length / MAX_LAG),
      );
      const next = { ...advanced(lane, frames), progress: frames.at(-1) ?? lane.progress };
      return waiting.length > 0 || !end ? next : { ...advanced(next, end.plan ? [end.plan] : []), ...end };
    });
  }
  return { input, problem, lanes };
}
