import { type Allocation, forEachPart } from "../../problem/allocation.js";
import { allowedLengths, checkLengths, unservedError } from "../../problem/allowed.js";
import { type Costs, nearestAmong } from "../../problem/costs/costs.js";
import type { AnyPlan } from "../../problem/plan.js";
import type { ThreadOptions } from "../engine/session.js";
import type { Choice, Model } from "../model/model.js";
import type { SolveOptions } from "../model/options.js";
import { roughPlan } from "../model/rough-plan.js";
import { CapacitatedCovers, descend, FIRST_EFFORT } from "./capacitated-covers.js";
import type { Solver } from "./cost.js";
import type { Covers } from "./covers.js";
import { Driver, type Judged } from "./driver.js";
import { cheapestSites, missedBy, withinRadius } from "./reach.js";
import { RowGeneration } from "./row-generation.js";
import { noPlan, withSearcher } from "./searches.js";

/** Each pass narrows the radius down with this effort for each trial. The last tries only to beat the best plan. */
const EFFORTS = [0.002, 0.05];
/** The trials for a bound that ignores the capacities. */
const HALVINGS = 7;
/** After so many radii in a row with no cover, the best plan may well be the best there is. */
const MISSES_BEFORE_LAST = 2;

/** The greatest distance of any customer from its nearest of these sites; Infinity if one has none. */
function radiusOf(lengths: Costs, customers: number, sites: readonly number[]): number {
  const nearest = nearestAmong(lengths, sites);
  let radius = -Infinity;
  for (let customer = 0; customer < customers && radius < Infinity; customer++) {
    const site = nearest(customer);
    radius = Math.max(radius, site < 0 ? Infinity : lengths.distance(customer, site));
  }
  return radius;
}

function longestTrip(lengths: Costs, allocation: Allocation): number {
  let longest = -Infinity;
  forEachPart(allocation, (customer, site) => {
    longest = Math.max(longest, lengths.distance(customer, site));
  });
  return longest;
}

/** The next number down. No allowed distance is at Infinity. */
function justBelow(radius: number): number {
  if (radius === Infinity) return Number.MAX_VALUE;
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, radius || -0);
  view.setBigInt64(0, view.getBigInt64(0) + (radius > 0 ? -1n : 1n));
  return view.getFloat64(0);
}

/** Finds the least greatest distance, by asking at one radius after another whether few enough sites reach everybody. */
export class FarthestSolver implements Solver {
  private readonly covers: Covers;
  private readonly lengths: Costs;

  constructor(
    model: Model,
    private readonly threading: ThreadOptions,
  ) {
    checkLengths(model.problem, "goal");
    this.covers = model.capacities
      ? new CapacitatedCovers(model, threading)
      : new RowGeneration(threading, "often");
    this.lengths = allowedLengths(model, model.maxDistance);
  }

  async solve(model: Model, options: SolveOptions, startedAt: number): Promise<AnyPlan> {
    const allowed = [...model.free, ...model.forced];
    const driver = new Driver(
      model,
      { name: "farthest", sign: 1, judge: (choice) => this.judge(model, choice) },
      options,
      startedAt,
    );
    driver.raise(radiusOf(this.lengths, model.shape.customers, allowed));
    if (driver.bound === Infinity) throw unservedError(model, missedBy(model, allowed), allowed, "allowed");
    const isFree = new Set(model.free);
    if (model.start) driver.offer({ open: model.start.filter((site) => isFree.has(site)) });
    driver.offer({ open: roughPlan(model, undefined) ?? [] });
    if (model.capacities) {
      // Even a run that has stopped gives a greedy plan.
      await this.attempt(driver, model, Number.MAX_VALUE, FIRST_EFFORT);
      await this.boundWithoutCapacities(driver, model);
      const trialAt = (radius: number) => Math.min(radius, justBelow(driver.loss));
      await descend(driver, trialAt, (radius, effort) => this.attempt(driver, model, radius, effort));
    } else for (const effort of EFFORTS) await this.narrow(driver, model, effort);
    while (this.isOpen(driver) && (await this.attempt(driver, model, justBelow(driver.loss), Infinity)));
    await driver.secondStage((subsolve, incumbent) => {
      const tied = { ...withinRadius(model, driver.loss), start: incumbent.open, incumbent };
      return withSearcher(tied, this.threading, (searcher) => driver.subsolve(searcher, tied, subsolve));
    });
    return driver.conclude(() => noPlan(model, driver.bound === Infinity));
  }

  close(): void {}

  private isOpen(driver: Driver): boolean {
    return !driver.isOver && driver.bound < Infinity;
  }

  private judge(model: Model, { open, allocation }: Choice): Judged | undefined {
    if (model.capacities) return allocation && { allocation, loss: longestTrip(this.lengths, allocation) };
    const loss = radiusOf(this.lengths, model.shape.customers, open);
    if (loss === Infinity) return undefined;
    return { loss, allocation: { sites: cheapestSites(withinRadius(model, loss), open), splits: new Map() } };
  }

  /** Raises the bound by covers that ignore the capacities, which take little to rule out. */
  private async boundWithoutCapacities(driver: Driver, model: Model): Promise<void> {
    const { relaxed } = this.covers;
    const most = model.forced.length + model.shape.maxOpen;
    const question = { effort: EFFORTS[0], target: most, cutoff: most + 1, isRough: true, onPlan() {} };
    for (
      let top = driver.loss, halvings = 0;
      relaxed && halvings < HALVINGS && this.isOpen(driver);
      halvings++
    ) {
      const radius = driver.bound + (top - driver.bound) / 2;
      if (!(radius < top)) return;
      const least = await relaxed.cover(
        driver,
        withinRadius({ ...model, capacities: undefined }, radius),
        question,
      );
      if (least > most) driver.raise(this.nextLength(model, radius, relaxed));
      else top = radius;
    }
  }

  /** Halves the radii between the best plan's and the greatest at which this effort has found no cover. */
  private async narrow(driver: Driver, model: Model, effort: number): Promise<void> {
    for (let floor = driver.bound, misses = 0; this.isOpen(driver) && floor < driver.loss; ) {
      const last = justBelow(driver.loss);
      const radius = misses >= MISSES_BEFORE_LAST ? last : Math.min(last, floor + (driver.loss - floor) / 2);
      const isFound = await this.attempt(driver, model, radius, effort);
      misses = isFound ? 0 : misses + 1;
      if (!isFound) floor = Math.max(driver.bound, -justBelow(-radius));
    }
  }

  /** Whether it finds a plan within this radius. Where it proves that there is none, it raises the bound. */
  private async attempt(driver: Driver, model: Model, radius: number, effort: number): Promise<boolean> {
    const most = model.forced.length + model.shape.maxOpen;
    const least = await this.covers.cover(driver, withinRadius(model, radius), {
      effort,
      target: most,
      cutoff: most + 1,
      onPlan: (choice) => driver.offer(choice),
    });
    if (least > most) driver.raise(this.nextLength(model, radius));
    return driver.loss <= radius;
  }

  /** The least radius above this one at which any customer has another site. */
  private nextLength({ free, forced }: Model, radius: number, { customers } = this.covers): number {
    const neighbours = this.lengths.among([...free, ...forced]);
    let next = Infinity;
    function visit(_: number, length: number): number {
      if (length > radius) next = length;
      return Math.min(next, Number.MAX_VALUE);
    }
    for (const customer of customers) neighbours(customer, Math.min(next, Number.MAX_VALUE), visit);
    return next;
  }
}
