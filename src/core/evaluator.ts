import { planEvaluation } from "../facility/formulations/dense/costs.js";
import { checkOptions, numberFrom, wholeNumber } from "../problem/checks.js";
import type { FacilityProblem } from "../problem/facility.js";
import { CoreCosts, outside } from "./costs.js";

export interface EvaluatorOptions {
  /** How many plans the batch holds. 1 unless given. */
  size?: number;
  /** No customer is served from farther than this. */
  maxDistance?: number;
}

/** A batch of plans in Wasm memory, scored in place. */
export interface Evaluator {
  readonly size: number;
  readonly sites: number;
  /** A view of one plan, with a byte for each site. Any byte but 0 is an open site. */
  plan(row: number): Uint8Array;
  /**
   * A view of the costs of the first `count` plans, or of all, which the next call overwrites. A plan
   * with no open site, or that leaves a customer unserved, costs Infinity.
   */
  evaluate(count?: number): Float64Array;
}

export async function createEvaluator(
  problem: FacilityProblem,
  options: EvaluatorOptions = {},
): Promise<Evaluator> {
  checkOptions(options, { size: wholeNumber(1, 10_000_000), maxDistance: numberFrom(0) });
  const { size = 1, maxDistance } = options;
  const loaded = new CoreCosts(problem, maxDistance, "evaluation");
  const { arena, instance } = loaded;
  const sites = instance.fixed.length;
  const evaluateAll = planEvaluation(arena, instance);
  const plans = arena.block(Uint8Array, sites, size);
  const costs = arena.block(Float64Array, size);
  await loaded.load();
  // Each view is made once, so that no later call allocates.
  const rows: Uint8Array[] = [];
  const heads: Float64Array[] = [];
  return {
    size,
    sites,
    plan(row) {
      if (!Number.isInteger(row) || row < 0 || row >= size) throw outside("row", row, size - 1);
      rows[row] ??= plans.row(row);
      return rows[row];
    },
    evaluate(count = size) {
      if (!Number.isInteger(count) || count < 0 || count > size) throw outside("count", count, size);
      evaluateAll(plans, count, costs, loaded.ceiling);
      heads[count] ??= costs.data.subarray(0, count);
      return heads[count];
    },
  };
}
