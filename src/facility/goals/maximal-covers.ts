import { type Allocation, forEachPart } from "../../problem/allocation.js";
import { checkLengths } from "../../problem/allowed.js";
import { demandsOf } from "../../problem/demands.js";
import { counted, listed } from "../../problem/phrases.js";
import type { AnyPlan } from "../../problem/plan.js";
import { allocateNearFirst } from "../../problem/plan-cost.js";
import { UNSERVED } from "../../problem/shares.js";
import type { Pausing } from "../../swarm/pacer.js";
import type { Searching } from "../engine/searcher.js";
import type { Searchers } from "../engine/searchers.js";
import { Preparation } from "../engine/session.js";
import { withinRadius, withLimits } from "../program/changes.js";
import type { Choice, Hints } from "../program/hints.js";
import { fillSpareCapacity } from "../program/placement.js";
import type { Program } from "../program/program.js";
import { isCover, reducedCover } from "../reductions/dominance.js";
import { hasTie } from "../reductions/ties.js";
import { coverageOnly } from "./big-m.js";
import type { Driver, Subsolve } from "./driver.js";
import { cheapestSites, isMonotone } from "./reach.js";

/** The number of customers past which to load the costs of service takes far longer than the goal did. */
const MANY_CUSTOMERS = 200_000;

/** Finds the most demand that p sites reach, for the goals "coverage" and "sites" with a share. It must be closed. */
export class MaximalCovers {
  readonly demands: Float64Array;
  readonly total: number;
  /** How far a sum of demands in one order can be from the same in another. It is 0 where all are whole. */
  readonly roundingError: number;
  private readonly planning: Preparation<Program | undefined>;
  private own: Program | undefined;
  private searcher: Searching | undefined;

  constructor(
    private readonly widest: Program,
    private readonly searchers: Searchers,
    readonly within: number,
  ) {
    checkLengths(widest.problem, "within");
    this.demands = demandsOf(widest.problem);
    this.total = this.demands.reduce((sum, demand) => sum + demand);
    const isExact = this.demands.every(Number.isInteger) && this.total < 2 ** 48;
    this.roundingError = isExact ? 0 : Number.EPSILON * this.demands.length * this.total;
    this.planning = new Preparation(this.plan());
  }

  /** Returns the demand that all the sites together reach, or undefined if the run stopped first or the pairs are too many. */
  async prepare(driver: Driver): Promise<number | undefined> {
    this.own = await driver.prepare(this.planning);
    if (!this.own || isCover(this.own)) return this.own && -this.own.offset;
    const { widest, within } = this;
    const sites = cheapestSites(withinRadius(widest, within), [...widest.free, ...widest.forced]);
    return this.demands.reduce((sum, demand, customer) => (sites[customer] < 0 ? sum : sum + demand), 0);
  }

  /** A plan costs minus the demand that it reaches. Returns a bound on that, for up to `count` free sites. */
  search(driver: Driver, count: number, start: Hints["start"], subsolve: Subsolve): Promise<number> {
    const own = this.own as Program;
    // Where one more site never hurts, the search has all that it may.
    const fewest = isMonotone(this.widest) ? own.free.length : driver.request.program.shape.minOpen;
    const limited = (most: number) => withLimits(own, Math.min(most, fewest), most);
    this.searcher ??= this.searchers.open(limited(this.widest.shape.maxOpen), true);
    const onPlan = (choice: Choice, cost?: number) =>
      subsolve.onPlan(choice, isCover(own) ? cost : undefined);
    return driver.subsolve(this.searcher, limited(count), { ...subsolve, hints: { start }, onPlan });
  }

  /** Whoever is beyond reach is served too, where some site can. Undefined if one who must be is not. */
  measure(
    program: Program,
    { open, allocation: given }: Choice,
  ): { allocation: Allocation; covered: number; unserved: number } | undefined {
    const { capacities, maxDistance } = program;
    const near = withinRadius(program, this.within);
    const allocation = capacities
      ? fillSpareCapacity([near, program], capacities, open, given)
      : allocateNearFirst(program, near.costs, open);
    let [covered, unserved, isAnyLeft] = [0, 0, false];
    forEachPart(allocation, (customer, site, share) => {
      isAnyLeft ||= site === UNSERVED;
      if (site === UNSERVED) unserved += share * this.demands[customer];
      else if (near.costs.distance(customer, site) < Infinity) covered += share * this.demands[customer];
    });
    return isAnyLeft && maxDistance < Infinity ? undefined : { allocation, covered, unserved };
  }

  /** Whether the open sites and their reach are all that a plan is judged by. */
  get isPlain(): boolean {
    return !this.widest.capacities && this.widest.maxDistance === Infinity;
  }

  get isLarge(): boolean {
    return this.demands.length > MANY_CUSTOMERS;
  }

  /** False only of a large problem, where no plan that is a step from this one reaches as much. */
  mayTie(open: number[]): boolean {
    return !this.isLarge || !this.own || !isCover(this.own) || hasTie(this.own, open);
  }

  close(): void {
    this.searcher?.close();
  }

  private *plan(): Pausing<Program | undefined> {
    const { widest, within, demands } = this;
    const reduced = this.isPlain && (yield* reducedCover(withinRadius(widest, within), { demands }));
    return reduced || (yield* coverageOnly(widest, within, demands));
  }
}

export function warnOfUnserved(plan: AnyPlan): AnyPlan {
  const { unserved = [] } = plan;
  if (unserved.length > 0)
    plan.warnings.push(
      `No open site can serve ${counted(unserved.length, "customer")}, whom the cost leaves out: ${listed(unserved)}.`,
    );
  return plan;
}
