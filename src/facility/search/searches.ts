import { InfeasibleError, optionError } from "../../problem/errors.js";
import { costSites } from "../../problem/evaluate.js";
import { binarySpace } from "../../problem/space.js";
import { iterate } from "../../swarm/loop.js";
import { resolveParameters } from "../../swarm/parameters.js";
import { configure, findVariant, HYBRID } from "../../swarm/registry.js";
import { DEFAULT_SEED, hasBudget, Run } from "../../swarm/run.js";
import { MatrixModel } from "../model/matrix-model.js";
import type { Model } from "../model/model.js";
import { layOut, needsNetwork } from "../model/network-layout.js";
import { NetworkModel } from "../model/network-model.js";
import { roughPlan } from "../model/rough-plan.js";
import type { SolveOptions } from "../options.js";
import { type CrewMaker, prepare, withLoaded } from "../work/lifetime.js";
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

/** What a run gives when it has stopped with no feasible plan of its own, though perhaps with these sites. */
function roughly(model: Model, run: Run, sites?: number[]): Found {
  const open = roughPlan(model, sites);
  if (!open) throw noPlanError(model, false);
  run.bestAtMs = run.effort().elapsedMs;
  return { open, bound: undefined, credit: 0, run };
}

/** Undefined if the run stopped first. */
async function planModel(
  model: Model,
  threads: number,
  run: Run,
): Promise<MatrixModel | NetworkModel | undefined> {
  if (!needsNetwork(model)) return new MatrixModel(model, threads, model.shape.maxOpen === model.shape.sites);
  const layout = await prepare(layOut(model), run);
  return layout && new NetworkModel(layout.result, threads);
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
  const loaded = await planModel(model, options.threads ?? 1, run);
  if (!loaded) return roughly(model, run);
  const stopsItself = !prove && !hasBudget(options) && options.stall === undefined;
  const hybrid = new Hybrid(loaded, run, {
    params,
    particles,
    seed,
    proves: prove,
    bounds: prove || bound,
    stopsItself,
  });
  const { best, improver } = hybrid;
  reportProgress(loaded, run, options, {
    plan: () => best.plan,
    particles: () => improver.particles(),
    bound: () => hybrid.bound,
  });
  const found = await withLoaded(loaded, run, makeCrew, async (crew) => {
    for (const round of iterate(hybrid, run)) await crew.complete(round);
    if (best.plan.length === 0) return undefined;
    const open = loaded.sitesOf(best.plan);
    if (best.isFeasible) return { open, bound: hybrid.bound, credit: loaded.credit, run };
    if (hybrid.tree?.isClosed) throw noPlanError(model, true);
    return roughly(model, run, open);
  });
  return found ?? roughly(model, run);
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
  const loaded = new MatrixModel(model, options.threads ?? 1, false);
  const search = new PublishedSearch(loaded, run, setup);
  const plan = () => search.plan();
  reportProgress(loaded, run, options, {
    plan,
    particles: () => search.swarm.points.values.eachRow(),
    bound: () => undefined,
  });
  const found = await withLoaded(loaded, run, makeCrew, async (crew, pacer) => {
    await search.search(crew, pacer);
    return { open: loaded.sitesOf(plan()), bound: undefined, credit: loaded.credit, run };
  });
  return found ?? roughly(model, run);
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
  const proof = await searchHybrid(
    { ...model, start: found.open, shape: { ...model.shape, purpose: "search" } },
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
