import { type Allocation, forEachPart, UNSERVED } from "../../problem/allocation.js";
import { type FacilityProblem, lengthsOf } from "../../problem/facility.js";
import { quantity } from "../figures.js";

/** How far a plan's customers are from their sites. */
export interface Distances {
  /** By demand, over all that is served. */
  mean: number;
  greatest: number;
  farthestCustomer: number;
  /** The share of all demand that is served within each of these rising distances. */
  sharesWithin(limits: number[]): number[];
}

export function distanceText({ unit = "" }: FacilityProblem, distance: number): string {
  return `${quantity(distance)} ${unit}`.trim();
}

/** A CSV file has a column for the unit only under `unit`, `detour` or `speed`, so that other files keep their columns. */
export function unitCells({ source, unit }: FacilityProblem): string[] {
  return source?.kind === "positions" && source.measure && unit ? [unit] : [];
}

/** Undefined if nobody is served, or a table lacks some of the distances. */
export function distancesOf(problem: FacilityProblem, allocation: Allocation): Distances | undefined {
  const lengths = lengthsOf(problem);
  const demands = problem.demands?.some((demand) => demand > 0) ? problem.demands : undefined;
  function eachServed(visit: (distance: number, demand: number, customer: number) => void): void {
    forEachPart(allocation, (customer, site, share) => {
      if (site !== UNSERVED)
        visit(lengths.distance(customer, site), share * (demands?.[customer] ?? 1), customer);
    });
  }
  let [sum, served, greatest, farthestCustomer] = [0, 0, -Infinity, -1];
  eachServed((distance, demand, customer) => {
    sum += distance * demand;
    served += demand;
    if (distance > greatest) [greatest, farthestCustomer] = [distance, customer];
  });
  if (!Number.isFinite(sum / served)) return undefined;
  function sharesWithin(limits: number[]): number[] {
    const total = demands?.reduce((a, b) => a + b) ?? problem.customerIds.length;
    const bands = new Float64Array(limits.length + 1);
    eachServed((distance, demand) => {
      let band = 0;
      while (distance > limits[band]) band++;
      bands[band] += demand;
    });
    for (let band = 1; band < limits.length; band++) bands[band] += bands[band - 1];
    return limits.map((_, band) => bands[band] / total);
  }
  return { mean: sum / served, greatest, farthestCustomer, sharesWithin };
}
