import { type Allowed, allow } from "../../problem/allowed.js";
import type { Costs, Neighbours } from "../../problem/costs/costs.js";
import { assemble, partsOf } from "../../problem/facility.js";
import type { Pausing } from "../../swarm/pacer.js";
import { reweighed, withinRadius, withObjective, withRules } from "../program/changes.js";
import { type Program, programOf } from "../program/program.js";
import { meanDegree, outgrowsMatrix } from "../program/structure.js";
import { listPairs } from "../reductions/listing.js";
import { LISTED_PAIRS } from "./parameters.js";
import { unpriced, unreduced } from "./reach.js";

const SAMPLED_PAIRS = 1e5;
/** Where demands have fractions, coverage outweighs money down to this share of all demand. */
const FINEST_SHARE = 1e-4;
/** A unit that is covered outweighs this many that have no site. More would drown the money in rounding. */
const MOST_UNITS = 100;

/** A view of a program's whole costs of service, each with its customer's big-M cost where the pair is out of reach. */
class BigMCosts implements Costs {
  constructor(
    private readonly costs: Costs,
    private readonly near: Costs,
    private readonly weights: Float64Array,
    private readonly bigMs: Float64Array,
    private readonly sites: number,
  ) {}

  distance(customer: number, site: number): number {
    return this.total(customer, site, this.costs.distance(customer, site));
  }

  writeRows(first: number, end: number, out: Float64Array): void {
    this.costs.writeRows(first, end, out);
    for (let customer = first, index = 0; customer < end; customer++) {
      for (let site = 0; site < this.sites; site++, index++)
        out[index] = this.total(customer, site, out[index]);
    }
  }

  among(sites: readonly number[]): Neighbours {
    const neighbours = this.costs.among(sites);
    return (customer, firstLimit, visit) => {
      let limit = firstLimit;
      const weight = this.weights[customer];
      // The margin allows for the rounding of a quotient.
      const reach = () =>
        weight > 0
          ? Math.min(Number.MAX_VALUE, (limit + 1e-12 * Math.abs(limit)) / weight)
          : Number.MAX_VALUE;
      neighbours(customer, reach(), (site, distance) => {
        const total = this.total(customer, site, distance);
        if (total <= limit) limit = visit(site, total);
        return reach();
      });
    };
  }

  private total(customer: number, site: number, distance: number): number {
    if (distance === Infinity) return Infinity;
    const bigM = this.near.distance(customer, site) < Infinity ? 0 : this.bigMs[customer];
    return distance * this.weights[customer] + bigM;
  }
}

/** The same costs as a problem of listed pairs. Undefined if those are too many. */
function* listed(program: Program): Pausing<Program | undefined> {
  const { problem, costs, free, forced, shape, penalties, offset } = program;
  if (meanDegree(program) * shape.customers > LISTED_PAIRS) return undefined;
  const { starts, columns, lengths } = yield* listPairs(program, costs, [...free, ...forced]);
  const sites = columns.map((column) => (column < free.length ? free[column] : forced[column - free.length]));
  const values = lengths;
  for (let customer = 0; customer < shape.customers; customer++) {
    sites.subarray(starts[customer], starts[customer + 1]).sort();
    for (let pair = starts[customer]; pair < starts[customer + 1]; pair++)
      values[pair] = costs.distance(customer, sites[pair]);
    if (customer % 1024 === 0) yield;
  }
  const source = { kind: "pairs", siteCount: problem.siteIds.length, starts, sites, values } as const;
  return programOf({
    ...withRules(program, ["reach", "forbidden"]),
    problem: assemble({ ...partsOf(problem), source, lengths: undefined }),
    objective: { kind: "cost", penalties, offset },
  });
}

function* withBigM(
  program: Program,
  within: number,
  bigMs: Float64Array,
  terms?: { penalties?: Float64Array; offset?: number },
): Pausing<Program | undefined> {
  const { weights, siteIds } = program.problem;
  function costsOf({ problem, costs, maxDistance, forbidden }: Allowed): Costs {
    const near = allow(problem, Math.min(within, maxDistance), forbidden).costs;
    return new BigMCosts(costs, near, weights, bigMs, siteIds.length);
  }
  const unweighted = reweighed(program, { weights: new Float64Array(bigMs.length).fill(1) });
  const repriced = withObjective(unweighted, { kind: "repriced", costsOf, ...terms });
  return !program.capacities && outgrowsMatrix(program.problem) ? yield* listed(repriced) : repriced;
}

/** A program whose plans cost minus the demand that they cover. Under `maxDistance`, they serve the rest too. */
export function* coverageOnly(
  program: Program,
  within: number,
  demands: Float64Array,
): Pausing<Program | undefined> {
  if (program.maxDistance === Infinity) return unreduced(withinRadius(program, within), demands);
  return yield* withBigM(unpriced(program, 0), within, demands, {
    offset: -demands.reduce((sum, demand) => sum + demand),
  });
}

/** A sum of money by which no two plans differ, as far as a sample of the pairs shows. */
function spanOfCost({ problem, costs, free, forced }: Program): number {
  const { fixedCosts, weights } = problem;
  const sites = [...free, ...forced];
  const step = Math.ceil((sites.length * weights.length) / SAMPLED_PAIRS);
  const neighbours = costs.among(sites);
  let span = fixedCosts.reduce((sum, cost) => sum + Math.abs(cost), 0);
  for (let customer = 0; customer < weights.length; customer += step) {
    let farthest = 0;
    neighbours(customer, Number.MAX_VALUE, (_, distance) => {
      farthest = Math.max(farthest, Math.abs(distance));
      return Number.MAX_VALUE;
    });
    span += 2 * step * farthest * weights[customer];
  }
  return span;
}

export interface Priced {
  program: Program;
  rate: number;
}

/**
 * A program in which a unit of demand out of reach costs a `rate` that no saving makes up for, and one with no site yet
 * more; or else the rate that is `given`. Where the costs are too many for a matrix, it leaves out what those beyond reach cost to serve.
 */
export function* coverageFirst(
  program: Program,
  within: number,
  demands: Float64Array,
  given?: number,
): Pausing<Priced | undefined> {
  const total = demands.reduce((sum, demand) => sum + demand);
  const unit = demands.every(Number.isInteger) ? 1 : FINEST_SHARE * total;
  const span = 1.01 * spanOfCost(program) || 1;
  // Whole costs stay whole, so that bounds can be rounded up.
  const step = given ?? (span > unit ? Math.ceil(span / unit) : span / unit);
  const priced = (rate: number) => demands.map((demand) => rate * demand);
  const at = (rate: number, own: Program | undefined) => own && { program: own, rate };
  if (program.maxDistance < Infinity) return at(step, yield* withBigM(program, within, priced(step)));
  if (!program.capacities && outgrowsMatrix(program.problem))
    return at(step, withObjective(withinRadius(program, within), { kind: "cost", penalties: priced(step) }));
  const rate = given ?? step * (2 + Math.min(total / unit, MOST_UNITS));
  const penalties = given
    ? demands.map(() => span + given * total)
    : priced(rate + step).map((penalty) => penalty || step * unit);
  return at(rate, yield* withBigM(program, within, priced(rate), { penalties }));
}
