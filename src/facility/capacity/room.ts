import { UNSERVED } from "../../problem/allocation.js";
import type { Capacities } from "../../problem/capacities.js";
import type { Neighbours } from "../../problem/costs/costs.js";
import { ROOM_SLACK } from "../../wasm/kernels.generated.js";

/**
 * Puts some of a customer's demand at its nearest sites with room, which it takes from `spare`. Returns the
 * share of that demand at each, and last any that is UNSERVED. A site whose spare is -Infinity is not used.
 */
export function placeInRoom(
  neighbours: Neighbours,
  { rooms, sourcing }: Capacities,
  spare: Float64Array,
  customer: number,
  demand: number,
): { site: number; share: number; distance: number }[] {
  const parts = [];
  let left = demand;
  const holds = (site: number) =>
    spare[site] > -Infinity && (left === 0 || left <= spare[site] + ROOM_SLACK * rooms[site]);
  do {
    let [site, distance] = [-1, Number.MAX_VALUE];
    neighbours(customer, distance, (other, farness) => {
      if (holds(other) || (sourcing === "split" && spare[other] > ROOM_SLACK * rooms[other]))
        [site, distance] = [other, farness];
      return distance;
    });
    if (site < 0)
      return [...parts, { site: UNSERVED, share: demand === 0 ? 1 : left / demand, distance: Infinity }];
    const amount = holds(site) ? left : spare[site];
    parts.push({ site, share: demand === 0 ? 1 : amount / demand, distance });
    spare[site] -= amount;
    left -= amount;
  } while (left > 0);
  return parts;
}
