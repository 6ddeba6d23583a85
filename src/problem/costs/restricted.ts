import type { Costs, Neighbours } from "./costs.js";

/** What rules a pair out, beyond having no cost. */
export interface Restrictions {
  maxDistance: number;
  /** For each customer that has any, the sites that may not serve it. */
  forbidden: ReadonlyMap<number, ReadonlySet<number>>;
  /** What `maxDistance` limits, where that is not the cost itself. */
  lengths: Costs | undefined;
}

/** A view of costs in which each pair that is ruled out is at Infinity. Nothing is copied. */
export class RestrictedCosts implements Costs {
  constructor(
    private readonly costs: Costs,
    private readonly sites: number,
    private readonly rules: Restrictions,
  ) {}

  distance(customer: number, site: number): number {
    const distance = this.costs.distance(customer, site);
    return this.allows(customer, site, distance) ? distance : Infinity;
  }

  writeRows(first: number, end: number, out: Float64Array): void {
    this.costs.writeRows(first, end, out);
    for (let customer = first, index = 0; customer < end; customer++) {
      for (let site = 0; site < this.sites; site++, index++) {
        if (out[index] < Infinity && !this.allows(customer, site, out[index])) out[index] = Infinity;
      }
    }
  }

  among(sites: readonly number[]): Neighbours {
    const neighbours = this.costs.among(sites);
    const reach = this.rules.lengths ? Infinity : this.rules.maxDistance;
    return (customer, firstLimit, visit) => {
      let limit = Math.min(firstLimit, reach);
      neighbours(customer, limit, (site, distance) => {
        if (this.allows(customer, site, distance)) limit = Math.min(visit(site, distance), reach);
        return limit;
      });
    };
  }

  private allows(customer: number, site: number, distance: number): boolean {
    const { maxDistance, forbidden, lengths } = this.rules;
    if ((lengths ? lengths.distance(customer, site) : distance) > maxDistance) return false;
    return forbidden.size === 0 || !forbidden.get(customer)?.has(site);
  }
}
