import { sumLanes } from "../../../inline/lanes";
import { add, at, copyRow, get, getLanes, put, putLanes } from "../../../inline/memory";
import { Dual, settle } from "../../lagrangian/dual";
import { moveMultipliers, noteRound } from "../../lagrangian/subgradient";
import { denseOf } from "./costs";

/** Whole rows stream two customers an instruction; lists skip the pairs with c_ij ≥ λ_j. */
function usesRows(dual: Dual): bool {
  return denseOf(dual).rows !== 0 && <f64>dual.freeCount * dual.instance.stride * 0.3 < dual.listWork;
}

/** r_i = f_i − Σ_j max(0, λ_j − c_ij), a site at a time. */
function priceByRows(dual: Dual): void {
  const dense = denseOf(dual);
  const multipliers = dual.multipliers;
  const zero = f64x2.splat(0);
  for (let index = 0; index < dual.freeCount; index++) {
    const site = get<i32>(dual.freeSites, index);
    let row = dense.rowOf(site);
    let a = zero;
    let b = zero;
    let c = zero;
    let d = zero;
    for (let own = multipliers, end = at<f64>(own, dense.stride); own < end; own += 64, row += 64) {
      a = f64x2.add(a, f64x2.pmax(zero, f64x2.sub(v128.load(own), v128.load(row))));
      b = f64x2.add(b, f64x2.pmax(zero, f64x2.sub(v128.load(own, 16), v128.load(row, 16))));
      c = f64x2.add(c, f64x2.pmax(zero, f64x2.sub(v128.load(own, 32), v128.load(row, 32))));
      d = f64x2.add(d, f64x2.pmax(zero, f64x2.sub(v128.load(own, 48), v128.load(row, 48))));
    }
    const paid = sumLanes(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
    put<f64>(dual.reducedCosts, site, get<f64>(dense.fixed, site) - paid);
  }
  dual.work += <f64>(dual.freeCount + dual.chosenCount) * dense.stride * 0.15;
}

/** The same r_i, a customer at a time. */
function priceByLists(dual: Dual): void {
  const dense = denseOf(dual);
  const reducedCosts = dual.reducedCosts;
  let work: f64 = dense.sites;
  memory.copy(reducedCosts, dense.fixed, dense.sites << 3);
  for (let customer = 0; customer < dense.customers; customer++) {
    if (dense.wantsTouch(customer)) dense.touchAhead(0, customer, dense.customers, dual.scratch);
    const costs = dense.costsOf(customer);
    const order = dense.sitesOf(customer);
    const multiplier = get<f64>(dual.multipliers, customer);
    let rank = 0;
    // No multiplier exceeds the fallback that ends the list.
    for (; get<f64>(costs, rank) < multiplier; rank++)
      add(reducedCosts, get<i32>(order, rank), get<f64>(costs, rank) - multiplier);
    work += 12 + 2 * rank;
  }
  dual.listWork = work;
  dual.work += work;
}

/** Prices the sites, and settles L. */
function relax(dual: Dual): void {
  if (usesRows(dual)) priceByRows(dual);
  else priceByLists(dual);
  settle(dual);
}

/** g_j = 1 − the number of chosen sites with c_ij < λ_j. */
function findGradient(dual: Dual): void {
  const dense = denseOf(dual);
  const multipliers = dual.multipliers;
  const gradient = dual.gradient;
  if (!usesRows(dual)) {
    for (let customer = 0; customer < dense.customers; customer++) {
      if (dense.wantsTouch(customer)) dense.touchAhead(0, customer, dense.customers, dual.scratch);
      const costs = dense.costsOf(customer);
      const order = dense.sitesOf(customer);
      const multiplier = get<f64>(multipliers, customer);
      let unserved = 1;
      for (let rank = 0; get<f64>(costs, rank) < multiplier; rank++) {
        unserved -= get<u8>(dual.chosen, get<i32>(order, rank));
      }
      put<f64>(gradient, customer, unserved);
    }
    return;
  }
  const one = f64x2.splat(1);
  const freeSites = dual.freeSites;
  const count = dual.chosenCount;
  const rows = dense.rows;
  const stride = dense.stride;
  for (let customer = 0; customer < stride; customer += 4) {
    const first = getLanes<f64>(multipliers, customer);
    const second = getLanes<f64>(multipliers, customer + 2);
    let a = one;
    let b = one;
    for (let index = 0; index < count; index++) {
      const row = at<f64>(rows, get<i32>(freeSites, index) * stride + customer);
      a = f64x2.sub(a, v128.and(one, f64x2.lt(v128.load(row), first)));
      b = f64x2.sub(b, v128.and(one, f64x2.lt(v128.load(row, 16), second)));
    }
    putLanes<f64>(gradient, customer, a);
    putLanes<f64>(gradient, customer + 2, b);
  }
}

/** One pass of the subgradient method, aimed at `target`. False if it paused at `workLimit`. */
export function ascendDense(dual: Dual, target: f64, cutoff: f64, workLimit: f64): bool {
  while (dual.rounds < dual.maxRounds && dual.step >= dual.leastStep) {
    if (dual.work >= workLimit) return false;
    relax(dual);
    noteRound(dual, target);
    if (dual.bound >= cutoff) break;
    findGradient(dual);
    if (dual.value >= target || !moveMultipliers(dual, target)) dual.step = 0;
  }
  return true;
}

export function returnToBest(dual: Dual): void {
  copyRow(dual.multipliers, dual.bestMultipliers, dual.instance.stride << 3);
  relax(dual);
}
