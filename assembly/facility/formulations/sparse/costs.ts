import { greater, lesser } from "../../../inline/lanes";
import { get, put } from "../../../inline/memory";
import { Instance } from "../../lagrangian/instance";

/** Points go in leaves of this many. Node n of a tree has the children 2n and 2n + 1. */
export const LEAF: i32 = 16;
/** A point is x, y, z and a spare f64. A box is its lowest point, then its highest. */
export const POINT_BYTES: i32 = 32;

/** Lists one after another: entry k of all has an index and a cost, and list n begins at starts[n]. */
@unmanaged
export class Lists {
  starts: usize;
  indices: usize;
  costs: usize;

  @inline start(list: i32): i32 {
    return get<i32>(this.starts, list);
  }
}

/** What a search of the network found: sites or customers, each with the pair's cost. */
@unmanaged
export class Found {
  indices: usize;
  costs: usize;

  @inline index(entry: i32): i32 {
    return get<i32>(this.indices, entry);
  }

  @inline cost(entry: i32): f64 {
    return get<f64>(this.costs, entry);
  }

  @inline put(entry: i32, index: i32, cost: f64): void {
    put<i32>(this.indices, entry, index);
    put<f64>(this.costs, entry, cost);
  }
}

/**
 * Costs with no matrix: from positions, in the order of a k-d tree, or from listed pairs. Other kernels
 * reach them only through the searches of nearby.ts.
 */
@unmanaged
export class SparseCosts {
  /** The sphere's; 0 in a plane. */
  radius: f64;
  /** What is added to a distance before its fraction is dropped; NaN where distances are not rounded. */
  roundingShift: f64;
  maxDistance: f64;
  siteLeaves: i32;
  customerLeaves: i32;
  /** Only its sizes, limits, fixed costs and fallbacks. */
  instance: Instance;
  weights: usize;
  /** For each customer, the least that it can pay, and a cost that none of its sites exceeds. */
  least: usize;
  dearest: usize;
  /** With positions; else 0. */
  sitePoints: usize;
  customerPoints: usize;
  customerBoxes: usize;
  /** For each customer the sites that may not serve it, in order and without costs; 0 if there are none. */
  barred: Lists;
  /** With listed pairs: each customer's sites, cheapest first, and each site's customers. */
  byCustomer: Lists;
  bySite: Lists;

  /** The same steps as `PositionCosts` takes, to the bit. */
  @inline costAt(square: f64, weight: f64): f64 {
    let length = sqrt(square);
    if (this.radius > 0) length = 2 * this.radius * Math.asin(lesser(1, length / 2));
    if (this.roundingShift >= 0) length = floor(length + this.roundingShift);
    return length <= this.maxDistance ? length * weight : Infinity;
  }

  /** A squared chord that no allowed pair within this cost exceeds. It is finite, so an empty box is beyond it. */
  @inline squareCovering(cost: f64, weight: f64): f64 {
    const length = lesser(this.maxDistance, weight > 0 ? cost / weight : Infinity);
    const chord = (length + (this.roundingShift >= 0 ? 1 : 0)) / greater(1, this.radius);
    return lesser(f64.MAX_VALUE, chord * chord * (1 + 1e-12));
  }

  @inline isBarred(customer: i32, site: i32): bool {
    return changetype<usize>(this.barred) !== 0 && holds(this.barred, customer, site);
  }
}

function holds(lists: Lists, list: i32, index: i32): bool {
  for (let low = lists.start(list), high = lists.start(list + 1); low < high; ) {
    const middle = (low + high) >>> 1;
    const found = get<i32>(lists.indices, middle);
    if (found === index) return true;
    if (found < index) low = middle + 1;
    else high = middle;
  }
  return false;
}
