import { setParts } from "../../../problem/allocation.js";
import { Loads } from "../../../problem/loads.js";
import type { Pausing } from "../../../swarm/pacer.js";
import type { WithCapacities } from "../../program/capacity.js";
import { Placer } from "../../program/placer.js";
import type { Draft } from "./draft.js";
import { evict } from "./eviction.js";
import { firstSites } from "./first-sites.js";
import { PLACING } from "./parameters.js";
import type { Solution } from "./routing.js";

/** Makes an allocation fit, or makes one from nothing. Whoever finds no site is left unserved. Resumed with true, it hurries. */
export function* placeAll(
  program: WithCapacities,
  open: readonly number[],
  given?: Solution,
): Pausing<Draft> {
  const { demands, siteCapacities, tolerance } = program.capacities;
  const allocation = given ?? { sites: new Int32Array(demands.length), splits: new Map() };
  const { customers, loads } = given
    ? evict(program, open, given)
    : {
        customers: Array.from(demands, (_, customer) => customer),
        loads: new Loads(siteCapacities, tolerance),
      };
  customers.sort((a, b) => demands[b] - demands[a]);
  const placer = new Placer(program, open, loads, !given);
  for (let index = 0, isHurried = false; index < customers.length; index++) {
    if (index % PLACING.batch === PLACING.batch - 1 && (yield)) isHurried = true;
    const isHasty = isHurried && customers.length - index > PLACING.finishes;
    setParts(
      allocation,
      customers[index],
      isHasty ? placer.placeHastily(customers[index]) : placer.place(customers[index]),
    );
  }
  return { open: [...placer.open].sort((a, b) => a - b), allocation };
}

/** The largest customers first, each at the nearest site with capacity, from sites near to `start`. */
export function* greedyPlan(program: WithCapacities, start: readonly number[] = []): Pausing<Draft> {
  return yield* placeAll(program, yield* firstSites(program, start));
}
