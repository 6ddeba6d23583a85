// The numbers that the kernels compile in are in assembly/facility/limits/parameters.ts.

/** Under capacities, a row's multiplier moves as fast as this share of one open site's customers together. */
export const ROW_SCALE = 0.2;
/** Where flows cost a plan exactly, the tree gets this many times its usual work, however wide the gap. */
export const TREE_BIAS = 20;
/** A repair gives up after this `work`, or these `steps` and `perSite` more for each open site. A flip is tabu for `tenure` steps. */
export const REPAIR = { work: 3e7, steps: 400, perSite: 10, tenure: 3 };
/** A search tries the sites with the best reduced costs: `perOpen` for each open one, and `spare` more. */
export const CANDIDATES = { perOpen: 8, spare: 60 };
/**
 * An iteration has up to `count` searches, of `passes` over their sites and more by `growth` each time that none gains, with
 * `work` in all. The first temperature is up to `temperature` of the gap for each open site.
 */
export const SEARCHES = { count: 4, passes: 4, growth: 1.4, mostPasses: 300, work: 4e8, temperature: 0.7 };
/** A row's first penalty is `ofMultiplier` times its price, and at least `ofSite` of what a site saves. It falls to `least` of that. */
export const PENALTIES = { ofMultiplier: 1.2, ofSite: 0.3, least: 0.01, changesPerPass: 8 };
/** A conflict is narrowed by up to this number of solves, of `iterations` each. */
export const CONFLICT = { solves: 60, iterations: 30 };
/** A region has room for up to this many `rows` and `entries`. An offer that breaks any other is refused. */
export const REGION_ROWS = { rows: 2000, entries: 20_000 };
