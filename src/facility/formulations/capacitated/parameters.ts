// `npm run bench -- ablate-capacitated` switches each mechanism off in turn. The numbers that the kernels compile in are in
// assembly/facility/formulations/capacitated/parameters.ts.

// The first plan

/**
 * The search without capacities ends at a `timeShare`, which is greater if it `alone` can give a bound, or at this
 * `gap`. It also ends when the last `iterations` leave more than `shrinks` of the gap, and at once if its sites hold under
 * `leastCapacity` of the demand, since they are then no start.
 */
export const RELAXED_FIRST = {
  timeShare: { usual: 0.2, alone: 0.5 },
  gap: 1e-3,
  iterations: 3,
  shrinks: 0.85,
  leastCapacity: 0.7,
};
/**
 * The greedy plan takes about `perPlace` seconds for each place. With under `needs` times that left, it is all that is made,
 * unless that is `brief`. Once the time is up it still has a `grace`, since next fit is far worse.
 */
export const GREEDY_TIME = { perPlace: 3e-6, needs: 3, brief: 0.03, grace: 0.1 };
/** First sites are drawn for the demand and `spare` more, and have `leastSpare` in all. An excess of `worthASite` gets one. */
export const FIRST_SITES = { spare: 0.1, leastSpare: 0.02, worthASite: 0.5 };
/**
 * Greedy placing pauses after a `batch` of customers or a `sitesBatch` of new sites. The last `finishes` customers are placed
 * in the usual way even once it must hurry.
 */
export const PLACING = { batch: 1000, sitesBatch: 50, finishes: 10_000 };
/** Under single sourcing, a customer with over `ofMean` times the mean demand and `ofSite` of the median capacity is seated first. */
export const LARGE_CUSTOMER = { ofMean: 3, ofSite: 0.1 };

// The bound and the tree

/**
 * The lists hold every pair up to `completeUpTo`. Beyond, they have about `entries` in all, and the `usual` length if
 * that reaches past `pastOpen` open sites twice over. Lists that cannot reach so far give no bound, and have the `least`.
 * Past `exactFlowsUpTo` customers, shortest paths from no multipliers are too slow, and flows begin from estimated ones.
 */
export const SHORTLISTS = {
  completeUpTo: 5e6,
  entries: 8e6,
  usual: 200,
  least: 12,
  pastOpen: 2,
  exactFlowsUpTo: 2500,
};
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
/** A round of regions is short, so past this number of `entries`, nodes of this much `work` would else leave it little of the time. */
export const SLOW_NODE = { entries: 2e5, work: 1e6 };
/**
 * Flows cost a split plan exactly, so there the tree finds the best ones soonest, unless the gap is wide. Its share is then
 * `flows` times the usual, counting only the walks' work, and up to `mostWalkWork` of each. Under single sourcing,
 * rounds begin short at a `narrowGap`.
 */
export const TREE_BIAS = { flows: 20, usual: 0.5, wideGap: 0.02, narrowGap: 0.01, mostWalkWork: 1e6 };

// Allocating customers to given sites

/**
 * Capacity multipliers are estimated in this number of `rounds`. Flows that then take over `mostWork` a customer are dropped. Only
 * `mostPerSite` count, since each path looks at all of a site's customers and moves just one; and `mostCustomers`
 * in all, since paths then miss the cache at each step.
 */
export const ESTIMATES = { rounds: 150, mostWork: 4000, mostPerSite: 500, mostCustomers: 30_000 };
/** For `annealAssignment`. Temperatures are shares of the mean regret. Penalties fall slowly, so that all sites fit now and then. */
export const ANNEALING = { first: 0.5, last: 0.06, stages: 10, pace: 0.2, relief: 0.4 };
/** The annealing's passes begin few, and each iteration that gains under `slowGain` allows more. The tree only tries briefly. */
export const PASSES = { least: 500, most: 20000, growth: 1.3, slowGain: 1e-4, inTree: 400 };
/** It keeps the moves with a reduced cost under one of these times the mean regret: few are quick, many thorough. */
export const REACHES = { drawn: [4, 10, 50], inTree: 8, assigning: 20 };
/**
 * Flows for given sites use each customer's `nearest`, and the dummy site only within `dummyWithin` times their costs.
 * Making the customers whole takes at most `mostMoves`, and listing one is `listWork`.
 */
export const ASSIGNING = { nearest: 16, dummyWithin: 4, mostMoves: 2e7, listWork: 3000 };

// Whole plans

