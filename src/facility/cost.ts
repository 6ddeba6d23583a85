import { InfeasibleError } from "../problem/errors.js";
import { type AnyEvaluation, type AnyPlan, relativeGap, settleBound } from "../problem/plan.js";
import { allocateNearest, costSites } from "../problem/plan-cost.js";
import { Run } from "../swarm/run.js";
import { hybridSetup } from "./engine/hybrid.js";
import type { LongProof } from "./engine/long-proof.js";
import { progressWatcher } from "./engine/progress.js";
import type { Found, Searching } from "./engine/searcher.js";
import type { Searchers } from "./engine/searchers.js";
import { planOf, type Solver } from "./engine/solver.js";
import type { Parts } from "./parts.js";
import type { Request } from "./program/build.js";
import { withRules } from "./program/changes.js";
import { checkPlan } from "./program/check.js";
import type { Program } from "./program/program.js";

/** The iterations that it is worth looking for a plan with split demand, only to say that there is one. */
const SPLIT_STALL = 20;

/** A plan opens a site even where that costs more than serving nobody. */
function warnOfNoSite({ penalties, forced, shape }: Program, { cost, warnings }: AnyEvaluation): void {
  if (!penalties || forced.length > 0 || shape.minOpen > 1) return;
  const total = penalties.reduce((sum, penalty) => sum + penalty);
  if (total < cost)
    warnings.push(`A plan opens at least one site. To open none and serve nobody would cost less: ${total}.`);
}

function searchHybrid(searcher: Searching, request: Request, longProof?: LongProof): Promise<Found> {
  const { program, hints, options, startedAt } = request;
  const run = new Run(options, options.history, startedAt);
  return searcher.search(
    program,
    hints,
    run,
    { longProof, ...hybridSetup(options) },
    progressWatcher(run, options),
  );
}

/** Finds the plan of least cost. */
export class CostSolver implements Solver {
  private searcher: Searching | undefined;

  constructor(
    private readonly widest: Program,
    private readonly searchers: Searchers,
    private readonly published: Parts["published"],
  ) {}

  async solve(request: Request): Promise<AnyPlan> {
    const { program, options } = request;
    const found = await (this.published
      ? this.searchPublished(this.published, request)
      : this.search(request));
    const {
      open,
      allocation = allocateNearest(program, open),
      bound,
      rootBound = -Infinity,
      nodes,
      cancellation,
      run,
    } = found;
    checkPlan(program, { open, allocation });
    const evaluation = costSites(program, open, allocation);
    warnOfNoSite(program, evaluation);
    const lowerBound = bound === undefined ? null : settleBound(bound, evaluation.cost, cancellation);
    const gap = lowerBound === null ? null : relativeGap(evaluation.cost, lowerBound);
    const plan = planOf(evaluation, { lowerBound, gap }, run, options);
    // Fixing at the root leaves a bound only on the plans that could beat the incumbent, so it may be past the tree's.
    const atRoot = lowerBound === null ? null : Math.min(lowerBound, rootBound);
    if (this.searcher)
      plan.statistics = { formulation: this.searcher.formulation.name, nodes, rootBound: atRoot };
    else plan.computedEvaluations = found.computed ?? plan.evaluations;
    if (run.history)
      plan.history = run.history.entries.map(({ value, ...effort }) => ({ ...effort, cost: value }));
    return plan;
  }

  close(): void {
    this.searcher?.close();
  }

  private async search(request: Request): Promise<Found> {
    const { searchers } = this;
    this.searcher ??= searchers.open(this.widest);
    try {
      return await searchHybrid(this.searcher, request, searchers.threading.longProof);
    } catch (error) {
      if (error instanceof InfeasibleError && !searchers.isRecounted)
        error.message += await this.compareWithSplit(request);
      throw error;
    }
  }

  /** Where one site for each customer has no plan, says whether split demand has. */
  private async compareWithSplit(request: Request): Promise<string> {
    const { capacities } = request.program;
    if (capacities?.sourcing !== "single") return "";
    const program = withRules(
      request.program,
      ["capacity"],
      [{ kind: "capacity", capacities: { ...capacities, sourcing: "split" } }],
    );
    const { timeLimit, iterations, signal } = request.options;
    const options = { timeLimit, iterations, signal, target: Number.MAX_VALUE, stall: SPLIT_STALL };
    return this.searchers.alone
      .lend(program, (own) => searchHybrid(own, { ...request, program, options }))
      .then(
        () => ' With `capacities` "split" there is a plan.',
        (error) => (error.proven ? ' With `capacities` "split" there is none either.' : ""),
      );
  }

  /** A published variant. The hybrid may go on from its plan: for a bound alone, or to find and prove the optimum. */
  private async searchPublished(
    { search }: NonNullable<Parts["published"]>,
    request: Request,
  ): Promise<Found> {
    const { searchers } = this;
    const { timeLimit, signal, prove, bound, seed } = request.options;
    if (!prove && !bound) return search(request, searchers);
    const half = { ...request.options, timeLimit: timeLimit && timeLimit / 2 };
    const found = await search({ ...request, options: half }, searchers);
    const next = { ...request, hints: { start: found.open }, options: { timeLimit, signal, prove, seed } };
    const proof = await searchers.lend(next.program, (own) => searchHybrid(own, next));
    if (!prove) return { ...found, bound: proof.bound };
    if (proof.run.best < found.run.best) found.run.improve(proof.run.best);
    found.run.stopReason = proof.run.stopReason;
    return { ...proof, run: found.run, computed: found.computed };
  }
}
