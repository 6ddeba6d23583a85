import { allow } from "../problem/allowed.js";
import type { FacilityProblem } from "../problem/facility.js";

export interface SiteOutlook {
  site: number;
  customers: number;
  demand: number;
  serviceCost: number;
  /** What the total would change by if this site alone were flipped; Infinity if a customer would be stranded. */
  change: number;
}

/** For each site: whom it serves, or would serve if opened, and what flipping it would cost. */
export function whatIf(
  problem: FacilityProblem,
  open: number[],
  served: number[],
  maxDistance: number,
): SiteOutlook[] {
  const isOpen = new Uint8Array(problem.fixedCosts.length);
  for (const site of open) isOpen[site] = 1;
  const outlooks = Array.from(problem.fixedCosts, (fixed, site) => ({
    site,
    customers: 0,
    demand: 0,
    serviceCost: 0,
    change: isOpen[site] ? -fixed : fixed,
  }));
  const { costs } = allow(problem, maxDistance);
  const others = costs.among(open);
  const closed = costs.among([...isOpen.keys()].filter((site) => !isOpen[site]));
  for (const [customer, current] of served.entries()) {
    const weight = problem.weights[customer];
    const distance = costs.distance(customer, current);
    const serve = (site: number, from: number, change: number) => {
      const outlook = outlooks[site];
      outlook.customers++;
      outlook.demand += problem.demands?.[customer] ?? 1;
      outlook.serviceCost += from * weight;
      outlook.change += change;
    };
    closed(customer, distance, (site, other) => {
      if (other < distance) serve(site, other, (other - distance) * weight);
      return distance;
    });
    let second = Number.MAX_VALUE;
    others(customer, second, (site, other) => {
      if (site !== current) second = other;
      return second;
    });
    serve(current, distance, second === Number.MAX_VALUE ? Infinity : (second - distance) * weight);
  }
  return outlooks;
}