export const ROUNDING = {
  /** What each pass asks a site to be paid, as a share of its pay in the relaxation, less by `trust` times its y_i; and the least y_i that it tries. */
  passes: [
    { share: 0.8, leastFraction: 0.1 },
    { share: 0.6, leastFraction: 0.03 },
    { share: 0.35, leastFraction: 0.03 },
    { share: 0.1, leastFraction: 0.03 },
    { share: 0.1, leastFraction: 0 },
    { share: 0, leastFraction: 0 },
  ],
  trust: 0.4,
  /** The sites that are tried for each that opens, and how much their order is shaken. */
  candidates: 6,
  noise: 0.2,
  /** The share of the demand that the sites may have to spare. */
  mostSpare: 0.01,
  /** Walks do as well on a plan of fewer sites. */
  leastOpen: 24,
  /** After a rounding that gains nothing, the rest get `restFor` times its work. `mostIdle` such end it, until the root moves. */
  restFor: 3,
  mostIdle: 3,
};
/** A walk's work for each customer, and the most that it may have. Whole customers take far more to place. */
export const WALK_WORK = { split: 250, single: 40000, most: 3e7 };
/** With capacity under `tightUnder` times the demand, a walk drops its smallest sites first. Short flows open one of a customer's `nearest`. */
export const SITE_WALK = { tightUnder: 1.5, nearest: 8 };
/** How many sites a move closes and opens. A swap is listed as often as it should be drawn. */
export const MOVES = [...Array.from({ length: 5 }, () => [1, 1]), [1, 0], [0, 1], [2, 1], [1, 2], [2, 2]];
/** Flows are dear, so a move is the best by reduced cost of up to `size` that pass, from at most `draws`, each of `drawWork`. */
export const TOURNAMENT = { size: 8, draws: 40, drawWork: 250 };

// Regions

/**
 * Half of the particles take regions of a plan of `halfAt` sites, and the share `annealed` of those anneal
 * them. Walks seldom find a first plan that regions do not.
 */
export const REGION_SHARE = { halfAt: 12, walksWithNoPlan: 0.2, annealed: { single: 0.4, split: 0.2 } };
/** The most that a region has. They size each thread's block for regions. */
export const REGION_SIZE = { open: 48, rows: 2000, columns: 256, pairs: 120_000 };
export const NEIGHBOURHOODS = {
  /** A region's open sites, about its customers, and all its sites. A move of the annealing takes time for each site. */
  anneal: { open: { least: 5, most: 32 }, rows: 400, columns: 160 },
  resolve: { open: { least: 6, most: 40 }, rows: 800, columns: 120 },
  /** However many customers they have. */
  leastOpen: 3,
  /** How often a region is round an unserved customer, where being so is allowed and where it is not. */
  fromUnserved: { allowed: 0.3, barred: 0.7 },
  /** How often it is else round one who pays far more than its multiplier, which is where the gap lies. */
  fromCostly: 0.3,
  /** Draws for a customer outside the round's earlier regions. A round ends once those hold `spentAt` of the clusters. */
  seedTries: 4,
  spentAt: 0.8,
  /** Closed sites come from a `pool` times larger set, in `draws` for each. The mean rank drawn is `firstReach`, and up to `reach` more as draws repeat. */
  pool: 2,
  draws: 3,
  firstReach: 0.3,
  reach: 4,
};
/**
 * Serving a region's unserved customers, or `leastUnserved` of a mean one, costs `outweighs` times its other costs.
 * Customers are merged up to `largestGroup` of a site, so that they can still be packed. It pauses after each `batch` of them.
 */
export const EXTRACTION = {
  outweighs: 4,
  leastUnserved: 0.05,
  largestGroup: 0.02,
  batch: 2000,
  pairWork: 12,
};
/**
 * While no plan is feasible, the weight of a customer who stays unserved is multiplied by `growth` each round, up to `mostWeight`.
 * Under a limit, sites are closed at any cost until the share of them that is to spare is `spareSites` times the shortfall.
 */
export const FEASIBILITY = { growth: 1.5, mostWeight: 1e3, spareSites: 15 };
export const CLUSTERING = {
  /** The first temperature is drawn between these shares of the mean regret, and falls to `cooling` times that. */
  first: { least: 0.05, most: 0.4 },
  cooling: 0.1,
  /** The near clusters are listed anew every `refresh` passes, and at least `stages` times. */
  refresh: 25,
  stages: 10,
  /** Sites are overfull for about `relief` of the time: `first` of it each, and in the end `last` of it all together. */
  pace: 0.2,
  relief: { first: 0.2, last: 0.4 },
  /** Where demand may be split, whole customers may pass a capacity by this share, which flows then mend. */
  splitOverload: 0.03,
};
/** A region's root gets `rootWork` for each customer. Its dive and its walk get `workPerPass` for each, and so more as the passes grow. */
export const RESOLVING = { rootWork: 6000, workPerPass: 80 };
