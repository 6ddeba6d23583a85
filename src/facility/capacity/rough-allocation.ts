import type { Allocation } from "../../problem/allocation.js";
import { placeInRoom } from "./room.js";
import { type CapacitatedModel, roomiestSites } from "./shortage.js";

/**
 * A plan for a run that stops before it has one: the largest customers first, each at the nearest of the roomiest
 * sites that has room. Undefined if somebody is left over.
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
    if (!parts) return undefined;
    for (const { site } of parts) open.add(site);
    sites[customer] = parts.reduce((a, b) => (b.share > a.share ? b : a)).site;
    if (parts.length > 1) splits.set(customer, parts);
  }
  for (const site of candidates) if (open.size < forced.length + shape.minOpen) open.add(site);
  return { open: [...open].sort((a, b) => a - b), allocation: { sites, splits } };
}
