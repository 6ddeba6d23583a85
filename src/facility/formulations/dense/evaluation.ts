import type { Arena, Block } from "../../../wasm/arena.js";
import type { DenseCosts } from "../../lagrangian/instance.js";

/** The plans that are evaluated together list their open sites in this much memory, which stays in cache. */
const GROUP_BYTES = 16384;

/** One thread's room for costing plans on an instance. */
export class Evaluation {
  private readonly scratch: Block;

  constructor(
    private readonly arena: Arena,
    private readonly instance: DenseCosts,
  ) {
    this.scratch = arena.block(Uint8Array, GROUP_BYTES + 4 * instance.shape.sites + 128);
  }

  /** A cost above `ceiling` becomes Infinity. */
  run(plans: Block, count: number, costs: Block<Float64Array>, ceiling = Infinity): void {
    const { instance, scratch } = this;
    this.arena.kernels.evaluateSwarm(
      instance.pointer,
      plans.pointer,
      plans.stride,
      count,
      costs.pointer,
      ceiling,
      scratch.pointer,
      GROUP_BYTES,
    );
  }
}
