// Chambolle and Pock (2011), J. Mathematical Imaging and Vision 40(1), with diagonal steps.
import { greater, lesser } from "../../inline/lanes";
import { at, get, put } from "../../inline/memory";
import { Dual, FREE, OPEN } from "./dual";
import { Lists } from "./lists";

/**
 * The primal-dual hybrid gradient method on the saddle point of the relaxation, over y in [0, 1]. It needs no target,
 * and all its steps are local, so its rounds do not grow with the size of the problem.
 */
@unmanaged
export class PrimalDual {
  /** μ, the multiplier of the limits on Σ y_i. */
  countMultiplier: f64;
  /** A typical customer's scale. */
  meanScale: f64;
  siteCount: i32;
  dual: Dual;
  /** Each customer's sites, cheapest first, then a cost that is no lower than its ceiling. */
  lists: Lists;
  /** The free sites that are in the lists. */
  sites: usize;
  /** Two f64 for each site: what customers pay it, and how fast that can change. */
  contributions: usize;
  lastPaid: usize;
  /** Two f64 for each of `sites`: its next y_i before μ, and its step. */
  moves: usize;
}

/**
 * An exact proximal step, λ_j ← the λ that solves λ = λ_j + σ_j (1 − Σ_{i: c_ij < λ} y_i), with σ_j = step × scale_j.
 * It also sums each site's contributions p_i = Σ_j max(0, λ_j − c_ij), and 1/τ_i. That must allow for the sites that move
 * with it: those that serve the same customers, and a `caution` of the ones at y = 0.
 */
function moveMultipliers(ascent: PrimalDual, step: f64, caution: f64): void {
  const dual = ascent.dual;
  const lists = ascent.lists;
  const fractions = dual.fractions;
  const contributions = ascent.contributions;
  const costs = lists.costs;
  const sites = lists.indices;
  let work: f64 = 0;
  for (let customer = 0, end = dual.instance.customers; customer < end; customer++) {
    const first = lists.start(customer);
    const last = get<f64>(dual.multipliers, customer);
    const ceiling = get<f64>(dual.ceilings, customer);
    const stride = step * greater(0, last + get<f64>(dual.scales, customer));
    // The multiplier rises while the customer is served less than once by the sites that it pays.
    let free = last + stride;
    let multiplier = lesser(ceiling, free);
    let serving = 0;
    let entry = first;
    for (; get<f64>(costs, entry) < multiplier; entry++) {
      const fraction = get<f64>(fractions, get<i32>(sites, entry));
      serving += i32(fraction > 0);
      free -= stride * fraction;
      multiplier = lesser(multiplier, greater(get<f64>(costs, entry), free));
    }
    put<f64>(dual.multipliers, customer, multiplier);
    const term = f64x2(
      multiplier,
      stride * greater(2, <f64>serving + caution * <f64>(entry - first - serving)),
    );
    for (entry = first; get<f64>(costs, entry) < multiplier; entry++) {
      const contribution = contributions + ((<usize>get<i32>(sites, entry)) << 4);
      v128.store(
        contribution,
        f64x2.add(v128.load(contribution), f64x2.sub(term, v128.load64_zero(at<f64>(costs, entry)))),
      );
    }
    work += 25 + 3 * (entry - first);
  }
  dual.work += work;
}

/** Σ_i y_i after the next step at this μ, and how fast that falls with μ. */
function fractionsAt(ascent: PrimalDual, countMultiplier: f64): v128 {
  let sum: f64 = 0;
  let slope: f64 = 0;
  for (let index = 0; index < ascent.siteCount; index++) {
    const step = get<f64>(ascent.moves, 2 * index + 1);
    const fraction = get<f64>(ascent.moves, 2 * index) - step * countMultiplier;
    sum += lesser(1, greater(0, fraction));
    slope += step * <f64>(i32(fraction > 0) & i32(fraction < 1));
  }
  ascent.dual.work += 2 * ascent.siteCount;
  return f64x2(sum, slope);
}

