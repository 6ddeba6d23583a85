import { type Allocation, forEachPart, mainSite, UNSERVED } from "../../problem/allocation.js";
import type { Allowed } from "../../problem/allowed.js";
import type { Capacities } from "../../problem/capacities.js";
import { placeInRoom } from "./room.js";
import { type CapacitatedModel, roomiestSites } from "./shortage.js";

/**
 * A plan for a run that stops before it has one: the largest customers first, each at the nearest of the roomiest
 * sites that has room. Undefined if somebody is left over who must be served.
 */
export function roughAllocation(
  model: CapacitatedModel,
): { open: number[]; allocation: Allocation } | undefined {
  const { costs, forced, shape, capacities } = model;
  const { demands, rooms } = capacities;
  const candidates = roomiestSites(model);
  const neighbours = costs.among(candidates.toSorted((a, b) => a - b));
  const spare = rooms.slice();
  const open = new Set(forced);
  const sites = new Int32Array(demands.length);
  const splits: Allocation["splits"] = new Map();

  for (const customer of [...demands.keys()].sort((a, b) => demands[b] - demands[a])) {
    const parts = placeInRoom(neighbours, capacities, spare, customer, demands[customer]);
    for (const { site } of parts) {
      if (site !== UNSERVED) open.add(site);
      else if (!model.penalties) return undefined;
    }
    sites[customer] = mainSite(parts);
    if (parts.length > 1) splits.set(customer, parts);
  }
  for (const site of candidates) if (open.size < forced.length + shape.minOpen) open.add(site);
  return { open: [...open].sort((a, b) => a - b), allocation: { sites, splits } };
}

/** Puts whatever an allocation leaves unserved into the room that is left, by each of these sets of pairs in turn. */
export function fillRoom(
  stages: Allowed[],
  capacities: Capacities,
  open: readonly number[],
  given: Allocation | undefined,
): Allocation {
  const { demands, rooms } = capacities;
  const sites = given ? Int32Array.from(given.sites) : new Int32Array(demands.length).fill(UNSERVED);
  const allocation = { sites, splits: new Map(given?.splits) };
  const spare = rooms.slice();
  forEachPart(allocation, (customer, site, share) => {
    if (site !== UNSERVED) spare[site] -= share * demands[customer];
  });
  for (const { costs } of stages) {
    const neighbours = costs.among(open);
    for (let customer = 0; customer < demands.length; customer++) {
      const parts = allocation.splits.get(customer) ?? [{ site: sites[customer], share: 1 }];
      const left = parts.find(({ site }) => site === UNSERVED)?.share;
      if (left === undefined) continue;
      const shares = new Map(
        parts.filter(({ site }) => site !== UNSERVED).map(({ site, share }) => [site, share]),
      );
      for (const { site, share } of placeInRoom(
        neighbours,
        capacities,
        spare,
        customer,
        left * demands[customer],
      ))
        shares.set(site, (shares.get(site) ?? 0) + left * share);
      const filled = [...shares].map(([site, share]) => ({ site, share }));
      sites[customer] = mainSite(filled);
      if (filled.length > 1) allocation.splits.set(customer, filled);
      else allocation.splits.delete(customer);
    }
  }
  return allocation;
}
