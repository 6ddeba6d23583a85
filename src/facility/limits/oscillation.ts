import type { Pausing } from "../../swarm/pacer.js";
import type { Explored } from "../engine/dive.js";
import type { Heuristic, HeuristicContext } from "../engine/heuristic.js";
import type { Costed } from "../engine/incumbent.js";
import { WORK_SLICE } from "../engine/pausing.js";
import type { Root } from "../engine/relaxation.js";
import type { Rounds, Task } from "../engine/tasks.js";
import type { SparseModel } from "../formulations/sparse/model.js";
import { type SparseGuidance, sparseRoot } from "../formulations/sparse/relaxation.js";
import { admit, openCountOf, roundInTurn, shuffled, sitesWhere } from "../lagrangian/rounding.js";
import { firstCount, spread } from "../program/rough-plan.js";
import { CANDIDATES, PENALTIES, SEARCHES } from "./parameters.js";
import { Repairer } from "./repair.js";
import type { LimitedWorkspace } from "./sparse-workspace.js";

interface OscillateTask {
  kind: "oscillate";
  plan: Uint8Array;
  sites: Int32Array;
  /** μ at the root, if it has any yet. */
  prices: Float64Array | undefined;
  /** It falls to 0 over three quarters of the `tries` or of the `work`. */
  temperature: number;
  tries: number;
  work: number;
  seed: number;
}

interface Oscillated {
  better?: Costed;
  tries: number;
  work: number;
}

const COOLING_STEPS = 64;

export function* oscillate(workspace: LimitedWorkspace, task: OscillateTask): Pausing<Oscillated> {
  const { assignment, search, limits, kernels, candidates, sparse } = workspace;
  const { sites, prices, tries, work } = task;
  const state = Object.assign(assignment.state, { work: 0, tries: 0 });
  if (yield* assignment.assignAll(task.plan)) return { tries: 0, work: state.work };
  const [paid, least, dearest] = [state.paid.data, sparse.least.data, sparse.dearest.row(0)];
  const service = dearest.reduce((sum, most, own) => sum + Math.min(most, paid[own]) - least[own], 0);
  const fixed = task.plan.reduce(
    (sum, isOpen, site) => sum + isOpen * Math.abs(sparse.instance.fixed.data[site]),
    0,
  );
  const usual = (PENALTIES.ofSite * (service + fixed || 1)) / (state.openCount + 1);
  search.penalties.write(
    limits.units.row(0).map((unit, row) => PENALTIES.ofMultiplier * unit * (prices?.[row] ?? 0) || usual),
  );
  search.leastPenalty = PENALTIES.least * usual;
  search.period = Math.ceil(sites.length / PENALTIES.changesPerPass);
  workspace.random.seed(task.seed);
  candidates.write(sites);
  kernels.startLimitedSearch(search.pointer);
  for (let done = 0; done < 1 && sites.length > 0; done = Math.max(state.tries / tries, state.work / work)) {
    const temperature = task.temperature * Math.max(0, 1 - done / 0.75);
    const lastTry = Math.min(tries, state.tries + Math.ceil(tries / COOLING_STEPS));
    kernels.searchLimited(
      search.pointer,
      candidates.pointer,
      sites.length,
      temperature,
      lastTry,
      state.work + WORK_SLICE,
    );
    if (yield) break;
  }
  const result = { tries: state.tries, work: state.work };
  if (search.bestCost === Infinity) return result;
  // Even a run that has stopped is worth the best plan's exact cost.
  for (const steps = assignment.assignAll(search.best.read()); !steps.next().done; ) yield;
  return { better: assignment.read(), tries: state.tries, work: state.work };
}

/** Each particle anneals the incumbent, or a rounding of the root, with the rows as penalties. */
export class OscillatingHeuristic implements Heuristic {
  readonly needsRoot = true;
  private guide: SparseGuidance | undefined;
  private prices: Float64Array | undefined;
  private rootBound = -Infinity;
  private isRootRising = true;
  private passes = SEARCHES.passes;
  private plans: Uint8Array[] = [];

