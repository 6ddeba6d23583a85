import { type FacilityProblem, sourceOf } from "../../problem/facility.js";
import { fitsMatrix } from "../../problem/limits.js";
import { DEGREE_SAMPLE, DENSE_ABOVE, DENSE_UP_TO, REDUCED_UP_TO } from "./parameters.js";
import type { Program } from "./program.js";
import { spread } from "./rough-plan.js";

/** Whether a problem's costs are better left as positions or pairs than made into a matrix. */
export function outgrowsMatrix(problem: FacilityProblem): boolean {
  const source = sourceOf(problem);
  const [sites, customers] = [problem.siteIds.length, problem.customerIds.length];
  if (source.kind === "matrix" || sites * customers <= DENSE_UP_TO) return false;
  if (source.kind === "positions" || !fitsMatrix(sites, customers)) return true;
  return source.values.length <= DENSE_ABOVE * sites * customers;
}

/** How many of the free sites may serve each of a sample of the customers. */
export function degreesOf({ costs, free, problem }: Program): number[] {
  const neighbours = costs.among(free);
  return spread(problem.customerIds.length, Math.min(DEGREE_SAMPLE, problem.customerIds.length)).map(
    (customer) => {
      let degree = 0;
      neighbours(customer, Number.MAX_VALUE, () => ++degree && Number.MAX_VALUE);
      return degree;
    },
  );
}

export function meanDegree(program: Program): number {
  const degrees = degreesOf(program);
  return degrees.reduce((sum, degree) => sum + degree) / degrees.length;
}

/** Whether each pair that may be used costs nothing. The first that costs something ends the look. */
function isServiceFree({ problem, costs }: Program): boolean {
  const [source, { weights, siteIds }] = [sourceOf(problem), problem];
  return weights.every((weight, customer) => {
    if (weight === 0 || source.kind === "positions") return weight === 0;
    const [first, end] =
      source.kind === "pairs"
        ? [source.starts[customer], source.starts[customer + 1]]
        : [customer * siteIds.length, (customer + 1) * siteIds.length];
    for (let pair = first; pair < end; pair++) {
      if (source.values[pair] === 0 || source.values[pair] === Infinity) continue;
      const site = source.kind === "pairs" ? source.sites[pair] : pair - first;
      if (costs.distance(customer, site) < Infinity) return false;
    }
    return true;
  });
}

/**
 * Whether a problem of least cost is a weighted set cover, whose pairs can be listed. Under a limit on the count, or
 * with a site that earns, a dominated site may be worth opening, so those are left to the general formulations.
 */
export function isWeightedCover(program: Program): boolean {
  const { problem, free, forced, shape } = program;
  if (program.penalties) return false;
  if (shape.maxOpen < free.length || shape.minOpen > Number(forced.length === 0)) return false;
  if (!isServiceFree(program) || free.some((site) => problem.fixedCosts[site] < 0)) return false;
  return sourceOf(problem).kind === "pairs" || shape.customers * meanDegree(program) <= REDUCED_UP_TO.pairs;
}
