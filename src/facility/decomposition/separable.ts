import { paidBy } from "./lists.js";
import type { ReducedProblem } from "./reduction.js";

/** A price is first lifted by so many margins, and then each time by so many times as much. */
const LIFT = { first: 3, growth: 3 };
/** A site is a contender once its reduced cost is under this share of the margin. */
const ACTIVE = 0.7;
/** Where costs are whole, prices are rounded to a power of two that is at most this share of the margin. */
const FINENESS = 1 / 8;

/** 0 where sums in such a unit might not be exact. */
function unitFor({ margin, countMultiplier, fixed, starts, costs, multipliers }: ReducedProblem): number {
  const unit = Math.min(1, 2 ** Math.floor(Math.log2(FINENESS * margin)));
  let size = fixed.reduce((sum, cost) => sum + Math.abs(cost) + Math.abs(countMultiplier), 0);
  for (const customer of multipliers.keys()) {
    const [first, end] = [starts[customer], starts[customer + 1]];
    size += (end - first) * (Math.abs(costs[first]) + Math.abs(costs[end - 1]));
  }
  return size < 2 ** 50 * unit ? unit : 0;
}

/**
 * A relaxation that falls into independent pieces. Most customers pay their price, less its excess over the cost of each
 * open site. An exact one counts only the cheapest of its open contenders, which ties those into one piece.
 */
export class SeparableRelaxation {
  /** Every amount is a multiple of this, so that each piece may round its own bound up; 0 if costs are not whole. */
  readonly unit: number;
  readonly countMultiplier: number;
  readonly multipliers: Float64Array;
  readonly isActive: Uint8Array;
  /** How far each customer's price is lifted next; 0 unless it is exact. */
  private readonly lifts: Float64Array;

  constructor(
    readonly reduced: ReducedProblem,
    isIntegral: boolean,
  ) {
    const { multipliers, starts, sites, costs, isInDoubt, fixed } = reduced;
    this.unit = isIntegral ? unitFor(reduced) : 0;
    this.countMultiplier = this.rounded(reduced.countMultiplier);
    this.multipliers = multipliers.map((multiplier) => this.rounded(multiplier));
    this.lifts = new Float64Array(multipliers.length);
    this.isActive = new Uint8Array(fixed.length);
    for (const [customer, multiplier] of this.multipliers.entries()) {
      const last = starts[customer + 1] - 1;
      let doubts = 0;
      for (let entry = starts[customer]; entry < last && costs[entry] <= multiplier; entry++)
        doubts += isInDoubt[sites[entry]];
      if (doubts > 1) this.lift(customer, costs[last]);
    }
    this.activateSites();
  }

  /** The entries of the contenders that a customer ties together; none unless it is exact and pays several. */
  tiesOf(customer: number): number[] {
    const { starts, sites, costs } = this.reduced;
    const entries: number[] = [];
    for (
      let entry = starts[customer];
      this.lifts[customer] > 0 && costs[entry] < this.multipliers[customer];
      entry++
    )
      if (this.isActive[sites[entry]]) entries.push(entry);
    return entries.length > 1 ? entries : [];
  }

  /** Tightens the relaxation for each customer who pays more under a plan than it says. Returns whether there was any. */
  tighten(plan: Uint8Array): boolean {
    const { starts, sites, costs, margin } = this.reduced;
    const entrants: number[] = [];
    let isLoose = false;
    for (let customer = 0; customer < this.multipliers.length; customer++) {
      const [multiplier, paid] = [this.multipliers[customer], paidBy(this.reduced, customer, plan)];
      if (paid > multiplier) this.lift(customer, paid);
      const serving: number[] = [];
      for (let entry = starts[customer]; costs[entry] < multiplier; entry++)
        if (plan[sites[entry]]) serving.push(sites[entry]);
      const isServedTwice =
        serving.length > 1 && (this.lifts[customer] === 0 || serving.some((site) => !this.isActive[site]));
      if (isServedTwice) {
        this.lifts[customer] ||= LIFT.first * margin;
        entrants.push(...serving);
      }
      isLoose ||= isServedTwice || paid > multiplier;
    }
    for (const site of entrants) this.isActive[site] = 1;
    if (isLoose) this.activateSites();
    return isLoose;
  }

  private rounded(amount: number): number {
    return this.unit > 0 ? Math.round(amount / this.unit) * this.unit : amount;
  }

  /** Lifting a price all the way at once would make contenders of all its sites, and join the pieces into one. */
  private lift(customer: number, most: number): void {
    const lift = this.lifts[customer] || LIFT.first * this.reduced.margin;
    this.multipliers[customer] = Math.min(most, this.multipliers[customer] + this.rounded(lift));
    this.lifts[customer] = LIFT.growth * lift;
  }

  private activateSites(): void {
    const { starts, sites, costs, fixed, margin } = this.reduced;
    const reduced = fixed.map((cost) => cost + this.countMultiplier);
    for (const [customer, multiplier] of this.multipliers.entries()) {
      for (let entry = starts[customer]; costs[entry] < multiplier; entry++)
        reduced[sites[entry]] -= multiplier - costs[entry];
    }
    for (const [site, cost] of reduced.entries()) if (cost < ACTIVE * margin) this.isActive[site] = 1;
  }
}
