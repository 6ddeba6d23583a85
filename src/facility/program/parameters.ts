/** Up to `DENSE_UP_TO` pairs, or with more than `DENSE_ABOVE` of them listed, a matrix is quicker than lists. */
export const DENSE_UP_TO = 1e6;
export const DENSE_ABOVE = 0.25;
/** The customers by which the mean number of sites in reach is judged. */
export const DEGREE_SAMPLE = 32;
/** A cover is reduced up to this many distinct rows, sites × rows, and pairs. Past them that takes longer than it saves. */
export const REDUCED_UP_TO = { rows: 1e6, bits: 6e8, pairs: 2e7, somePairs: 1e8 };
/** Greedy placing lists the sites with capacity anew after this many wasted visits for each. */
export const RELIST_AFTER = 20;
