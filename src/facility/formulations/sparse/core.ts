import type { Arena, Block } from "../../../wasm/arena.js";
import { CORE, PRIMAL_DUAL } from "../../../wasm/kernels.generated.js";
import type { Pointer } from "../../../wasm/pointer.js";
import type { Dual } from "../../lagrangian/dual.js";
import { Lists, Selection, type SparseCosts } from "./costs.js";

export function planPrimalDual(arena: Arena, dual: Dual, lists: Lists) {
  const { sites } = dual.instance.shape;
  return arena.struct(PRIMAL_DUAL, {
    dual,
    lists,
    sites: arena.block(Int32Array, sites),
    takings: arena.block(Float64Array, 2 * sites),
    lastPaid: arena.block(Float64Array, sites),
    moves: arena.block(Float64Array, 2 * sites),
  });
}

/** One thread's lists of a network's promising sites, and the ascent over them. */
export class Core {
  readonly pointer: Pointer;
  readonly state;
  readonly ascent: { pointer: Pointer };
  readonly lists: Lists;
  readonly members: Block<Uint8Array>;
  readonly reducedRanks: Block<Float64Array>;

  constructor(arena: Arena, sparse: SparseCosts, dual: Dual, found: { pointer: Pointer }) {
    const { sites, customers, coreEntries } = sparse.shape;
    this.members = arena.block(Uint8Array, sites);
    this.reducedRanks = arena.block(Float64Array, sites);
    this.lists = new Lists(arena, customers, coreEntries);
    this.ascent = planPrimalDual(arena, dual, this.lists);
    this.state = arena.struct(CORE, {
      capacity: coreEntries,
      sparse,
      ascent: this.ascent,
      members: this.members,
      reducedRanks: this.reducedRanks,
      selection: new Selection(arena, sparse.shape),
      found,
    });
    this.pointer = this.state.pointer;
  }
}
