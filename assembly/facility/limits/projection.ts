// Hildreth (1957), A quadratic programming procedure, Naval Research Logistics Quarterly 4(1).
import { greater, lesser } from "../../inline/lanes";
import { add, get, put } from "../../inline/memory";
import { settle } from "../lagrangian/dual";
import { PrimalDual } from "../lagrangian/primal-dual";
import { RAY, UNMET_GROWTH } from "./parameters";
import { Limits, priceLimits } from "./rows";
import { book, clearLoads } from "./table";

/** φ(δ) = Σ_i a_i clamp(t_i − τ_i a_i δ) − b for the targets t and the steps τ, and how fast it falls with δ. */
function excessAt(limits: Limits, row: i32, change: f64): v128 {
  const rows = limits.rows;
  let excess = -get<f64>(limits.mosts, row);
  let slope: f64 = 0;
  for (let entry = rows.start(row), end = rows.start(row + 1); entry < end; entry++) {
    const weight = rows.cost(entry);
    const rate = get<f64>(limits.steps, rows.index(entry)) * weight;
    const fraction = get<f64>(limits.targets, rows.index(entry)) - rate * change;
    excess += weight * lesser(1, greater(0, fraction));
    slope += weight * rate * <f64>(i32(fraction > 0) & i32(fraction < 1));
  }
  limits.dual.work += 3 * (rows.start(row + 1) - rows.start(row));
  return f64x2(excess, slope);
}

/** The δ past which no y_i of a row moves. */
function lastBreak(limits: Limits, row: i32): f64 {
  const rows = limits.rows;
  let last: f64 = 0;
  for (let entry = rows.start(row), end = rows.start(row + 1); entry < end; entry++) {
    const rate = get<f64>(limits.steps, rows.index(entry)) * rows.cost(entry);
    if (rate !== 0)
      last = greater(last, (get<f64>(limits.targets, rows.index(entry)) - f64(rate < 0)) / rate);
  }
  return last;
}

/** The δ ≥ −μ with φ(δ) = 0, or else −μ, by Newton's method inside a bracket. `push` is a small δ. */
function changeOf(limits: Limits, row: i32, push: f64): f64 {
  const multiplier = get<f64>(limits.multipliers, row);
  const tolerance = 1e-7 * get<f64>(limits.units, row);
  let low: f64 = 0;
  let high: f64 = 0;
  let change: f64 = 0;
  for (let round = 0; round < 40; round++) {
    const line = excessAt(limits, row, change);
    const excess = f64x2.extract_lane(line, 0);
    if (abs(excess) <= tolerance) break;
    if (round === 0 && excess < 0) {
      low = -multiplier;
      if (multiplier === 0 || f64x2.extract_lane(excessAt(limits, row, low), 0) <= 0) return low;
    } else if (round === 0) {
      high = lastBreak(limits, row);
      // The sites that could meet it are outside the core, and a rising price brings them in.
      if (f64x2.extract_lane(excessAt(limits, row, high), 0) > tolerance)
        return high + UNMET_GROWTH * (multiplier + push);
    }
    if (excess > 0) low = change;
    else high = change;
    change += excess / f64x2.extract_lane(line, 1);
    if (!(change > low && change < high)) change = (low + high) / 2;
  }
  return change;
}

/** After a primal-dual round: one sweep of dual coordinate ascent towards the projection of its step onto A y ≤ b. */
export function projectFractions(limits: Limits, ascent: PrimalDual): void {
  const dual = limits.dual;
  const rows = limits.rows;
  clearLoads(limits);
  for (let site = 0; site < dual.instance.sites; site++) {
    const fraction = get<f64>(dual.fractions, site);
    put<f64>(limits.targets, site, fraction);
    put<f64>(limits.steps, site, 0);
    if (fraction > 0) book(limits, site, fraction);
  }
  for (let index = 0; index < ascent.siteCount; index++) {
    const site = get<i32>(ascent.sites, index);
    const step = get<f64>(ascent.moves, 2 * index + 1);
    put<f64>(limits.targets, site, get<f64>(ascent.moves, 2 * index) - step * ascent.countMultiplier);
    put<f64>(limits.steps, site, step);
  }
  for (let row = 0; row < limits.rowCount; row++) {
    if (get<f64>(limits.multipliers, row) === 0 && get<f64>(limits.loads, row) <= get<f64>(limits.mosts, row))
      continue;
    const change = changeOf(limits, row, ascent.meanScale / get<f64>(limits.units, row));
    add(limits.multipliers, row, change);
    for (let entry = rows.start(row), end = rows.start(row + 1); change !== 0 && entry < end; entry++)
      add(
        limits.targets,
        rows.index(entry),
        -get<f64>(limits.steps, rows.index(entry)) * rows.cost(entry) * change,
      );
  }
  priceLimits(limits);
  for (let index = 0; index < ascent.siteCount; index++) {
    const site = get<i32>(ascent.sites, index);
    put<f64>(dual.fractions, site, lesser(1, greater(0, get<f64>(limits.targets, site))));
    put<f64>(dual.reducedCosts, site, get<f64>(limits.fixed, site) - get<f64>(ascent.lastPaid, site));
  }
}

function scaleMultipliers(limits: Limits, factor: f64): void {
  for (let row = 0; row < limits.rowCount; row++)
    put<f64>(limits.multipliers, row, factor * get<f64>(limits.multipliers, row));
  priceLimits(limits);
}

/** L far out along μ. Rows that conflict only make μ creep up, but it soon points along Farkas's ray, and this is then vast. */
export function boundAlongRay(limits: Limits): f64 {
  const dual = limits.dual;
  const sites = dual.instance.sites;
  memory.copy(limits.targets, dual.reducedCosts, sites << 3);
  for (let site = 0; site < sites; site++) add(dual.reducedCosts, site, -get<f64>(limits.fixed, site));
  scaleMultipliers(limits, RAY);
  for (let site = 0; site < sites; site++) add(dual.reducedCosts, site, get<f64>(limits.fixed, site));
  settle(dual);
  const bound = dual.value - 2 * dual.error;
  scaleMultipliers(limits, 1 / RAY);
  memory.copy(dual.reducedCosts, limits.targets, sites << 3);
  return bound;
}
