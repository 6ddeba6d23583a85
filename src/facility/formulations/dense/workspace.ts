import type { Arena, Block } from "../../../wasm/arena.js";
import type { Kernels } from "../../../wasm/kernels.generated.js";
import { Dual } from "../../lagrangian/dual.js";
import type { DenseCosts } from "../../lagrangian/instance.js";
import { planCoarse } from "./coarse.js";
import { Evaluation } from "./evaluation.js";
import { Walk } from "./walk.js";

/** All that one thread writes to while it works on a matrix. */
export class DenseWorkspace {
  readonly walk: Walk;
  readonly dual: Dual;
  readonly coarse: ReturnType<typeof planCoarse>;
  /** Room for a plan that arrives from outside Wasm memory. */
  readonly plan: Block<Uint8Array>;
  readonly evaluation: Evaluation;
  private readonly cost: Block<Float64Array>;

  constructor(
    private readonly arena: Arena,
    readonly instance: DenseCosts,
  ) {
    const { sites } = instance.shape;
    this.walk = new Walk(arena, instance);
    this.dual = new Dual(arena, instance);
    this.coarse = planCoarse(arena, this.dual, instance);
    this.plan = arena.block(Uint8Array, sites);
    this.evaluation = new Evaluation(arena, instance);
    this.cost = arena.block(Float64Array, 1);
  }

  get kernels(): Kernels {
    return this.arena.kernels;
  }

  evaluate(plan: Block): number {
    this.evaluation.run(plan, 1, this.cost);
    return this.cost.data[0];
  }
}
