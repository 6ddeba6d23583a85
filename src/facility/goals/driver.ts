import type { Allocation } from "../../problem/allocation.js";
import { InfeasibleError } from "../../problem/errors.js";
import { costSites } from "../../problem/evaluate.js";
import {
  type AnyEvaluation,
  type AnyPlan,
  type GoalResult,
  PROOF_TOLERANCE,
  relativeGap,
  settleBound,
} from "../../problem/plan.js";
import { Run } from "../../swarm/run.js";
import type { HybridSetup } from "../engine/hybrid.js";
import type { Searching } from "../engine/searcher.js";
import { Preparation } from "../engine/session.js";
import type { Choice, Model } from "../model/model.js";
import type { SolveOptions } from "../model/options.js";
import { planOf } from "./cost.js";
import { hybridSetup } from "./searches.js";

/** How a plan does on a goal. Less is better, on `loss` first, then on `neglect`. */
export interface Judged {
  allocation: Allocation;
  loss: number;
  /** The demand that has no site at all. */
  neglect?: number;
}

export interface Criterion {
  name: GoalResult["name"];
  /** What a loss is multiplied by to give the goal's value. */
  sign: 1 | -1;
  /** How far the terms of a bound can cancel. */
  credit?: number;
  /** Where losses are sums, the share by which two may differ and be the same. Distances and counts are exact. */
  tie?: number;
  /** Undefined if the plan breaks a rule. */
  judge(choice: Choice): Judged | undefined;
}

/** One of the searches that a goal takes, on a model of its own. */
export interface Subsolve extends Partial<Pick<HybridSetup, "effort" | "cutoff">> {
  /** A cost at which it has done its job. */
  target?: number;
  /** Takes each better plan. */
  onPlan(choice: Choice): void;
  /** Takes the bound after each iteration, and how many have found no better plan. Returns true to end the search. */
  onBound?(bound: number, idle: number): unknown;
}

/** The share of a time limit that is kept for making the plan cheaper, and the most seconds that it comes to. */
const SECOND_STAGE = { share: 0.1, seconds: 10, effort: 0.02 };

/** The best plan for a goal so far, and its bound, over all the searches that it takes. They make one run. */
export class Driver {
  best: (Judged & { open: number[]; evaluation: AnyEvaluation }) | undefined;
  /** No plan has less loss. */
  bound = -Infinity;
  readonly run: Run;
  private readonly setup;
  private proofShare: number | undefined;
  private formulation: string | undefined;
  private nodes = 0;
  /** The cost of the best plan at each loss, for the history. */
  private readonly costs = new Map<number, number>();

  constructor(
    private readonly model: Model,
    private readonly criterion: Criterion,
    private readonly options: SolveOptions,
    private readonly startedAt: number,
  ) {
    const { target, timeLimit, history } = options;
    const rules = {
      ...options,
      target: target && criterion.sign * target,
      timeLimit: timeLimit && timeLimit - Math.min(SECOND_STAGE.seconds, SECOND_STAGE.share * timeLimit),
    };
    this.run = new Run(rules, history, startedAt);
    this.run.onIteration = () => this.report();
    this.setup = { ...hybridSetup(options), bounds: true };
  }

  get loss(): number {
    return this.best?.loss ?? Infinity;
  }

  /** Whether the best plan is proven, or a stop rule holds. */
  get isOver(): boolean {
    if (this.best && relativeGap(this.loss, this.bound) <= PROOF_TOLERANCE) this.run.stopReason = "optimal";
    return this.run.check() !== undefined;
  }

  /** Takes a plan, with the cheapest further sites if it has too few, if it is the best so far. */
  offer({ open: given, allocation }: Choice): void {
    const { model, best } = this;
    const { problem, free, forced, shape } = model;
    const isOpen = new Set([...forced, ...given]);
    const lacking = forced.length + shape.minOpen - isOpen.size;
    if (isOpen.size > forced.length + shape.maxOpen) return;
    const spare = lacking > 0 ? free.filter((site) => !isOpen.has(site)) : [];
    spare.sort((a, b) => problem.fixedCosts[a] - problem.fixedCosts[b]);
    const open = [...isOpen, ...spare.slice(0, lacking)].sort((a, b) => a - b);
    const judged = this.criterion.judge({ open, allocation });
    const compare = (a = 0, b = 0) =>
      Math.abs(a - b) <= (this.criterion.tie ?? 0) * Math.abs(b) ? 0 : a - b;
    const lead =
      judged && best ? compare(judged.loss, best.loss) || compare(judged.neglect, best.neglect) : -1;
    if (!judged || lead > 0) return;
    const evaluation = costSites(model, open, judged.allocation);
    if (best && lead === 0 && evaluation.cost >= best.evaluation.cost) return;
    this.best = { ...judged, open, evaluation };
    if (judged.loss < this.run.best) this.run.improve(judged.loss);
    if (this.run.history) this.costs.set(this.run.best, evaluation.cost);
  }

