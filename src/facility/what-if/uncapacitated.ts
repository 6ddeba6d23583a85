import { allow } from "../../problem/allowed.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { UNSERVED } from "../../problem/shares.js";

export interface SiteOutlook {
  site: number;
  customers: number;
  demand: number;
  serviceCost: number;
  /** What the total would change by if this site alone were flipped; Infinity if a customer would be stranded. */
  change: number;
}

/** Each site's outlook with no customers, and the sites that are closed. */
export function blankOutlooks(
  { fixedCosts }: FacilityProblem,
  open: number[],
): { outlooks: SiteOutlook[]; closed: number[] } {
  const isOpen = new Set(open);
  const outlooks = Array.from(fixedCosts, (fixed, site) => ({
    site,
    customers: 0,
    demand: 0,
    serviceCost: 0,
    change: isOpen.has(site) ? -fixed : fixed,
  }));
  return { outlooks, closed: [...fixedCosts.keys()].filter((site) => !isOpen.has(site)) };
}

/** For each site: whom it serves, or would serve if opened, and what flipping it would cost. */
export function whatIf(
  problem: FacilityProblem,
  open: number[],
  served: number[],
  maxDistance: number,
  penalties?: Float64Array,
): SiteOutlook[] {
  const { outlooks, closed: closedSites } = blankOutlooks(problem, open);
  const { costs } = allow(problem, maxDistance);
  const [others, closed] = [costs.among(open), costs.among(closedSites)];
  for (const [customer, current] of served.entries()) {
    const weight = problem.weights[customer];
    const penalty = penalties?.[customer] ?? Infinity;
    const distance = current === UNSERVED ? Number.MAX_VALUE : costs.distance(customer, current);
    const paid = current === UNSERVED ? penalty : distance * weight;
    const serve = (site: number, from: number, change: number) => {
      const outlook = outlooks[site];
      outlook.customers++;
      outlook.demand += problem.demands?.[customer] ?? 1;
      outlook.serviceCost += from * weight;
      outlook.change += change;
    };
    const reach = current === UNSERVED && weight > 0 ? Math.min(distance, penalty / weight) : distance;
    closed(customer, reach, (site, other) => {
      if (other < reach) serve(site, other, other * weight - paid);
      return reach;
    });
    if (current === UNSERVED) continue;
    let second = Number.MAX_VALUE;
    others(customer, second, (site, other) => {
      if (site !== current) second = other;
      return second;
    });
    serve(
      current,
      distance,
      Math.min(penalty, second === Number.MAX_VALUE ? Infinity : second * weight) - paid,
    );
  }
  return outlooks;
}
