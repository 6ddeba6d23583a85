import { Loads, speckSize } from "../../../problem/loads.js";
import { fitShares, type Share, type Splits, withoutSpecks } from "../../../problem/shares.js";
import type { CapacitatedCosts } from "./workspace.js";

export type RoutedShare = Share & { entry: number };

/** Who serves whom, as entries of the customers' lists. */
export interface Routing {
  /** Each customer's entry; of one that is split, that of its largest part. */
  served: Int32Array;
  splits: Splits<RoutedShare>;
}

export interface Routed {
  cost: number;
  solution: Routing;
}

/**
 * A routing of these customers to these open sites, at its cost summed afresh; undefined unless it fits as `evaluate`
 * would judge it. The kernels keep running sums, so every plan of theirs passes through here.
 */
function verified(
  cflp: CapacitatedCosts,
  customers: Int32Array,
  open: Int32Array,
  routing: Routing,
  mayShift = true,
): Routed | undefined {
  const { served, splits } = routing;
  const [sites, costs, demands] = [cflp.lists.indices.data, cflp.lists.costs.data, cflp.demands.data];
  const loads = new Loads(cflp.capacities.row(0), cflp.tolerance);
  let cost = open.reduce((sum, site) => sum + cflp.instance.fixed.data[site], 0);
  for (let index = 0; index < customers.length; index++) {
    const customer = customers[index];
    const parts = splits.size > 0 ? splits.get(customer) : undefined;
    if (!parts) {
      loads.add(sites[served[customer]], demands[customer]);
      cost += costs[served[customer]];
      continue;
    }
    for (const { site, entry, share } of parts) {
      loads.add(site, demands[customer] * share);
      cost += costs[entry] * share;
    }
  }
  const overfull = [...open].filter((site) => !loads.fits(site));
  if (overfull.length === 0) return { cost, solution: routing };
  const isShifted = mayShift && fitShares(splits, demands, loads, overfull);
  return isShifted ? verified(cflp, customers, open, routing, false) : undefined;
}

/** As `verified`, and rid of specks if it then still fits. */
export function soundRouting(
  cflp: CapacitatedCosts,
  customers: Int32Array,
  open: Int32Array,
  { served, splits: given }: Routing,
): Routed | undefined {
  const demands = cflp.demands.data;
  for (const speck of [speckSize(cflp.totalDemand, cflp.tolerance), 0]) {
    const splits: Routing["splits"] = new Map();
    for (const [customer, parts] of given) {
      const kept = withoutSpecks(parts, demands[customer], speck);
      if (kept.length > 1) splits.set(customer, kept);
    }
    const routed = verified(cflp, customers, open, { served, splits });
    if (routed) return routed;
  }
  return undefined;
}
