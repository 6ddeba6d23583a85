import { requestOf, sweptProgram } from "../facility/program/build.js";
import type { ServesAll, ServesSome, SolveOptions, SweepOptions } from "../facility/program/options.js";
import { solveBy, sweepBy } from "../facility/ways-in.js";
import type { FacilityProblem } from "../problem/facility.js";
import { onDemand } from "../problem/on-demand.js";
import type { AnyPlan, Plan, Sweep } from "../problem/plan.js";
import { usesOwnCode } from "../swarm/own-code.js";

/** A page fetches only the first of these, and a server only the second. */
const load = onDemand({ page: () => import("./page.js"), solver: () => import("./here.js") });

/** A registered variant or transfer function is code, which cannot be sent to a worker. */
function leavesPage(options: SolveOptions | SweepOptions): boolean {
  return typeof document === "object" && typeof Worker === "function" && !usesOwnCode(options);
}

async function solveChecked(problem: FacilityProblem, options: SolveOptions): Promise<AnyPlan> {
  const request = requestOf(problem, options);
  if (leavesPage(options)) {
    const plan = await (await load(["page"])).page.callWorker("solve", request.program, request.options);
    if (plan) return plan;
  }
  const { solveHere, threadedHost } = (await load(["solver"])).solver;
  return solveHere(request, threadedHost());
}

async function sweepChecked(problem: FacilityProblem, options: SweepOptions): Promise<Sweep> {
  if (leavesPage(options)) {
    const plans = await (await load(["page"])).page.callWorker(
      "sweep",
      sweptProgram(problem, options),
      options,
    );
    if (plans) return plans;
  }
  const { sweepHere, threadedHost } = (await load(["solver"])).solver;
  return sweepHere(problem, options, threadedHost());
}

/**
 * Finds the sites to open. In a page it runs in a Web Worker; elsewhere it runs on the calling thread,
 * and gives the event loop a turn every few milliseconds.
 */
export function solve(problem: FacilityProblem, options?: SolveOptions & ServesAll): Promise<Plan>;
export function solve(
  problem: FacilityProblem,
  options: SolveOptions & ServesSome,
): Promise<Plan<string | null>>;
export function solve(problem: FacilityProblem, options?: SolveOptions): Promise<Plan>;
export async function solve(problem: FacilityProblem, options: SolveOptions = {}): Promise<AnyPlan> {
  return solveBy({ solve: solveChecked }, problem, options);
}

/** Finds the best plan with exactly each number of sites in a range. It runs where `solve` would. */
export async function sweep(problem: FacilityProblem, options: SweepOptions): Promise<Sweep> {
  return sweepBy({ solve: solveChecked, sweep: sweepChecked }, problem, options);
}
