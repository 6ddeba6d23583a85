import type { SolveOptions, SolveProgress } from "../facility/options.js";
import { solveHere } from "../facility/solve.js";
import { perform, type TaskResult } from "../facility/work/tasks.js";
import { assemble, type ProblemParts } from "../problem/facility.js";
import type { Plan } from "../problem/plan.js";
import { Arena } from "../wasm/arena.js";
import { planWorkspaces, type Workspace } from "../wasm/facility/workspaces.js";
import { ALL_KERNELS } from "../wasm/module.js";
import { claims, crewMakerOf, type HelperMethods } from "./crew.js";

const FRAME_MS = 16;

let workspace: Workspace;
let solving: AbortController | undefined;

/** A worker either helps another thread's solve with tasks, or does whole solves for a page. */
export const workerMethods = {
  join({ module, image, shape, threads, seat }) {
    const arena = new Arena();
    ALL_KERNELS.adopt(!(image instanceof Uint8Array), module);
    workspace = planWorkspaces(arena, shape, threads)[seat];
    arena.join(image);
  },

  perform({ tasks, share }): [number, TaskResult][] {
    return Array.from(claims(share, tasks.length), (index) => {
      const steps = perform(workspace, tasks[index]);
      let next = steps.next();
      while (!next.done) next = steps.next();
      return [index, next.value];
    });
  },

  async solve(request: SolveRequest, notify: (progress: SolveProgress) => void): Promise<Plan> {
    const { parts, options, modules, source, reportsProgress } = request;
    for (const [isShared, module] of modules) ALL_KERNELS.adopt(isShared, module);
    solving = new AbortController();
    let dueMs = 0;
    let dueIteration = 0;
    let unsent: SolveProgress | undefined;
    function onProgress(progress: SolveProgress): void {
      unsent = progress;
      // Early iterations change the most, so reports thin out with the count as well as keep to the clock.
      if (progress.elapsedMs < dueMs && progress.iterations < dueIteration) return;
      dueIteration = 1.1 * progress.iterations;
      notify(progress);
      unsent = undefined;
      dueMs = progress.elapsedMs + FRAME_MS;
    }
    const own = { ...options, signal: solving.signal, onProgress: reportsProgress ? onProgress : undefined };
    const plan = await solveHere(assemble(parts), own, crewMakerOf(source));
    if (unsent) notify(unsent);
    return plan;
  },

  abort(_: undefined): void {
    solving?.abort();
  },
} satisfies HelperMethods & Record<string, unknown>;

interface SolveRequest {
  parts: ProblemParts;
  options: SolveOptions;
  modules: [isShared: boolean, module: WebAssembly.Module][];
  /** The worker's own source, from which it starts helpers. */
  source: string;
  reportsProgress: boolean;
}
