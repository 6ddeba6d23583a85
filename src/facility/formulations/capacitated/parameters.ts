// Those that the kernels compile in are in assembly/facility/formulations/capacitated/parameters.ts.

// The first plan

/**
 * The search without capacities ends at a share of the time, which is greater if it `alone` can give a bound, or at this
 * gap. It also ends when so many iterations leave more than `shrinks` of the gap, and at once if its sites hold under
 * `leastCapacity` of the demand.
 */
export const RELAXED_FIRST = {
  timeShare: { usual: 0.2, alone: 0.5 },
  gap: 1e-3,
  iterations: 3,
  shrinks: 0.85,
  leastCapacity: 0.7,
};
/**
 * The greedy plan takes about so many seconds for each place. With under `needs` times that left, it is all that is made,
 * unless that is `brief`. Once the time is up it still has a `grace`, since next fit is far worse.
 */
export const GREEDY_TIME = { perPlace: 3e-6, needs: 3, brief: 0.03, grace: 0.1 };
/** First sites are drawn for the demand and `spare` more, and have `leastSpare` in all. An excess of `worthASite` gets one. */
export const FIRST_SITES = { spare: 0.1, leastSpare: 0.02, worthASite: 0.5 };
/**
 * Greedy placing pauses after so many customers or new sites, and `finishes` so many in the usual way even once it must
 * hurry. It lists the sites with capacity anew after `relistAfter` wasted visits for each.
 */
export const PLACING = { batch: 1000, sitesBatch: 50, finishes: 10_000, relistAfter: 20 };
/** Under single sourcing, a customer is a lump if it has over so many times the mean demand, and this share of the median site. */
export const LUMP = { ofMean: 3, ofSite: 0.1 };

// The bound and the tree

/**
 * The lists hold every pair up to so many. Beyond, they have about so many `entries` in all, and the `usual` length if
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
/** A round of regions is short, so past so many entries, nodes of this much work would else leave it little of the time. */
export const SLOW_NODE = { entries: 2e5, work: 1e6 };
/**
 * Flows cost a split plan exactly, so there the tree finds the best ones soonest, unless the gap is wide. Its share is then
 * `flows` times the usual, counting only the walks' work, and up to `mostWalkWork` of each. Under single sourcing,
 * rounds begin short at a `narrowGap`.
 */
export const TREE_BIAS = { flows: 20, usual: 0.5, wideGap: 0.02, narrowGap: 0.01, mostWalkWork: 1e6 };

// Allocating customers to given sites

/**
 * Capacity multipliers are estimated in so many rounds. Flows that then take over `mostWork` a customer are dropped. Only
 * `mostPerSite` count, since each path looks at all of a site's customers and moves just one; and `mostCustomers`
 * in all, since paths then miss the cache at each step.
 */
export const ESTIMATES = { rounds: 150, mostWork: 4000, mostPerSite: 500, mostCustomers: 30_000 };
/** For `annealAssignment`. Temperatures are shares of the roughness. Penalties fall slowly, so that all sites fit now and then. */
export const ANNEALING = { first: 0.5, last: 0.06, stages: 10, pace: 0.2, relief: 0.4 };
/** The annealing's passes begin few, and each iteration that gains under `slowGain` allows more. The tree only tries briefly. */
export const PASSES = { least: 500, most: 20000, growth: 1.3, slowGain: 1e-4, inTree: 400 };
/** It keeps the moves with a reduced cost under one of these times the roughness: few are quick, many thorough. */
export const REACHES = { drawn: [4, 10, 50], inTree: 8, assigning: 20 };
/**
 * Flows for given sites use each customer's `nearest`, and the dummy site only `dummyWithin` so many times their costs.
 * Making the customers whole takes at most so many moves.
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
  /** After a rounding that gains nothing, the rest get so many times its work. So many such end it, until the root moves. */
  restFor: 3,
  mostIdle: 3,
};
/** A particle's work for each customer, and the most that it may have. Whole customers take far more to place. */
export const PARTICLE_WORK = { split: 250, single: 40000, most: 3e7 };
/** The spare capacity that a particle asks for. Single sourcing leaves about `waste` of a customer's demand unused at each site. */
export const SLACK = { waste: 0.25 };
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

// Regions

/**
 * Until their gains say otherwise, half of the particles take regions of a plan of `halfAt` sites, and so many of those are
 * annealed. Walks seldom find a first plan that regions do not.
 */
export const REGION_SHARE = { halfAt: 12, walksWithNoPlan: 0.2, annealed: { single: 0.4, split: 0.2 } };
/** A kind of task keeps at least this weight beside the best one's 1, and each task leaves this much of the record. */
export const OPERATORS = { least: 0.25, memory: 0.98 };
/** The most that a region has. They size each thread's block for regions. */
export const REGION_SIZE = { open: 48, rows: 2000, columns: 256, pairs: 120_000 };
export const WINDOWS = {
  /** A region's open sites, about its customers, and all its sites. A move of the annealing takes time for each site. */
  anneal: { open: { least: 5, most: 32 }, rows: 400, columns: 160 },
  resolve: { open: { least: 6, most: 40 }, rows: 800, columns: 120 },
  /** However many customers they have. */
  leastOpen: 3,
  /** How often a region is round an unserved customer, where being so is allowed and where it is not. */
  fromUnserved: { allowed: 0.3, barred: 0.7 },
  /** How often it is else round one who pays far more than its multiplier, which is where the gap lies. */
  fromDear: 0.3,
  /** Draws for a customer outside the round's earlier regions. A round ends once those hold `spentAt` of the clusters. */
  seedTries: 4,
  spentAt: 0.8,
  /** Closed sites come from a pool so many times as large, in so many draws for each, which reach so far down the lists. */
  pool: 2,
  draws: 3,
  reach: 4,
  /** How often a region at a limit on the number of sites tries one more or fewer. */
  trades: 0.4,
};
/**
 * Serving a region's unserved customers, or `leastUnserved` of a mean one, `outweighs` its other costs so many times.
 * Customers are merged up to `largestGroup` of a site, so that they can still be packed. It pauses after each `batch` of them.
 */
export const CUTTING = { outweighs: 4, leastUnserved: 0.05, largestGroup: 0.02, batch: 2000, pairWork: 12 };
/** A customer who stays unserved weighs this much more after each round, up to `most`. */
export const WEIGHTING = { growth: 1.5, most: 1e3 };
/** Under a limit, sites are closed at any cost until the share that is to spare is so many times the shortfall. */
export const SPARE_SITES = 15;
/** So many offers of more sites wait for one of fewer, and the other way round. */
export const WAITING = 32;
export const CLUSTERING = {
  /** The first temperature is drawn between these shares of the roughness, and falls to `cooling` times that. */
  first: { least: 0.05, most: 0.4 },
  cooling: 0.1,
  /** The near clusters are listed anew after so many passes, and at least so many times. */
  refresh: 25,
  stages: 10,
  /** Sites are overfull for about `relief` of the time: `first` of it each, and in the end `last` of it all together. */
  pace: 0.2,
  relief: { first: 0.2, last: 0.4 },
  /** How often it begins with a site more or fewer; the mean number of sites that jump; and the draws for each. */
  recount: 0.5,
  jumps: 0.8,
  tournament: 6,
  /** Where demand may be split, whole customers may pass a capacity by this share, which flows then mend. */
  splitStretch: 0.03,
};
/** A region's root gets so much work for each customer. Its dive and its walk get more, as the passes grow. */
export const RESOLVING = { rootWork: 6000, workPerPass: 80 };
