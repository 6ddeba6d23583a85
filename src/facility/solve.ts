import { InfeasibleError, optionError } from "../problem/errors.js";
import { listed } from "../problem/phrases.js";
import { type AnyPlan, PROOF_TOLERANCE } from "../problem/plan.js";
import { HYBRID } from "../swarm/run.js";
import { CostSolver } from "./cost.js";
import type { LongProof } from "./engine/long-proof.js";
import { Searchers } from "./engine/searchers.js";
import { type PoolMaker, ThreadOptions } from "./engine/session.js";
import type { Solver } from "./engine/solver.js";
import { FORMULATIONS } from "./formulations/index.js";
import { loadParts, type PartName, partsFor } from "./parts.js";
import type { Request } from "./program/build.js";
import { longProofOption } from "./program/check-options.js";
import type { SolveOptions } from "./program/options.js";
import type { Program } from "./program/program.js";

/** What the place that a solve runs in brings to it. */
export interface Host {
  /** Has the Wasm modules of these parts ready. */
  loadKernels(parts: readonly PartName[]): Promise<unknown>;
  makePool?: PoolMaker;
  /** Opens a solve's checkpoint and queue. */
  openLongProof?(program: Program, options: SolveOptions): Promise<LongProof>;
}

/** Roughly how long the final check and recount take, which a time limit leaves room for where it would show. */
function recountSeconds({ shape }: Program): number {
  return shape.customers < 50_000 ? 0 : 4e-7 * shape.customers;
}

function unusedParameters(
  { algorithm = HYBRID, params = {} }: SolveOptions,
  used: ReadonlySet<string>,
): string[] {
  const unused = Object.keys(params).filter((name) => params[name] !== undefined && !used.has(name));
  if (algorithm !== HYBRID || unused.length === 0) return [];
  return [`The search that suits this problem does not use ${listed(unused)}, so that changed nothing.`];
}

/** Loads what a program needs, and gives the solver of its goal. With `isRecounted`, that takes lower limits on open sites too. */
export async function solverFor(
  program: Program,
  options: SolveOptions,
  host: Host,
  isRecounted: boolean,
  longProof?: LongProof,
): Promise<Solver> {
  const names = partsFor(program, options, isRecounted);
  const [{ goals, published, walk, ...formulations }] = await Promise.all([
    loadParts(names),
    host.loadKernels(names),
  ]);
  const threading = new ThreadOptions(host.makePool && options.threads, host.makePool, longProof);
  const searchers = new Searchers(
    FORMULATIONS,
    formulations,
    threading,
    isRecounted,
    goals ? undefined : walk,
  );
  const solver = goals?.(program, searchers, options) ?? new CostSolver(program, searchers, published);
  return {
    async solve(request) {
      const plan = await solver.solve({ ...request, options: eased(program, request.options) });
      plan.warnings.push(...threading.warnings, ...unusedParameters(options, searchers.used));
      return plan;
    },
    close: () => solver.close(),
  };
}

/** The options, with room for what is inexact. */
function eased(program: Program, options: SolveOptions): SolveOptions {
  const { goal, target, timeLimit } = options;
  return Object.assign({}, options, {
    // A published optimum is rounded, and sums differ in their last digits.
    target:
      target &&
      Math.min(
        Number.MAX_VALUE,
        target + (goal === "coverage" ? -1 : 1) * PROOF_TOLERANCE * Math.abs(target),
      ),
    timeLimit: timeLimit && Math.max(0, timeLimit - recountSeconds(program)),
  });
}

/** Solves on the calling thread, with the help of any threads that the host brings. */
export async function solveHere(request: Request, host: Host): Promise<AnyPlan> {
  const { options } = request;
  const option = longProofOption(options);
  if (option && !host.openLongProof)
    throw optionError(`\`${option}\` needs Node, and the \`solve\` of the package's main entry.`);
  const longProof = option && (await host.openLongProof?.(request.program, options));
  const program = longProof?.program ?? request.program;
  let solver: Solver | undefined;
  try {
    solver = await solverFor(program, options, host, false, longProof);
    const plan = await solver.solve({ ...request, program });
    plan.warnings.push(...(longProof?.warnings ?? []));
    return plan;
  } catch (error) {
    // With no plan to carry them, they may be why there is none.
    if (error instanceof InfeasibleError && longProof)
      error.message = [error.message, ...longProof.warnings].join(" ");
    throw error;
  } finally {
    solver?.close();
    if (longProof) await longProof.close();
  }
}
