import { add, copyRow, get, put } from "../../inline/memory";
import { CLOSED, Dual, FREE, OPEN } from "../lagrangian/dual";
import { enterNode } from "../lagrangian/node";
import { book, clearLoads, LimitTable } from "./table";

/** Rows that are dualised with μ ≥ 0. That turns the fixed costs into f + Aᵀμ and adds −μᵀb to L, and leaves the rest of a relaxation as it is. */
@unmanaged
export class Limits extends LimitTable {
  dual: Dual;
  multipliers: usize;
  /** For each site: f + Aᵀμ, and two spare numbers. */
  fixed: usize;
  targets: usize;
  steps: usize;
}

/** Sets the dual's fixed costs and its constant, which is less the rounding of both. */
export function priceLimits(limits: Limits): void {
  const dual = limits.dual;
  const instance = dual.instance;
  const rows = limits.rows;
  let constant: f64 = 0;
  // The sizes of all products and partial sums, each of which is off by at most ε of itself.
  let size: f64 = 0;
  copyRow(limits.fixed, instance.fixed, instance.sites << 3);
  for (let row = 0; row < limits.rowCount; row++) {
    const multiplier = get<f64>(limits.multipliers, row);
    if (multiplier === 0) continue;
    constant -= multiplier * get<f64>(limits.mosts, row);
    size += abs(multiplier * get<f64>(limits.mosts, row)) + abs(constant);
    for (let entry = rows.start(row), end = rows.start(row + 1); entry < end; entry++) {
      add(limits.fixed, rows.index(entry), multiplier * rows.cost(entry));
      size += abs(multiplier * rows.cost(entry)) + abs(get<f64>(limits.fixed, rows.index(entry)));
    }
    dual.work += 2 * (rows.start(row + 1) - rows.start(row));
  }
  dual.openFixedCost = 0;
  for (let site = 0; site < instance.sites; site++) {
    if (get<u8>(dual.states, site) !== OPEN) continue;
    dual.openFixedCost += get<f64>(limits.fixed, site);
    size += abs(dual.openFixedCost);
  }
  dual.fixed = limits.fixed;
  dual.constant = constant - f64.EPSILON * size;
  dual.work += limits.rowCount + instance.sites;
}

/** Sets the loads to a plan's, and says whether it keeps to every row. */
export function loadPlan(limits: Limits, plan: usize): bool {
  clearLoads(limits);
  for (let site = 0; site < limits.dual.instance.sites; site++)
    if (get<u8>(plan, site)) book(limits, site, 1);
  return limits.violated === 0;
}

/** Fixes each free site whose other state would break a row, until none does. A row that no plan of the node breaks gets μ = 0. */
function propagate(limits: Limits): bool {
  const states = limits.dual.states;
  const rows = limits.rows;
  for (let isSettled = false; !isSettled; ) {
    isSettled = true;
    for (let row = 0; row < limits.rowCount; row++) {
      const end = rows.start(row + 1);
      let slack = get<f64>(limits.mosts, row);
      let span: f64 = 0;
      for (let entry = rows.start(row); entry < end; entry++) {
        const state = get<u8>(states, rows.index(entry));
        if (state === OPEN || (state === FREE && rows.cost(entry) < 0)) slack -= rows.cost(entry);
        if (state === FREE) span += abs(rows.cost(entry));
      }
      if (slack < 0) return false;
      if (span <= slack) put<f64>(limits.multipliers, row, 0);
      for (let entry = rows.start(row); span > slack && entry < end; entry++) {
        if (abs(rows.cost(entry)) <= slack || get<u8>(states, rows.index(entry)) !== FREE) continue;
        put<u8>(states, rows.index(entry), rows.cost(entry) < 0 ? OPEN : CLOSED);
        isSettled = false;
      }
    }
    limits.dual.work += 4 * rows.start(limits.rowCount);
  }
  return true;
}

/** As `enterNode`, with the rows too. */
export function enterLimited(limits: Limits): bool {
  const keepsRows = propagate(limits);
  const keepsCount = enterNode(limits.dual);
  priceLimits(limits);
  return keepsRows && keepsCount;
}
