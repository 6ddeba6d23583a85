import { forEachPart } from "../../../problem/allocation.js";
import { fits, Loads } from "../../../problem/loads.js";
import { type Share, UNSERVED } from "../../../problem/shares.js";
import type { OpenLimits } from "../../model/model.js";
import type { Appraised } from "./draft.js";
import type { Offer } from "./leader.js";
import { CUTTING } from "./parameters.js";
import { mostRows, type Region } from "./region.js";
import type { Reworked } from "./rework.js";
import type { WithCapacities } from "./shortage.js";

/** A share of a customer, at its present site. */
export type Part = Share & { customer: number };

/** Which open sites a region has, with all their customers, and which closed ones. */
export interface Window {
  open: number[];
  closed: number[];
  parts: Part[];
}

/** Turns a window into a region, and what is found there back into an offer. */
export class Cut {
  /** The problem's site for each of the region's. */
  private readonly sites: number[];
  /** The parts that each of the region's customers stands for. */
  private readonly rows: Part[][] = [];
  private region!: Region;

  constructor(
    private readonly model: WithCapacities,
    private readonly draft: Appraised,
    private readonly window: Window,
    private readonly madeAt: number,
    private readonly shortfalls: Float64Array,
  ) {
    const hasDummy = model.penalties || draft.shortfall > 0;
    this.sites = [...window.open, ...window.closed, ...(hasDummy ? [UNSERVED] : [])];
  }

  get work(): number {
    return CUTTING.pairWork * this.window.parts.length * this.sites.length;
  }

  /** The limits count its real sites. A plan must cost less than the present one and `allowance`. If it `savesSites`, each costs far more. */
  *build(
    { allowance, ...limits }: OpenLimits & { allowance: number },
    savesSites: boolean,
  ): Generator<void, Region> {
    const { sites, rows, window } = this;
    const { problem, capacities, forced, penalties } = this.model;
    const hasDummy = sites.at(-1) === UNSERVED;
    const sizes = Float64Array.from(sites, (site) => capacities.siteCapacities[site] ?? Infinity);
    const fixed = Float64Array.from(sites, (site) => problem.fixedCosts[site] ?? 0);
    const { costs, demands } = yield* this.fill(sizes);
    const columnOf = new Map(sites.map((site, column) => [site, column]));
    const served = Int32Array.from(rows, ([{ site }]) => columnOf.get(site) as number);
    const plan = Uint8Array.from(sites, (site, column) =>
      Number(column < window.open.length || site === UNSERVED),
    );
    const costOf = (total: number, column: number, row: number) => total + costs[row * sites.length + column];
    const present = () =>
      served.reduce(
        costOf,
        plan.reduce((sum, isOpen, column) => sum + isOpen * fixed[column], 0),
      );
    const price = savesSites ? this.scaleOf(costs, fixed, served) / window.open.length : 0;
    for (const [column, site] of sites.entries())
      if (site !== UNSERVED) fixed[column] += CUTTING.outweighs * price;
    if (hasDummy) {
      // A penalty so vast that it would drown the other costs is cut to one that still outweighs them.
      const weights = rows.map((parts) =>
        parts.reduce((sum, { customer, share }) => sum + share * this.shortfalls[customer], 0),
      );
      const unserved = weights.reduce(
        (sum, weight, row) => sum + weight * Number(served[row] === sites.length - 1),
        0,
      );
      const mean = weights.reduce((sum, weight) => sum + weight) / weights.length;
      const scale = this.scaleOf(costs, fixed, served);
      const rate =
        (CUTTING.outweighs * scale) /
        Math.max(
          unserved,
          (allowance > 0 && !penalties ? rows.length / window.open.length : CUTTING.leastUnserved) * mean,
        );
      for (const [row, parts] of rows.entries()) {
        const penalty = parts.reduce(
          (sum, { customer, share }) => sum + share * (penalties?.[customer] ?? Infinity),
          0,
        );
        costs[(row + 1) * sites.length - 1] = Math.min(penalty, rate * weights[row]);
      }
    }
    const isForced = new Set(forced);
    this.region = {
      costs,
      demands,
      fixed,
      capacities: sizes,
      tolerance: capacities.tolerance,
      mustOpen: Uint8Array.from(sites, (site) => Number(site === UNSERVED || isForced.has(site))),
      hasDummy,
      plan,
      served,
      minOpen: limits.minOpen + Number(hasDummy),
      maxOpen: limits.maxOpen + Number(hasDummy),
      upper: present() + Math.min(allowance, CUTTING.outweighs * this.scaleOf(costs, fixed, served)),
    };
    return this.region;
  }