  constructor(
    private readonly loaded: SparseModel & { workspace: LimitedWorkspace },
    private readonly context: HeuristicContext,
  ) {}

  *begin(): Rounds<Task[]> {
    const { loaded } = this;
    const { program, shape, workspace } = loaded;
    const { run, best, random, start } = this.context;
    const given = start ?? spread(shape.sites, firstCount(shape)).map((place) => program.free[place]);
    const repaired = new Repairer({ ...program, shape }).repair(given);
    const plan = admit(loaded.planOf(repaired ?? given), shape, random);
    yield* workspace.assignment.assignAll(plan);
    run.evaluations++;
    best.offer(repaired ? workspace.assignment.read() : { plan, cost: Number.MAX_VALUE });
    return run.evaluationsLeft > 0 ? [this.taskFrom(plan, 0, 1)] : [];
  }

  propose(): Task[] {
    const { loaded, guide } = this;
    const { run, best, random, particles } = this.context;
    const count = Math.min(this.isRootRising ? 1 : SEARCHES.count, particles, run.evaluationsLeft);
    const gap = Math.min(best.cost, loaded.ceiling) - Math.max(this.rootBound, loaded.floor);
    const perSite = best.isFeasible ? Math.max(0, gap) / (openCountOf(best.plan) + 1) : 0;
    this.plans = Array.from({ length: count }, (_, particle) =>
      guide?.fractions && particle % 2 === 0
        ? admit(roundInTurn(guide.fractions, random), loaded.shape, random)
        : best.plan,
    );
    return this.plans.map((plan) =>
      this.taskFrom(plan, SEARCHES.temperature * random.uniform() * perSite, count),
    );
  }

  absorb(results: (Oscillated | undefined)[]): number {
    const { run, best } = this.context;
    const [before, done] = [best.cost, results.filter((result) => !!result)];
    for (const { better, tries } of done) {
      run.evaluations += tries;
      if (better) best.offer(better);
    }
    if (best.cost === before && !this.isRootRising)
      this.passes = Math.min(SEARCHES.mostPasses, this.passes * SEARCHES.growth);
    return done.reduce((sum, { work }) => sum + work, 0);
  }

  learn({ guidance, root, nodes }: Explored<SparseGuidance>): void {
    this.isRootRising = nodes[0]?.depth === 0;
    this.guide = guidance ?? this.guide;
    if (!root) return;
    this.rootBound = root.bound;
    this.prices = (root.warmStart as { prices: Float64Array }).prices;
  }

  *root(): Rounds<Root> {
    const { workspace } = this.loaded;
    yield* workspace.assignment.assignAll(this.context.best.plan);
    return sparseRoot(workspace, workspace.assignment);
  }

  particles(): ArrayLike<number>[] {
    const { best, particles } = this.context;
    return Array.from({ length: particles }, (_, particle) => this.plans[particle] ?? best.plan);
  }

  private taskFrom(plan: Uint8Array, temperature: number, count: number): OscillateTask {
    const { run, best, random } = this.context;
    const ranks = best.isFeasible ? this.guide?.reducedRanks : undefined;
    const last =
      (CANDIDATES.perOpen * openCountOf(plan) + CANDIDATES.spare) * (this.passes / SEARCHES.passes) ** 0.5;
    const sites = shuffled(
      sitesWhere(plan.length, (site) => !ranks || plan[site] || ranks[site] < last),
      random,
    );
    const tries = Math.min(Math.ceil(this.passes * sites.length), Math.floor(run.evaluationsLeft / count));
    const seed = random.below(2 ** 30);
    return {
      kind: "oscillate",
      plan,
      sites,
      prices: this.prices,
      temperature,
      tries,
      work: SEARCHES.work / SEARCHES.count,
      seed,
    };
  }
}
