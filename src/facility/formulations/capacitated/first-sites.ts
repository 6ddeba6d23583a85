import { type Neighbours, nearestAmong } from "../../../problem/costs/costs.js";
import { accurateSum } from "../../../problem/loads.js";
import type { Pausing } from "../../../swarm/pacer.js";
import { largestSites, type WithCapacities } from "../../program/capacity.js";
import { allowsAll, firstCount, withFewest } from "../../program/rough-plan.js";
import { FIRST_SITES, PLACING } from "./parameters.js";

/** The customers whose nearest open site is the same, or who have none. */
interface Catchment {
  site: number;
  demand: number;
  /** What is still to be given capacity, and one of the customers. */
  owed: number;
  customer: number;
}

/** Open sites that are added to, and taken from, until they have capacity about where the demand is. */
class FirstSites {
  readonly open: Set<number>;
  private readonly most: number;
  private readonly total: number;
  /** Under a limit on their number, only sites that are large enough are added. */
  private readonly pool: number[];
  private readonly neighbours: Neighbours;
  /** The least that a unit of capacity costs in the pool. */
  private readonly leastRent: number;

  constructor(
    private readonly program: WithCapacities,
    start: readonly number[],
  ) {
    const { free, forced, shape, costs, capacities } = program;
    const [isStart, sizes] = [new Set(start), capacities.siteCapacities];
    this.open = new Set([...forced, ...free.filter((site) => isStart.has(site))]);
    this.most = forced.length + shape.maxOpen;
    this.total = accurateSum(capacities.demands);
    const enough = ((1 + FIRST_SITES.spare) * this.total) / this.most;
    const isLimited = shape.maxOpen < free.length && !program.penalties;
    const least = isLimited
      ? Math.min(enough, sizes[largestSites(program).at(-1) as number])
      : Number.MIN_VALUE;
    this.pool = free.filter((site) => sizes[site] >= least);
    this.neighbours = costs.among(this.pool);
    this.leastRent = this.pool.reduce((least, site) => Math.min(least, this.rentOf(site)), Infinity);
  }

  *choose(samples: boolean): Pausing<number[]> {
    const { open, program } = this;
    const catchments = [-1, ...open].map((site) => ({ site, demand: 0, owed: 0, customer: -1 }));
    const ofCustomers = yield* this.divide(catchments);
    if (samples) yield* this.sample(ofCustomers);
    const isForced = new Set(program.forced);
    const useOf = new Map(catchments.map(({ site, demand }) => [site, Math.min(demand, this.size(site))]));
    // A site of the start may be all that some customer can reach.
    const use = (site: number) => useOf.get(site) ?? (allowsAll(program) ? Infinity : -1);
    const movable = [...open].filter((site) => !isForced.has(site)).sort((a, b) => use(a) - use(b) || 0);
    for (const site of movable.slice(0, Math.max(0, open.size - this.most))) open.delete(site);
    if (catchments.some(({ site, demand }) => demand > this.size(site)))
      this.topUp(
        samples ? FIRST_SITES.leastSpare : 0,
        catchments,
        movable.filter((site) => open.has(site)),
      );
    if (!program.penalties && this.capacity < this.total) return largestSites(program);
    return withFewest(program, open);
  }

  private size(site: number): number {
    return site < 0 ? 0 : Math.min(this.total, this.program.capacities.siteCapacities[site]);
  }

  private rentOf(site: number): number {
    return Math.max(0, this.program.problem.fixedCosts[site]) / this.size(site) || 0;
  }

  /** For a unit of a customer's demand, if the site were full: c_ij / d_j + f_i / s_i. Of equals, the nearest. */
  private cheapestClosed(customer: number): number {
    const { problem, capacities } = this.program;
    const rate = problem.weights[customer] / capacities.demands[customer];
    let [cheapest, least, nearest, limit] = [-1, Infinity, Infinity, Number.MAX_VALUE];
    this.neighbours(customer, limit, (site, distance) => {
      const cost = rate * distance + this.rentOf(site);
      if (this.open.has(site) || cost > least || (cost === least && distance >= nearest)) return limit;
      [cheapest, least, nearest] = [site, cost, distance];
      limit = Math.min(Number.MAX_VALUE, distance + ((this.rentOf(site) - this.leastRent) / rate || 0));
      return limit;
    });
    return cheapest;
  }

