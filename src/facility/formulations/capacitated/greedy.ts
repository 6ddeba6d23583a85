import { type Allocation, loadsOf, setParts } from "../../../problem/allocation.js";
import type { Allowed } from "../../../problem/allowed.js";
import type { Capacities } from "../../../problem/capacities.js";
import type { Neighbours } from "../../../problem/costs/costs.js";
import { fits, Loads } from "../../../problem/loads.js";
import { type Share, UNSERVED } from "../../../problem/shares.js";
import type { Pausing } from "../../engine/tasks.js";
import { placeGreedily } from "../../model/placement.js";
import { type Draft, tidied } from "./draft.js";
import { evict } from "./eviction.js";
import { firstSites } from "./first-sites.js";
import { PLACING } from "./parameters.js";
import type { Solution } from "./routing.js";
import type { WithCapacities } from "./shortage.js";

/** Puts customers at their nearest open sites with capacity to spare, and opens more for those who have none. */
class Placer {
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
    private readonly model: WithCapacities,
    open: readonly number[],
    private readonly loads: Loads,
  ) {
    this.open = new Set(open);
  }

  /** Next fit: the site that the last customer got, if it will do. */
  placeHastily(customer: number): Share[] {
    const { last, loads, model } = this;
    const demand = model.capacities.demands[customer];
    if (last === UNSERVED || demand > loads.headroom(last) || !this.isWorthIt(customer, last))
      return this.place(customer);
    loads.add(last, demand);
    return [{ site: last, share: 1 }];
  }

  /** Customers must come largest first. */
  place(customer: number): Share[] {
    const { capacities, penalties } = this.model;
    const demand = capacities.demands[customer];
    const need = capacities.sourcing === "single" ? demand : Math.min(demand, capacities.speck);
    if (need < this.least || this.wasted > PLACING.relistAfter * this.open.size) this.list(need / 2);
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

  private isWorthIt(
    customer: number,
    site: number,
    distance = this.model.costs.distance(customer, site),
  ): boolean {
    const { penalties, problem } = this.model;
    return distance < Infinity && !(penalties && distance * problem.weights[customer] > penalties[customer]);
  }

  private readonly neighbours: Neighbours = (customer, firstLimit, visit) => {
    let limit = firstLimit;
    const demand = this.model.capacities.demands[customer];
    const meet = (site: number, distance: number) => {
      if (this.loads.spare(site) < Math.min(demand, Math.max(this.least, Number.MIN_VALUE))) this.wasted++;
      if (this.isWorthIt(customer, site, distance)) limit = visit(site, distance);
      return limit;
    };
    this.listed(customer, limit, meet);
    this.wasted += this.recent.length;
    for (const site of this.recent) {
      const distance = this.model.costs.distance(customer, site);
      if (distance <= limit) meet(site, distance);
    }
  };

  private list(least: number): void {
    const roomy = [...this.open].filter((site) => least === 0 || this.loads.spare(site) >= least);
    this.listed = this.model.costs.among(roomy);
    [this.least, this.recent, this.wasted] = [least, [], 0];
  }

  /** Opens the nearest site that can take a share of a customer, if one may open and its savings have come to its cost. */
  private openFor(customer: number, share: number, need: number, penalty = Infinity): boolean {
    const { costs, free, forced, shape, capacities, problem } = this.model;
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

/** Makes an allocation fit, or makes one from nothing. Whoever finds no site is left unserved. Resumed with true, it hurries. */
export function* placeAll(model: WithCapacities, open: readonly number[], given?: Solution): Pausing<Draft> {
  const { demands, siteCapacities, tolerance } = model.capacities;
  const allocation = given ?? { sites: new Int32Array(demands.length), splits: new Map() };
  const { customers, loads } = given
    ? evict(model, open, given)
    : {
        customers: Array.from(demands, (_, customer) => customer),
        loads: new Loads(siteCapacities, tolerance),
      };
  customers.sort((a, b) => demands[b] - demands[a]);
  const placer = new Placer(model, open, loads);
  for (let index = 0, isHurried = false; index < customers.length; index++) {
    if (index % PLACING.batch === PLACING.batch - 1 && (yield)) isHurried = true;
    const isHasty = isHurried && customers.length - index > PLACING.finishes;
    setParts(
      allocation,
      customers[index],
      isHasty ? placer.placeHastily(customers[index]) : placer.place(customers[index]),
    );
  }
  return { open: [...placer.open].sort((a, b) => a - b), allocation };
}

/** The largest customers first, each at the nearest site with capacity, from sites near to `start`. */
export function* greedyPlan(model: WithCapacities, start: readonly number[] = []): Pausing<Draft> {
  return yield* placeAll(model, yield* firstSites(model, start));
}

/** Puts whatever an allocation leaves unserved into the capacity that is left, by each of these sets of pairs in turn. */
export function fillSpareCapacity(
  stages: Allowed[],
  capacities: Capacities,
  open: readonly number[],
  given: Allocation | undefined,
): Allocation {
  const { demands } = capacities;
  const sites = given ? Int32Array.from(given.sites) : new Int32Array(demands.length).fill(UNSERVED);
  const allocation = { sites, splits: new Map(given?.splits) };
  const loads = loadsOf(allocation, capacities);
  for (const { costs } of stages) {
    const neighbours = costs.among(open);
    for (let customer = 0; customer < demands.length; customer++) {
      const parts = allocation.splits.get(customer) ?? [{ site: sites[customer], share: 1 }];
      const left = parts.find(({ site }) => site === UNSERVED)?.share;
      if (left === undefined) continue;
      const shares = new Map(
        parts.filter(({ site }) => site !== UNSERVED).map(({ site, share }) => [site, share]),
      );
      const demand = left * demands[customer];
      for (const { site, share } of placeGreedily(neighbours, capacities, loads, { customer, demand }))
        shares.set(site, (shares.get(site) ?? 0) + left * share);
      setParts(
        allocation,
        customer,
        [...shares].map(([site, share]) => ({ site, share })),
      );
    }
  }
  return tidied(allocation, capacities) ?? allocation;
}
