import type { Random } from "../../../wasm/random.js";
import type { Costed } from "../../engine/incumbent.js";
import { openCountOf } from "../../lagrangian/rounding.js";
import type { CapacitatedModel } from "./model.js";
import { REGIONS } from "./parameters.js";
import type { Relocated, RelocateTask } from "./relocate.js";
import type { Routing } from "./routing.js";

/** The cost of some sites and of the customers that they serve. */
function costOf({ workspace: { cflp } }: CapacitatedModel, open: Uint8Array, served: Int32Array): number {
  const [sites, costs] = [cflp.lists.indices.data, cflp.lists.costs.data];
  const fixed = open.reduce((sum, isOpen, site) => sum + isOpen * cflp.instance.fixed.data[site], 0);
  return served.reduce((sum, entry) => sum + open[sites[entry]] * costs[entry], fixed);
}

/** A few open sites of a plan: those nearest to some customer. */
export function cutRegion(loaded: CapacitatedModel, plan: Uint8Array, { served }: Routing, random: Random) {
  const { starts, indices } = loaded.workspace.cflp.lists;
  const customer = random.below(served.length);
  const sites = new Uint8Array(plan.length);
  const perSite = served.length / openCountOf(plan);
  const { least } = REGIONS;
  const most = Math.max(least, Math.min(REGIONS.most, REGIONS.customers / perSite));
  let left = Math.round(least * (most / least) ** random.uniform());
  for (let entry = starts.data[customer]; entry < starts.data[customer + 1] - 1 && left > 0; entry++) {
    sites[indices.data[entry]] = plan[indices.data[entry]];
    left -= plan[indices.data[entry]];
  }
  return { sites, served, cost: costOf(loaded, sites, served) };
}

/** The plan that the regions were cut from, with as many of their gains as share no site; undefined if none gained. */
export function mergeRegions(
  loaded: CapacitatedModel,
  tasks: RelocateTask[],
  results: (Relocated | undefined)[],
): Costed<Routing> | undefined {
  const gains = tasks
    .flatMap(({ region, upper, plan }, index) => {
      const better = results[index]?.better;
      return region && better ? [{ region, better, plan, gain: upper - better.cost }] : [];
    })
    .sort((a, b) => b.gain - a.gain);
  if (gains.length === 0) return undefined;
  const { minOpen, maxOpen } = loaded.shape;
  const sites = loaded.workspace.cflp.lists.indices.data;
  const before = gains[0].region.served;
  const served = before.slice();
  const isTouched = new Uint8Array(gains[0].plan.length);
  const plan = gains[0].plan.slice();
  for (const { region, better } of gains) {
    const flipped = [...plan.keys()].filter((site) => better.plan[site] !== region.sites[site]);
    const count = flipped.reduce((sum, site) => sum + 2 * better.plan[site] - 1, openCountOf(plan));
    const moved = [...before.keys()].filter(
      (customer) =>
        region.sites[sites[before[customer]]] && better.solution.served[customer] !== before[customer],
    );
    const touched = [
      ...flipped,
      ...moved.flatMap((customer) => [sites[before[customer]], sites[better.solution.served[customer]]]),
    ];
    if (count < minOpen || count > maxOpen || touched.some((site) => isTouched[site])) continue;
    for (const site of touched) {
      isTouched[site] = 1;
      plan[site] = better.plan[site];
    }
    for (const customer of moved) served[customer] = better.solution.served[customer];
  }
  return { plan, cost: costOf(loaded, plan, served), solution: { served, splits: new Map() } };
}
