import { InfeasibleError } from "../../problem/errors.js";
import {
  type AnyPlan,
  type GoalResult,
  PROOF_TOLERANCE,
  relativeGap,
  settleBound,
} from "../../problem/plan.js";
import type { Pausing } from "../../swarm/pacer.js";
import { Run, withShare } from "../../swarm/run.js";
import { type HybridSetup, hybridSetup } from "../engine/hybrid.js";
import type { Searching } from "../engine/searcher.js";
import { Preparation } from "../engine/session.js";
import { planOf } from "../engine/solver.js";
import { type Accepts, isAccepted } from "../program/accepts.js";
import type { Request } from "../program/build.js";
import { checkPlan, keepsLimits } from "../program/check.js";
import type { Choice, Hints } from "../program/hints.js";
import type { Program } from "../program/program.js";
import { withFewest } from "../program/rough-plan.js";
import { Candidate, type Judged } from "./candidate.js";

export interface Criterion {
  name: GoalResult["name"];
  /** What a loss is multiplied by to give the goal's value. */
  sign: 1 | -1;
  /** How far the terms of a bound can cancel. */
  cancellation?: number;
  /** Where losses are sums, the share by which two may differ and be the same. Distances and counts are exact. */
  tie?: number;
  /** Whether a plan may leave a customer with no site, at no cost. */
  leavesOut?: boolean;
  /** Undefined if the plan breaks a rule. */
  judge(choice: Choice): Judged | undefined;
}

/** One of the searches that a goal takes, on a program of its own. */
export interface Subsolve extends Partial<Pick<HybridSetup, "effort" | "cutoff" | "bounds">> {
  hints?: Hints;
  /** A cost at which it has done its job. */
  target?: number;
  /** Takes each better plan, with its cost in the search's own program where that is known. */
  onPlan(choice: Choice, cost?: number): void;
  /** Takes the bound after each iteration, and how many have found no better plan. Returns true to end the search. */
  onBound?(bound: number, idle: number): unknown;
}

/** The share of a time limit that is kept for making the plan cheaper, and the most seconds that it comes to. */
const SECOND_STAGE = { share: 0.1, seconds: 10, effort: 0.02 };

/** Under any other rule, one more open site may break it unseen. */
const PADDING: Accepts = {
  objectives: ["cost"],
  rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden", "capacity", "limit"],
};

/** The best plan for a goal so far, and its bound, over all the searches that it takes. They make one run. */
export class Driver {
  best: Candidate | undefined;
  /** No plan has less loss. */
  bound = -Infinity;
  /** The free sites of the caller's plan to begin from. */
  readonly start: number[] | undefined;
  readonly run: Run;
  readonly setup: HybridSetup;
  private proofShare: number | undefined;
  private formulation: string | undefined;
  private nodes = 0;
  /** The cost of the best plan at each loss, for the history. */
  private readonly costs = new Map<number, number>();

  constructor(
    readonly request: Request,
    private readonly criterion: Criterion,
  ) {
    const { options, startedAt } = request;
    const { target, timeLimit, history } = options;
    const kept = request.isRelaxed ? 0 : SECOND_STAGE.share;
    const rules = {
      ...options,
      target: target && criterion.sign * target,
      timeLimit: timeLimit && timeLimit - Math.min(SECOND_STAGE.seconds, kept * timeLimit),
    };
    this.run = new Run(rules, history, startedAt);
    this.run.onIteration = () => this.report();
    this.setup = hybridSetup(options);
    const isFree = new Set(request.hints.start && request.program.free);
    this.start = request.hints.start?.filter((site) => isFree.has(site));
  }

  get sign(): number {
    return this.criterion.sign;
  }

  get loss(): number {
    return this.best?.loss ?? Infinity;
  }

  /** Whether the best plan is proven, or a stop rule holds. */
  get isOver(): boolean {
    if (this.best && relativeGap(this.loss, this.bound) <= PROOF_TOLERANCE) this.run.stopReason = "optimal";
    return this.run.check() !== undefined;
  }

  /** Whether it has a budget to spend on plans, and neither stops by itself nor is asked for a proof. */
  get isPatient(): boolean {
    return this.setup.effort === Infinity && !this.setup.proves;
  }

  /**
   * Takes a plan, with the cheapest further sites if it has too few, if it is the best so far. One that is known to
   * keep to the rules may come with the loss that is `claimed` for it.
   */
  offer({ open: given, allocation }: Choice, claimed?: number): void {
    const { best, criterion } = this;
    const { program } = this.request;
    const { forced, shape } = program;
    const open = withFewest(program, given);
    const isPadded = open.length > new Set([...forced, ...given]).size;
    if (isPadded && !isAccepted(PADDING, program)) return;
    if (open.length > forced.length + shape.maxOpen || !keepsLimits(program, () => open)) return;
    if (best && !allocation && !program.capacities && String(open) === String(best.open)) return;
    const judge = () => criterion.judge({ open, allocation });
    const known = isPadded ? undefined : claimed;
    const judged = known === undefined ? judge() : undefined;
    const loss = known ?? judged?.loss;
    if (loss === undefined) return;
    const plan = new Candidate(program, open, () => judged ?? (judge() as Judged), loss);
    if (best && !this.beats(plan, best)) return;
    this.best = plan;
    const cost = this.run.history && plan.evaluation.cost;
    if (plan.loss < this.run.best) this.run.improve(plan.loss);
    if (cost !== undefined) this.costs.set(this.run.best, cost);
  }

  raise(bound: number): void {
    this.bound = Math.max(this.bound, bound);
  }

