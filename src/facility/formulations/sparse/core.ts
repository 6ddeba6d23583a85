import type { Arena, Block } from "../../../wasm/arena.js";
import { CORE, PRIMAL_DUAL } from "../../../wasm/kernels.generated.js";
import type { Pointer } from "../../../wasm/pointer.js";
import type { Relaxation } from "../../lagrangian/dual.js";
import { Lists, type Network, Selection } from "./costs.js";

export function planPrimalDual(arena: Arena, relaxation: Relaxation, lists: Lists) {
  const { sites } = relaxation.instance.shape;
  return arena.struct(PRIMAL_DUAL, {
    relaxation,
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
  readonly merits: Block<Float64Array>;

  constructor(arena: Arena, network: Network, relaxation: Relaxation, found: { pointer: Pointer }) {
    const { sites, customers, coreEntries } = network.shape;
    this.members = arena.block(Uint8Array, sites);
    this.merits = arena.block(Float64Array, sites);
    this.lists = new Lists(arena, customers, coreEntries);
    this.ascent = planPrimalDual(arena, relaxation, this.lists);
    this.state = arena.struct(CORE, {
      capacity: coreEntries,
      network,
      ascent: this.ascent,
      members: this.members,
      merits: this.merits,
      selection: new Selection(arena, network.shape),
      found,
    });
    this.pointer = this.state.pointer;
  }
}
