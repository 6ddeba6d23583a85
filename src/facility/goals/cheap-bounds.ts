// Bounds that take no search.
import { accurateSum } from "../../problem/loads.js";
import type { Pausing } from "../../swarm/pacer.js";
import type { Program } from "../program/program.js";
import { meanDegree } from "../program/structure.js";
import type { Driver } from "./driver.js";
import { SURVEYED_PAIRS } from "./parameters.js";
import { isMonotone } from "./reach.js";

/** The customers who are looked at between two pauses. */
const BATCH = 1024;

/** Each customer's number of sites, and the demand in each site's reach. Undefined if the pairs are too many to visit. */
function* survey(program: Program, demands?: Float64Array) {
  const { costs, free, forced, shape, problem } = program;
  if (meanDegree(program) * shape.customers > SURVEYED_PAIRS[isMonotone(program) ? "usual" : "limited"])
    return undefined;
  const [degrees, reached] = [new Int32Array(shape.customers), new Float64Array(problem.siteIds.length)];
  const neighbours = costs.among([...free, ...forced]);
  let customer = 0;
  function count(site: number): number {
    degrees[customer]++;
    if (demands) reached[site] += demands[customer];
    return Number.MAX_VALUE;
  }
  for (; customer < shape.customers; customer++) {
    neighbours(customer, Number.MAX_VALUE, count);
    if (customer % BATCH === 0) yield;
  }
  return { degrees, reached };
}

/** Customers who share no site, and have no forced one. They are packed greedily, those with the fewest sites first. */
export function* packing(program: Program): Pausing<number[]> {
  const { costs, free, forced, problem } = program;
  const customers = [...problem.customerIds.keys()];
  const degrees = (yield* survey(program))?.degrees;
  if (degrees) customers.sort((a, b) => degrees[a] - degrees[b]);
  const [neighbours, isTaken] = [costs.among([...free, ...forced]), new Uint8Array(problem.siteIds.length)];
  for (const site of forced) isTaken[site] = 1;
  const [packed, own]: number[][] = [[], []];
  let shares = false;
  function meet(site: number): number {
    shares ||= isTaken[site] === 1;
    own.push(site);
    return shares ? -Infinity : Number.MAX_VALUE;
  }
  for (const [index, customer] of customers.entries()) {
    [own.length, shares] = [0, false];
    neighbours(customer, Number.MAX_VALUE, meet);
    if (!shares) {
      packed.push(customer);
      for (const site of own) isTaken[site] = 1;
    }
    if (index % BATCH === 0) yield;
  }
  return packed;
}

/** No site serves more than its capacity or the demand in its reach, so p sites serve no more than the p greatest of those. */
export class Holdings {
  /** The forced sites' amounts, and then the others' from the greatest down. */
  private readonly amounts: number[];

  /** `slack` is the share by which a sum of demands may be off. */
  constructor(
    private readonly program: Program,
    private readonly slack = 0,
    reached?: Float64Array,
  ) {
    const { free, forced, capacities } = program;
    const amountOf = (site: number) =>
      Math.min(capacities?.siteCapacities[site] ?? Infinity, reached?.[site] ?? Infinity);
    this.amounts = [...forced.map(amountOf), ...Float64Array.from(free, amountOf).sort().reverse()];
  }

  static *withReach(program: Program, demands: Float64Array, slack: number): Pausing<Holdings> {
    return new Holdings(program, slack, (yield* survey(program, demands))?.reached);
  }

  /** The most that this many sites serve, forced ones included. */
  mostServedBy(count: number): number {
    const margin = this.slack + (this.program.capacities?.tolerance ?? 0) + 8 * Number.EPSILON;
    return accurateSum(this.amounts.slice(0, count)) * (1 + margin);
  }

  /** No fewer sites serve this demand. It is one more than there are, if all cannot. */
  fewestFor(demand: number): number {
    let [low, high] = [0, this.amounts.length + 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.mostServedBy(middle) < demand) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Raises the bound on the sites that serve everybody. */
export async function raiseToServeAll(driver: Driver, program: Program): Promise<void> {
  const { capacities } = program;
  if (capacities) driver.raise(new Holdings(program).fewestFor(accurateSum(capacities.demands)));
  driver.raise(program.forced.length + ((await driver.prepare(packing(program)))?.length ?? 0));
}
