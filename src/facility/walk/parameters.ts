// Those that the kernels compile in are in assembly/facility/walk/parameters.ts.

/** A customer's list is thinned to about `pairs` / customers sites, from `least` to `most`. The sites that all list hold `capacity` times the demand. */
export const LISTED = { pairs: 2e6, least: 24, most: 160, capacity: 3 };
/** Split demand is cut into pieces of at most this share of a middling capacity. */
export const PIECE = 1 / 16;
/** The work of a round: `perPair`, from `least` to `most`. The first goes on for up to `first` times as long, until it has a plan; that of a radius, `trial` times. */
export const ROUND_WORK = { perPair: 40, least: 2e4, most: 1e8, first: 8, trial: 3 };
/** A walk has stalled once the work `perPair`, up to `most`, and as much as its plan took, has brought no better one; or after `whole`. */
export const PATIENCE = { perPair: 3000, most: 1e9, whole: 5e9 };
/** Swaps are annealed at this share of what a site covers. */
export const TEMPERATURE = 0.01;
/**
 * The pairs are listed anew once the radius is under `shrunk` times theirs. One that has no plan `grows`, up to `tries` times.
 * Thinned lists are made `widens` times as long `after` this work for each pair, until they have `mostPairs`.
 */
export const RELISTING = { shrunk: 0.7, grows: 1.4, tries: 8, after: 400, widens: 2.5, mostPairs: 1e7 };
