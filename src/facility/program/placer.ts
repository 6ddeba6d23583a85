import type { Neighbours } from "../../problem/costs/costs.js";
import { fits, type Loads } from "../../problem/loads.js";
import { type Share, UNSERVED } from "../../problem/shares.js";
import type { WithCapacities } from "./capacity.js";
import { RELIST_AFTER } from "./parameters.js";
import { placeGreedily } from "./placement.js";

/** Puts customers at their nearest open sites with capacity to spare, and opens more for those who have none. */
export class Placer {
  readonly open: Set<number>;
  /** Of the open sites that had `least` to spare, and those opened since. */
  private listed!: Neighbours;
  private least = 0;
  private recent: number[] = [];
  /** Visits to sites that are full or not yet listed. Once they cost as much as listing anew, that is done. */
  private wasted = Infinity;
  private closed: Neighbours | undefined;
  /** What each closed site would have saved in penalties so far. */
  private readonly savings = new Map<number, number>();
  private last = UNSERVED;

  constructor(
    private readonly program: WithCapacities,
    open: readonly number[],
    private readonly loads: Loads,
    /** Whether it also opens a site once what that would have saved comes to its cost (Meyerson, 2001). */
    private readonly isEager = false,
  ) {
    this.open = new Set(open);
  }

  /** Next fit: the site that the last customer got, if it will do. */
  placeHastily(customer: number): Share[] {
    const { last, loads, program } = this;
    const demand = program.capacities.demands[customer];
    if (last === UNSERVED || demand > loads.headroom(last) || !this.isWorthIt(customer, last))
      return this.place(customer);
    loads.add(last, demand);
    return [{ site: last, share: 1 }];
  }

  /** Customers must come largest first. */
  place(customer: number): Share[] {
    const { capacities, penalties } = this.program;
    const demand = capacities.demands[customer];
    const need = capacities.sourcing === "single" ? demand : Math.min(demand, capacities.residue);
    if (need < this.least || this.wasted > RELIST_AFTER * this.open.size) this.list(need / 2);
    if (this.isEager) this.openIfFar(customer, need);
    const parts: Share[] = [];
    for (let left = 1; ; ) {
      const request = { customer, demand: left * demand };
      const own = placeGreedily(this.neighbours, capacities, this.loads, request);
      for (const { site, share } of own) parts.push({ site, share: left * share });
      const { site, share } = parts[parts.length - 1];
      if (site !== UNSERVED) this.last = site;
      if (site !== UNSERVED || !this.openFor(customer, share, need, penalties?.[customer])) return parts;
      left = (parts.pop() as Share).share;
    }
  }

  private openIfFar(customer: number, need: number): void {
    const { problem, capacities } = this.program;
    const demand = capacities.demands[customer];
    let [least, rent] = [Number.MAX_VALUE, Infinity];
    this.neighbours(customer, least, (site, distance) => {
      if (this.loads.spare(site) < demand) return least;
      [least, rent] = [distance, (problem.fixedCosts[site] * demand) / capacities.siteCapacities[site]];
      return least;
    });
    // A trip that costs less than the room that it takes is near enough.
    const cost = least * problem.weights[customer];
    if (cost > rent) this.openFor(customer, 1, need, cost);
  }

  private isWorthIt(
    customer: number,
    site: number,
    distance = this.program.costs.distance(customer, site),
  ): boolean {
    const { penalties, problem } = this.program;
    return distance < Infinity && !(penalties && distance * problem.weights[customer] > penalties[customer]);
  }

  private readonly neighbours: Neighbours = (customer, firstLimit, visit) => {
    let limit = firstLimit;
    const demand = this.program.capacities.demands[customer];
    const meet = (site: number, distance: number) => {
      if (this.loads.spare(site) < Math.min(demand, Math.max(this.least, Number.MIN_VALUE))) this.wasted++;
      if (this.isWorthIt(customer, site, distance)) limit = visit(site, distance);
      return limit;
    };
    this.listed(customer, limit, meet);
    this.wasted += this.recent.length;
    for (const site of this.recent) {
      const distance = this.program.costs.distance(customer, site);
      if (distance <= limit) meet(site, distance);
    }
  };

  private list(least: number): void {
    const roomy = [...this.open].filter((site) => least === 0 || this.loads.spare(site) >= least);
    this.listed = this.program.costs.among(roomy);
    [this.least, this.recent, this.wasted] = [least, [], 0];
  }

  /** Opens the nearest site that can take a share of a customer, if one may open and its savings have come to its cost. */
  private openFor(customer: number, share: number, need: number, penalty = Infinity): boolean {
    const { costs, free, forced, shape, capacities, problem } = this.program;
    if (this.open.size >= forced.length + shape.maxOpen) return false;
    this.closed ??= costs.among(free);
    let [nearest, least] = [-1, Number.MAX_VALUE];
    this.closed(customer, least, (site, distance) => {
      if (!this.open.has(site) && fits(need, capacities.siteCapacities[site], capacities.tolerance / 2))
        [nearest, least] = [site, distance];
      return least;
    });
    if (nearest < 0) return false;
    const saved = (this.savings.get(nearest) ?? 0) + share * (penalty - least * problem.weights[customer]);
    this.savings.set(nearest, Math.max(0, saved));
    if (!(saved > Math.max(0, problem.fixedCosts[nearest]))) return false;
    this.open.add(nearest);
    this.recent.push(nearest);
    return true;
  }
}
