import { forEachPart, setParts } from "../../../problem/allocation.js";
import { type Share, UNSERVED } from "../../../problem/shares.js";
import type { WithCapacities } from "../../program/capacity.js";
import { keepsLimits } from "../../program/check.js";
import { type Appraised, appraise, isBetter, shortfallsOf } from "./draft.js";
import { FEASIBILITY } from "./parameters.js";
import type { Solution } from "./routing.js";

/** A change that a region proposes. */
export interface Offer {
  opens: number[];
  closes: number[];
  /** All the parts of each customer who moves, and every site whose state or load that changes. */
  parts: Map<number, Share[]>;
  touched: number[];
  /** What it adds to the cost and to the shortfall. */
  cost: number;
  shortfall: number;
}

/** A change smaller than this share is rounding. */
const NOISE = 1e-12;
/** The weight of the whole shortfall, in units of the whole cost, so that feasibility comes first. */
const SHORTFALL_FIRST = 1e4;

const surplusOf = ({ opens, closes }: Offer): number => opens.length - closes.length;

/** The plan that regions are cut from. It takes every offer that gains, keeps to the limits, and shares no site or customer with a better one. */
export class Leader {
  /** Never changed in place. */
  draft: Appraised | undefined;
  /** Its best so far, which the weights may have led it away from. */
  private best: Appraised | undefined;
  /** What each customer weighs in an offer's shortfall. */
  readonly weights: Float64Array;

  constructor(private readonly program: WithCapacities) {
    this.weights = shortfallsOf(program.capacities);
  }

  /** Goes over to another plan if it is better, and says whether it did. */
  adopt(draft: Parameters<typeof appraise>[1]): boolean {
    const appraised = appraise(this.program, draft);
    if (!appraised || !isBetter(appraised, this.best)) return false;
    this.best = this.draft = appraised;
    return true;
  }

  /** How many sites may still open, and how many close. */
  leeway(count = (this.draft as Appraised).open.length): { up: number; down: number } {
    const { forced, shape } = this.program;
    return { up: forced.length + shape.maxOpen - count, down: count - forced.length - shape.minOpen };
  }

  /** Whether a site that can be done without is worth any cost, since those who are left over could have it. */
  isShortOfSites(count?: number): boolean {
    const [{ shape, free }, { shortfall }] = [this.program, this.draft as Appraised];
    return (
      shape.maxOpen < free.length &&
      this.leeway(count).up < FEASIBILITY.spareSites * shortfall * shape.maxOpen
    );
  }

  /** What an offer adds to the cost, with the shortfall as a cost too, and then the sites if they are short. */
  private changeOf(offer: Offer, count?: number): number {
    const { cost, shortfall } = this.draft as Appraised;
    if (shortfall === 0) return offer.shortfall > 0 ? Infinity : offer.cost;
    const sites = this.isShortOfSites(count) ? surplusOf(offer) : 0;
    return offer.cost + (Math.abs(cost) + 1) * (sites + (SHORTFALL_FIRST * offer.shortfall) / shortfall);
  }

  /** Takes the offers of regions of the present draft. One that ties is taken too, to move along a plateau. */
  weigh(offers: Offer[]): void {
    const before = this.draft as Appraised;
    const open = new Set(before.open);
    const allocation: Solution = {
      sites: before.allocation.sites.slice(),
      splits: new Map(before.allocation.splits),
    };
    const rate = (offer: Offer) => this.changeOf(offer) / (Math.abs(surplusOf(offer)) || 1);
    const [touched, moved] = [new Set<number>(), new Set<number>()];
    for (const offer of offers.sort((a, b) => rate(a) - rate(b))) {
      const { up, down } = this.leeway(open.size + surplusOf(offer));
      const gains = this.changeOf(offer, open.size) <= (NOISE * Math.abs(before.cost)) / open.size;
      if (up < 0 || down < 0 || !gains) continue;
      if (offer.touched.some((site) => touched.has(site))) continue;
      if ([...offer.parts.keys()].some((customer) => moved.has(customer))) continue;
      if (
        !keepsLimits(this.program, () =>
          [...open, ...offer.opens].filter((site) => !offer.closes.includes(site)),
        )
      )
        continue;
      for (const site of offer.opens) open.add(site);
      for (const site of offer.closes) open.delete(site);
      for (const site of offer.touched) touched.add(site);
      for (const [customer, parts] of offer.parts) {
        setParts(allocation, customer, parts);
        moved.add(customer);
      }
    }
    if (touched.size === 0) return;
    const after = appraise(this.program, { open: [...open].sort((a, b) => a - b), allocation });
    if (after && isBetter(after, this.best)) this.best = after;
    if (after) this.draft = after;
  }

  /** Makes those who are still unserved weigh more, so that they come to be served in place of others (Morris, 1993). */
  reweigh(): void {
    const { draft, weights } = this;
    if (!draft?.shortfall) return;
    forEachPart(draft.allocation, (customer, site) => {
      if (site === UNSERVED)
        weights[customer] = Math.min(FEASIBILITY.mostWeight, FEASIBILITY.growth * weights[customer]);
    });
  }
}
