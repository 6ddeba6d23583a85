/** Up to this many pairs of site and customer, a matrix is quicker than a network. */
export const DENSE_UP_TO = 1e6;

/** A long table with more than this share of all pairs is as good as a matrix. */
export const DENSE_ABOVE = 0.25;

/** The entries that an ascent's lists aim at. They have room for three times as many. */
export function coreEntries(customers: number): number {
  return Math.max(6 * customers, Math.min(60 * customers, 3e6 + 7 * customers));
}

/**
 * A network is proven in parts up to so many sites or customers, so many entries in the lists that its root leaves, and
 * a gap of this share of the way down to the floor.
 */
export const DECOMPOSED_UP_TO = { places: 100_000, entries: 2e6, gap: 0.005 };

/** Parts wait until a search has done this much work for each customer, which is about what it takes to find them. */
export const DECOMPOSED_AFTER = 6e4;

/** The largest region. Ranks among this many sites take one byte. */
export const REGION = { sites: 255, customers: 4000 };

/** With capacities, the customers' lists hold every pair up to so many; beyond, at least so many near and far sites. Past so many customers, a search costs its plans from guessed tolls. */
export const LISTS = { completeUpTo: 1.2e7, leastNear: 8, leastFar: 3, exactFlowsUpTo: 2500 };

/** A cover is rid of its needless sites and customers up to so many sites × customers, and so many pairs in reach. */
export const REDUCED_UP_TO = { bits: 6e8, pairs: 2e7 };

/**
 * A cover has all customers up to so many pairs, or fewer where many radii are tried. Else it begins with so many for
 * each site that it is likely to need, and takes in so many more for each whenever it misses some.
 */
export const ROW_GENERATION = { allUpToPairs: { once: 1.5e7, often: 3e5 }, forEachSite: 20, growth: 3 };
