/**
 * Row generation, by its use: a cover has all customers up to `allUpToPairs`. Else it begins with `forEachSite` for each site
 * that it is likely to need, and takes in `growth` more for each whenever it misses some.
 */
export const ROW_GENERATION = {
  sites: { allUpToPairs: 1.5e7, forEachSite: 20, growth: 3 },
  capacitated: { allUpToPairs: 3e5, forEachSite: 20, growth: 3 },
  farthest: { allUpToPairs: 3e5, forEachSite: 4, growth: 1 },
};
/** The radius is searched for directly up to this number of `pairs`, and `degree` sites for a customer. */
export const CENTRES = { pairs: 1.2e7, degree: 600 };
/**
 * Past that, and from `leastOpen` open sites on, it keeps sites for `pairs` pairs or `degree` a customer, unless that leaves under
 * `leastDegree`. Each customer keeps one within `near` of the radius. With fewer open, row generation begins on `firstSites` sites.
 */
export const THINNED = {
  leastOpen: 15,
  pairs: 4e6,
  degree: 150,
  leastDegree: 10,
  near: 0.3,
  firstSites: 6000,
};
/** The cheap bounds visit every pair in reach, up to this many; and more under limits, whose searches are slow to give a bound. */
export const SURVEYED_PAIRS = { usual: 3e6, limited: 2e7 };
/** Up to this many sites × customers, a proof is likely enough for all the effort to go to it. */
export const PROVABLE_PAIRS = 3e4;
/** The same question with a rule left out gets this `share` of a time limit, and up to `iterations`. */
export const RELAXED = { share: 0.25, iterations: 40 };
/** The walk begins at this multiple of the radius of a farthest-first traversal. */
export const FIRST_RADIUS = 1.3;
/** Under `maxDistance`, coverage is searched and bounded exactly over up to this many listed pairs. */
export const LISTED_PAIRS = 2e7;
/** Past this many pairs in reach, a cover is slow to reduce, and the walk gives a plan first. */
export const WALKED_PAIRS = 2e6;
/**
 * A sampled bound has about this many `pairs`, and ends once `span` iterations have not raised it by the factor `gain`. For a
 * radius there are up to `trials`, the first at the share `first` of the best plan's.
 */
export const SAMPLED_BOUND = { pairs: 8e6, span: 2, gain: 1.005, trials: 3, first: 0.87 };
/** The share of its patience that the walk has where the exact search finds better plans in the end. */
export const BRIEF_WALK = 0.25;
