// The tuning numbers of `memetic`. `npm run bench -- ablate-memetic` switches each mechanism off in turn.
// B is the size of a point's neighbourhood: the number of different small moves that it has.

/** An iteration has batches of `points` in all. A run stalls after `stall` iterations, and one more for each value of each variable. */
export const ITERATION = { points: 48, stall: 300 };

// Cycles: anneal from a start, then descend

/**
 * The first annealing has `first`·B evaluations and each next one `growth` times more, up to `most`·B, since the length
 * that suits a problem is unknown. It cools for the share `cooling` of them. A skipped point ages it by `skippedAge`.
 */
export const LENGTH = { first: 30, growth: 2, most: 1200, cooling: 0.85, skippedAge: 0.1 };
/** A descent ends after `least` + B·(1 + `onPlateau`·p) turns with no gain, where p is the share of neutral moves: a plateau takes longer to cross. */
export const PATIENCE = { least: 40, onPlateau: 30 };
/**
 * Up to `narrowUpTo` variables many starts pay, so every other cycle only descends. With more, a budget under
 * `oneCycle`·B goes to one annealing. A permutation's first descent is long, so it has at most `opening` of the budget.
 */
export const BUDGET = { narrowUpTo: 24, oneCycle: 600, opening: 0.1 };
/**
 * One start in `resumeOneIn` is the best point, or in `refineOneIn` where reals can be made finer without annealing. Of the
 * rest one in `freshOneIn` is random. The others cross two of the `elite` best, and redraw `leastRedrawn` variables or up to `mostRedrawn` of all.
 */
export const STARTS = {
  resumeOneIn: 3,
  refineOneIn: 8,
  freshOneIn: 3,
  elite: 4,
  leastRedrawn: 1.5,
  mostRedrawn: 0.15,
};
/**
 * The first temperature accepts the share `first` of the last `sample` worsening moves, times a draw from `least` to
 * `least` + `spread`, and the last one `fall` times fewer. The share is divided by a variable's number of values, unless
 * there are under `fewVariables`, which are soon put right again.
 */
export const ACCEPTANCE = {
  first: 0.25,
  fall: 20,
  sample: 256,
  least: 0.4,
  spread: 1.4,
  fewVariables: 8,
};
/** A place of a permutation counts as `values` values. Its neighbourhood is too large to cool as far in a budget, so `fall` is less. */
export const ORDERS = { values: 4, fall: 8 };
/**
 * Neutral moves cross a plateau by themselves, so acceptance is divided by 1 + `cooling`·p, less so in an annealing of over
 * `longCycle`·B. The share p is a moving average at this `rate`.
 */
export const PLATEAU = { cooling: 50, longCycle: 5, rate: 0.005 };

// Moves

/**
 * Adaptive operator selection. For each kind of move: its `first` rate of success, the `idle` rate that it sinks to, and the
 * `least` weight that it keeps beside the best kind's 1. Kinds that change less are likelier to succeed.
 */
export const KINDS = {
  pick: { first: 0.3, idle: 0.005, least: 0.1 },
  step: { first: 0.3, idle: 0.005, least: 0.1 },
  swap: { first: 0.03, idle: 0.0015, least: 0.15 },
  several: { first: 0.01, idle: 0.001, least: 0.02 },
  stride: { first: 0.05, idle: 0.0025, least: 0.05 },
  exchange: { first: 0.3, idle: 0.002, least: 0.05 },
  turn: { first: 0.3, idle: 0.002, least: 0.05 },
  shift: { first: 0.3, idle: 0.002, least: 0.05 },
};
/**
 * A rate follows its last 1/`perSuccess` successes or 1/`perTry` tries. A neutral move counts as `neutral` of a success, and
 * a swap less once over 1 − 1/`symmetry` of the swaps are, by a moving average at `neutralRate`. Among reals, picks keep the weight
 * `farAmongReals`, since small steps gain for ever and would crowd them out.
 */
export const SELECTION = {
  perSuccess: 0.1,
  perTry: 0.01,
  neutral: 0.3,
  symmetry: 4,
  neutralRate: 0.02,
  farAmongReals: 0.8,
};
/**
 * A step begins at `first` of the range, and is multiplied as it `gains`, `ties` or `fails`, as in the one-fifth rule. A pick
 * of a number is `far` of the range, halved up to `halvings` times. A small change is a step, but for one in `pickOneIn`.
 */
export const STEPS = { first: 0.2, gains: 2, ties: 1.2, fails: 0.7, far: 0.3, halvings: 6, pickOneIn: 4 };
/** A stride follows differences among the last `trail` points that gained, at a scale that adapts between `least` and `most`. */
export const STRIDES = { trail: 24, gains: 1.5, fails: 0.92, least: 1e-3, most: 4 };
/** The draws for a second variable whose value suits a swap or a repair, enough to find one among a few percent. */
export const PARTNER_DRAWS = 32;
/** The moves of a batch that were accepted are tried together, or a large batch would gain no more than a small one: `first` of them, and more or fewer as that `holds` or `fails`. */
export const MERGING = { first: 4, least: 1.5, holds: 1.2, fails: 0.7 };

// Surrogates

/** A variable with more values than this has no table of them. */
export const TABLED_VALUES = 128;
/** A move that is forecast to fail keeps a chance of `least`, since the forecast may be wrong. At most `mostPassed` in a row are passed over. */
export const DOUBT = { least: 0.25, mostPassed: 16 };
/**
 * The `hazard` that one change makes an entry stale begins at `first` and adapts at this `rate`, by whether errors exceed
 * `surprise` of the usual loss. That is a moving average at `lossRate`, of losses cut to `outlier` times itself.
 */
export const FORECAST = {
  first: 0.1,
  least: 1e-4,
  most: 10,
  rate: 0.05,
  surprise: 0.05,
  lossRate: 0.02,
  outlier: 4,
};
/**
 * The Kalman filter over a permutation's links: its measurement `noise` and process noise, `drift`, in a link's first variance,
 * the errors that its scale is averaged over, and how much a forecast's standard deviations count.
 */
export const LINKS = { most: 1 << 18, noise: 0.02, drift: 0.002, memory: 200, trust: 1 };
/**
 * A skipped point still takes time, so skips have a budget: an evaluation adds `earned`, up to `most`, and a point that is
 * `remembered` or `infeasible` takes some. Once it is spent, enumeration looks at `enumerated` points a batch, and asks the constraints of `checked`.
 */
export const SKIPS = { earned: 16, most: 4000, remembered: 1, infeasible: 4, enumerated: 4096, checked: 64 };
/**
 * To notice noise, a known point is scored again each time that the evaluations have grown by the factor `growth`, and the best one
 * `last` times once the space is used up. Scores that differ by the share `rounding` are the same.
 */
export const RECHECKS = { growth: 32, last: 2, rounding: 1e-9 };

// Constraints

/**
 * Strategic oscillation: λ moves at this `rate`, so that the walk is feasible for `feasibleShare` of the time. Where under
 * `leastRoom` of the small moves are feasible, as under an equality, few walks would come back, and there is none.
 */
export const OSCILLATION = { rate: 0.01, feasibleShare: 0.12, leastRoom: 0.1 };
/**
 * A move may take `calls` of the constraints to mend, and a number `secantSteps` to reach an edge. A draw that changes nothing
 * counts as `idleCall`. One partner in `anyOneIn` is any variable.
 */
export const REPAIR = { calls: 6, secantSteps: 3, idleCall: 0.25, anyOneIn: 4 };
