import { greater, lesser } from "../../inline/lanes";
import { copyRow, get, getLanes, getNarrow, put, putLanes } from "../../inline/memory";
import { CLOSED, FREE, OPEN, Relaxation, relax } from "./dual";

/** No customer pays more than an open site asks, so that site drops out of the relaxation. */
function lowerCeilings(relaxation: Relaxation, site: i32): void {
  const instance = relaxation.instance;
  const ceilings = relaxation.ceilings;
  if (instance.rows) {
    const row = instance.rowOf(site);
    for (let customer = 0; customer < instance.stride; customer += 2) {
      putLanes<f64>(
        ceilings,
        customer,
        f64x2.pmin(getLanes<f64>(ceilings, customer), getLanes<f64>(row, customer)),
      );
    }
  } else {
    for (let customer = 0; customer < instance.customers; customer++) {
      const rank = getNarrow(instance.ranksOf(site), customer, instance.rankShift);
      if (rank === instance.sites) continue;
      put<f64>(
        ceilings,
        customer,
        lesser(get<f64>(ceilings, customer), get<f64>(instance.costsOf(customer), rank)),
      );
    }
  }
  relaxation.work += instance.rows ? instance.stride >> 2 : instance.stride << 1;
}

/** Prepares to bound the node in `states` from `prices`. False if it breaks the limits on open sites. */
export function enterNode(relaxation: Relaxation): bool {
  const instance = relaxation.instance;
  copyRow(relaxation.ceilings, instance.fallbacks, instance.stride << 3);
  relaxation.freeCount = 0;
  relaxation.openCount = 0;
  relaxation.chosenCount = 0;
  relaxation.openFixedCost = 0;
  relaxation.rounds = 0;
  relaxation.failures = 0;
  relaxation.bound = -Infinity;
  for (let site = 0; site < instance.sites; site++) {
    const state = get<u8>(relaxation.states, site);
    put<u8>(relaxation.chosen, site, u8(state === OPEN));
    put<f64>(relaxation.shares, site, f64(state === OPEN));
    if (state === FREE) put<i32>(relaxation.freeSites, relaxation.freeCount++, site);
    if (state !== OPEN) continue;
    relaxation.openCount++;
    relaxation.openFixedCost += get<f64>(instance.fixed, site);
    if (instance.ranks) lowerCeilings(relaxation, site);
  }
  for (let customer = 0; customer < instance.stride; customer += 2) {
    const price = f64x2.pmin(
      getLanes<f64>(relaxation.prices, customer),
      getLanes<f64>(relaxation.ceilings, customer),
    );
    putLanes<f64>(relaxation.prices, customer, price);
    putLanes<f64>(relaxation.bestPrices, customer, price);
    putLanes<f64>(relaxation.direction, customer, f64x2.splat(0));
  }
  relaxation.work += 500 + 2 * instance.sites + instance.stride;
  return (
    relaxation.openCount <= instance.maxOpen &&
    relaxation.openCount + relaxation.freeCount >= instance.minOpen
  );
}

export function returnToBest(relaxation: Relaxation): void {
  copyRow(relaxation.prices, relaxation.bestPrices, relaxation.instance.stride << 3);
  relax(relaxation);
}

/** Fixes each site whose other state would lift the settled value to `cutoff`. Returns how many it fixed. */
export function fixByReducedCost(relaxation: Relaxation, cutoff: f64): i32 {
  const instance = relaxation.instance;
  const freeSites = relaxation.freeSites;
  let worstChosen = -Infinity;
  let bestSpare = Infinity;
  for (let index = 0; index < relaxation.freeCount; index++) {
    const reducedCost = get<f64>(relaxation.reducedCosts, get<i32>(freeSites, index));
    if (index < relaxation.chosenCount) worstChosen = greater(worstChosen, reducedCost);
    else bestSpare = lesser(bestSpare, reducedCost);
  }
  // At a limit on open sites, changing one site changes another too.
  const count = relaxation.openCount + relaxation.chosenCount;
  const displaced = count === instance.maxOpen ? worstChosen : greater(worstChosen, 0);
  const replacement = count === instance.minOpen ? bestSpare : lesser(bestSpare, 0);
  const rounding = f64.EPSILON * (instance.customers + 4);
  let fixed = 0;
  for (let index = 0; index < relaxation.freeCount; index++) {
    const site = get<i32>(freeSites, index);
    const reducedCost = get<f64>(relaxation.reducedCosts, site);
    const isChosen = index < relaxation.chosenCount;
    const rise = isChosen ? replacement - reducedCost : reducedCost - displaced;
    const error = 2 * relaxation.error + rounding * abs(get<f64>(instance.fixed, site));
    const bound = relaxation.value + rise * (1 - rounding) - error;
    if (bound < cutoff) continue;
    put<u8>(relaxation.states, site, isChosen ? OPEN : CLOSED);
    relaxation.discarded = lesser(relaxation.discarded, bound);
    fixed++;
  }
  return fixed;
}

/** Rounds the shares to a plan: a site opens where its share exceeds `threshold`. */
export function roundShares(relaxation: Relaxation, plan: usize, threshold: f64): void {
  for (let site = 0; site < relaxation.instance.sites; site++) {
    put<u8>(plan, site, u8(get<f64>(relaxation.shares, site) > threshold));
  }
}
