import { InfeasibleError, optionError } from "../../problem/errors.js";
import { binarySpace } from "../../problem/space.js";
import { resolveParameters } from "../../swarm/parameters.js";
import { configure, findVariant, HYBRID } from "../../swarm/registry/registry.js";
import { DEFAULT_SEED, hasBudget, Run } from "../../swarm/run.js";
import { type Found, onlyPlan, roughly } from "../engine/found.js";
import { HYBRID_INFO, type HybridSetup } from "../engine/hybrid.js";
import { progressWatcher, type Standing } from "../engine/progress.js";
import { type Searcher, withSearcher } from "../engine/searcher.js";
import { Session, ThreadOptions } from "../engine/session.js";
import { DenseModel } from "../formulations/dense/model.js";
import type { Model } from "../model/model.js";
import type { SolveOptions } from "../model/options.js";
import { PublishedSearch } from "../published/swarm.js";

/** The iterations that it is worth looking for a plan with split demand, only to say that there is one. */
const SPLIT_STALL = 20;

export function hybridSetup(options: SolveOptions): Omit<HybridSetup, "start"> {
  const {
    particles = HYBRID_INFO.defaults.particles,
    seed = DEFAULT_SEED,
    prove = false,
    bound = true,
  } = options;
  return {
    params: resolveParameters(HYBRID, HYBRID_INFO.parameters, options.params),
    particles,
    seed,
    proves: prove,
    bounds: prove || bound,
    effort: prove || hasBudget(options) || options.stall !== undefined ? Infinity : 1,
  };
}

export function searchHybrid(
  searcher: Searcher,
  model: Model,
  options: SolveOptions,
  startedAt: number,
): Promise<Found> {
  const run = new Run(options, options.history, startedAt);
  return searcher.search(model, run, hybridSetup(options), progressWatcher(run, options));
}

function searchAnew(
  model: Model,
  options: SolveOptions,
  startedAt: number,
  threading: ThreadOptions,
): Promise<Found> {
  return withSearcher(model, threading, (searcher) => searchHybrid(searcher, model, options, startedAt));
}

/** Where one site for each customer has no plan, adds to the error whether split demand has. */
export async function compareWithSplit(
  error: unknown,
  model: Model,
  { timeLimit, signal }: SolveOptions,
  startedAt: number,
): Promise<void> {
  if (!(error instanceof InfeasibleError) || model.capacities?.sourcing !== "single") return;
  error.message += await searchAnew(
    { ...model, capacities: { ...model.capacities, sourcing: "split" } },
    { timeLimit, signal, target: Number.MAX_VALUE, stall: SPLIT_STALL },
    startedAt,
    new ThreadOptions(),
  ).then(
    () => ' With `capacities` "split" there is a plan.',
    (other) => (other.proven ? ' With `capacities` "split" there is none either.' : ""),
  );
}

export async function searchPublished(
  model: Model,
  options: SolveOptions,
  startedAt: number,
  threading: ThreadOptions,
): Promise<Found> {
  const space = binarySpace(model.free.length);
  const { rules, setup } = configure(findVariant(options.algorithm as string, space), space, options);
  if (model.capacities)
    throw optionError(`${options.algorithm} has no rule for \`capacities\`. The default, hybrid, has.`);
  if (model.limitsCount) {
    throw optionError(
      `${options.algorithm} has no rule for \`minOpen\` or \`maxOpen\`. The default, hybrid, has.`,
    );
  }
  const run = new Run(rules, options.history, startedAt);
  if (model.free.length === 0) return onlyPlan(model, run);
  const loaded = new DenseModel(model, threading.threads, false);
  const search = new PublishedSearch(loaded, run, setup);
  const standing: Standing = {
    loaded,
    choice: () => ({ open: loaded.sitesOf(search.plan()) }),
    particles: () => search.swarm.points.values.eachRow(),
    bound: () => undefined,
  };
  const watch = progressWatcher(run, options);
  run.onIteration = () => watch(standing);
  const session = new Session(loaded, threading);
  try {
    if (!(await session.loading.finish(run))) return roughly(model, run);
    await search.search(session.pool, session.pacer);
    return { ...standing.choice(), bound: undefined, credit: loaded.credit, run };
  } finally {
    session.close();
  }
}

/** A published variant, then the hybrid from its plan: for a bound alone, or to find and prove the optimum. */
export async function searchThenBound(
  model: Model,
  options: SolveOptions,
  startedAt: number,
  threading: ThreadOptions,
): Promise<Found> {
  const { timeLimit, signal, prove, seed } = options;
  const found = await searchPublished(
    model,
    { ...options, timeLimit: timeLimit && timeLimit / 2 },
    startedAt,
    threading,
  );
  const proof = await searchAnew(
    { ...model, start: found.open, shape: { ...model.shape, purpose: "search" } },
    { timeLimit, signal, prove, seed },
    startedAt,
    threading,
  );
  if (!prove) return { ...found, bound: proof.bound };
  if (proof.run.best < found.run.best) found.run.improve(proof.run.best);
  found.run.stopReason = proof.run.stopReason;
  return { ...proof, run: found.run };
}
