import { forEachPart } from "../../problem/allocation.js";
import { checkLengths } from "../../problem/allowed.js";
import { demandsOf } from "../../problem/demands.js";
import { allocateNearFirst } from "../../problem/evaluate.js";
import { counted, listed } from "../../problem/phrases.js";
import type { AnyPlan } from "../../problem/plan.js";
import { UNSERVED } from "../../problem/shares.js";
import type { Searching } from "../engine/searcher.js";
import { Preparation, type ThreadOptions } from "../engine/session.js";
import { fillSpareCapacity } from "../formulations/capacitated/greedy.js";
import { type Choice, type Model, withLimits } from "../model/model.js";
import type { SolveOptions } from "../model/options.js";
import { roughPlan } from "../model/rough-plan.js";
import { coverageFirst, coverageOnly } from "./big-m.js";
import type { Solver } from "./cost.js";
import { type Cover, coverOf, wholeCover } from "./cover.js";
import { Driver, type Judged } from "./driver.js";
import { cheapestSites, withinRadius } from "./reach.js";
import { noPlan, searcherFor } from "./searches.js";

/** Sums of demand that differ by less than this share are the same. */
const TIE = 1e-12;

/** Finds the most demand within reach of an open site. Whoever is beyond it is served too, where some site can. */
export class CoverageSolver implements Solver {
  private readonly within: number;
  private readonly demands: Float64Array;
  private readonly covering: Preparation<Cover>;
  private searcher: Searching | undefined;
  private tied: ReturnType<typeof coverageFirst> | undefined;
  private secondSearcher: Searching | undefined;

  constructor(
    private readonly widest: Model,
    private readonly threading: ThreadOptions,
    { within }: SolveOptions,
  ) {
    checkLengths(widest.problem, "within");
    this.within = within as number;
    this.demands = demandsOf(widest.problem);
    this.covering = new Preparation(this.planCover());
  }

  async solve(model: Model, options: SolveOptions, startedAt: number): Promise<AnyPlan> {
    const near = withinRadius(model, this.within);
    const credit = this.demands.reduce((sum, demand) => sum + demand);
    const judge = (choice: Choice) => this.judge(model, near, choice);
    const criterion = { name: "coverage", sign: -1, credit, tie: TIE, judge } as const;
    const driver = new Driver(model, criterion, options, startedAt);
    const reachable = cheapestSites(near, [...model.free, ...model.forced]);
    driver.raise(
      -this.demands.reduce((sum, demand, customer) => (reachable[customer] < 0 ? sum : sum + demand), 0),
    );
    const cover = await driver.prepare(this.covering);
    if (cover?.model) await this.search(driver, model, cover, cover.model);
    else driver.offer({ open: roughPlan(model) ?? roughPlan({ ...model, penalties: this.demands }) ?? [] });
    await driver.secondStage((subsolve, { open: start }) => {
      this.tied ??= coverageFirst(this.widest, this.within, this.demands);
      this.secondSearcher ??= searcherFor(this.tied.model, this.threading);
      // Without the big-M costs of the best plan, the tolerance of a proof is a share of money alone.
      const offset = -this.tied.rate * (credit + driver.loss);
      const limited = withLimits(this.tied.model, model.shape.minOpen, model.shape.maxOpen);
      return driver.subsolve(this.secondSearcher, { ...limited, start, offset }, subsolve);
    });
    const plan = driver.conclude(() => noPlan(model, false));
    const { unserved = [] } = plan;
    if (unserved.length > 0)
      plan.warnings.push(
        `No open site can serve ${counted(unserved.length, "customer")}, whom the cost leaves out: ${listed(unserved)}.`,
      );
    return plan;
  }

  close(): void {
    this.searcher?.close();
    this.secondSearcher?.close();
  }

  /** Sites and customers can be told needless only where nothing but reach matters. */
  private *planCover(): Generator<void, Cover> {
    const { widest, within, demands } = this;
    if (!widest.capacities && widest.maxDistance === Infinity) {
      const wanting = [...demands.keys()].filter((customer) => demands[customer] > 0);
      return yield* coverOf(withinRadius(widest, within), wanting, demands);
    }
    return wholeCover(coverageOnly(widest, within, demands));
  }

  private async search(driver: Driver, { shape, start }: Model, cover: Cover, own: Model): Promise<void> {
    // One more site never covers less, so the search has all that it may.
    const limited = (count: number) => withLimits(own, Math.min(count, own.free.length), count);
    this.searcher ??= searcherFor(
      { ...limited(this.widest.shape.maxOpen), isRecounted: true },
      this.threading,
    );
    const bound = await driver.subsolve(
      this.searcher,
      { ...limited(shape.maxOpen), start: start && cover.inward(start) },
      {
        onPlan: ({ open, allocation }) => driver.offer({ open: cover.outward(open), allocation }),
        onBound: (value) => driver.raise(value),
      },
    );
    driver.raise(bound);
  }

  private judge(model: Model, near: Model, { open, allocation: given }: Choice): Judged | undefined {
    const { capacities, maxDistance } = model;
    const allocation = capacities
      ? fillSpareCapacity([near, model], capacities, open, given)
      : allocateNearFirst(model, near.costs, open);
    let [covered, neglect, isAnyLeft] = [0, 0, false];
    forEachPart(allocation, (customer, site, share) => {
      isAnyLeft ||= site === UNSERVED;
      if (site === UNSERVED) neglect += share * this.demands[customer];
      else if (near.costs.distance(customer, site) < Infinity) covered += share * this.demands[customer];
    });
    return isAnyLeft && maxDistance < Infinity ? undefined : { allocation, loss: -covered, neglect };
  }
}
