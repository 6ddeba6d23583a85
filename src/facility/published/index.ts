import { excessOver, unitOf } from "../../problem/limit-options.js";
import { binarySpace } from "../../problem/space.js";
import type { Pausing } from "../../swarm/pacer.js";
import { configure, findVariant } from "../../swarm/registry/registry.js";
import { Run } from "../../swarm/run.js";
import { Swarm, type SwarmSetup } from "../../swarm/swarm.js";
import type { Tasks } from "../engine/formulation.js";
import { progressWatcher, type Standing } from "../engine/progress.js";
import { type Found, fallBack, onlyPlan, unlessWanted } from "../engine/searcher.js";
import type { Searchers } from "../engine/searchers.js";
import { Session } from "../engine/session.js";
import type { Round, WorkerPool } from "../engine/tasks.js";
import { DenseModel } from "../formulations/dense/model.js";
import { type DenseWorkspace, planDenseWorkspace } from "../formulations/dense/workspace.js";
import { type Accepts, insistOn } from "../program/accepts.js";
import type { Request } from "../program/build.js";
import { keepsLimits } from "../program/check.js";
import type { Hints } from "../program/hints.js";
import { type Program, ruleOf } from "../program/program.js";
import { UNCAPACITATED } from "../program/rough-plan.js";
import { LARGE_BATCH } from "./parameters.js";
import { Scorer } from "./scorer.js";

/** Their sources have no rule for a count or for capacities. A plan that breaks a limit ranks below all that keep to them. */
const PUBLISHED: Accepts = { objectives: ["cost"], rules: ["open", "closed", "reach", "forbidden", "limit"] };

interface EvaluateTask {
  kind: "evaluate";
  plans: Uint8Array[];
}

function* evaluateEach(workspace: DenseWorkspace, { plans }: EvaluateTask): Pausing<number[]> {
  const costs: number[] = [];
  for (const plan of plans) {
    costs.push(workspace.costOf(plan));
    yield;
  }
  return costs;
}

/** Gives how far a plan of the free sites is past the limits, each in its mean weight. Undefined if there are none. */
function excessUnder(program: Program): ((plan: ArrayLike<number>) => number) | undefined {
  const rows = ruleOf(program, "limit")?.rows;
  if (!rows) return undefined;
  const units = rows.map(unitOf);
  const isOpen = new Uint8Array(program.problem.siteIds.length);
  for (const site of program.forced) isOpen[site] = 1;
  return (plan) => {
    for (const [place, site] of program.free.entries()) isOpen[site] = plan[place];
    return rows.reduce((sum, row, at) => sum + excessOver(row, isOpen) / units[at], 0);
  };
}

/** A registry variant on facility location: a bit for each free site, scored by the kernels. */
class PublishedSearch {
  readonly swarm: Swarm;
  readonly scorer: Scorer;
  private readonly excessOf;

  constructor(
    private readonly loaded: DenseModel,
    private readonly run: Run,
    setup: Omit<SwarmSetup, "starts" | "violationOf">,
    { start }: Hints,
  ) {
    this.scorer = new Scorer(loaded.arena, loaded.workspace.instance, setup.particles);
    this.excessOf = excessUnder(loaded.program);
    this.swarm = new Swarm(loaded.arena, run, {
      ...setup,
      starts: start ? [[...loaded.planOf(start)]] : [],
      violationOf: (point) => this.scorer.violationOf(point) + (this.excessOf?.(point) ?? 0),
    });
  }

  /** The best plan. Where none was feasible it opens every site, which serves everybody. */
  plan(): Uint8Array {
    const { point, violation } = this.swarm.best;
    return violation === 0 ? Uint8Array.from(point) : new Uint8Array(point.length).fill(1);
  }

  async search({ pool, pacer }: Session): Promise<void> {
    const { swarm, scorer, loaded, excessOf } = this;
    const { sites, customers } = loaded.program.shape;
    let checkedAtMs = 0;
    scorer.start(loaded.ceiling, loaded.offset);
    for (const batch of swarm.batches()) {
      const pending = scorer.select(batch, swarm.scores, excessOf !== undefined);
      let computed = pending;
      if (pending > 1 && pending * sites * customers > LARGE_BATCH.costs)
        computed = await this.computeAsTasks(pending, pool);
      else scorer.compute(pending);
      const scored = computed < pending ? scorer.filter.pendingRows.data[computed] : batch.count;
      scorer.settle(computed, scored, swarm.scores);
      for (let row = 0; excessOf && row < scored; row++)
        swarm.scores.violations.data[row] += excessOf(batch.points.row(row));
      swarm.accept(scored);
      // The run has just read the clock; a second reading for each flip would show in a local search.
      if (this.run.elapsedMs - checkedAtMs < 1) continue;
      checkedAtMs = this.run.elapsedMs;
      if (pacer.isDue) await pacer.pause();
    }
  }

  /** Returns how many of the pending plans, from the first, were computed before any stop. */
  private async computeAsTasks(count: number, pool: WorkerPool): Promise<number> {
    const { pending, pendingCosts } = this.scorer.filter;
    const size = Math.ceil(count / LARGE_BATCH.tasks);
    const round: Round = { tasks: [], results: [] };
    for (let first = 0; first < count; first += size) {
      const plans = Array.from({ length: Math.min(size, count - first) }, (_, row) =>
        pending.read(first + row),
      );
      round.tasks.push({ kind: "evaluate", plans } as EvaluateTask);
    }
    await pool.complete(round, this.run);
    let computed = 0;
    for (const costs of round.results as (number[] | undefined)[]) {
      if (!costs) break;
      pendingCosts.data.set(costs, computed);
      computed += costs.length;
    }
    return computed;
  }
}

async function search({ program, hints, options, startedAt }: Request, searchers: Searchers): Promise<Found> {
  const space = binarySpace(program.free.length);
  const { rules, setup } = configure(findVariant(options.algorithm as string, space), space, options);
  insistOn(PUBLISHED, program, setup.variant.name, "The default, hybrid, has.");
  const run = new Run(rules, options.history, startedAt);
  if (program.free.length === 0) return onlyPlan(program, run);
  const { threading } = searchers;
  const fallback = ruleOf(program, "limit") ? searchers.fallbackFor(program) : UNCAPACITATED;
  const unwanted = unlessWanted(fallback, program, run, hints);
  if (unwanted) return unwanted;
  const loaded = new DenseModel(program, threading, "evaluation");
  const own = new PublishedSearch(loaded, run, setup, hints);
  const standing: Standing = {
    loaded,
    choice: () => loaded.choiceOf(own.plan()),
    particles: () => own.swarm.points.values.eachRow(),
    bound: () => undefined,
  };
  const watch = progressWatcher(run, options);
  run.onIteration = () => watch(standing);
  const session = new Session(published, loaded, threading);
  try {
    if (!(await session.loading.finish(run))) return fallBack(fallback, program, run, hints);
    loaded.limitTo(program);
    await own.search(session);
    if (!keepsLimits(program, () => standing.choice().open))
      return fallBack(fallback, program, run, { start: loaded.choiceOf(own.swarm.best.point).open });
    return {
      ...standing.choice(),
      nodes: 0,
      cancellation: loaded.cancellation,
      run,
      computed: own.scorer.computed,
    };
  } finally {
    session.close();
  }
}

/** The variants of the registry, over the dense formulation's costs. */
export const published: Tasks & { search: typeof search } = {
  name: "published",
  planWorkspace: planDenseWorkspace,
  tasks: { evaluate: evaluateEach },
  search,
};
