import type { Arena, Block } from "../arena.js";
import type { Kernels } from "../kernels.generated.js";
import type { Instance } from "./instance.js";
import { Relaxation } from "./relaxation.js";
import { Walk } from "./walk.js";

/** The plans that are evaluated together list their open sites in this much memory, which stays in cache. */
const GROUP_BYTES = 16384;

/** All that one thread writes to while it works on a matrix. */
export class MatrixWorkspace {
  readonly walk: Walk;
  readonly relaxation: Relaxation;
  /** Room for a plan that arrives from outside Wasm memory. */
  readonly plan: Block<Uint8Array>;
  private readonly scratch: Block;
  private readonly cost: Block<Float64Array>;

  constructor(
    private readonly arena: Arena,
    readonly instance: Instance,
  ) {
    const { sites } = instance.shape;
    this.walk = new Walk(arena, instance);
    this.relaxation = new Relaxation(arena, instance);
    this.plan = arena.block(Uint8Array, sites);
    this.scratch = arena.block(Uint8Array, GROUP_BYTES + 4 * sites + 128);
    this.cost = arena.block(Float64Array, 1);
  }

  get kernels(): Kernels {
    return this.arena.kernels;
  }

  evaluate(plan: Block): number {
    this.evaluateSwarm(plan, 1, this.cost);
    return this.cost.data[0];
  }

  evaluateSwarm(plans: Block, count: number, costs: Block<Float64Array>): void {
    const { instance, scratch } = this;
    this.kernels.evaluateSwarm(
      instance.pointer,
      plans.pointer,
      plans.stride,
      count,
      costs.pointer,
      scratch.pointer,
      GROUP_BYTES,
    );
  }
}
