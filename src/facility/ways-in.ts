// What every entry does before it solves or sweeps in its own way.
import type { FacilityProblem } from "../problem/facility.js";
import { hasLimits } from "../problem/limit-options.js";
import { onDemand } from "../problem/on-demand.js";
import type { AnyPlan, Sweep } from "../problem/plan.js";
import { checkSolve, checkSweep } from "./program/check-options.js";
import type { SolveOptions, SweepOptions } from "./program/options.js";

export interface Ways {
  solve(problem: FacilityProblem, options: SolveOptions): Promise<AnyPlan>;
  sweep(problem: FacilityProblem, options: SweepOptions): Promise<Sweep>;
}

const load = /* @__PURE__ */ onDemand({ limits: () => import("./limits/index.js") });

export async function solveBy(
  ways: Pick<Ways, "solve">,
  problem: FacilityProblem,
  options: SolveOptions,
): Promise<AnyPlan> {
  checkSolve(problem, options);
  if (!hasLimits(problem, options) && !options.alternatives) return ways.solve(problem, options);
  const own = { ...options };
  return (await load(["limits"])).limits.solveLimited(problem, own, ways.solve);
}

export async function sweepBy(ways: Ways, problem: FacilityProblem, options: SweepOptions): Promise<Sweep> {
  checkSweep(problem, options);
  const own = { ...options };
  if (!hasLimits(problem, own)) return ways.sweep(problem, own);
  return (await load(["limits"])).limits.sweepLimited(problem, own, ways.sweep, ways.solve);
}
