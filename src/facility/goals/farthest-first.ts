// Gonzalez (1985), Theoretical Computer Science 38.
import { type Costs, nearestAmong } from "../../problem/costs/costs.js";
import type { Program } from "../program/program.js";

/** A round takes in the farthest customers down to this share of the first one's distance, so that many sites need few rounds. */
const AS_FAR = 0.8;
/** The customers that are looked at between two pauses. */
const BATCH = 4096;

/** Each customer's nearest site so far, and how far that is. */
interface Trips {
  sites: Int32Array;
  lengths: Float64Array;
}

const noTrips = (count: number): Trips => ({
  sites: new Int32Array(count).fill(-1),
  lengths: new Float64Array(count).fill(Infinity),
});

/** The farthest customer of each open site, and the first of those who have none. With `trips`, only these sites are new. */
export function* farthestOfEach(
  lengths: Costs,
  customers: readonly number[],
  open: number[],
  trips = noTrips(customers.length),
) {
  const neighbours = lengths.among(open);
  const farthest = new Map<number, { customer: number; length: number }>();
  let at = 0;
  function visit(site: number, length: number): number {
    if (length < trips.lengths[at] || site < trips.sites[at]) {
      trips.sites[at] = site;
      trips.lengths[at] = length;
    }
    return length;
  }
  for (; at < customers.length; at++) {
    neighbours(customers[at], Math.min(Number.MAX_VALUE, trips.lengths[at]), visit);
    const length = trips.lengths[at];
    if (length > (farthest.get(trips.sites[at])?.length ?? -Infinity))
      farthest.set(trips.sites[at], { customer: customers[at], length });
    if (at % BATCH === BATCH - 1) yield;
  }
  return [...farthest.values()].sort((a, b) => b.length - a.length || 0);
}

/**
 * Of one customer more than the sites that may open, two share a site or one has a forced site. No radius is under the
 * least at which either can be. With the triangle inequality that is half of the plan's, and it holds without.
 */
function packingBound(
  lengths: Costs,
  { free, forced, problem }: Program,
  customers: number[],
  radius: number,
): number {
  const [ofFree, ofForced] = [lengths.among(free), lengths.among(forced)];
  const nearest = new Float64Array(problem.siteIds.length).fill(Infinity);
  let bound = Math.min(radius, Number.MAX_VALUE);
  for (const customer of customers) {
    ofForced(customer, bound, (_, length) => {
      bound = length;
      return bound;
    });
    ofFree(customer, bound, (site, length) => {
      bound = Math.min(bound, Math.max(length, nearest[site]));
      nearest[site] = Math.min(nearest[site], length);
      return bound;
    });
  }
  return bound;
}

/** Opens the nearest site of the farthest customer, again and again. Returns that plan's sites and radius, and a bound. */
export function* farthestFirst(program: Program, lengths: Costs) {
  const { free, forced, shape } = program;
  const nearestFree = nearestAmong(lengths, free);
  const [open, chosen] = [[...forced], [] as number[]];
  const [customers, trips] = [[...program.problem.customerIds.keys()], noTrips(shape.customers)];
  for (let before = 0; ; ) {
    const farthest = yield* farthestOfEach(lengths, customers, open.slice(before), trips);
    const [{ customer: first, length: radius }] = farthest;
    if (chosen.length === shape.maxOpen)
      return { open, radius, bound: packingBound(lengths, program, [...chosen, first], radius) };
    before = open.length;
    for (const { customer, length } of farthest) {
      const isFar = (distance: number) => customer === first || distance > AS_FAR * radius;
      if (!isFar(length) || chosen.length === shape.maxOpen) break;
      const site = nearestFree(customer);
      if (site < 0 || lengths.distance(customer, site) >= length) {
        // No site is nearer to the farthest customer than its own.
        if (customer === first) return { open, radius, bound: radius };
      } else if (
        !open.includes(site, before) &&
        open.slice(before).every((other) => isFar(lengths.distance(customer, other)))
      ) {
        open.push(site);
        chosen.push(customer);
      }
      yield;
    }
  }
}
