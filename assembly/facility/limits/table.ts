import { get, put } from "../../inline/memory";
import { Lists } from "../lagrangian/lists";
import { VIOLATION_STEP } from "./parameters";

/** The rows A y ≤ b, and A y for some y. Every sum of a row's weights is exact. */
@unmanaged
export class LimitTable {
  rowCount: i32;
  /** How many rows the `loads` pass. */
  violated: i32;
  /** Each row's sites, and each site's rows, with their weights. */
  rows: Lists;
  columns: Lists;
  /** For each row: b, the mean size of its weights, and a·y. */
  mosts: usize;
  units: usize;
  loads: usize;
}

/** Adds `amount` of a site to the loads. */
export function book(limits: LimitTable, site: i32, amount: f64): void {
  const columns = limits.columns;
  for (let entry = columns.start(site), end = columns.start(site + 1); entry < end; entry++) {
    const row = columns.index(entry);
    const most = get<f64>(limits.mosts, row);
    const before = get<f64>(limits.loads, row);
    const after = before + amount * columns.cost(entry);
    put<f64>(limits.loads, row, after);
    limits.violated += i32(after > most) - i32(before > most);
  }
}

export function clearLoads(limits: LimitTable): void {
  limits.violated = 0;
  for (let row = 0; row < limits.rowCount; row++) {
    put<f64>(limits.loads, row, 0);
    limits.violated += i32(get<f64>(limits.mosts, row) < 0);
  }
}

function violationOf(excess: f64, unit: f64): f64 {
  return excess > 0 ? VIOLATION_STEP + excess / unit : 0;
}

/** What opening a site (+1) or closing it (−1) adds to Σ_k penalty_k · violation_k. */
export function violationChange(limits: LimitTable, penalties: usize, site: i32, way: f64): f64 {
  const columns = limits.columns;
  let change: f64 = 0;
  for (let entry = columns.start(site), end = columns.start(site + 1); entry < end; entry++) {
    const row = columns.index(entry);
    const excess = get<f64>(limits.loads, row) - get<f64>(limits.mosts, row);
    const unit = get<f64>(limits.units, row);
    change +=
      get<f64>(penalties, row) *
      (violationOf(excess + way * columns.cost(entry), unit) - violationOf(excess, unit));
  }
  return change;
}
