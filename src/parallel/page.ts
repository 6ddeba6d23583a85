import type { SolveOptions, SolveProgress } from "../facility/model/options.js";
import { type FacilityProblem, partsOf } from "../problem/facility.js";
import { ALL_KERNELS, canShareMemory } from "../wasm/module.js";
import { PageWorker } from "./page-workers.js";
import type { workerMethods } from "./worker-methods.js";

/** Solves or sweeps in a Web Worker. Resolves to undefined where the page may not start one, or the solve is aborted before it starts. */
export async function callWorker<Method extends "solve" | "sweep">(
  method: Method,
  source: string,
  problem: FacilityProblem,
  { signal, onProgress, ...options }: SolveOptions,
): Promise<Awaited<ReturnType<(typeof workerMethods)[Method]>> | undefined> {
  const worker = await PageWorker.take(source, signal).catch(() => undefined);
  if (!worker) return undefined;
  const solver = worker.remote;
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
    const hasStarted = await worker.started.then(
      () => true,
      () => false,
    );
    if (!hasStarted || signal?.aborted) return undefined;
    const kinds = (options.threads ?? 1) > 1 && canShareMemory() ? [false, true] : [false];
    const modules = kinds.map((isShared): [boolean, WebAssembly.Module] => [
      isShared,
      ALL_KERNELS.module(isShared),
    ]);
    // Only helpers are started from the worker's own text.
    const request = {
      options,
      modules,
      source: (options.threads ?? 1) > 1 ? source : "",
      reportsProgress: !!onProgress,
    };
    const solving = solver.call(method, { ...worker.news(partsOf(problem)), ...request }, report);
    signal?.addEventListener("abort", abort);
    const result = await solving;
    if (failure) throw failure.cause;
    return result;
  } catch (error) {
    // The request may never have reached the worker.
    worker.forget();
    throw error;
  } finally {
    signal?.removeEventListener("abort", abort);
    worker.release();
  }
}
