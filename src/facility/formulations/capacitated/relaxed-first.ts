import { loadsOf } from "../../../problem/allocation.js";
import { InfeasibleError } from "../../../problem/errors.js";
import { allocateNearest } from "../../../problem/plan-cost.js";
import { Pacer } from "../../../swarm/pacer.js";
import { Run, type StopRules } from "../../../swarm/run.js";
import type { Formulation } from "../../engine/formulation.js";
import type { HybridSetup } from "../../engine/hybrid.js";
import { resumed } from "../../engine/long-proof.js";
import type { Standing, Watcher } from "../../engine/progress.js";
import { type Found, fallBack, type Searcher, type Searching } from "../../engine/searcher.js";
import type { Searchers } from "../../engine/searchers.js";
import { type Accepts, isAccepted } from "../../program/accepts.js";
import type { WithCapacities } from "../../program/capacity.js";
import { withOffset, withoutCapacities } from "../../program/changes.js";
import type { Hints } from "../../program/hints.js";
import type { Program } from "../../program/program.js";
import { withFewest } from "../../program/rough-plan.js";
import { appraise } from "./draft.js";
import { greedyPlan } from "./greedy.js";
import { GREEDY_TIME, RELAXED_FIRST } from "./parameters.js";
import { checkTotalCapacity } from "./shortage.js";
import { listLength } from "./shortlist.js";

/** Under these rules, a plan of the search without capacities that fits them is a plan of the whole program. */
const FITTING: Accepts = {
  objectives: ["cost"],
  rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden", "capacity"],
};

/** A run with the same clock and signal, under other rules. */
function alongside(run: Run, rules: StopRules): Run {
  return new Run({ signal: run.rules.signal, ...rules }, false, run.startedAt);
}

/** Whether this number of greedy `plans` would fit in the time that is left. A small problem is searched whatever is left. */
function hasTime({ shape }: Program, run: Run, plans: number): boolean {
  const seconds = GREEDY_TIME.perPlace * (shape.sites + shape.customers);
  if (seconds < GREEDY_TIME.brief) return true;
  return !run.check() && (run.rules.timeLimit ?? Infinity) - run.elapsedMs / 1000 > plans * seconds;
}

/** A search with the capacities left out. While its best plan happens to fit them it is the run's own, and else it is brief. */
class RelaxedSearch {
  incumbent: Hints["incumbent"];
  open: readonly number[] | undefined;
  bound: number;
  fits = false;
  private readonly own: Run;
  private readonly brief: number | undefined;
  private readonly gaps: number[] = [];
  private seen = Infinity;
  private counted = 0;

  constructor(
    private readonly program: WithCapacities,
    private readonly hints: Hints,
    private readonly run: Run,
    private readonly watch: Watcher,
  ) {
    const { timeLimit } = run.rules;
    const seconds = run.effort().elapsedMs / 1000;
    this.incumbent = hints.incumbent;
    this.open = hints.relaxed?.open;
    this.bound = hints.relaxed?.bound ?? -Infinity;
    const share =
      RELAXED_FIRST.timeShare[listLength(program, hints.incumbent).givesBound ? "usual" : "alone"];
    this.brief = timeLimit && seconds + share * Math.max(0, timeLimit - seconds);
    this.own = alongside(run, { timeLimit: this.brief, evaluations: run.evaluationsLeft });
  }

  /** What it found, if that is the answer. */
  async search(searcher: Searcher, setup: HybridSetup): Promise<Found | undefined> {
    const { own, run } = this;
    try {
      const found = await searcher.search(
        withoutCapacities(this.program),
        { start: this.hints.start },
        own,
        setup,
        (standing) => this.follow(standing),
      );
      this.bound = Math.max(this.bound, found.bound ?? -Infinity);
      if (own.best < Infinity) this.take(found.open);
      if (!this.fits || !this.incumbent) return undefined;
      run.evaluations += own.evaluations - this.counted;
      run.stopReason = own.stopReason === "optimal" ? "optimal" : (run.stopReason ?? own.stopReason);
      return { ...found, open: this.incumbent.open, allocation: this.incumbent.allocation, run };
    } catch (error) {
      if (!(error instanceof InfeasibleError) || error.proven) throw error;
      return undefined;
    }
  }

  private take(open: number[]): void {
    const { program, own, run } = this;
    if (own.best >= this.seen) return;
    [this.seen, this.open] = [own.best, open];
    const allocation = allocateNearest(program, open);
    const loads = loadsOf(allocation, program.capacities);
    this.fits = open.every((site) => loads.fits(site));
    own.rules.timeLimit = this.fits ? run.rules.timeLimit : this.brief;
    if (!this.fits) return;
    if (own.best < (this.incumbent?.cost ?? Infinity)) this.incumbent = { open, allocation, cost: own.best };
    run.improve((this.incumbent as { cost: number }).cost);
  }