  /** Undefined if nothing changes, or what does would not fit. */
  offerOf({ plan, solution }: Required<Reworked>["better"]): Offer | undefined {
    const { sites, rows, region } = this;
    const { problem, costs, capacities, penalties } = this.model;
    const { allocation } = this.draft;
    const offer: Offer = {
      opens: [],
      closes: [],
      parts: new Map(),
      touched: [],
      cost: 0,
      shortfall: 0,
      madeAt: this.madeAt,
    };
    const loads = new Loads(region.capacities, capacities.tolerance);
    const [isUsed, touched] = [new Uint8Array(sites.length), new Set<number>()];
    const add = (customer: number, site: number, share: number) => {
      if (site !== UNSERVED) offer.cost += share * costs.distance(customer, site) * problem.weights[customer];
      else if (penalties) offer.cost += share * penalties[customer];
      else offer.shortfall += share * this.shortfalls[customer];
      if (site !== UNSERVED) touched.add(site);
    };
    const moved = new Set<Part>();
    const arrivals: Part[] = [];
    forEachPart(solution, (row, column, share) => {
      isUsed[column] = 1;
      loads.add(column, share * region.demands[row]);
      if (share === 1 && column === region.served[row]) return;
      for (const part of rows[row]) {
        moved.add(part);
        arrivals.push({ customer: part.customer, site: sites[column], share: share * part.share });
      }
    });
    // Shares that are over by their rounding are mended for the whole plan.
    if (capacities.sourcing === "single" && sites.some((_, column) => !loads.fits(column))) return undefined;
    for (const { customer, site, share } of moved) {
      const parts = offer.parts.get(customer) ?? allocation.splits.get(customer) ?? [];
      offer.parts.set(
        customer,
        parts.filter((part) => part.site !== site),
      );
      add(customer, site, -share);
    }
    for (const { customer, site, share } of arrivals) {
      const parts = offer.parts.get(customer) as Share[];
      const before = parts.find((part) => part.site === site)?.share ?? 0;
      offer.parts.set(customer, [
        ...parts.filter((part) => part.site !== site),
        { site, share: before + share },
      ]);
      add(customer, site, share);
    }
    let count = plan.reduce((sum, isOpen) => sum + isOpen, 0);
    for (const [column, site] of sites.entries()) {
      const isIdle = plan[column] && !isUsed[column] && !region.mustOpen[column] && region.fixed[column] > 0;
      const isOpen = isIdle && count > region.minOpen ? 0 : plan[column];
      count -= plan[column] - isOpen;
      if (isOpen === region.plan[column]) continue;
      (isOpen ? offer.opens : offer.closes).push(site);
      offer.cost += (2 * isOpen - 1) * problem.fixedCosts[site];
      touched.add(site);
    }
    offer.touched = [...touched];
    return touched.size > 0 && offer.cost < Infinity ? offer : undefined;
  }

  /** About what the region costs, with one more site and without the dummy. */
  private scaleOf(costs: Float64Array, fixed: Float64Array, served: Int32Array): number {
    const { sites, window } = this;
    const sizes = fixed.map(Math.abs);
    let scale = Math.max(...sizes) + sizes.subarray(0, window.open.length).reduce((sum, size) => sum + size);
    for (const [row, column] of served.entries()) {
      const own = costs.subarray(row * sites.length, (row + 1) * sites.length - 1);
      scale += Math.abs(
        sites[column] === UNSERVED
          ? (own.find((cost) => cost < Infinity) ?? 0)
          : costs[row * sites.length + column],
      );
    }
    return scale || 1;
  }

  /** Where the parts are too many, those with the same present site and the same two cheapest become one customer. */
  private *fill(sizes: Float64Array): Generator<void, Pick<Region, "costs" | "demands">> {
    const { sites, rows, window } = this;
    const { problem, costs, capacities, free, forced } = this.model;
    const [width, most] = [sites.length, mostRows(free.length + forced.length, capacities.demands.length)];
    const [merges, height] = [window.parts.length > most, Math.min(most, window.parts.length)];
    const [matrix, demands, own] = [
      new Float64Array(height * width),
      new Float64Array(height),
      new Float64Array(width),
    ];
    const largest = CUTTING.largestGroup * Math.min(...sizes.subarray(0, window.open.length));
    const groups = new Map<number, number>();
    for (const [index, part] of window.parts.entries()) {
      const { customer, site, share } = part;
      let [first, second] = [0, 0];
      for (let column = 0; column < width; column++) {
        const distance = sites[column] === UNSERVED ? Infinity : costs.distance(customer, sites[column]);
        own[column] = distance < Infinity ? share * distance * problem.weights[customer] : Infinity;
        if (!merges) continue;
        if (own[column] < own[first]) [first, second] = [column, first];
        else if (first === second || own[column] < own[second]) second = column;
      }
      // The last rows are kept for one group at each site.
      const isCrowded = rows.length >= most - window.open.length - 1;
      const key = (site + 1) * (width ** 2 + 1) + (isCrowded ? width ** 2 : first * width + second);
      let row = merges ? groups.get(key) : undefined;
      if (row === undefined || (!isCrowded && demands[row] > largest)) {
        row = rows.push([]) - 1;
        groups.set(key, row);
      }
      rows[row].push(part);
      demands[row] += share * capacities.demands[customer];
      for (let column = 0; column < width; column++) matrix[row * width + column] += own[column];
      if (index % CUTTING.batch === CUTTING.batch - 1) yield;
    }
    for (let row = 0; row < rows.length && capacities.sourcing === "single"; row++) {
      for (let column = 0; column < width; column++) {
        if (!fits(demands[row], sizes[column], capacities.tolerance) && sites[column] !== rows[row][0].site)
          matrix[row * width + column] = Infinity;
      }
    }
    return { costs: matrix.slice(0, rows.length * width), demands: demands.slice(0, rows.length) };
  }
}
