import { type Allocation, loadsOf, setParts } from "../../problem/allocation.js";
import type { Allowed } from "../../problem/allowed.js";
import type { Capacities } from "../../problem/capacities.js";
import type { Neighbours } from "../../problem/costs/costs.js";
import type { Loads } from "../../problem/loads.js";
import { fitShares, type Share, UNSERVED, withoutResidues } from "../../problem/shares.js";
import { RELIST_AFTER } from "./parameters.js";

/**
 * Puts some of a customer's demand at its nearest sites with spare capacity, but for one that is `barred`, and adds it to their
 * loads. Returns the share of that demand at each, and last any that is UNSERVED.
 */
export function placeGreedily(
  neighbours: Neighbours,
  { sourcing, siteCapacities, tolerance, residue }: Capacities,
  loads: Loads,
  { customer, demand }: { customer: number; demand: number },
  barred?: number,
): (Share & { distance: number })[] {
  const parts = [];
  let left = demand;
  const holds = (site: number) => left === 0 || left <= loads.headroom(site);
  const takesPart = (site: number) =>
    sourcing === "split" && loads.spare(site) > Math.min(residue, siteCapacities[site] / 2);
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

/** A copy that fits as `evaluate` would judge it, and has no residues if it can do without; undefined if there is none. */
export function tidied(
  given: Allocation,
  capacities: Capacities,
): (Allocation & { sites: Int32Array }) | undefined {
  const { demands, siteCapacities } = capacities;
  for (const residue of [capacities.residue, 0]) {
    const allocation = { sites: Int32Array.from(given.sites), splits: new Map() };
    for (const [customer, parts] of given.splits)
      setParts(allocation, customer, withoutResidues(parts, demands[customer], residue));
    const loads = loadsOf(allocation, capacities);
    const overfull: number[] = [];
    for (let site = 0; site < siteCapacities.length; site++) if (!loads.fits(site)) overfull.push(site);
    if (fitShares(allocation.splits, demands, loads, overfull)) return allocation;
  }
  return undefined;
}

/** Puts whatever an allocation leaves unserved into the capacity that is left, by each of these sets of pairs in turn. */
export function fillSpareCapacity(
  stages: Allowed[],
  capacities: Capacities,
  open: readonly number[],
  given: Allocation | undefined,
): Allocation {
  const { demands } = capacities;
  const sites = given ? Int32Array.from(given.sites) : new Int32Array(demands.length).fill(UNSERVED);
  const allocation = { sites, splits: new Map(given?.splits) };
  const loads = loadsOf(allocation, capacities);
  for (const { costs } of stages) {
    const anywhere = costs.among(open);
    let [roomy, most, failures] = [anywhere, Infinity, 0];
    for (let customer = 0; customer < demands.length; customer++) {
      const parts = allocation.splits.get(customer) ?? [{ site: sites[customer], share: 1 }];
      const left = parts.find(({ site }) => site === UNSERVED)?.share;
      if (left === undefined) continue;
      const demand = left * demands[customer];
      if (demand > most) continue;
      // Once sites are full, each customer would visit them all in vain.
      if (failures > RELIST_AFTER) {
        const room = open.reduce((room, site) => Math.max(room, loads.headroom(site)), 0);
        const isSplit = capacities.sourcing === "split" && room > capacities.residue;
        roomy = costs.among(open.filter((site) => loads.spare(site) > 0));
        [most, failures] = [isSplit ? Infinity : room, -open.length >> 4];
      }
      const shares = new Map(
        parts.filter(({ site }) => site !== UNSERVED).map(({ site, share }) => [site, share]),
      );
      const neighbours = demand > 0 ? roomy : anywhere;
      for (const { site, share } of placeGreedily(neighbours, capacities, loads, { customer, demand }))
        shares.set(site, (shares.get(site) ?? 0) + left * share);
      failures += Number(shares.has(UNSERVED));
      setParts(
        allocation,
        customer,
        [...shares].map(([site, share]) => ({ site, share })),
      );
    }
  }
  return tidied(allocation, capacities) ?? allocation;
}
