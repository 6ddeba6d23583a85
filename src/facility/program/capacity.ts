import type { Capacities } from "../../problem/capacities.js";
import type { Program } from "./program.js";

export type WithCapacities = Program & { capacities: Capacities };

/** The sites with the most capacity that the limit on their number allows. */
export function largestSites({
  free,
  forced,
  shape,
  capacities: { siteCapacities },
}: WithCapacities): number[] {
  const bySize = free.toSorted(
    (a, b) => Number(siteCapacities[b] > siteCapacities[a]) - Number(siteCapacities[b] < siteCapacities[a]),
  );
  return [...forced, ...bySize.slice(0, shape.maxOpen)];
}
