import type { SolveOptions } from "../facility/options.js";
import { checkSolve, solveHere } from "../facility/solve.js";
import type { FacilityProblem } from "../problem/facility.js";
import type { Plan } from "../problem/plan.js";
import { usesOwnCode } from "../swarm/registry.js";
import { crewMakerOf } from "./crew.js";
import { solveInWorker } from "./page.js";
import { WORKER_SOURCE } from "./worker-source.generated.js";

/**
 * Finds the sites to open. In a page it runs in a Web Worker; elsewhere it runs on the calling thread,
 * and gives the event loop a turn every few milliseconds.
 */
export async function solve(problem: FacilityProblem, options: SolveOptions = {}): Promise<Plan> {
  checkSolve(problem, options);
  // A registered variant or transfer function is code, which cannot be sent to a worker.
  const leavesPage = typeof document === "object" && typeof Worker === "function" && !usesOwnCode(options);
  const plan = leavesPage ? await solveInWorker(WORKER_SOURCE, problem, options) : undefined;
  return plan ?? solveHere(problem, options, crewMakerOf(WORKER_SOURCE));
}
