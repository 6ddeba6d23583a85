// Strategic oscillation: Glover and Hao (2011), The case for strategic oscillation, Annals of Operations Research 183.
import { greater } from "../../inline/lanes";
import { add, copyRow, get, put } from "../../inline/memory";
import { nextExponential } from "../../random";
import { Assignment, PAIR_WORK, QUERY_WORK, toggle } from "../formulations/sparse/assignment";
import { customersNear } from "../formulations/sparse/nearby";
import { PENALTY_DECAY, PENALTY_GROWTH } from "./parameters";
import { Limits, loadPlan } from "./rows";
import { book, violationChange } from "./table";

/** Annealed interchange on cost + Σ_k w_k · violation_k. The penalties w keep it near the limits, on either side. */
@unmanaged
export class LimitedSearch {
  /** Of the cheapest plan so far that keeps to every row. */
  bestCost: f64;
  leastPenalty: f64;
  /** The penalties change once in this number of tries. */
  period: i32;
  plan: Assignment;
  limits: Limits;
  penalties: usize;
  openSites: usize;
  best: usize;
  random: usize;
}

function penaltyOf(search: LimitedSearch, site: i32, way: f64): f64 {
  const columns = search.limits.columns;
  search.plan.work += 3 * (columns.start(site + 1) - columns.start(site));
  return violationChange(search.limits, search.penalties, site, way);
}

function flip(search: LimitedSearch, site: i32): void {
  const plan = search.plan;
  const opens = !get<u8>(plan.open.marks, site);
  let place = opens ? plan.openCount : 0;
  while (!opens && get<i32>(search.openSites, place) !== site) place++;
  put<i32>(search.openSites, place, opens ? site : get<i32>(search.openSites, plan.openCount - 1));
  toggle(plan, site);
  book(search.limits, site, opens ? 1 : -1);
}

function keepIfBest(search: LimitedSearch): void {
  const plan = search.plan;
  if (search.limits.violated > 0 || plan.cost >= search.bestCost) return;
  search.bestCost = plan.cost;
  copyRow(search.best, plan.open.marks, plan.sparse.instance.sites);
}

function closingCost(plan: Assignment, site: i32): f64 {
  return get<f64>(plan.losses, site) - get<f64>(plan.sparse.instance.fixed, site);
}

/** Opens a site, by itself or in place of the best of all the open ones, if that adds less than `allowance`. */
function tryOpening(search: LimitedSearch, site: i32, allowance: f64): void {
  const plan = search.plan;
  const limits = search.limits;
  const instance = plan.sparse.instance;
  const found = plan.found;
  const count = customersNear(plan.sparse, plan.reach, site, found);
  let opening = get<f64>(instance.fixed, site) + penaltyOf(search, site, 1);
  for (let entry = 0; entry < count; entry++) {
    const customer = found.index(entry);
    const paid = get<f64>(plan.paid, customer);
    opening -= greater(0, paid - found.cost(entry));
    add(
      plan.savings,
      get<i32>(plan.nearest, customer),
      plan.spare(customer) - greater(paid, found.cost(entry)),
    );
  }
  book(limits, site, 1);
  let leaving = -1;
  let least: f64 = plan.openCount < instance.maxOpen ? 0 : Infinity;
  for (let place = 0; place < plan.openCount; place++) {
    const other = get<i32>(search.openSites, place);
    let change = closingCost(plan, other) - get<f64>(plan.savings, other);
    put<f64>(plan.savings, other, 0);
    if (limits.violated > 0 || change < least) change += penaltyOf(search, other, -1);
    if (change >= least) continue;
    leaving = other;
    least = change;
  }
  put<f64>(plan.savings, instance.sites, 0);
  book(limits, site, -1);
  plan.work += QUERY_WORK + PAIR_WORK * count + 2 * plan.openCount;
  if (opening + least >= allowance) return;
  flip(search, site);
  if (leaving >= 0) flip(search, leaving);
  plan.changes++;
}

function reweigh(search: LimitedSearch): void {
  const limits = search.limits;
  for (let row = 0; row < limits.rowCount; row++) {
    const isPassed = get<f64>(limits.loads, row) > get<f64>(limits.mosts, row);
    const factor = isPassed ? PENALTY_GROWTH : limits.violated > 0 ? 1 : PENALTY_DECAY;
    put<f64>(
      search.penalties,
      row,
      min(1e200, greater(search.leastPenalty, factor * get<f64>(search.penalties, row))),
    );
  }
  search.plan.work += 2 * limits.rowCount;
}

/** Call this once the plan is assigned. */
export function startLimitedSearch(search: LimitedSearch): void {
  const marks = search.plan.open.marks;
  for (let site = 0, count = 0; site < search.plan.sparse.instance.sites; site++)
    if (get<u8>(marks, site)) put<i32>(search.openSites, count++, site);
  loadPlan(search.limits, marks);
  search.bestCost = Infinity;
  keepIfBest(search);
}

/** Tries the `count` listed sites in turn, from where it last stopped, until `lastTry` or `workLimit`. */
export function searchLimited(
  search: LimitedSearch,
  sites: usize,
  count: i32,
  temperature: f64,
  lastTry: i32,
  workLimit: f64,
): void {
  const plan = search.plan;
  while (plan.tries < lastTry && plan.work < workLimit) {
    const site = get<i32>(sites, plan.tries++ % count);
    const allowance = temperature * nextExponential(search.random) - 1e-12 * abs(plan.cost);
    if (!get<u8>(plan.open.marks, site)) tryOpening(search, site, allowance);
    else if (
      plan.openCount > plan.sparse.instance.minOpen &&
      closingCost(plan, site) + penaltyOf(search, site, -1) < allowance
    ) {
      flip(search, site);
      plan.changes++;
    }
    keepIfBest(search);
    plan.work += 30;
    if (plan.tries % search.period === 0) reweigh(search);
  }
}