  raise(bound: number): void {
    this.bound = Math.max(this.bound, bound);
  }

  /** Does work that comes before a search. Undefined if the run stopped first. */
  async prepare<Result>(work: Preparation<Result> | Generator<void, Result>): Promise<Result | undefined> {
    return (await (work instanceof Preparation ? work : new Preparation(work)).finish(this.run))?.result;
  }

  /** Runs a subsolve within this run's rules. Returns a bound on the cost of its model. */
  async subsolve(searcher: Searching, model: Model, subsolve: Subsolve): Promise<number> {
    const { run, setup } = this;
    const { signal, timeLimit } = run.rules;
    const own = new Run(
      { signal, timeLimit, target: subsolve.target, evaluations: run.evaluationsLeft },
      false,
      this.startedAt,
    );
    const before = run.evaluations;
    const effort = Math.min(setup.effort, subsolve.effort ?? Infinity);
    let [best, idle] = [Infinity, 0];
    const found = await searcher.search(
      model,
      own,
      { ...setup, effort, proves: setup.proves && effort === Infinity, cutoff: subsolve.cutoff },
      (standing) => {
        run.evaluations = before + own.evaluations;
        idle = own.best < best ? 0 : idle + 1;
        if (own.best < best) subsolve.onPlan(standing.choice());
        best = own.best;
        this.proofShare = standing.proofShare?.();
        const isEnded = subsolve.onBound?.(standing.bound() ?? -Infinity, idle);
        run.endIteration();
        if (!run.stopReason) run.iterations++;
        if (isEnded || run.stopReason) own.stopReason ??= "stall";
      },
    );
    this.formulation ??= searcher.formulation.name;
    this.nodes += found.nodes;
    if (best === Infinity) subsolve.onPlan(found);
    return found.bound ?? -Infinity;
  }

  /** The lexicographic second stage: looks briefly for a cheaper plan that is as good on the goal, unless the budget is spent. */
  async secondStage(
    search: (subsolve: Subsolve, best: Required<Choice> & { cost: number }) => Promise<unknown>,
  ): Promise<void> {
    const { run, best } = this;
    const reason = (this.isOver && run.stopReason) || "stall";
    const { iterations = Infinity, evaluations, signal, timeLimit } = this.options;
    run.resume({ iterations, evaluations, signal, timeLimit });
    if (best && reason !== "target" && run.iterations < iterations && !run.check()) {
      await search(
        { effort: SECOND_STAGE.effort, onPlan: (choice) => this.offer(choice) },
        { open: best.open, allocation: best.allocation, cost: best.evaluation.cost },
      ).catch((error) => {
        // A search that is cut short may have no plan of its own.
        if (!(error instanceof InfeasibleError)) throw error;
      });
    }
    run.stopReason = reason;
  }

  /** The result. `errorOf` says why, if there is none. */
  conclude(errorOf: () => Error): AnyPlan {
    const { best, run, options } = this;
    if (!best) throw errorOf();
    const { within } = options;
    const plan = planOf(
      best.evaluation,
      { ...this.proof(), ...(within !== undefined && { within }) },
      run,
      options,
    );
    plan.statistics = { formulation: this.formulation ?? "covering", nodes: this.nodes, rootBound: null };
    if (plan.status === "optimal") plan.stopReason = "optimal";
    if (run.history) {
      plan.history = run.history.entries.map(({ value, ...effort }) => ({
        ...effort,
        cost: this.costs.get(value) as number,
        goal: this.criterion.sign * value + 0,
      }));
    }
    return plan;
  }

  private proof(): Pick<AnyPlan, "goal" | "lowerBound" | "gap"> {
    const { criterion, loss } = this;
    if (!this.best) return { lowerBound: null, gap: null };
    const bound = settleBound(this.bound, loss, criterion.credit ?? 0);
    // Adding 0 turns -0 into 0.
    const goal = {
      name: criterion.name,
      value: criterion.sign * loss + 0,
      bound: criterion.sign * bound + 0,
    };
    return { goal, lowerBound: null, gap: relativeGap(loss, bound) };
  }

  private report(): void {
    const { onProgress, snapshots } = this.options;
    const { best, proofShare } = this;
    const evaluation = best?.evaluation;
    onProgress?.({
      ...this.run.effort(),
      cost: evaluation?.cost ?? Infinity,
      ...this.proof(),
      ...(proofShare !== undefined && { proofShare }),
      ...(snapshots && { open: evaluation?.open ?? [], particles: [] }),
    });
  }
}
