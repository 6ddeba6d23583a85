import type { SolveOptions, SolveProgress } from "../facility/model/options.js";
import { type FacilityProblem, partsOf } from "../problem/facility.js";
import { ALL_KERNELS, canShareMemory } from "../wasm/module.js";
import { platform } from "./platform.js";
import { Remote } from "./protocol.js";
import type { workerMethods } from "./worker-methods.js";

type Solver = Remote<typeof workerMethods>;

/** One worker waits this long for another solve, since starting one takes longer than a small solve. */
const IDLE_MS = 5000;
/** A worker that held more costs than this is ended at once, which frees its memory. */
const MAX_IDLE_COSTS = 1e6;

let idle: { solver: Solver; timer: ReturnType<typeof setTimeout> } | undefined;

function takeSolver(source: string): Solver {
  const kept = idle;
  idle = undefined;
  clearTimeout(kept?.timer);
  return kept?.solver.isAlive ? kept.solver : new Remote(platform.spawn(source));
}

function returnSolver(solver: Solver, costs: number): void {
  if (idle?.solver.isAlive || costs > MAX_IDLE_COSTS) solver.close();
  else idle = { solver, timer: setTimeout(() => solver.close(), IDLE_MS) };
}

/** Solves or sweeps in a Web Worker. Resolves to undefined where the page may not start one. */
export async function callWorker<Method extends "solve" | "sweep">(
  method: Method,
  source: string,
  problem: FacilityProblem,
  { signal, onProgress, ...options }: SolveOptions,
): Promise<Awaited<ReturnType<(typeof workerMethods)[Method]>> | undefined> {
  const kinds = (options.threads ?? 1) > 1 && canShareMemory() ? [false, true] : [false];
  const modules = kinds.map((isShared): [boolean, WebAssembly.Module] => [
    isShared,
    ALL_KERNELS.module(isShared),
  ]);
  let solver: Solver;
  try {
    solver = takeSolver(source);
    await solver.call("abort", undefined);
  } catch {
    return undefined;
  }
  const abort = () => solver.call("abort", undefined).catch(() => undefined);
  let failure: { cause: unknown } | undefined;
  function report(progress: SolveProgress): void {
    try {
      if (!failure) onProgress?.(progress);
    } catch (cause) {
      failure = { cause };
      abort();
    }
  }
  try {
    const solving = solver.call(
      method,
      { parts: partsOf(problem), options, modules, source, reportsProgress: !!onProgress },
      report,
    );
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
    const result = await solving;
    if (failure) throw failure.cause;
    return result;
  } finally {
    signal?.removeEventListener("abort", abort);
    returnSolver(solver, problem.siteIds.length * problem.customerIds.length);
  }
}
