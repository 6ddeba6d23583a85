import type { Allowed } from "../../problem/allowed.js";
import { nearestAmong } from "../../problem/costs/costs.js";
import { type Accepts, isAccepted } from "../program/accepts.js";
import { reweighed, withLimits, withObjective } from "../program/changes.js";
import type { Program } from "../program/program.js";

/** Under these rules a site is as good as its reach and its capacity, so one more never hurts, and a cover may stand for the program. */
const COVERS: Accepts = {
  objectives: ["cost"],
  rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden", "capacity"],
};

export const isMonotone = (program: Program): boolean => isAccepted(COVERS, program);

/** The program with each site at one fixed cost, and service free. */
export function unpriced(program: Program, fixedCost: number): Program {
  const { siteIds, customerIds } = program.problem;
  return reweighed(program, {
    fixedCosts: new Float64Array(siteIds.length).fill(fixedCost),
    weights: new Float64Array(customerIds.length),
  });
}

/** Each customer's cheapest of these sites; -1 where none may serve it. */
export function cheapestSites({ problem, costs }: Allowed, open: readonly number[]): Int32Array {
  const nearest = nearestAmong(costs, open);
  return new Int32Array(problem.customerIds.length).map((_, customer) => nearest(customer));
}

/** The customers whom none of these sites may serve. */
export function missedBy(allowed: Allowed, open: readonly number[]): number[] {
  const sites = cheapestSites(allowed, open);
  return [...sites.keys()].filter((customer) => sites[customer] < 0);
}

/** A cover that is too large to reduce, as a program over the problem's own costs, which takes no memory for its pairs. */
export function unreduced(program: Program, demands?: Float64Array): Program {
  if (!demands) return withLimits(unpriced(program, 1), program.forced.length > 0 ? 0 : 1, Infinity);
  return withObjective(unpriced(program, 0), {
    kind: "cost",
    penalties: demands,
    offset: -demands.reduce((sum, demand) => sum + demand),
  });
}
