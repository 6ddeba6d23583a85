import { lesser } from "../../../inline/lanes";
import { Instance } from "../../lagrangian/instance";
import { Lists } from "../../lagrangian/lists";

/** Points go in leaves of this many. Node n of a tree has the children 2n and 2n + 1. */
export const LEAF: i32 = 16;
/** A point is x, y, z and a spare f64. A box is its lowest point, then its highest. */
export const POINT_BYTES: i32 = 32;

/**
 * Costs with no matrix: from positions, in the order of a k-d tree, or from listed pairs. Other kernels
 * reach them only through the searches of nearby.ts.
 */
@unmanaged
export class SparseCosts {
  /** The sphere's; 0 in a plane. */
  radius: f64;
  /** A length is multiplied by the one and divided by the other. */
  times: f64;
  over: f64;
  /** The distance for each unit of a short chord. */
  perChord: f64;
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
    if (this.times !== this.over) length = (length * this.times) / this.over;
    if (this.roundingShift >= 0) length = floor(length + this.roundingShift);
    return length <= this.maxDistance ? length * weight : Infinity;
  }

  /** A squared chord that no allowed pair within this cost exceeds. It is finite, so an empty box is beyond it. */
  @inline squareCovering(cost: f64, weight: f64): f64 {
    const length = lesser(this.maxDistance, weight > 0 ? cost / weight : Infinity);
    const chord = (length + (this.roundingShift >= 0 ? 1 : 0)) / this.perChord;
    return lesser(f64.MAX_VALUE, chord * chord * (1 + 1e-12));
  }

  @inline isBarred(customer: i32, site: i32): bool {
    return changetype<usize>(this.barred) !== 0 && holds(this.barred, customer, site);
  }
}

function holds(lists: Lists, list: i32, index: i32): bool {
  for (let low = lists.start(list), high = lists.start(list + 1); low < high; ) {
    const middle = (low + high) >>> 1;
    const found = lists.index(middle);
    if (found === index) return true;
    if (found < index) low = middle + 1;
    else high = middle;
  }
  return false;
}
