import { greater, lesser } from "../../inline/lanes";
import { copyRow, get, getLanes, put, putLanes } from "../../inline/memory";
import { CLOSED, Dual, FREE, OPEN } from "./dual";

/** Takes in the node's `states`. False if they break the limits on open sites. */
export function listSites(dual: Dual): bool {
  const instance = dual.instance;
  copyRow(dual.ceilings, instance.fallbacks, instance.stride << 3);
  dual.freeCount = dual.openCount = dual.chosenCount = dual.rounds = dual.failures = 0;
  dual.openFixedCost = 0;
  dual.bound = -Infinity;
  for (let site = 0; site < instance.sites; site++) {
    const state = get<u8>(dual.states, site);
    put<u8>(dual.chosen, site, u8(state === OPEN));
    put<f64>(dual.fractions, site, f64(state === OPEN));
    if (state === FREE) put<i32>(dual.freeSites, dual.freeCount++, site);
    if (state !== OPEN) continue;
    dual.openCount++;
    dual.openFixedCost += get<f64>(instance.fixed, site);
  }
  return dual.openCount <= instance.maxOpen && dual.openCount + dual.freeCount >= instance.minOpen;
}

export function clampMultipliers(dual: Dual): void {
  const instance = dual.instance;
  for (let customer = 0; customer < instance.stride; customer += 2) {
    const multiplier = f64x2.pmin(
      getLanes<f64>(dual.multipliers, customer),
      getLanes<f64>(dual.ceilings, customer),
    );
    putLanes<f64>(dual.multipliers, customer, multiplier);
    putLanes<f64>(dual.bestMultipliers, customer, multiplier);
    putLanes<f64>(dual.direction, customer, f64x2.splat(0));
  }
  dual.work += 500 + 2 * instance.sites + instance.stride;
}

/** Prepares to bound the node in `states` from `multipliers`. False if it breaks the limits on open sites. */
export function enterNode(dual: Dual): bool {
  const isFeasible = listSites(dual);
  clampMultipliers(dual);
  return isFeasible;
}

/**
 * Fixes each site whose other state would lift L to `cutoff`. Returns how many it fixed.
 *   to open one:  L + r_i − (the r of the site that it displaces, or 0)
 *   to close one: L − r_i + (that of its replacement, or 0)
 */
export function fixByReducedCost(dual: Dual, cutoff: f64): i32 {
  const instance = dual.instance;
  const freeSites = dual.freeSites;
  let worstChosen = -Infinity;
  let bestSpare = Infinity;
  for (let index = 0; index < dual.freeCount; index++) {
    const reducedCost = get<f64>(dual.reducedCosts, get<i32>(freeSites, index));
    if (index < dual.chosenCount) worstChosen = greater(worstChosen, reducedCost);
    else bestSpare = lesser(bestSpare, reducedCost);
  }
  // At a limit on open sites, changing one site changes another too.
  const count = dual.openCount + dual.chosenCount;
  const displaced = count === instance.maxOpen ? worstChosen : greater(worstChosen, 0);
  const replacement = count === instance.minOpen ? bestSpare : lesser(bestSpare, 0);
  const rounding = f64.EPSILON * (instance.customers + 4);
  let fixed = 0;
  for (let index = 0; index < dual.freeCount; index++) {
    const site = get<i32>(freeSites, index);
    const reducedCost = get<f64>(dual.reducedCosts, site);
    const isChosen = index < dual.chosenCount;
    const rise = isChosen ? replacement - reducedCost : reducedCost - displaced;
    const error = 2 * dual.error + rounding * abs(get<f64>(dual.fixed, site));
    const bound = dual.value + rise * (1 - rounding) - error;
    if (bound < cutoff) continue;
    put<u8>(dual.states, site, isChosen ? OPEN : CLOSED);
    dual.discarded = lesser(dual.discarded, bound);
    fixed++;
  }
  return fixed;
}

/** Opens each site with y_i above `threshold`. */
export function roundFractions(dual: Dual, plan: usize, threshold: f64): void {
  for (let site = 0; site < dual.instance.sites; site++) {
    put<u8>(plan, site, u8(get<f64>(dual.fractions, site) > threshold));
  }
}
