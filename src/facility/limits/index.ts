// Solves and sweeps under limits on sites, as a series of solves that are given rows.
import { InfeasibleError } from "../../problem/errors.js";
import { type FacilityProblem, findSites } from "../../problem/facility.js";
import type { LimitRow } from "../../problem/limit-options.js";
import { joined } from "../../problem/limit-use.js";
import { counted } from "../../problem/phrases.js";
import { type AnyPlan, changesBetween, relativeGap, type Sweep } from "../../problem/plan.js";
import type { SolveOptions, SweepOptions } from "../program/options.js";
import { CONFLICT } from "./parameters.js";
import { type Named, type Question, questionOf, rowsAmong } from "./question.js";

type Solve = (problem: FacilityProblem, options: SolveOptions) => Promise<AnyPlan>;

/** Gives a share of what is left of a time limit that began now. */
function clockOf({ timeLimit }: Pick<SolveOptions, "timeLimit">): (share?: number) => number | undefined {
  const startedAt = performance.now();
  return (share = 1) => timeLimit && share * Math.max(0, timeLimit - (performance.now() - startedAt) / 1000);
}

const isNoPlan = (error: unknown): error is InfeasibleError => error instanceof InfeasibleError;

/**
 * Names limits that are proven to have no plan together, by a deletion filter (Chinneck and Dravnieks, 1991) on ever
 * smaller runs of them. If the question has no plan without them either, that is the error.
 */
async function conflictOf(
  { problem, options, named }: Question<SolveOptions>,
  solve: Solve,
  timeLeft: () => number | undefined,
) {
  const { goal = "cost", signal } = options;
  const brief = {
    ...{
      ...options,
      algorithm: undefined,
      params: undefined,
      prove: false,
      checkpoint: undefined,
      queue: undefined,
    },
    ...{ onProgress: undefined, evaluations: undefined, iterations: CONFLICT.iterations },
    target: goal === "coverage" ? -1 : Number.MAX_VALUE / 2,
  };
  const refusalOf = (kept: Named[]) =>
    solve(problem, { ...brief, rows: rowsAmong(kept), timeLimit: timeLeft() }).then(
      () => undefined,
      (error) => (isNoPlan(error) ? (error.proven ? error : undefined) : Promise.reject(error)),
    );
  const without = await refusalOf([]);
  if (without) return without;
  let [kept, solves] = [named, 0];
  const goesOn = () => kept.length > 1 && solves++ < CONFLICT.solves && !signal?.aborted && timeLeft() !== 0;
  for (let run = kept.length; run > 1; ) {
    run = Math.ceil(run / 2);
    for (let first = 0; first < kept.length && goesOn(); ) {
      const rest = kept.toSpliced(first, run);
      if (rest.length > 0 && (await refusalOf(rest))) kept = rest;
      else first += run;
    }
  }
  const others = (["open", "closed", "minOpen", "maxOpen", "maxDistance", "within", "capacities"] as const)
    .filter((name) => options[name] !== undefined && String(options[name]) !== "")
    .map((name) => `\`${name}\``);
  const which = kept.length > 1 ? `these ${kept.length} limits together` : "this limit";
  const beside = others.length > 0 ? `, beside ${others.join(" and ")}` : "";
  const reach =
    goal === "coverage" || options.unservedCost !== undefined || options.share
      ? ""
      : "serves every customer and ";
  return new InfeasibleError(
    `No plan ${reach}keeps to ${which}${beside}: ${joined(kept.map(({ text }) => text))}.`,
  );
}

const lossOf = ({ goal, cost }: AnyPlan): number =>
  goal ? goal.value * (goal.name === "coverage" ? -1 : 1) : cost;

/** Σ_{i∈S} y_i − Σ_{i∉S} y_i ≤ |S| − 1, which only S itself breaks. */
function otherThan(problem: FacilityProblem, { open }: AnyPlan): LimitRow {
  const [sites, isOpen] = [[...problem.siteIds.keys()], new Set(findSites(problem, open, "open"))];
  return { sites, weights: sites.map((site) => (isOpen.has(site) ? 1 : -1)), most: open.length - 1 };
}

