import type { Costs, Neighbours } from "../../../problem/costs/costs.js";
import { LEVELS, SHORTLISTS } from "./parameters.js";

/** How many sites a customer's list takes from each level. The first level is all sites. */
export function listLengths(sites: number, customers: number, pairs: number): number[] {
  const { completeUpTo, leastNear, leastFar } = SHORTLISTS;
  if (pairs <= completeUpTo) return [sites];
  const affordable = Math.min(LEVELS.mostNear, Math.floor(completeUpTo / customers / 2));
  const near = Math.min(sites, Math.max(leastNear, affordable));
  const far = Math.max(leastFar, Math.floor(near / LEVELS.nearPerFar));
  const lengths = [near];
  for (
    let level = sites / LEVELS.thinning;
    near < sites && level * LEVELS.thinning > far;
    level /= LEVELS.thinning
  )
    lengths.push(far);
  return lengths;
}

/** The nearest so many of the sites that it is offered, as a heap with the farthest on top. */
class Nearest {
  count = 0;
  readonly sites: Int32Array;
  readonly distances: Float64Array;

  constructor(private readonly length: number) {
    this.sites = new Int32Array(length);
    this.distances = new Float64Array(length);
  }

  /** No site beyond this would be kept. */
  get limit(): number {
    return this.count < this.length ? Number.MAX_VALUE : this.distances[0];
  }

  offer(site: number, distance: number): void {
    const { sites, distances, length } = this;
    let place = 0;
    if (this.count < length) {
      for (
        place = this.count++;
        place > 0 && distances[(place - 1) >> 1] < distance;
        place = (place - 1) >> 1
      ) {
        sites[place] = sites[(place - 1) >> 1];
        distances[place] = distances[(place - 1) >> 1];
      }
    } else {
      for (let child = 1; child < length; place = child, child = 2 * place + 1) {
        if (child + 1 < length && distances[child + 1] > distances[child]) child++;
        if (distances[child] <= distance) break;
        sites[place] = sites[child];
        distances[place] = distances[child];
      }
    }
    sites[place] = site;
    distances[place] = distance;
  }
}

/**
 * Chooses the sites of each customer's list. Where all pairs are too many, those are its nearest, and the nearest
 * of ever thinner samples, so that a plan of few sites can still serve everybody.
 */
export class Shortlist {
  private readonly levels: { neighbours: Neighbours; nearest: Nearest }[];
  private readonly isWhole: boolean;
  private readonly listedFor: Int32Array;

  constructor(costs: Costs, sites: readonly number[], lengths: number[]) {
    this.isWhole = lengths[0] === sites.length;
    this.listedFor = new Int32Array((sites.at(-1) as number) + 1).fill(-1);
    this.levels = lengths.map((length, level) => ({
      neighbours: costs.among(sites.filter((_, index) => index % LEVELS.thinning ** level === 0)),
      nearest: new Nearest(length),
    }));
  }

  /** Keeps each chosen site that `mayServe`, once. Returns a distance that no site left out is under. */
  list(
    customer: number,
    mayServe: (site: number) => boolean,
    keep: (site: number, distance: number) => void,
  ): number {
    if (this.isWhole) {
      this.levels[0].neighbours(customer, Number.MAX_VALUE, (site, distance) => {
        if (mayServe(site)) keep(site, distance);
        return Number.MAX_VALUE;
      });
      return Infinity;
    }
    for (const { neighbours, nearest } of this.levels) {
      nearest.count = 0;
      neighbours(customer, Number.MAX_VALUE, (site, distance) => {
        if (distance < nearest.limit && mayServe(site)) nearest.offer(site, distance);
        return nearest.limit;
      });
      for (let index = 0; index < nearest.count; index++) {
        const site = nearest.sites[index];
        if (this.listedFor[site] !== customer) keep(site, nearest.distances[index]);
        this.listedFor[site] = customer;
      }
    }
    const { limit } = this.levels[0].nearest;
    return limit === Number.MAX_VALUE ? Infinity : limit;
  }
}
