// Those that the kernels compile in are in assembly/facility/formulations/capacitated/parameters.ts.

/**
 * The lists hold every pair up to so many; beyond, at least so many near and far sites. Past `exactFlowsUpTo` customers,
 * shortest paths from no multipliers are too slow, and a search costs its plans from estimated ones.
 */
export const SHORTLISTS = { completeUpTo: 1.2e7, leastNear: 8, leastFar: 3, exactFlowsUpTo: 2500 };
/** Each level of the far sites is so many times thinner than the last. More near sites than `mostNear` hardly help. */
export const LEVELS = { thinning: 4, mostNear: 200, nearPerFar: 8 };
/** The root's bound serves every node, so its passes are repeated until its step θ is small. Each node begins at `firstStep`. */
export const SUBGRADIENT = {
  root: { deflection: 0.6, patience: 11, leastStep: 0.015, maxRounds: 30 },
  branch: { deflection: 0.45, patience: 8, leastStep: 0.05, maxRounds: 25 },
  firstStep: 1.5,
};
/** Fixing takes a knapsack over all free sites for each of them, so it waits until there are no more than this. */
export const MOST_TRIALS = 1000;
/** With more customers than this to a site, a 0-1 knapsack is hardly tighter than a continuous one. */
export const WHOLE_UP_TO = 40;
/** Capacity multipliers are estimated in so many rounds. Flows that then take over `mostWork` a customer are dropped. */
export const ESTIMATES = { rounds: 60, mostWork: 4000 };
/** For `annealAssignment`. Temperatures are shares of the roughness. Penalties fall slowly, so that all sites fit now and then. */
export const ANNEALING = { first: 0.5, last: 0.06, stages: 10, pace: 0.2, relief: 0.4 };
/** The annealing's passes begin few, and each iteration without a better plan allows more. The tree only tries briefly. */
export const PASSES = { least: 500, most: 20000, growth: 1.3, inTree: 400 };
/** It keeps the moves with a reduced cost under one of these times the roughness: few are quick, many thorough. */
export const REACHES = { drawn: [4, 10, 50], inTree: 8 };
/** A particle's work for each customer, and the most that it may have. Whole customers take far more to place. */
export const PARTICLE_WORK = { split: 250, single: 40000, most: 3e7 };
/** Flows cost a split plan exactly, so there the tree finds the best ones soonest. */
export const TREE_BIAS = { flows: 20, assignment: 0.5 };
/**
 * The spare capacity that a particle asks for. Single sourcing leaves about `waste` of a customer's demand unused at each
 * site. A large problem's flows are slow where capacity is tight, so it begins with `first` times the demand to spare.
 */
export const SLACK = { waste: 0.25, first: 1 };
/** A region's open sites, and about the most customers. Half of the particles take regions of a plan of `halfAt` sites. */
export const REGIONS = { least: 3, most: 40, customers: 800, halfAt: 12 };
/** How often a particle starts from the tree's rounded relaxation, or else from the incumbent, rather than from a cross. */
export const STARTS = { hint: 0.5, incumbent: 0.25 };
/** How many sites a move closes and opens. A swap is listed as often as it should be drawn. */
export const MOVES = [...Array.from({ length: 5 }, () => [1, 1]), [1, 0], [0, 1], [2, 1], [1, 2], [2, 2]];
/** Each further site of a move is near another customer with this chance, since capacity can be short anywhere. */
export const FAR = 0.25;
/** Flows are dear, so a move is the best by reduced cost of up to so many that pass, from at most so many draws. */
export const TOURNAMENT = { size: 8, draws: 40, drawWork: 250 };
/** Flows that cost more are accepted too, by about this share of what they leave under the incumbent. */
export const TEMPERATURE = 0.25;
