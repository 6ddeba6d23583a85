import { type Allocation, forEachPart } from "../../problem/allocation.js";
import { allowedLengths, checkLengths, unservedError } from "../../problem/allowed.js";
import { type Costs, nearestAmong } from "../../problem/costs/costs.js";
import { justAbove, justBelow } from "../../problem/costs/floats.js";
import type { AnyPlan } from "../../problem/plan.js";
import type { Solver } from "../engine/solver.js";
import type { Request } from "../program/build.js";
import { withinRadius } from "../program/changes.js";
import type { Choice } from "../program/hints.js";
import type { Program } from "../program/program.js";
import { roughPlan } from "../program/rough-plan.js";
import { narrow, type Trials } from "./bisection.js";
import type { Judged } from "./candidate.js";
import { FIRST_EFFORT } from "./capacitated-covers.js";
import type { Covers } from "./covers.js";
import { Driver } from "./driver.js";
import { farthestFirst } from "./farthest-first.js";
import { withoutLimits } from "./implied-count.js";
import { FIRST_RADIUS, SAMPLED_BOUND, THINNED } from "./parameters.js";
import { searchRadius, thinned } from "./radius-search.js";
import { cheapestSites, isMonotone, missedBy } from "./reach.js";
import { sampledBound } from "./sampled-bound.js";
import { coversFor } from "./searched-covers.js";
import { type Context, inStages } from "./stages.js";

/**
 * Each pass searches the radius with the effort `search`, and makes `trials` of a radius with the effort `trial`. The last is left
 * out where a proof is wanted, or the run is to stop by itself.
 */
const PASSES = [
  { search: 0.05, trial: 0.002, trials: 4 },
  { search: 0.25, trial: 0.01, trials: 2 },
  { search: 3, trial: 0.03, trials: 2 },
  { search: 12, trial: 0.2, trials: 2 },
];
/** The further trials of a pass where the pairs are too many for that search. */
const HALVINGS = 3;
/** Where the pairs are too many to search, a trial takes long to set up, and after the first pass gets this many times the effort. */
const WITHOUT_SEARCH = 5;
/** How often the rows grow in a trial, before a better plan or bound moves the radius. */
const ROUNDS = 2;
/** The most pairs that are scanned for the next distance that occurs. */
const SCANNED_PAIRS = 2e7;

const RADII = {
  between: (low: number, high: number, share: number) =>
    Math.min(justBelow(high), high < Infinity ? low + share * (high - low) : Infinity),
  after: justAbove,
};

