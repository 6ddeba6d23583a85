import { InfeasibleError } from "../../problem/errors.js";
import { findSites } from "../../problem/facility.js";
import type { Searchers } from "../engine/searchers.js";
import type { Solver } from "../engine/solver.js";
import { withoutCapacities, withRules } from "../program/changes.js";
import type { SolveOptions } from "../program/options.js";
import { type Program, ruleOf } from "../program/program.js";
import { Walk, type WalkTerms } from "../walk/walk.js";
import type { Driver } from "./driver.js";
import { withoutLimits } from "./implied-count.js";
import { BRIEF_WALK, PROVABLE_PAIRS, RELAXED } from "./parameters.js";

/** What a goal's solver has to work with. */
export interface Context {
  searchers: Searchers;
  solverFor(program: Program, options: SolveOptions): Solver;
}

export interface Stages {
  walk: WalkTerms;
  /** The walk's share of the work: only the first plan, some until it stalls, or also what is left of a budget. */
  share: "first" | "some" | "most";
  /** Offers a plan at once, for when the walk has none. */
  offerGreedy?(): void;
  raiseCheaply?(): Promise<void>;
  /** The searches that prove. */
  exact(): Promise<void>;
}

/** The same question with rules left out: the capacities and the limits or else, beside a reach that counts, the greatest distance. */
function relaxationOf(program: Program, { within }: WalkTerms): Program | undefined {
  if (program.capacities || ruleOf(program, "limit")) return withoutLimits(withoutCapacities(program));
  return within !== undefined && program.maxDistance > within && program.maxDistance < Infinity
    ? withRules(program, ["reach"])
    : undefined;
}

/** Raises the bound to that of a relaxation. It has a budget of its own, as large as the run's but for the time. */
async function relax(driver: Driver, program: Program, context: Context): Promise<void> {
  const { options: given, startedAt } = driver.request;
  const hints = { start: driver.best?.open ?? driver.start };
  const seconds = driver.run.effort().elapsedMs / 1000;
  const options: SolveOptions = {
    ...given,
    ...{ prove: false, history: false, target: undefined, onProgress: undefined },
    iterations: Math.min(RELAXED.iterations, given.iterations ?? Infinity),
    timeLimit: given.timeLimit && seconds + RELAXED.share * (given.timeLimit - seconds),
  };
  const solver = context.solverFor(program, options);
  try {
    const { goal, open } = await solver.solve({ program, options, startedAt, hints, isRelaxed: true });
    driver.raise(driver.sign * (goal?.bound as number));
    if (!driver.request.program.capacities) driver.offer({ open: findSites(program.problem, open, "open") });
  } catch (error) {
    // The exact searches come to the same, and say it of the whole question.
    if (!(error instanceof InfeasibleError)) throw error;
  } finally {
    solver.close();
  }
}

/** A plan first, then the bounds that are cheap, and only then the searches that may take long. */
export async function inStages(driver: Driver, context: Context, stages: Stages): Promise<void> {
  const { program } = driver.request;
  const { run, setup } = driver;
  if (driver.request.isRelaxed && driver.best) {
    await stages.raiseCheaply?.();
    return stages.exact();
  }
  const isProvable = program.shape.sites * program.shape.customers <= PROVABLE_PAIRS;
  const walk = new Walk(program, stages.walk, setup.seed, driver.start);
  async function walkUntil(ends: () => boolean): Promise<void> {
    while (!walk.isOver && !ends() && !driver.isOver) {
      const choice = await walk.round(run);
      if (choice) driver.offer(choice);
      driver.endIteration();
    }
  }
  try {
    const first = await walk.first(run);
    if (first) driver.offer(first);
    if (!driver.best) stages.offerGreedy?.();
    if (stages.share === "first") walk.close();
    await stages.raiseCheaply?.();
    const relaxed = relaxationOf(program, stages.walk);
    const endsInProof = isProvable && !driver.isPatient;
    if (relaxed && !endsInProof && !driver.isOver) await relax(driver, relaxed, context);
    if (!isProvable) await walkUntil(() => walk.hasStalled(stages.share === "most" ? 1 : BRIEF_WALK));
    const sharesBudget =
      stages.share === "most" && driver.best && driver.isPatient && !isProvable && !walk.isOver;
    if (sharesBudget) setup.effort = 1;
    else walk.close();
    if (!driver.best || !driver.isOver) await stages.exact();
    if (!sharesBudget) return;
    setup.effort = Infinity;
    await walkUntil(() => false);
  } finally {
    walk.close();
  }
}
