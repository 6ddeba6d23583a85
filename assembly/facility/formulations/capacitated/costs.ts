import { at, get, put } from "../../../inline/memory";
import { Instance } from "../../lagrangian/instance";
import { Lists } from "../../lagrangian/lists";
import { sortCosts } from "../../lagrangian/sort";

/** A customer of no demand has this one, so that it has a rate in a knapsack. Every site has capacity for them all. */
export const NO_DEMAND: f64 = 1e-100;

/** A problem with capacities. Sites that are forced open are among its sites, since they can fill up. */
@unmanaged
export class CapacitatedCosts {
  totalDemand: f64;
  /** The τ of src/problem/loads.ts. No plain sum of the demands is off by a greater share. */
  tolerance: f64;
  /** Whether no list leaves a pair out. */
  isComplete: i32;
  /** Only its sizes, limits and fixed costs; and as fallbacks, the least cost that each list leaves out, or Infinity. */
  instance: Instance;
  /** Each customer's sites, cheapest first, then one more entry at Infinity. */
  lists: Lists;
  demands: usize;
  capacities: usize;
  /** For each site, how many entries the sites before it have. */
  siteStarts: usize;

  @inline siteAt(entry: i32): i32 {
    return get<i32>(this.lists.indices, entry);
  }

  @inline costAt(entry: i32): f64 {
    return get<f64>(this.lists.costs, entry);
  }

  @inline demand(customer: i32): f64 {
    return get<f64>(this.demands, customer);
  }

  @inline capacity(site: i32): f64 {
    return get<f64>(this.capacities, site);
  }

  /** The greatest load that fits. */
  @inline limit(site: i32): f64 {
    return this.capacity(site) * (1 + this.tolerance);
  }
}

/** Sorts and ends the lists of the customers from `first` up to `end`. After the last, it finds the sites' starts. */
export function sortCapacitated(cflp: CapacitatedCosts, first: i32, end: i32, scratch: usize): void {
  const lists = cflp.lists;
  const starts = cflp.siteStarts;
  for (let customer = first; customer < end; customer++) {
    const start = lists.start(customer);
    const last = lists.start(customer + 1) - 1;
    sortCosts(at<f64>(lists.costs, start), at<i32>(lists.indices, start), last - start, scratch);
    put<f64>(lists.costs, last, Infinity);
    put<i32>(lists.indices, last, cflp.instance.sites);
    for (let entry = start; entry < last; entry++)
      put<i32>(starts, cflp.siteAt(entry) + 1, get<i32>(starts, cflp.siteAt(entry) + 1) + 1);
  }
  // One spare entry for each site, which a loop without branches may write to.
  for (let site = 0; end === cflp.instance.customers && site < cflp.instance.sites; site++) {
    put<i32>(starts, site + 1, get<i32>(starts, site + 1) + get<i32>(starts, site) + 1);
  }
}
