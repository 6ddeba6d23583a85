import { type Allocation, loadsOf, setParts } from "../../../problem/allocation.js";
import type { Allowed } from "../../../problem/allowed.js";
import type { Capacities } from "../../../problem/capacities.js";
import { Loads } from "../../../problem/loads.js";
import { fitShares, UNSERVED, withoutSpecks } from "../../../problem/shares.js";
import { placeGreedily } from "../../model/placement.js";
import { largestSites, type WithCapacities } from "./shortage.js";

/** The same allocation rid of specks, if it then still fits. */
function tidied(given: Allocation & { sites: Int32Array }, capacities: Capacities): Allocation {
  if (given.splits.size === 0) return given;
  const { demands, siteCapacities, speck } = capacities;
  const allocation = { sites: given.sites.slice(), splits: new Map() };
  for (const [customer, parts] of given.splits)
    setParts(allocation, customer, withoutSpecks(parts, demands[customer], speck));
  const loads = loadsOf(allocation, capacities);
  const overfull = [...siteCapacities.keys()].filter((site) => !loads.fits(site));
  return fitShares(allocation.splits, demands, loads, overfull) ? allocation : given;
}

/**
 * A plan for a run that stops before it has one: the largest customers first, each at the nearest of the largest
 * sites that has capacity. Undefined if somebody is left over who must be served.
 */
export function roughAllocation(
  model: WithCapacities,
): { open: number[]; allocation: Allocation } | undefined {
  const { costs, forced, shape, capacities } = model;
  const { demands, siteCapacities, tolerance } = capacities;
  const candidates = largestSites(model);
  const neighbours = costs.among(candidates.toSorted((a, b) => a - b));
  const loads = new Loads(siteCapacities, tolerance);
  const open = new Set(forced);
  const allocation = { sites: new Int32Array(demands.length), splits: new Map() };
  for (const customer of [...demands.keys()].sort((a, b) => demands[b] - demands[a])) {
    const parts = placeGreedily(neighbours, capacities, loads, { customer, demand: demands[customer] });
    for (const { site } of parts) {
      if (site !== UNSERVED) open.add(site);
      else if (!model.penalties) return undefined;
    }
    setParts(allocation, customer, parts);
  }
  for (const site of candidates) if (open.size < forced.length + shape.minOpen) open.add(site);
  return { open: [...open].sort((a, b) => a - b), allocation: tidied(allocation, capacities) };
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
    const neighbours = costs.among(open);
    for (let customer = 0; customer < demands.length; customer++) {
      const parts = allocation.splits.get(customer) ?? [{ site: sites[customer], share: 1 }];
      const left = parts.find(({ site }) => site === UNSERVED)?.share;
      if (left === undefined) continue;
      const shares = new Map(
        parts.filter(({ site }) => site !== UNSERVED).map(({ site, share }) => [site, share]),
      );
      const demand = left * demands[customer];
      for (const { site, share } of placeGreedily(neighbours, capacities, loads, { customer, demand }))
        shares.set(site, (shares.get(site) ?? 0) + left * share);
      setParts(
        allocation,
        customer,
        [...shares].map(([site, share]) => ({ site, share })),
      );
    }
  }
  return tidied(allocation, capacities);
}
