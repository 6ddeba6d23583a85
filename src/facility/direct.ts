import type { FacilityProblem } from "../problem/facility.js";
import type { AnyPlan, Plan, Sweep } from "../problem/plan.js";
import { HERE } from "./host.js";
import { requestOf } from "./program/build.js";
import type { ServesAll, ServesSome, SolveOptions, SweepOptions } from "./program/options.js";
import { solveHere } from "./solve.js";
import { sweepHere } from "./sweep.js";
import { solveBy, sweepBy, type Ways } from "./ways-in.js";

const WAYS: Ways = {
  solve: async (problem, options) => solveHere(requestOf(problem, options), HERE),
  sweep: (problem, options) => sweepHere(problem, options, HERE),
};

/** Finds the sites to open, on the calling thread alone. It gives the event loop a turn every few milliseconds. */
export function solve(problem: FacilityProblem, options?: SolveOptions & ServesAll): Promise<Plan>;
export function solve(
  problem: FacilityProblem,
  options: SolveOptions & ServesSome,
): Promise<Plan<string | null>>;
export function solve(problem: FacilityProblem, options?: SolveOptions): Promise<Plan>;
export async function solve(problem: FacilityProblem, options: SolveOptions = {}): Promise<AnyPlan> {
  return solveBy(WAYS, problem, options);
}

/** Finds the best plan with exactly each number of sites in a range. */
export async function sweep(problem: FacilityProblem, options: SweepOptions): Promise<Sweep> {
  return sweepBy(WAYS, problem, options);
}