  private get capacity(): number {
    return accurateSum([...this.open].map((site) => this.size(site)));
  }

  /** Returns each customer's catchment. */
  private *divide(all: Catchment[]): Pausing<Catchment[]> {
    const nearest = nearestAmong(this.program.costs, [...this.open]);
    const bySite = new Map(all.map((own) => [own.site, own]));
    const { demands } = this.program.capacities;
    const catchments: Catchment[] = [];
    for (let customer = 0, isHurried = false; customer < demands.length; customer++) {
      if (customer % PLACING.batch === PLACING.batch - 1 && (yield)) isHurried = true;
      // A hurried run guesses from the customers that it has seen.
      const own = isHurried ? catchments[customer >> 1] : (bySite.get(nearest(customer)) as Catchment);
      own.demand += demands[customer];
      if (demands[customer] > 0) own.customer = customer;
      catchments.push(own);
    }
    return catchments;
  }

  /** Systematic sampling: a site opens by a customer each time that its catchment's running excess comes to a site's worth. */
  private *sample(ofCustomers: Catchment[]): Pausing {
    const { demands } = this.program.capacities;
    const grown = 1 + FIRST_SITES.spare;
    const meanSize = this.pool.reduce((sum, site) => sum + this.size(site), 0) / this.pool.length;
    // With no start, the sites are as many as any search would begin with.
    const most =
      this.open.size > this.program.forced.length
        ? Infinity
        : (grown * this.total) / firstCount(this.program.shape);
    const threshold = FIRST_SITES.worthASite * Math.min(most, meanSize);
    for (const [customer, own] of ofCustomers.entries()) {
      const excess = own.demand - this.size(own.site);
      if (excess > 0) own.owed += (grown * demands[customer] * excess) / own.demand;
      for (let site = 0; own.owed > threshold; own.owed -= Math.min(most, this.size(site))) {
        site = this.cheapestClosed(customer);
        if (site < 0) break;
        this.open.add(site);
        if (this.open.size % PLACING.sitesBatch === 0) yield;
      }
    }
  }

  /** Adds sites by the catchments that are owed most, in place of smaller ones if need be, until capacity exceeds demand by the share `spare`. */
  private topUp(spare: number, catchments: Catchment[], movable: number[]): void {
    const { open } = this;
    const smallest = movable.sort((a, b) => this.size(b) - this.size(a));
    const needy = catchments
      .filter(({ demand }) => demand > 0)
      .sort((a, b) => b.owed - a.owed || b.demand - this.size(b.site) - a.demand + this.size(a.site));
    let lacking = (1 + spare) * this.total - this.capacity;
    for (let turn = 0; lacking > 0 && turn < this.pool.length; turn++) {
      const site = this.cheapestClosed(needy[turn % needy.length].customer);
      if (site < 0) continue;
      if (open.size === this.most) {
        if (!(this.size(smallest.at(-1) ?? site) < this.size(site))) return;
        const replaced = smallest.pop() as number;
        open.delete(replaced);
        lacking += this.size(replaced);
      }
      open.add(site);
      lacking -= this.size(site);
    }
  }
}

/** Sites within the limits on their number, from `start` and more where its own are too small. Resumed with true, it hurries. */
export function firstSites(program: WithCapacities, start: readonly number[]): Pausing<number[]> {
  return new FirstSites(program, start).choose(true);
}

/** These sites, changed only as far as the limits on their number and the whole demand ask. */
export function sitesWithinLimits(program: WithCapacities, sites: readonly number[]): Pausing<number[]> {
  return new FirstSites(program, sites).choose(false);
}