  private follow(standing: Standing): void {
    const { own, run, gaps } = this;
    const bound = standing.bound();
    this.bound = Math.max(this.bound, bound ?? -Infinity);
    if (own.best < this.seen) this.take(standing.choice().open);
    if (this.fits) {
      run.evaluations += own.evaluations - this.counted;
      this.counted = own.evaluations;
      run.onIteration = () => this.watch({ ...standing, choice: () => this.incumbent ?? standing.choice() });
      run.endIteration();
      if (run.stopReason) own.stopReason ??= run.stopReason;
      else if (!own.stopReason) run.iterations++;
      return;
    }
    const { gap, iterations, shrinks } = RELAXED_FIRST;
    const left = own.best - (bound ?? 0);
    const hasStalled = gaps.push(left) > iterations && !(left < shrinks * gaps[gaps.length - 1 - iterations]);
    if (
      hasStalled ||
      left <= gap * Math.abs(own.best) ||
      this.isFarTooSmall ||
      own.iterations >= (run.rules.iterations ?? Infinity)
    )
      own.stopReason ??= "stall";
  }

  /** Such a plan is no start, and its bound is soon passed. */
  private get isFarTooSmall(): boolean {
    const { demands, siteCapacities } = this.program.capacities;
    const capacity = this.open?.reduce((sum, site) => sum + siteCapacities[site], 0) ?? Infinity;
    return capacity < RELAXED_FIRST.leastCapacity * demands.reduce((sum, demand) => sum + demand);
  }
}

/** Searches a program with capacities: first without them, for a bound and a start, then from a greedy plan with them. */
export class RelaxedFirst implements Searching {
  private relaxed: Searcher | undefined;
  private searcher: Searcher | undefined;

  constructor(
    readonly formulation: Formulation,
    private readonly widest: Program,
    private readonly searchers: Searchers,
    private readonly isRecounted: boolean,
  ) {}

  async search(given: Program, hints: Hints, run: Run, setup: HybridSetup, watch: Watcher): Promise<Found> {
    const { widest, searchers, isRecounted } = this;
    const program = given as WithCapacities;
    checkTotalCapacity(program);
    const saved = resumed(setup.longProof, program, true);
    if (saved) {
      // The costs must be loaded as they were, or the saved nodes would stand for other lists.
      const incumbent = saved.basis as Hints["incumbent"];
      this.searcher ??= searchers.plain(widest, isRecounted, incumbent);
      return this.searcher.search(program, { incumbent }, run, setup, watch);
    }
    const first = new RelaxedSearch(program, hints, run, watch);
    if (isAccepted(FITTING, program) && !hints.relaxed && hasTime(program, run, GREEDY_TIME.needs)) {
      this.relaxed ??= searchers.plain(withoutCapacities(widest), isRecounted);
      const found = await first.search(this.relaxed, setup);
      if (found) return found;
      if (!isRecounted) this.closeRelaxed();
    }
    const { timeLimit } = run.rules;
    const graced = alongside(run, { timeLimit: timeLimit && timeLimit + GREEDY_TIME.grace });
    const start = first.open ?? hints.start;
    let greedy = appraise(program, await new Pacer().run(greedyPlan(program, start), () => graced.check()));
    if (greedy?.shortfall !== 0 && !first.incumbent) {
      const { open, allocation } = (await searchers.findFeasible?.(program, start, graced, setup.seed)) ?? {};
      if (open && allocation) greedy = appraise(program, { open: withFewest(program, open), allocation });
    }
    const cost = greedy?.shortfall === 0 ? greedy.cost + program.offset : Infinity;
    const incumbent =
      greedy && cost < (first.incumbent?.cost ?? Infinity) ? { ...greedy, cost } : first.incumbent;
    const informed = { start: hints.start, incumbent, relaxed: first };
    this.searcher ??= searchers.plain(withOffset(widest, program.offset), isRecounted, incumbent);
    const found = hasTime(program, run, 0)
      ? await this.searcher.search(program, informed, run, setup, watch)
      : fallBack(this.formulation, program, run, informed);
    const bound = Math.max(found.bound ?? -Infinity, first.bound);
    return setup.bounds && bound > -Infinity ? { ...found, bound } : found;
  }

  close(): void {
    this.closeRelaxed();
    this.searcher?.close();
  }

  private closeRelaxed(): void {
    this.relaxed?.close();
    this.relaxed = undefined;
  }
}
