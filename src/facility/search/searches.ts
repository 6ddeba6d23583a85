import { InfeasibleError, optionError } from "../../problem/errors.js";
import { costSites } from "../../problem/evaluate.js";
import { binarySpace } from "../../problem/space.js";
import { iterate } from "../../swarm/loop.js";
import { resolveParameters } from "../../swarm/parameters.js";
import { configure, findVariant, HYBRID } from "../../swarm/registry.js";
import { DEFAULT_SEED, hasBudget, Run } from "../../swarm/run.js";
import { LoadedModel } from "../model/loaded-model.js";
import type { Model } from "../model/model.js";
import type { SolveOptions } from "../options.js";
import { type CrewMaker, withLoaded } from "../work/lifetime.js";
import { HYBRID_INFO, Hybrid } from "./hybrid.js";
import { reportProgress } from "./progress.js";
import { PublishedSearch } from "./published.js";

/** What a search found: the problem's open sites, and a bound on the whole cost. */
export interface Found {
  open: number[];
  bound: number | undefined;
  /** How far the terms of a cost can cancel, which widens its rounding error. */
  credit: number;
  run: Run;
}

function noPlanError({ shape, forced }: Model, proven: boolean): InfeasibleError {
  const limit = `\`maxOpen\` ${shape.maxOpen + forced.length}`;
  const message = proven
    ? `No plan can serve every customer within ${limit}: the pairs that are allowed need more sites.`
    : `The search found no plan that serves every customer within ${limit}, but has no proof that none exists. ` +
      "Give it more time, or use `prove`.";
  return new InfeasibleError(message, { proven });
}

export async function searchHybrid(
  model: Model,
  options: SolveOptions,
  startedAt: number,
  makeCrew?: CrewMaker,
): Promise<Found> {
  const {
    particles = HYBRID_INFO.defaults.particles,
    seed = DEFAULT_SEED,
    prove = false,
    bound = true,
  } = options;
  const params = resolveParameters(HYBRID, HYBRID_INFO.parameters, options.params);
  const run = new Run(options, options.history, startedAt);
  if (model.free.length === 0) return onlyPlan(model, run);
  const loaded = new LoadedModel(model, options.threads ?? 1, model.shape.maxOpen === model.shape.sites);
  const stopsItself = !prove && !hasBudget(options) && options.stall === undefined;
  const hybrid = new Hybrid(loaded, run, {
    params,
    particles,
    seed,
    proves: prove,
    bounds: prove || bound,
    stopsItself,
  });
  const currentBound = () => hybrid.tree && hybrid.tree.bound + loaded.forcedCost;
  const plan = () => hybrid.best.plan;
  reportProgress(loaded, run, options, { plan, particles: hybrid.swarm.positions, bound: currentBound });
  return withLoaded(loaded, run, makeCrew, async (crew) => {
    for (const round of iterate(hybrid, run)) await crew.complete(round);
    if (run.best === Infinity) throw noPlanError(model, hybrid.tree?.isClosed ?? false);
    return { open: loaded.sitesOf(plan()), bound: currentBound(), credit: loaded.credit, run };
  });
}

export async function searchPublished(
  model: Model,
  options: SolveOptions,
  startedAt: number,
  makeCrew?: CrewMaker,
): Promise<Found> {
  const space = binarySpace(model.free.length);
  const { rules, setup } = configure(findVariant(options.algorithm as string, space), space, options);
  if (model.limitsCount) {
    throw optionError(
      `${options.algorithm} has no rule for \`minOpen\` or \`maxOpen\`. The default, hybrid, has.`,
    );
  }
  const run = new Run(rules, options.history, startedAt);
  if (model.free.length === 0) return onlyPlan(model, run);
  const loaded = new LoadedModel(model, options.threads ?? 1, false);
  const search = new PublishedSearch(loaded, run, setup);
  const plan = () => search.plan();
  reportProgress(loaded, run, options, {
    plan,
    particles: search.swarm.points.values,
    bound: () => undefined,
  });
  return withLoaded(loaded, run, makeCrew, async (crew, pacer) => {
    await search.search(crew, pacer);
    return { open: loaded.sitesOf(plan()), bound: undefined, credit: loaded.credit, run };
  });
}

/** A published variant, then the hybrid from its plan: for a bound alone, or to find and prove the optimum. */
export async function searchThenBound(
  model: Model,
  options: SolveOptions,
  startedAt: number,
  makeCrew?: CrewMaker,
): Promise<Found> {
  const { timeLimit, signal, prove, threads, seed } = options;
  const found = await searchPublished(
    model,
    { ...options, timeLimit: timeLimit && timeLimit / 2 },
    startedAt,
    makeCrew,
  );
  const opened = new Set(found.open);
  const start = Uint8Array.from(model.free, (site) => Number(opened.has(site)));
  const proof = await searchHybrid(
    { ...model, start, shape: { ...model.shape, purpose: "search" } },
    { timeLimit, signal, prove, threads, seed },
    startedAt,
    makeCrew,
  );
  if (!prove) return { ...found, bound: proof.bound };
  if (proof.run.best < found.run.best) found.run.improve(proof.run.best);
  found.run.stopReason = proof.run.stopReason;
  return { ...proof, run: found.run };
}

function onlyPlan(model: Model, run: Run): Found {
  const { cost } = costSites(model, model.forced);
  run.evaluations = 1;
  run.improve(cost);
  run.stopReason = "optimal";
  return { open: [...model.forced], bound: cost, credit: 0, run };
}
