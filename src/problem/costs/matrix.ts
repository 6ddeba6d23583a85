import type { Costs, Neighbours } from "./costs.js";

/** Distances at [customer × sites + site]. */
export class MatrixCosts implements Costs {
  constructor(
    private readonly values: Float64Array,
    private readonly sites: number,
  ) {}

  distance(customer: number, site: number): number {
    return this.values[customer * this.sites + site];
  }

  writeRows(first: number, end: number, out: Float64Array): void {
    out.set(this.values.subarray(first * this.sites, end * this.sites));
  }

  among(sites: readonly number[]): Neighbours {
    const { values } = this;
    return (customer, firstLimit, visit) => {
      const row = customer * this.sites;
      for (let index = 0, limit = firstLimit; index < sites.length; index++) {
        const distance = values[row + sites[index]];
        if (distance <= limit) limit = visit(sites[index], distance);
      }
    };
  }
}