/** The best of these, with all in order. Each was the best that a solve found with those before it ruled out. */
function ranked(found: AnyPlan[]): AnyPlan {
  const [first] = found;
  const plans = found.toSorted(
    (a, b) => lossOf(a) - lossOf(b) || (a.status === "optimal" ? 0 : a.cost - b.cost),
  );
  const best = first.status === "optimal" ? first : plans[0];
  if (best !== first) {
    // Only the first bound is on all plans.
    const bound = first.goal
      ? lossOf({ ...first, goal: { ...first.goal, value: first.goal.bound } })
      : first.lowerBound;
    const gap = bound === null ? null : relativeGap(lossOf(best), bound);
    Object.assign(best, {
      lowerBound: first.lowerBound,
      gap,
      status: "feasible",
      stopReason: first.stopReason,
    });
    if (best.goal && first.goal) best.goal.bound = first.goal.bound;
  }
  const unproven = found.findIndex(({ status }) => status !== "optimal");
  const proven = found.slice(0, unproven < 0 ? undefined : unproven);
  best.alternatives = [...proven, ...plans.filter((plan) => !proven.includes(plan))].map((plan) => ({
    open: plan.open,
    cost: plan.cost,
    ...(plan.goal && { goal: plan.goal.value }),
    ...changesBetween(best.open, plan.open),
    proven: proven.includes(plan),
  }));
  return best;
}

export async function solveLimited(
  given: FacilityProblem,
  { alternatives, ...asked }: SolveOptions,
  solve: Solve,
): Promise<AnyPlan> {
  const timeLeft = clockOf(asked);
  const question = await questionOf(given, asked);
  const { problem, options, limits, named } = question;
  const [rows, count] = [rowsAmong(named), alternatives ?? 1];
  const first = await solve(problem, { ...options, rows, timeLimit: timeLeft(count > 1 ? 0.5 : 1) }).catch(
    async (error) => {
      throw isNoPlan(error) && error.proven && named.length > 0
        ? await conflictOf(question, solve, timeLeft)
        : error;
    },
  );
  if (!alternatives) return limits.describe(first);
  const [found, warnings] = [[first], [] as string[]];
  try {
    while (found.length < count) {
      const own = {
        rows: [...rows, ...found.map((plan) => otherThan(problem, plan))],
        start: first.open,
        target: undefined,
      };
      found.push(
        await solve(problem, {
          ...options,
          ...own,
          onProgress: undefined,
          timeLimit: timeLeft(1 / (count - found.length)),
        }),
      );
      if (options.signal?.aborted) break;
    }
  } catch (error) {
    if (!isNoPlan(error)) throw error;
    const sets = `${counted(found.length, "set")} of sites`;
    warnings.push(
      error.proven
        ? `The rules allow only ${sets}.`
        : `The search found only ${sets}, and there may be more.`,
    );
  }
  const best = limits.describe(ranked(found));
  best.warnings.push(...warnings);
  return best;
}

export async function sweepLimited(
  given: FacilityProblem,
  asked: SweepOptions,
  sweep: (problem: FacilityProblem, options: SweepOptions) => Promise<Sweep>,
  solve: Solve,
): Promise<Sweep> {
  const timeLeft = clockOf(asked);
  const question = await questionOf(given, asked);
  const { problem, options, limits, named } = question;
  const result = await sweep(problem, { ...options, rows: rowsAmong(named), timeLimit: timeLeft() }).catch(
    async (error) => {
      if (!isNoPlan(error) || !error.proven || named.length === 0) throw error;
      const { from: minOpen, to: maxOpen, onProgress: _, ...rest } = options;
      const conflict = await conflictOf(
        { ...question, options: { ...rest, minOpen, maxOpen } },
        solve,
        timeLeft,
      );
      conflict.message = `No count from ${minOpen} to ${maxOpen} has a plan. ${conflict.message.replace("`minOpen` and `maxOpen`", "those counts")}`;
      throw conflict;
    },
  );
  for (const plan of result.plans) if (plan.cost !== null) limits.describe(plan);
  return result;
}
