// The three searches of the sparse costs. Each has a form for positions and one for listed pairs.

import { greater } from "../../../inline/lanes";
import { get, put } from "../../../inline/memory";
import { boxAt, marksOfLeaf, nextLeaf, pointAt, squareBetween, squareToBox } from "../../../inline/space";
import { Entries } from "../../lagrangian/lists";
import { LEAF, SparseCosts } from "./costs";
import { Selection } from "./selection";

/** Lists the selected sites that cost a customer less than `limit`, and returns how many. */
export function sitesNear(
  sparse: SparseCosts,
  selection: Selection,
  customer: i32,
  limit: f64,
  found: Entries,
): i32 {
  const marks = selection.marks;
  let count = 0;
  if (!sparse.sitePoints) {
    const lists = sparse.byCustomer;
    for (let pair = lists.start(customer), end = lists.start(customer + 1); pair < end; pair++) {
      if (lists.cost(pair) >= limit) break;
      found.put(count, lists.index(pair), lists.cost(pair));
      count += get<u8>(marks, lists.index(pair));
    }
    return count;
  }
  const weight = get<f64>(sparse.weights, customer);
  const reach = sparse.squareCovering(limit, weight);
  const own = pointAt(sparse.customerPoints, customer);
  const xy = v128.load(own);
  const leaves = sparse.siteLeaves;
  const points = sparse.sitePoints;
  for (let node = 0; ; ) {
    node = nextLeaf(selection.boxes, leaves, node, own, reach, 0);
    if (!node) break;
    const first = (node - leaves) * LEAF;
    for (let mask = marksOfLeaf(marks, first); mask; mask &= mask - 1) {
      const site = first + ctz(mask);
      const square = squareBetween(pointAt(points, site), xy, load<f64>(own, 16));
      found.put(count, site, square);
      count += i32(square <= reach);
    }
  }
  let kept = 0;
  for (let entry = 0; entry < count; entry++) {
    const site = found.index(entry);
    const cost = sparse.costAt(found.cost(entry), weight);
    found.put(kept, site, cost);
    kept += i32(cost < limit && !sparse.isBarred(customer, site));
  }
  return kept;
}

/** Keeps `found` as the two cheapest so far. */
function offer(found: Entries, site: i32, cost: f64): void {
  const isCheapest = cost < found.cost(0);
  found.put(1, isCheapest ? found.index(0) : site, isCheapest ? found.cost(0) : cost);
  if (isCheapest) found.put(0, site, cost);
}

/** Looks under a node, the nearer child first. Returns the squared distance that is still worth looking within. */
function descend(
  sparse: SparseCosts,
  selection: Selection,
  customer: i32,
  node: i32,
  firstReach: f64,
  found: Entries,
): f64 {
  const xy = v128.load(pointAt(sparse.customerPoints, customer));
  const z = v128.load(pointAt(sparse.customerPoints, customer), 16);
  let reach = firstReach;
  if (node < sparse.siteLeaves) {
    const left = squareToBox(boxAt(selection.boxes, 2 * node), xy, z);
    const right = squareToBox(boxAt(selection.boxes, 2 * node + 1), xy, z);
    const nearer = 2 * node + i32(right < left);
    if (left <= reach || right <= reach) reach = descend(sparse, selection, customer, nearer, reach, found);
    return greater(left, right) <= reach
      ? descend(sparse, selection, customer, nearer ^ 1, reach, found)
      : reach;
  }
  const weight = get<f64>(sparse.weights, customer);
  const first = (node - sparse.siteLeaves) * LEAF;
  for (let mask = marksOfLeaf(selection.marks, first); mask; mask &= mask - 1) {
    const site = first + ctz(mask);
    const square = squareBetween(pointAt(sparse.sitePoints, site), xy, f64x2.extract_lane(z, 0));
    if (square > reach) continue;
    const cost = sparse.costAt(square, weight);
    if (cost >= found.cost(1) || sparse.isBarred(customer, site)) continue;
    offer(found, site, cost);
    reach = sparse.squareCovering(found.cost(1), weight);
  }
  return reach;
}

