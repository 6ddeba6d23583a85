import type { Searchers } from "../engine/searchers.js";
import { withLimits } from "../program/changes.js";
import type { Choice } from "../program/hints.js";
import type { Program } from "../program/program.js";
import { coverageFirst } from "./big-m.js";
import type { Driver, Subsolve } from "./driver.js";
import type { MaximalCovers } from "./maximal-covers.js";

/** The most plans × customers for which every plan is tried. */
const ENUMERATED = 1e5;
/** The multipliers that are tried, and the factor between the first two. */
const RATES = { count: 5, step: 8 };

interface Stage {
  covers: MaximalCovers;
  searchers: Searchers;
  subsolve: Subsolve;
  best: Choice & { cost: number };
  required: number;
}

function* subsets(sites: readonly number[], size: number): Generator<number[]> {
  if (size === 0) yield [];
  for (let last = size - 1; size > 0 && last < sites.length; last++)
    for (const rest of subsets(sites.slice(0, last), size - 1)) yield [...rest, sites[last]];
}

function binomial(total: number, size: number): number {
  let count = 1;
  for (let taken = 1; taken <= size; taken++) count *= (total - size + taken) / taken;
  return count;
}

/**
 * Looks for a cheaper plan of as many sites that reaches the share too. That constraint is relaxed with a multiplier,
 * a rate on demand out of reach, which is bisected. Plans between two rates escape that, so few are all tried.
 */
export async function cheapenShare(driver: Driver, program: Program, stage: Stage): Promise<void> {
  const { covers, searchers, subsolve, best, required } = stage;
  const count = best.open.length - program.forced.length;
  if (!program.capacities && binomial(program.free.length, count) * program.shape.customers <= ENUMERATED) {
    for (const open of subsets(program.free, count)) if (!driver.run.check()) driver.offer({ open });
    return;
  }
  let [rate, step] = [Math.abs(best.cost) / (covers.total || 1) || 1, RATES.step];
  for (let trial = 0, wasMet: boolean | undefined; trial < RATES.count && !driver.run.check(); trial++) {
    const own = await driver.prepare(coverageFirst(program, covers.within, covers.demands, rate));
    if (!own) return;
    const priced = withLimits(own.program, count, count);
    const hints = { start: driver.best?.open };
    let last: Choice = best;
    function onPlan(choice: Choice): void {
      last = choice;
      subsolve.onPlan(choice);
    }
    await searchers.lend(priced, (searcher) =>
      driver.subsolve(searcher, priced, { ...subsolve, hints, onPlan }),
    );
    const isMet = (covers.measure(program, last)?.covered ?? 0) >= required;
    if (step < RATES.step || isMet === !(wasMet ?? isMet)) step = Math.sqrt(step);
    [rate, wasMet] = [isMet ? rate / step : rate * step, isMet];
  }
}
