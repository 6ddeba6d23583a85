// Which plan is the answer: a search's, one of a sweep's, or that of a lane in a race.
import { areSameSites, plansOf } from "../../src/formats/plans/sweep-table.js";
import type { AnyPlan } from "../../src/problem/plan.js";
import { bestPlace } from "../../src/report/plan/sweep-curves.js";
import { current, type Question, questionOf } from "./asked.js";
import type { Lane, Result, Searched, State, Values } from "./state.js";

/** What the answer has of a search, which may not be over. A `lane` says whose it is. */
export type Standing = Searched & { lane?: Lane };

/** A finished plan for what is asked. */
export type Shown = Standing & { plan: AnyPlan; question: Question };

export const bestOf = ({ curve, refusal }: Lane): number =>
  refusal ? Infinity : (curve.at(-1)?.[1] ?? Infinity);

/** Within rounding, the one that got there in fewer evaluations is ahead. */
export const ranked = (lanes: readonly Lane[]): Lane[] =>
  lanes.toSorted((a, b) => {
    const [lead, scale] = [bestOf(a) - bestOf(b), Math.min(Math.abs(bestOf(a)), Math.abs(bestOf(b)))];
    return Math.abs(lead) > 1e-9 * scale ? lead : (a.curve.at(-1)?.[0] ?? 0) - (b.curve.at(-1)?.[0] ?? 0);
  });

export function standingOf(
  state: State,
  result: Result<Values["plan" | "race"]> | undefined,
): Standing | undefined {
  const value = result?.error ? undefined : result?.value;
  if (!value) return undefined;
  if ("lanes" in value) {
    const lane = value.lanes.find(({ algorithm }) => algorithm === state.watched) ?? ranked(value.lanes)[0];
    return { ...value, lane, plan: lane?.plan, progress: lane?.refusal ? undefined : lane?.progress };
  }
  if (!value.sweep) return value;
  const plans = plansOf(value.sweep);
  return { ...value, plan: plans.find(({ count }) => count === state.swept) ?? plans[bestPlace(plans)] };
}

export function shownOf(state: State): Shown | undefined {
  const [standing, question] = [standingOf(state, current(state, state.view)), questionOf(state, state.view)];
  if (!standing?.plan || !question) return undefined;
  const [plan, { start }] = [standing.plan, question.options];
  // A briefer search may assign the same sites worse, and the plan would save against itself.
  return {
    ...standing,
    plan,
    question,
    today: start && areSameSites(start, plan.open) ? { plan } : standing.today,
  };
}
