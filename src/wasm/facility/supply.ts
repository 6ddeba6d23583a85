import { type Arena, type Block, padded } from "../arena.js";
import { INSTANCE, SUPPLY } from "../kernels.generated.js";
import type { Pointer } from "../pointer.js";
import type { Limits } from "./instance.js";
import { Lists } from "./network.js";

/** The sizes from which every thread plans the same memory for a problem with capacities. */
export interface SupplyShape extends Limits {
  purpose: "supply";
  /** Room in the customers' lists, with the entry that ends each. */
  entries: number;
  isSingle: boolean;
  /** Too large to find the very cheapest flows for every set of sites. Its search keeps customers whole where it can. */
  isLarge: boolean;
}

/** A problem with capacities in Wasm memory. */
export class Supply {
  readonly pointer: Pointer;
  readonly state;
  readonly instance: { pointer: Pointer; shape: Limits };
  readonly fixed: Block<Float64Array>;
  /** The least cost that each customer's list leaves out; Infinity where it leaves out none. */
  readonly omitted: Block<Float64Array>;
  readonly lists: Lists;
  readonly demands: Block<Float64Array>;
  readonly rooms: Block<Float64Array>;
  readonly mustOpen: Block<Uint8Array>;

  constructor(
    arena: Arena,
    readonly shape: SupplyShape,
  ) {
    const { sites, customers, minOpen, maxOpen, entries } = shape;
    this.fixed = arena.block(Float64Array, sites);
    this.omitted = arena.block(Float64Array, customers);
    this.lists = new Lists(arena, customers, entries);
    this.demands = arena.block(Float64Array, customers);
    this.rooms = arena.block(Float64Array, sites);
    this.mustOpen = arena.block(Uint8Array, sites);
    const { pointer } = arena.struct(INSTANCE, {
      ...{ sites, customers, stride: padded(customers), minOpen, maxOpen },
      ...{ fixed: this.fixed, fallbacks: this.omitted },
      ...({ sorted: 0, order: 0, ranks: 0, rows: 0, tiles: 0, quadRanks: 0, quadFixed: 0 } as const),
    });
    this.instance = { pointer, shape };
    this.state = arena.struct(SUPPLY, {
      instance: this.instance,
      lists: this.lists,
      demands: this.demands,
      rooms: this.rooms,
      siteStarts: arena.block(Int32Array, sites + 1),
    });
    this.pointer = this.state.pointer;
  }

  /** Whether the lists hold every pair that may be used, so that flows over them prove something. */
  get isComplete(): boolean {
    return this.state.get("isComplete") === 1;
  }
}
