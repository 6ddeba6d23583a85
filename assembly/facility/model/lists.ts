import { greater, lesser } from "../../inline/lanes";
import { at, get, put, putNarrow } from "../../inline/memory";
import { Instance } from "./instance";
import { buildQuads } from "./quads";
import { sortCosts } from "./sort";
import { buildTiles } from "./tiles";

/** What loading reads and finds. */
@unmanaged
export class ListBuilder {
  /** The sums, over customers, of the least and the greatest cost that a feasible plan can pay. */
  leastService: f64;
  greatestService: f64;
  /** The sum of the least costs that are negative, as a size. */
  serviceCredit: f64;
  columnCount: i32;
  forcedCount: i32;
  /** Whether a customer may fall back on opening a site for itself alone. */
  caps: i32;
  hasFractions: i32;
  /** Whether a distance is NaN or -Infinity, as only an edit of a checked matrix can make it. */
  hasFault: i32;
  /** A batch of customers: their rows of distances, their weights, and what each costs unserved. */
  distances: usize;
  weights: usize;
  penalties: usize;
  /** The column of each free site, then of each site that is forced open. */
  columns: usize;
  lengths: usize;
  /** For each customer, the site behind its fallback where that is a cap; else -1. */
  capSites: usize;
  scratch: usize;

  @inline cost(row: usize, index: i32, weight: f64): f64 {
    const distance = get<f64>(row, get<i32>(this.columns, index));
    if (!(distance > -Infinity)) this.hasFault = 1;
    // A forbidden pair stays forbidden even at weight 0.
    return distance < Infinity && distance > -Infinity ? distance * weight : Infinity;
  }
}

/** Sorts the `length` sites that stand in a customer's list, and notes their ranks. */
export function fileList(instance: Instance, customer: i32, length: i32, scratch: usize): void {
  const order = instance.sitesOf(customer);
  sortCosts(instance.costsOf(customer), order, length, scratch);
  for (let rank = 0; rank < length; rank++) {
    putNarrow(instance.ranksOf(get<i32>(order, rank)), customer, instance.rankShift, rank);
  }
}

/** Builds the lists of `count` customers, from customer `first` on. */
export function loadCustomers(instance: Instance, builder: ListBuilder, first: i32, count: i32): void {
  const sites = instance.sites;
  const shift = instance.rankShift;
  const fixed = instance.fixed;
  for (let index = 0; index < count; index++) {
    const customer = first + index;
    const row = at<f64>(builder.distances, index * builder.columnCount);
    const weight = get<f64>(builder.weights, index);
    const costs = instance.costsOf(customer);
    const order = instance.sitesOf(customer);
    const unsorted = builder.scratch;
    let fallback = get<f64>(builder.penalties, index);
    let capSite = -1;
    for (let forced = 0; forced < builder.forcedCount; forced++) {
      fallback = lesser(fallback, builder.cost(row, sites + forced, weight));
    }
    for (let site = 0; site < sites; site++) {
      const cost = builder.cost(row, site, weight);
      put<f64>(unsorted, site, cost);
      if (builder.caps && cost + greater(get<f64>(fixed, site), 0) < fallback) {
        fallback = cost + greater(get<f64>(fixed, site), 0);
        capSite = site;
      }
    }
    let length = 0;
    for (let site = 0; site < sites; site++) {
      const cost = get<f64>(unsorted, site);
      put<f64>(costs, length, cost);
      put<i32>(order, length, site);
      length += i32(cost < fallback);
      if (instance.rows) put<f64>(instance.rowOf(site), customer, cost);
      putNarrow(instance.ranksOf(site), customer, shift, sites);
    }
    fileList(instance, customer, length, builder.scratch);
    let hasFractions = floor(fallback) !== fallback;
    for (let rank = 0; rank < length && !hasFractions; rank++) {
      hasFractions = floor(get<f64>(costs, rank)) !== get<f64>(costs, rank);
    }
    const dearest = length > 0 ? get<f64>(costs, length - 1) : fallback;
    // With none forced, some free site is open, so a customer who may use them all pays at most the dearest.
    if (builder.forcedCount === 0 && length === sites && fallback === Infinity) fallback = dearest;
    // Nobody may serve this customer. The sums go on without it, for a caller that does not refuse it.
    const isServed = length > 0 || fallback < Infinity;
    builder.hasFractions |= i32(hasFractions);
    const least = length > 0 ? get<f64>(costs, 0) : isServed ? fallback : 0;
    builder.leastService += least;
    builder.serviceCredit -= lesser(least, 0);
    if (isServed) builder.greatestService += fallback < Infinity ? fallback : dearest;
    put<f64>(instance.fallbacks, customer, fallback);
    put<i32>(builder.lengths, customer, length);
    put<i32>(builder.capSites, customer, capSite);
  }
}

/** Ends each list with its fallback. A customer who has none pays `penalty` over its dearest site. */
export function sealLists(instance: Instance, builder: ListBuilder, penalty: f64): void {
  const sites = instance.sites;
  for (let customer = 0; customer < instance.customers; customer++) {
    const costs = instance.costsOf(customer);
    const length = get<i32>(builder.lengths, customer);
    let fallback = get<f64>(instance.fallbacks, customer);
    if (fallback === Infinity) fallback = (length > 0 ? get<f64>(costs, length - 1) : 0) + penalty;
    instance.endList(customer, length, fallback);
  }
  for (let site = 0; site < sites; site++) {
    for (let padding = instance.customers; padding < instance.stride; padding++) {
      putNarrow(instance.ranksOf(site), padding, instance.rankShift, sites);
    }
  }
  if (instance.tiles) buildTiles(instance);
  if (instance.quadRanks) buildQuads(instance);
}
