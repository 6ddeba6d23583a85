import type { Arena, Block } from "../../../wasm/arena.js";
import { CAPACITATED_COSTS } from "../../../wasm/kernels.generated.js";
import type { Pointer } from "../../../wasm/pointer.js";
import { Instance, type Limits } from "../../lagrangian/instance.js";
import { Lists } from "../sparse/costs.js";

/** The sizes from which every thread plans the same memory for a problem with capacities. */
export interface CapacitatedShape extends Limits {
  purpose: "cflp";
  /** Room in the customers' lists, with the entry that ends each. */
  entries: number;
  isSingle: boolean;
  /** Too large to find the very cheapest flows for every set of sites. Its search keeps customers whole where it can. */
  isLarge: boolean;
}

/** A problem with capacities in Wasm memory. */
export class CapacitatedCosts {
  readonly pointer: Pointer;
  readonly state;
  readonly instance: Instance;
  readonly fixed: Block<Float64Array>;
  /** The least cost that each customer's list leaves out; Infinity where it leaves out none. */
  readonly omitted: Block<Float64Array>;
  readonly lists: Lists;
  readonly demands: Block<Float64Array>;
  readonly capacities: Block<Float64Array>;
  readonly mustOpen: Block<Uint8Array>;

  constructor(
    arena: Arena,
    readonly shape: CapacitatedShape,
  ) {
    const { sites, customers, entries } = shape;
    this.instance = new Instance(arena, shape);
    this.fixed = this.instance.fixed;
    this.omitted = this.instance.fallbacks;
    this.lists = new Lists(arena, customers, entries);
    this.demands = arena.block(Float64Array, customers);
    this.capacities = arena.block(Float64Array, sites);
    this.mustOpen = arena.block(Uint8Array, sites);
    this.state = arena.struct(CAPACITATED_COSTS, {
      instance: this.instance,
      lists: this.lists,
      demands: this.demands,
      capacities: this.capacities,
      siteStarts: arena.block(Int32Array, sites + 1),
    });
    this.pointer = this.state.pointer;
  }

  /** The τ of problem/loads.ts. */
  get tolerance(): number {
    return this.state.get("tolerance");
  }

  /** Whether the lists hold every pair that may be used, so that flows over them prove something. */
  get isComplete(): boolean {
    return this.state.get("isComplete") === 1;
  }
}
