import type { Capacities } from "../../problem/capacities.js";
import type { Neighbours } from "../../problem/costs/costs.js";
import type { Loads } from "../../problem/loads.js";
import { type Share, UNSERVED } from "../../problem/shares.js";

/**
 * Puts some of a customer's demand at its nearest sites with spare capacity, but for one that is `barred`, and adds it to their
 * loads. Returns the share of that demand at each, and last any that is UNSERVED.
 */
export function placeGreedily(
  neighbours: Neighbours,
  { sourcing, siteCapacities, tolerance, speck }: Capacities,
  loads: Loads,
  { customer, demand }: { customer: number; demand: number },
  barred?: number,
): (Share & { distance: number })[] {
  const parts = [];
  let left = demand;
  const holds = (site: number) => left === 0 || left <= loads.headroom(site);
  const takesPart = (site: number) =>
    sourcing === "split" && loads.spare(site) > Math.min(speck, siteCapacities[site] / 2);
  // Less than this is left by the rounding of `left`, and the parts have the headroom to share it.
  const nothing = (tolerance / 4) * demand;
  do {
    let [site, distance] = [UNSERVED, Number.MAX_VALUE];
    neighbours(customer, distance, (other, farness) => {
      if (other === barred || !(holds(other) || takesPart(other))) return distance;
      site = other;
      distance = farness;
      return distance;
    });
    if (site === UNSERVED)
      return [...parts, { site, share: demand === 0 ? 1 : left / demand, distance: Infinity }];
    const amount = holds(site) ? left : loads.spare(site);
    parts.push({ site, share: demand === 0 ? 1 : amount / demand, distance });
    loads.add(site, amount);
    left -= amount;
  } while (left > nothing);
  return parts;
}