/** Puts a customer's two cheapest selected sites in `found`. Its fallback, as the site `sites`, stands in for any that is dearer. */
export function twoNearest(sparse: SparseCosts, selection: Selection, customer: i32, found: Entries): void {
  const fallback = get<f64>(sparse.instance.fallbacks, customer);
  found.put(0, sparse.instance.sites, fallback);
  found.put(1, sparse.instance.sites, fallback);
  if (sparse.sitePoints) {
    descend(
      sparse,
      selection,
      customer,
      1,
      sparse.squareCovering(fallback, get<f64>(sparse.weights, customer)),
      found,
    );
    return;
  }
  const lists = sparse.byCustomer;
  for (
    let pair = lists.start(customer), end = lists.start(customer + 1), count = 0;
    pair < end && count < 2;
    pair++
  ) {
    const site = lists.index(pair);
    if (get<u8>(selection.marks, site)) found.put(count++, site, lists.cost(pair));
  }
}

/** A cost for each customer, up to which a site matters to it. With positions, also as squared distances. */
@unmanaged
export class Reach {
  limits: usize;
  squares: usize;
  /** For each node of the customers' tree, the greatest square under it. */
  nodeSquares: usize;
}

/** Call this after changing the limit of any customer in the leaf that has this one. */
export function refreshReach(sparse: SparseCosts, reach: Reach, customer: i32): void {
  if (!sparse.sitePoints) return;
  const first = customer & -LEAF;
  let greatest: f64 = 0;
  for (let other = first, end = min(first + LEAF, sparse.instance.customers); other < end; other++) {
    const square = sparse.squareCovering(get<f64>(reach.limits, other), get<f64>(sparse.weights, other));
    put<f64>(reach.squares, other, square);
    greatest = greater(greatest, square);
  }
  for (let node = sparse.customerLeaves + first / LEAF; node > 0; node >>= 1) {
    if (get<f64>(reach.nodeSquares, node) === greatest) return;
    put<f64>(reach.nodeSquares, node, greatest);
    greatest = greater(greatest, get<f64>(reach.nodeSquares, node ^ 1));
  }
}

/** Lists, in order, the customers whom a site costs no more than their limits, and returns how many. */
export function customersNear(sparse: SparseCosts, reach: Reach, site: i32, found: Entries): i32 {
  let count = 0;
  if (!sparse.sitePoints) {
    const lists = sparse.bySite;
    for (let pair = lists.start(site), end = lists.start(site + 1); pair < end; pair++) {
      const customer = lists.index(pair);
      found.put(count, customer, lists.cost(pair));
      count += i32(lists.cost(pair) <= get<f64>(reach.limits, customer));
    }
    return count;
  }
  const own = pointAt(sparse.sitePoints, site);
  const xy = v128.load(own);
  const leaves = sparse.customerLeaves;
  const points = sparse.customerPoints;
  for (let node = 0; ; ) {
    node = nextLeaf(sparse.customerBoxes, leaves, node, own, 0, reach.nodeSquares);
    if (!node) break;
    const first = (node - leaves) * LEAF;
    for (
      let customer = first, end = min(first + LEAF, sparse.instance.customers);
      customer < end;
      customer++
    ) {
      const square = squareBetween(pointAt(points, customer), xy, load<f64>(own, 16));
      found.put(count, customer, square);
      count += i32(square <= get<f64>(reach.squares, customer));
    }
  }
  let kept = 0;
  for (let entry = 0; entry < count; entry++) {
    const customer = found.index(entry);
    const cost = sparse.costAt(found.cost(entry), get<f64>(sparse.weights, customer));
    found.put(kept, customer, cost);
    kept += i32(cost <= get<f64>(reach.limits, customer) && !sparse.isBarred(customer, site));
  }
  return kept;
}
