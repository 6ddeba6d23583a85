import { SITE_STATE } from "../lagrangian/dual.js";
import type { Limits } from "../lagrangian/instance.js";
import { openCountOf } from "../lagrangian/rounding.js";
import { type Errand, Part } from "./component-proof.js";
import { type Change, join } from "./join.js";
import { areSame } from "./lists.js";
import { PseudoCosts } from "./pseudo-costs.js";
import type { Division } from "./separable.js";
import { type Cut, cutOf } from "./separation.js";

/** Some sites, with a byte for each. */
interface Patch {
  sites: ArrayLike<number>;
  plan: ArrayLike<number>;
}

interface Joined {
  /** What the limits on open sites add to `least`, and the plan that shows it. */
  rise: number;
  plan: Uint8Array;
  /** That plan with the changes that the next joins would take. */
  rival: Uint8Array;
  work: number;
}

/** Hundreds of loners may flip at just their margin. Trying so many changes at once saves a new proof of their neighbours for each. */
const RIVALS = 120;

function apply(whole: Uint8Array, { sites, plan }: Patch): void {
  for (let column = 0; column < sites.length; column++) whole[sites[column]] = plan[column];
}

/** A division as it was last cut, with the proofs of its pieces, and what they come to together. */
export class Partition {
  private cut!: Cut;
  private parts: Part[] = [];
  private readonly pseudoCosts: PseudoCosts;

  /** Where costs are not whole, the parts' bounds may fall short by the `slack` in all. */
  constructor(
    readonly division: Division,
    private readonly limits: Limits,
    private readonly slack: number,
    plans: Uint8Array[],
  ) {
    this.pseudoCosts = PseudoCosts.blank(limits.sites);
    this.recut(plans);
  }

  /** A piece that has not changed keeps its proof. Any other begins from the best of these plans. */
  recut(plans: Uint8Array[]): void {
    const { division, pseudoCosts } = this;
    const old = new Map(this.parts.map((part) => [String(part.piece.sites), part]));
    for (const part of this.parts) pseudoCosts.adopt(part.piece.sites, part.pseudoCosts);
    this.cut = cutOf(division);
    this.parts = this.cut.pieces.map((piece) => {
      const part = old.get(String(piece.sites));
      if (part && areSame(part.piece.data, piece.data)) return part;
      const slack = 0.99 * division.unit || (this.slack * piece.sites.length) / this.limits.sites;
      return new Part(piece, plans, pseudoCosts.among(piece.sites), division.unit, slack);
    });
  }

  /** Each part's best plan so far, with the loners that pay. It may break the limits on open sites. */
  get plan(): Uint8Array {
    const { loners, rates } = this.cut;
    const whole = this.division.remnant.states.map((state) => Number(state === SITE_STATE.open));
    for (const site of loners) whole[site] = Number(rates[site] < 0);
    for (const { piece, plan } of this.parts) apply(whole, { sites: piece.sites, plan });
    return whole;
  }

  /** The bound with the limits on open sites left to the rent; -Infinity until each part has its best plan. */
  get least(): number {
    const { loners, rates, base, error } = this.cut;
    let least = base;
    for (const site of loners) least += Math.min(0, rates[site]);
    for (const { options } of this.parts) least += options[0]?.bound ?? -Infinity;
    return least - this.division.rent * this.rentedCount - error;
  }

  /** What `least` leaves out for a plan with so many sites. */
  penaltyOf(count: number): number {
    const { minOpen, maxOpen } = this.limits;
    return count < minOpen || count > maxOpen ? Infinity : this.division.rent * (this.rentedCount - count);
  }

  /** What is left to do to know each part's best plan, and its options that cost less than `leeway` more. The longest come first. */
  errands(leeway: number): Errand[] {
    return this.parts
      .flatMap((part) => part.errands(leeway))
      .sort((a, b) => b.task.part.costs.length - a.task.part.costs.length);
  }

  /** Chooses among the options, once no errands are left for this `leeway`. */
  join(leeway: number): Joined {
    const { plan, parts } = this;
    const { loners, rates } = this.cut;
    const count = openCountOf(plan);
    const flips = loners
      .filter((site) => Math.abs(rates[site]) < leeway)
      .map((site) => [
        { count: 1 - 2 * plan[site], cost: Math.abs(rates[site]), sites: [site], plan: [1 - plan[site]] },
      ]);
    const menus = parts.map(({ piece: { sites }, options: [first, ...others] }) =>
      others.map((other) => ({
        count: other.count - first.count,
        cost: Math.max(0, other.bound - first.bound),
        sites,
        plan: other.plan,
      })),
    );
    const { cost, changes, work } = join<Change & Patch>(
      [...flips, ...menus.filter((menu) => menu.length > 0)],
      (more) => this.penaltyOf(count + more),
      leeway,
    );
    for (const change of changes) apply(plan, change);
    const rise = parts.reduce((own, { beyond, options }) => Math.min(own, beyond - options[0].bound), cost);
    const more = openCountOf(plan) - count;
    const rival = plan.slice();
    const likely = [...flips, ...menus]
      .flat()
      .filter((it) => it.count * more > 0 && it.cost * Math.abs(more / it.count) < leeway);
    for (const change of likely.sort((a, b) => a.cost - b.cost).slice(0, RIVALS)) apply(rival, change);
    return { rise, plan, rival, work };
  }

  private get rentedCount(): number {
    return this.division.rent > 0 ? this.limits.maxOpen : this.limits.minOpen;
  }
}
