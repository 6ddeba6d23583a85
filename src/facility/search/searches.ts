import type { Allocation } from "../../problem/allocation.js";
import { InfeasibleError, optionError } from "../../problem/errors.js";
import { costSites } from "../../problem/evaluate.js";
import { binarySpace } from "../../problem/space.js";
import { iterate } from "../../swarm/loop.js";
import { resolveParameters } from "../../swarm/parameters.js";
import { configure, findVariant, HYBRID } from "../../swarm/registry.js";
import { DEFAULT_SEED, hasBudget, Run } from "../../swarm/run.js";
import { CapacityModel } from "../capacity/capacity-model.js";
import { roughAllocation } from "../capacity/rough-allocation.js";
import { MatrixModel } from "../model/matrix-model.js";
import type { Model } from "../model/model.js";
import { layOut, needsNetwork } from "../model/network-layout.js";
import { NetworkModel } from "../model/network-model.js";
import { roughPlan } from "../model/rough-plan.js";
import type { SolveOptions } from "../options.js";
import { type CrewMaker, prepare, withLoaded } from "../work/lifetime.js";
import { HYBRID_INFO, Hybrid, type SearchedModel } from "./hybrid.js";
import { reportProgress } from "./progress.js";
import { PublishedSearch } from "./published.js";

/** What a search found: the problem's open sites, and a bound on the whole cost. */
export interface Found {
  open: number[];
  /** Given where a customer may not have its cheapest open site. */
  allocation?: Allocation;
  bound: number | undefined;
  /** How far the terms of a cost can cancel, which widens its rounding error. */
  credit: number;
  run: Run;
}

/** The iterations that it is worth looking for a plan with split demand, only to say that there is one. */
const SPLIT_STALL = 20;

function noPlanError({ shape, forced, capacities }: Model, proven: boolean): InfeasibleError {
  const maxOpen = `\`maxOpen\` ${shape.maxOpen + forced.length}`;
  const limit = capacities
    ? `the capacities${shape.maxOpen < shape.sites ? ` and ${maxOpen}` : ""}`
    : maxOpen;
  const reason = capacities
    ? "there is room enough in all, but the demands do not fit"
    : "the pairs that are allowed need more sites";
  const message = proven
    ? `No plan can serve every customer within ${limit}: ${reason}.`
    : `The search found no plan that serves every customer within ${limit}, but has no proof that none exists. ` +
      "Give it more time, or use `prove`.";
  return new InfeasibleError(message, { proven });
}

/** What a run gives when it has stopped with no feasible plan of its own, though perhaps with these sites. */
function roughly(model: Model, run: Run, sites?: number[]): Found {
  const { capacities } = model;
  const rough = capacities ? roughAllocation({ ...model, capacities }) : { open: roughPlan(model, sites) };
  if (!rough?.open) throw noPlanError(model, false);
  run.bestAtMs = run.effort().elapsedMs;
  return { ...rough, open: rough.open, bound: undefined, credit: 0, run };
}

/** Undefined if the run stopped first. */
async function planModel(model: Model, threads: number, run: Run): Promise<SearchedModel | undefined> {
  const { capacities } = model;
  if (capacities) return new CapacityModel({ ...model, capacities }, threads);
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
  if (model.free.length === 0 && !model.capacities) return onlyPlan(model, run);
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
    if (!best.isFeasible && hybrid.isProven) throw noPlanError(model, true);
    const open = loaded.sitesOf(best.plan);
    const allocation = best.routing && loaded.allocationOf?.(best.routing);
    const plan = best.isFeasible
      ? { open, allocation, run }
      : roughly(model, run, best.plan.length > 0 ? open : undefined);
    return { ...plan, bound: hybrid.bound, credit: loaded.credit };
  });
  return found ?? roughly(model, run);
}

/** The hybrid with one site for each customer. Where that has no plan, the error says whether split demand has. */
export async function searchSingle(
  model: Model,
  options: SolveOptions,
  startedAt: number,
  makeCrew?: CrewMaker,
): Promise<Found> {
  try {
    return await searchHybrid(model, options, startedAt, makeCrew);
  } catch (error) {
    if (!(error instanceof InfeasibleError) || !model.capacities) throw error;
    const split: Model = { ...model, capacities: { ...model.capacities, sourcing: "split" } };
    const { timeLimit, signal } = options;
    error.message += await searchHybrid(
      split,
      { timeLimit, signal, target: Number.MAX_VALUE, stall: SPLIT_STALL },
      startedAt,
    ).then(
      () => ' With `capacities` "split" there is a plan.',
      (other) => (other.proven ? ' With `capacities` "split" there is none either.' : ""),
    );
    throw error;
  }
}

export async function searchPublished(
  model: Model,
  options: SolveOptions,
  startedAt: number,
  makeCrew?: CrewMaker,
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
