import { nearestAmong } from "../../src/problem/costs/costs.js";
import { costsOf, type FacilityProblem, lengthsOf } from "../../src/problem/facility.js";
import type { Scales } from "../state/state.js";

const SAMPLE = 500;
const FIRST = { count: 5, to: 10 };

export const roughly = (value: number): number => Number(value.toPrecision(2));

/** Some of the pairs that may be used, spread over the problem. */
function samplePairs(problem: FacilityProblem): [customer: number, site: number][] {
  const [sites, customers, costs] = [problem.siteIds.length, problem.customerIds.length, costsOf(problem)];
  const nearest = nearestAmong(costs, [...problem.siteIds.keys()]);
  return Array.from({ length: SAMPLE }, (_, index): [number, number] => {
    const [customer, site] = [Math.floor((index * customers) / SAMPLE), (index * 7919) % sites];
    return [customer, costs.distance(customer, site) < Infinity ? site : nearest(customer)];
  }).filter(([, site]) => site >= 0);
}

/** The least reach at which every customer has a site. */
function leastReach(problem: FacilityProblem): number {
  const lengths = lengthsOf(problem);
  const nearest = nearestAmong(lengths, [...problem.siteIds.keys()]);
  return problem.weights.reduce((most, _, customer) => {
    const site = nearest(customer);
    return site < 0 ? most : Math.max(most, lengths.distance(customer, site));
  }, 0);
}

/** The problem has no trips longer than `reach`. */
export function scalesOf(problem: FacilityProblem, reach = Infinity): Scales {
  const { siteIds, customerIds, fixedCosts, weights, maxOpen = FIRST.count } = problem;
  const [pairs, lengths, costs] = [samplePairs(problem), lengthsOf(problem), costsOf(problem)];
  const mean = (values: number[]) =>
    Math.abs(values.reduce((sum, value) => sum + (value || 0), 0) / values.length);
  const length = mean(pairs.map((pair) => lengths.distance(...pair))) || 1;
  const service = mean(pairs.map((pair) => costs.distance(...pair) * weights[pair[0]])) * customerIds.length;
  return {
    length,
    fixedCost: mean([...fixedCosts]) || service / 50 || 1,
    usual: {
      within: String(Math.min(reach, roughly(Math.max(length / 3, 1.1 * leastReach(problem))))),
      count: String(Math.min(siteIds.length, maxOpen)),
      from: "1",
      to: String(Math.min(siteIds.length, FIRST.to)),
    },
  };
}
