import type { Searchers } from "../engine/searchers.js";
import { withinRadius } from "../program/changes.js";
import type { Program } from "../program/program.js";
import { spread } from "../program/rough-plan.js";
import { meanDegree } from "../program/structure.js";
import { listedCover } from "../reductions/listing.js";
import { packing } from "./cheap-bounds.js";
import type { Driver } from "./driver.js";
import { SAMPLED_BOUND } from "./parameters.js";
import { unpriced } from "./reach.js";

/**
 * The fewest sites that the linear relaxation needs for a dense sample of the customers. Row generation begins with so few
 * that its first bounds are a fifth lower, and with very many sites it takes long to get further. It stops at `cutoff`.
 */
export async function sampledBound(
  driver: Driver,
  program: Program,
  searchers: Searchers,
  cutoff: number,
): Promise<number> {
  const { sites } = program.shape;
  // A packing at the radius δ has about 0.7 (r / δ)² customers in a site's reach r, evenly spread however the rest are.
  const spacing = program.maxDistance * Math.sqrt((0.7 * sites) / SAMPLED_BOUND.pairs);
  const net = (await driver.prepare(packing(withinRadius(program, spacing)))) ?? [];
  const count = Math.min(net.length, Math.ceil((2 * SAMPLED_BOUND.pairs) / meanDegree(program)));
  const rows = new Set(spread(net.length, count).map((index) => net[index]));
  const cover = count > 0 && (await driver.prepare(listedCover(unpriced(program, 1), rows)));
  if (!cover) return 0;
  const bounds: number[] = [];
  function onBound(bound: number): boolean {
    return (
      bounds.push(bound) > SAMPLED_BOUND.span &&
      bound <= SAMPLED_BOUND.gain * bounds[bounds.length - 1 - SAMPLED_BOUND.span]
    );
  }
  const subsolve = { cutoff, effort: 1, hints: { start: driver.best?.open }, onPlan() {}, onBound };
  return searchers.lend(cover, (searcher) => driver.subsolve(searcher, cover, subsolve));
}
