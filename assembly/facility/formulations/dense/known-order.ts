// What an earlier load of the same costs has left: each customer's columns in order, as u16 from 1, up to a 0.
// It is only a hint. Each use checks it against the costs, so that a list is the one that sorting would give.
import { weighed } from "../../../inline/lanes";
import { at, get, put, putNarrow } from "../../../inline/memory";
import { sortCosts } from "../../lagrangian/sort";
import { DenseCosts } from "./costs";

@unmanaged
export class KnownOrder {
  columnCount: i32;
  /** Whether it has been through a load before, and whether this batch has changed it. */
  isOld: i32;
  hasChanged: i32;
  /** A batch of customers' rows. */
  rows: usize;
  /** Each column's free site, from column 1; -1 if it has none. */
  sites: usize;
  /** 36 bytes a column. */
  scratch: usize;

  @inline rowOf(index: i32): usize {
    return at<u16>(this.rows, index * (this.columnCount + 1));
  }
}

/** Lists the `length` sites whose `costs` are under the fallback, with their ranks. False if the order does not hold them all, or is wrong. */
export function recallList(
  dense: DenseCosts,
  known: KnownOrder,
  index: i32,
  customer: i32,
  costs: usize,
  fallback: f64,
  length: i32,
): bool {
  const sorted = dense.costsOf(customer);
  const order = dense.sitesOf(customer);
  const sites = known.sites;
  const ranks = dense.ranks;
  const stride = dense.stride;
  const shift = dense.rankShift;
  let last = -Infinity;
  let lastSite = -1;
  for (let rank = 0, next = known.rowOf(index); rank < length; next += 2) {
    const column = <i32>load<u16>(next);
    if (column === 0) return false;
    const site = get<i32>(sites, column);
    if (site < 0) continue;
    const cost = get<f64>(costs, site);
    if (!(cost < fallback)) continue;
    if (!(cost > last) && (cost < last || site <= lastSite)) return false;
    put<f64>(sorted, rank, cost);
    put<i32>(order, rank, site);
    putNarrow(ranks, site * stride + customer, shift, rank++);
    last = cost;
    lastSite = site;
  }
  return true;
}

/** Keeps the order of a list that has just been sorted. */
export function rememberList(known: KnownOrder, index: i32, order: usize, columns: usize, length: i32): void {
  const row = known.rowOf(index);
  for (let rank = 0; rank < length; rank++)
    put<u16>(
      row,
      rank,
      <u16>(1 + (columns ? get<i32>(columns, get<i32>(order, rank)) : get<i32>(order, rank))),
    );
  put<u16>(row, length, 0);
  known.hasChanged = 1;
}

/** Sorts more than this load needs, since what has changed once will change again: closed sites too, up to twice the fallback. */
export function learnOrder(
  known: KnownOrder,
  index: i32,
  distances: usize,
  weight: f64,
  fallback: f64,
): void {
  const costs = known.scratch;
  const scratch = at<f64>(costs, known.columnCount);
  const order = at<f64>(scratch, 3 * known.columnCount);
  const limit = fallback + abs(fallback);
  let length = 0;
  for (let column = 0; column < known.columnCount; column++) {
    const cost = weighed(get<f64>(distances, column), weight);
    put<f64>(costs, length, cost);
    put<i32>(order, length, column);
    length += i32(cost < limit && cost > -Infinity);
  }
  sortCosts(costs, order, length, scratch);
  rememberList(known, index, order, 0, length);
}
