import { costRange } from "../facility/engine/cost-range.js";
import { type DenseCosts, type DenseShape, planDenseCosts } from "../facility/formulations/dense/costs.js";
import { ListBuilder } from "../facility/formulations/dense/list-builder.js";
import { allow } from "../problem/allowed.js";
import { optionError } from "../problem/errors.js";
import type { FacilityProblem } from "../problem/facility.js";
import { checkMatrixSize } from "../problem/limits.js";
import { show } from "../problem/phrases.js";
import { checkProblem } from "../problem/soundness.js";
import { runPaced } from "../swarm/pacer.js";
import { Arena } from "../wasm/arena.js";
import { CORE_KERNELS } from "../wasm/embedded-core.js";

/** A problem's costs in a memory of their own, which is never lent to anything else, since users hold views of it. */
export class CoreCosts {
  readonly arena = new Arena(CORE_KERNELS);
  readonly instance: DenseCosts;
  /** A plan costs more than this only by leaving a customer unserved. */
  ceiling = -Infinity;
  private readonly builder: ListBuilder;

  constructor(
    private readonly problem: FacilityProblem,
    maxDistance: number | undefined,
    purpose: DenseShape["purpose"],
  ) {
    checkProblem(problem);
    const [sites, customers] = [problem.siteIds.length, problem.customerIds.length];
    checkMatrixSize(sites, customers, {}, "The matrix of swarmloc/core");
    this.instance = planDenseCosts(this.arena, { sites, customers, minOpen: 1, maxOpen: sites, purpose });
    const inPlay = { ...allow(problem, maxDistance), free: [...problem.siteIds.keys()], forced: [] };
    this.builder = new ListBuilder(this.arena, this.instance, inPlay, false);
  }

  /** Call this once every other block is planned. */
  async load(): Promise<void> {
    const { builder, problem } = this;
    this.arena.open();
    await runPaced(builder.load());
    const isHopeless = builder.unserved().length > 0;
    const { ceiling, penalty } = costRange(problem.fixedCosts, builder.serviceRange());
    builder.seal(penalty);
    if (!isHopeless) this.ceiling = ceiling;
  }
}

export function outside(name: string, value: unknown, last: number): Error {
  return optionError(`The ${name} must be a whole number from 0 to ${last}, not ${show(value)}.`);
}
