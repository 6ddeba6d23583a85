// Those that the kernels compile in are in assembly/facility/formulations/covering/parameters.ts.

/** The penalty parameter ρ_j, as a share of the customer's own penalty. Where all must be covered, λ_j is far below that. */
export const PENALTY_SCALE = { all: 0.07, most: 0.4 };
/** A pass has up to so many bounds, with so many rounds before each, since a bound prices every site. */
export const PASS = { root: 6, branch: 10, rounds: 6 };
/** A node is branched on once its gap is more than this many times its last gain. The root's bound serves them all. */
export const HOPELESS = { root: 200, branch: 5 };
/** A few long searches find more than many short ones. */
export const MOST_PARTICLES = 2;
/** A search's work: for each pair at first, then growing each iteration, so that easy covers end early. */
export const SEARCH_WORK = { first: 20, firstShare: 1 / 4, growth: 1.3, most: 1e8, least: 2000 };
/** Annealing begins in this range, as shares of what a site covers, over the sites with y_i > 0 and so many times as many. */
export const ANNEALING = { coolest: 0.015, hottest: 0.08, others: 2, stages: 16 };
/**
 * Row generation: a cover has all customers up to so many pairs, or fewer where many radii are tried. Else it begins with
 * so many for each site that it is likely to need, and takes in so many more for each whenever it misses some.
 */
export const ROW_GENERATION = { allUpToPairs: { once: 1.5e7, often: 3e5 }, forEachSite: 20, growth: 3 };
/** Dominance is looked for up to so many sites × customers and so many pairs, past which it takes longer than it saves. */
export const REDUCED_UP_TO = { bits: 6e8, pairs: 2e7 };