  endIteration(): void {
    this.run.endIteration();
    if (!this.run.stopReason) this.run.iterations++;
  }

  /** Does work that comes before a search. Undefined if the run stopped first. */
  async prepare<Result>(work: Preparation<Result> | Pausing<Result>): Promise<Result | undefined> {
    return (await (work instanceof Preparation ? work : new Preparation(work)).finish(this.run))?.result;
  }

  /** Runs a subsolve within this run's rules. Returns a bound on the cost of its program. */
  async subsolve(searcher: Searching, program: Program, subsolve: Subsolve): Promise<number> {
    const { run, setup } = this;
    const { signal, timeLimit } = run.rules;
    const own = new Run(
      { signal, timeLimit, target: subsolve.target, evaluations: run.evaluationsLeft },
      false,
      this.request.startedAt,
    );
    const before = run.evaluations;
    const effort = Math.min(setup.effort, subsolve.effort ?? Infinity);
    let [best, idle] = [Infinity, 0];
    const searching = searcher.search(
      program,
      subsolve.hints ?? {},
      own,
      {
        ...setup,
        effort,
        proves: setup.proves && effort === Infinity,
        cutoff: subsolve.cutoff,
        bounds: subsolve.bounds ?? true,
      },
      (standing) => {
        run.evaluations = before + own.evaluations;
        idle = own.best < best ? 0 : idle + 1;
        if (own.best < best) subsolve.onPlan(standing.choice(), own.best);
        best = own.best;
        this.proofShare = standing.proof?.().proofShare;
        const isEnded = subsolve.onBound?.(standing.bound() ?? -Infinity, idle);
        this.endIteration();
        if (isEnded || run.stopReason) own.stopReason ??= "stall";
      },
    );
    // It may end with no plan of its own, which takes nothing from the one in hand.
    const found = await searching.catch((error) =>
      this.best && error instanceof InfeasibleError && !error.proven ? undefined : Promise.reject(error),
    );
    this.formulation ??= searcher.formulation.name;
    if (!found) return -Infinity;
    this.nodes += found.nodes;
    if (best === Infinity) subsolve.onPlan(found);
    return found.bound ?? -Infinity;
  }

  /** The lexicographic second stage: looks briefly for a cheaper plan that is as good on the goal, unless the budget is spent. */
  async secondStage(
    search: (subsolve: Subsolve, best: Required<Choice> & { cost: number }) => Promise<unknown>,
    isWorthwhile = (_open: number[]) => true,
  ): Promise<void> {
    const { run, best } = this;
    const reason = (this.isOver && run.stopReason) || "stall";
    const { iterations = Infinity, evaluations, signal, timeLimit } = this.request.options;
    run.resume({ iterations, evaluations, signal, timeLimit });
    if (
      best &&
      !this.request.isRelaxed &&
      reason !== "target" &&
      run.iterations < iterations &&
      !run.check() &&
      isWorthwhile(best.open)
    ) {
      await search(
        { effort: SECOND_STAGE.effort, onPlan: (choice) => this.offer(choice) },
        { open: best.open, allocation: best.judged.allocation, cost: best.evaluation.cost },
      ).catch((error) => {
        // A search that is cut short may have no plan of its own.
        if (!(error instanceof InfeasibleError)) throw error;
      });
    }
    run.stopReason = reason;
  }

  /** The result. `errorOf` says why, if there is none. */
  conclude(errorOf: () => Error): AnyPlan {
    const { best, run, criterion } = this;
    const { program, options } = this.request;
    if (!best) throw errorOf();
    const objective = criterion.leavesOut
      ? { kind: "cost" as const, penalties: new Float64Array(program.shape.customers) }
      : program.objective;
    checkPlan({ ...program, objective }, { open: best.open, allocation: best.judged.allocation });
    const { within, share } = options;
    const plan = planOf(
      best.evaluation,
      { ...this.proof(), ...(within !== undefined && { within }), ...(share !== undefined && { share }) },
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

  private beats(plan: Candidate, best: Candidate): boolean {
    const { tie = 0, cancellation = 0 } = this.criterion;
    if (Math.abs(plan.loss - best.loss) > PROOF_TOLERANCE * cancellation) return plan.loss < best.loss;
    const compare = (a = 0, b = 0) => (Math.abs(a - b) <= tie * Math.abs(b) ? 0 : a - b);
    const [own, other] = [plan.judged, best.judged];
    const lead = compare(own.loss, other.loss) || compare(own.unserved, other.unserved);
    return (lead || plan.evaluation.cost - best.evaluation.cost) < 0;
  }

  private proof(): Pick<AnyPlan, "goal" | "lowerBound" | "gap"> {
    const { criterion, loss } = this;
    if (!this.best) return { lowerBound: null, gap: null };
    const bound = settleBound(this.bound, loss, criterion.cancellation ?? 0);
    // Adding 0 turns -0 into 0.
    const goal = {
      name: criterion.name,
      value: criterion.sign * loss + 0,
      bound: criterion.sign * bound + 0,
    };
    return { goal, lowerBound: null, gap: relativeGap(loss, bound) };
  }

  private report(): void {
    const { onProgress, snapshots } = this.request.options;
    const { best, proofShare } = this;
    onProgress?.({
      ...withShare(this.request.options, this.run.effort()),
      get cost() {
        return best?.evaluation.cost ?? Infinity;
      },
      ...this.proof(),
      ...(proofShare !== undefined && { proofShare }),
      ...(snapshots && {
        open: best?.open.map((site) => this.request.program.problem.siteIds[site]) ?? [],
        particles: [],
      }),
    });
  }
}
