// Facility location as one would write it in plain JavaScript: to time the kernels against, and to test them.
import { costsOf, type FacilityProblem } from "../problem/facility.js";

export interface PlainCosts {
  fixedCosts: number[];
  /** [customer][site] */
  serviceCosts: number[][];
}

export function plainCosts(problem: FacilityProblem): PlainCosts {
  const [costs, row] = [costsOf(problem), new Float64Array(problem.fixedCosts.length)];
  const serviceCosts = Array.from(problem.weights, (weight, customer) => {
    costs.writeRows(customer, customer + 1, row);
    return Array.from(row, (distance) => (distance < Infinity ? distance * weight : distance));
  });
  return { fixedCosts: [...problem.fixedCosts], serviceCosts };
}

/** The textbook loop: for each customer, look at every site. */
export function textbookCost({ fixedCosts, serviceCosts }: PlainCosts, open: ArrayLike<number>): number {
  let total = 0;
  for (let site = 0; site < fixedCosts.length; site++) if (open[site]) total += fixedCosts[site];
  for (const costs of serviceCosts) {
    let least = Infinity;
    for (let site = 0; site < costs.length; site++)
      if (open[site] && costs[site] < least) least = costs[site];
    total += least;
  }
  return total;
}

/** Keeps every flip's gain up to date, from each customer's two nearest open sites. It needs two sites open. */
export class PlainWalk {
  readonly gains: number[];
  private readonly seconds: number[] = [];

  constructor(
    private readonly costs: PlainCosts,
    private readonly open: number[],
  ) {
    this.gains = costs.fixedCosts.map((cost, site) => (open[site] ? cost : -cost));
    for (const customer of costs.serviceCosts.keys()) this.count(customer, 1);
  }

  flip(site: number): void {
    const { fixedCosts, serviceCosts } = this.costs;
    const affected: number[] = [];
    for (let customer = 0; customer < serviceCosts.length; customer++) {
      if (serviceCosts[customer][site] <= this.seconds[customer]) affected.push(customer);
    }
    for (const customer of affected) this.count(customer, -1);
    this.open[site] ^= 1;
    this.gains[site] += (this.open[site] ? 2 : -2) * fixedCosts[site];
    for (const customer of affected) this.count(customer, 1);
  }

  private count(customer: number, sign: number): void {
    const { open, gains } = this;
    const costs = this.costs.serviceCosts[customer];
    let nearest = 0;
    let first = Infinity;
    let second = Infinity;
    for (let site = 0; site < costs.length; site++) {
      if (!open[site] || costs[site] >= second) continue;
      second = Math.max(first, costs[site]);
      if (costs[site] >= first) continue;
      first = costs[site];
      nearest = site;
    }
    for (let site = 0; site < costs.length; site++)
      if (costs[site] < first) gains[site] += sign * (first - costs[site]);
    gains[nearest] -= sign * (second - first);
    this.seconds[customer] = second;
  }
}