/** The μ that keeps Σ_i y_i within the limits on open sites, by Newton's method inside a bracket. */
function findCountMultiplier(ascent: PrimalDual, lowest: f64, highest: f64): f64 {
  const dual = ascent.dual;
  const unlimited = f64x2.extract_lane(fractionsAt(ascent, 0), 0);
  const wanted = lesser(
    dual.instance.maxOpen - dual.openCount,
    greater(dual.instance.minOpen - dual.openCount, unlimited),
  );
  if (wanted === unlimited) return 0;
  let low = unlimited > wanted ? 0 : lowest;
  let high = unlimited > wanted ? highest : 0;
  let countMultiplier = ascent.countMultiplier;
  for (let round = 0; round < 60; round++) {
    if (!(countMultiplier > low && countMultiplier < high)) countMultiplier = (low + high) / 2;
    const total = fractionsAt(ascent, countMultiplier);
    const excess = f64x2.extract_lane(total, 0) - wanted;
    if (abs(excess) < 1e-7) break;
    if (excess > 0) low = countMultiplier;
    else high = countMultiplier;
    countMultiplier += excess / f64x2.extract_lane(total, 1);
  }
  return lesser(high, greater(low, countMultiplier));
}

/** y_i ← y_i + τ_i (2 p_i − p_i(last) − f_i − μ), within [0, 1]. */
function moveFractions(ascent: PrimalDual, step: f64): void {
  const dual = ascent.dual;
  const leastPace = 2 * step * ascent.meanScale;
  let lowest: f64 = 0;
  let highest: f64 = 0;
  for (let index = 0; index < ascent.siteCount; index++) {
    const site = get<i32>(ascent.sites, index);
    const paid = get<f64>(ascent.contributions, 2 * site);
    const pace = greater(leastPace, get<f64>(ascent.contributions, 2 * site + 1));
    const fraction =
      get<f64>(dual.fractions, site) +
      (2 * paid - get<f64>(ascent.lastPaid, site) - get<f64>(dual.fixed, site)) / pace;
    put<f64>(ascent.moves, 2 * index, fraction);
    put<f64>(ascent.moves, 2 * index + 1, 1 / pace);
    lowest = lesser(lowest, (fraction - 1) * pace);
    highest = greater(highest, fraction * pace);
  }
  ascent.countMultiplier = findCountMultiplier(ascent, lowest, highest);
  for (let index = 0; index < ascent.siteCount; index++) {
    const fraction =
      get<f64>(ascent.moves, 2 * index) - get<f64>(ascent.moves, 2 * index + 1) * ascent.countMultiplier;
    put<f64>(dual.fractions, get<i32>(ascent.sites, index), lesser(1, greater(0, fraction)));
  }
  dual.work += 10 * ascent.siteCount;
}

/** r_i = f_i − p_i. It also clears the contributions. */
function noteReducedCosts(ascent: PrimalDual): void {
  const dual = ascent.dual;
  for (let index = 0; index < ascent.siteCount; index++) {
    const site = get<i32>(ascent.sites, index);
    const paid = get<f64>(ascent.contributions, 2 * site);
    put<f64>(ascent.lastPaid, site, paid);
    put<f64>(dual.reducedCosts, site, get<f64>(dual.fixed, site) - paid);
    v128.store(at<f64>(ascent.contributions, 2 * site), f64x2.splat(0));
  }
}

/** Begins from the relaxation's multipliers and y_i. Of the free sites, those with a byte set in `listed` may move. */
export function startPrimalDual(ascent: PrimalDual, listed: usize): void {
  const dual = ascent.dual;
  const instance = dual.instance;
  ascent.siteCount = 0;
  for (let site = 0; site < instance.sites; site++) {
    const state = get<u8>(dual.states, site);
    if (state === FREE && get<u8>(listed, site)) put<i32>(ascent.sites, ascent.siteCount++, site);
    else put<f64>(dual.fractions, site, f64(state === OPEN));
  }
  let total: f64 = 0;
  for (let customer = 0; customer < instance.customers; customer++) {
    total += greater(0, get<f64>(dual.multipliers, customer) + get<f64>(dual.scales, customer));
  }
  ascent.meanScale = greater(1e-200, total / instance.customers);
  ascent.countMultiplier = 0;
  memory.fill(ascent.contributions, 0, instance.sites << 4);
  moveMultipliers(ascent, 0, 0);
  noteReducedCosts(ascent);
}

/** One round. The listed sites' reduced costs are then those of the new multipliers. */
export function stepPrimalDual(ascent: PrimalDual, step: f64, caution: f64): void {
  moveMultipliers(ascent, step, caution);
  moveFractions(ascent, step);
  noteReducedCosts(ascent);
}