/** The greatest distance of any customer from its nearest of these sites; Infinity if one has none. */
function radiusOf(lengths: Costs, customers: number, sites: readonly number[]): number {
  const [neighbours, nearest] = [lengths.among(sites), nearestAmong(lengths, sites)];
  let [radius, isNear] = [-Infinity, false];
  function meet(): number {
    isNear = true;
    return -Infinity;
  }
  for (let customer = 0; customer < customers && radius < Infinity; customer++, isNear = false) {
    // Any site within the radius so far is found sooner than the nearest.
    if (customer > 0) neighbours(customer, radius, meet);
    if (isNear) continue;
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

/** Finds the least greatest distance, by asking at one radius after another whether few enough sites reach everybody. */
export class FarthestSolver implements Solver {
  private readonly covers: Covers;
  private readonly lengths: Costs;

  constructor(
    program: Program,
    private readonly context: Context,
  ) {
    checkLengths(program.problem, "goal");
    this.covers = coversFor(program, context.searchers, "farthest");
    this.lengths = allowedLengths(program, program.maxDistance);
  }

  async solve(request: Request): Promise<AnyPlan> {
    const { program } = request;
    const allowed = [...program.free, ...program.forced];
    const driver = new Driver(request, {
      name: "farthest",
      sign: 1,
      judge: (choice) => this.judge(program, choice),
    });
    const floor = radiusOf(this.lengths, program.shape.customers, allowed);
    driver.raise(floor);
    if (driver.bound === Infinity)
      throw unservedError(program, missedBy(program, allowed), allowed, "allowed");
    if (driver.start) driver.offer({ open: driver.start });
    const first = await driver.prepare(farthestFirst(withoutLimits(program), this.lengths));
    driver.raise(first?.bound ?? -Infinity);
    const closeIn = async () => {
      while (this.isOpen(driver) && (await this.attempt(driver, program, justBelow(driver.loss), Infinity)));
    };
    if (program.capacities || !isMonotone(program)) {
      const tryRadii = async (passes: typeof PASSES) => {
        for (const { trial } of program.capacities || !driver.best ? [] : passes)
          await narrow(driver, this.trialsOf(driver, program, trial, true), HALVINGS, justBelow(driver.loss));
      };
      await inStages(driver, this.context, {
        walk: { aim: "radius", radius: FIRST_RADIUS * (first?.radius ?? Infinity) },
        share: "most",
        raiseCheaply: () => tryRadii(PASSES.slice(0, 1)),
        exact: async () => {
          // Even a run that has stopped gives a greedy plan.
          if (!driver.best) await this.attempt(driver, program, Number.MAX_VALUE, FIRST_EFFORT);
          await tryRadii(PASSES.slice(0, -1));
          await closeIn();
        },
      });
    } else {
      if (first && first.radius < Infinity) driver.offer(first, first.radius);
      else driver.offer({ open: roughPlan(program, driver.start) ?? [] });
      // The plan of the whole question is good enough to aim at, and only the bound is wanted.
      if (request.isRelaxed)
        await narrow(
          driver,
          this.trialsOf(driver, program, PASSES[0].trial, true),
          2,
          justBelow(driver.loss),
        );
      await this.narrow(driver, program, floor);
      await closeIn();
    }
    await driver.secondStage((subsolve, incumbent) => {
      const [tied, hints] = [withinRadius(program, driver.loss), { start: incumbent.open, incumbent }];
      return this.context.searchers.lend(tied, (searcher) =>
        driver.subsolve(searcher, tied, { ...subsolve, hints }),
      );
    });
    return driver.conclude(() => this.context.searchers.noPlan(program, driver.bound === Infinity));
  }

  close(): void {}

  private isOpen(driver: Driver): boolean {
    return !driver.isOver && driver.bound < Infinity;
  }

  private offer(driver: Driver, program: Program, choice: Choice): void {
    const radius = program.capacities
      ? undefined
      : radiusOf(this.lengths, program.shape.customers, choice.open);
    if (radius !== Infinity) driver.offer(choice, radius);
  }

  private judge(program: Program, { open, allocation }: Choice): Judged | undefined {
    if (program.capacities) return allocation && { allocation, loss: longestTrip(this.lengths, allocation) };
    const loss = radiusOf(this.lengths, program.shape.customers, open);
    if (loss === Infinity) return undefined;
    return {
      loss,
      allocation: { sites: cheapestSites(withinRadius(program, loss), open), splits: new Map() },
    };
  }

  /** Each pass searches for a smaller radius, and then tries radii as covers for a bound. */
  private async narrow(driver: Driver, program: Program, floor: number): Promise<void> {
    let [isWalked, hasGained] = [false, true];
    for (const { search, trial, trials } of PASSES.slice(0, driver.isPatient ? undefined : -1)) {
      const before = driver.loss;
      if (hasGained || !isWalked || driver.isPatient)
        isWalked = await searchRadius(driver, program, this.context.searchers, search, floor);
      const isFirst = trial === PASSES[0].trial;
      const share = THINNED.firstSites / program.free.length;
      if (isFirst && !isWalked && program.shape.maxOpen < THINNED.leastOpen && share < 0.5 && driver.best) {
        // Some of the sites find most of the rows, and a near plan, in a fraction of the time.
        const some = thinned(program, share, driver.best.open, driver.bound);
        await narrow(driver, this.trialsOf(driver, some, trial, false), HALVINGS);
        continue;
      }
      if (isFirst && !isWalked && driver.best && program.shape.maxOpen >= THINNED.leastOpen)
        await this.boundBySamples(driver, program);
      const effort = isWalked || isFirst ? trial : WITHOUT_SEARCH * trial;
      // Once the plan is good, the likeliest better one is just under it. With no search, each that is found leads to the next.
      const isGood = isWalked || !isFirst;
      while (
        isGood &&
        this.isOpen(driver) &&
        (await this.attempt(driver, program, justBelow(driver.loss), effort, ROUNDS)) &&
        !isWalked
      );
      hasGained = driver.loss < before;
      const tried = isGood ? justBelow(driver.loss) : undefined;
      await narrow(
        driver,
        this.trialsOf(driver, program, effort, true),
        trials + (isGood ? 0 : HALVINGS),
        tried,
      );
    }
  }

  /** In a plane the sites that a cover needs go as 1 / r², so each trial says which radius to try next. */
  private async boundBySamples(driver: Driver, program: Program): Promise<void> {
    const cutoff = program.forced.length + program.shape.maxOpen + 1;
    let [radius, top] = [SAMPLED_BOUND.first * driver.loss, driver.loss];
    for (
      let trial = 0;
      trial < SAMPLED_BOUND.trials && radius > driver.bound && this.isOpen(driver);
      trial++
    ) {
      const least = await sampledBound(driver, withinRadius(program, radius), this.context.searchers, cutoff);
      if (least >= cutoff) driver.raise(justAbove(radius));
      else top = radius;
      radius = least >= cutoff ? radius + (top - radius) / 3 : 0.99 * radius * Math.sqrt(least / cutoff);
    }
  }

  /** What rules a radius out for only some of the sites `proves` nothing. */
  private trialsOf(driver: Driver, program: Program, effort: number, proves: boolean): Trials {
    const attempt = async (radius: number) => {
      const rows = this.covers.customers.length;
      await this.attempt(driver, program, radius, effort, ROUNDS, proves);
      return this.covers.customers.length > rows;
    };
    return { ...RADII, attempt };
  }

  /** Whether it finds a plan within this radius. Where it proves that there is none, it raises the bound. */
  private async attempt(
    driver: Driver,
    program: Program,
    radius: number,
    effort: number,
    rounds?: number,
    proves = true,
  ): Promise<boolean> {
    const most = program.forced.length + program.shape.maxOpen;
    const least = await this.covers.cover(driver, withinRadius(program, radius), {
      effort,
      rounds,
      target: most,
      cutoff: most + 1,
      onPlan: (choice) => this.offer(driver, program, choice),
    });
    if (least > most && proves) driver.raise(this.nextLength(program, radius));
    return driver.loss <= radius;
  }

  /** A radius above this one, below which no customer has another site. */
  private nextLength({ free, forced }: Program, radius: number): number {
    const { customers } = this.covers;
    if (customers.length * free.length > SCANNED_PAIRS) return justAbove(radius);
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
