import { leafCount } from "../../../problem/costs/point-tree.js";
import type { Arena, Block } from "../../../wasm/arena.js";
import { ASSIGNMENT, REACH } from "../../../wasm/kernels.generated.js";
import type { Pointer } from "../../../wasm/pointer.js";
import { Random } from "../../../wasm/random.js";
import { planFound, Selection, type SparseCosts } from "./costs.js";

/** A plan on a network, with each customer's two nearest open sites. */
export class Assignment {
  readonly pointer: Pointer;
  readonly state;
  readonly open: Block<Uint8Array>;
  readonly nearest: Block<Int32Array>;
  readonly paid: Block<Float64Array>;
  /** Room for a list of sites to try. */
  readonly trials: Block<Int32Array>;
  readonly random: Random;

  constructor(
    readonly arena: Arena,
    readonly sparse: SparseCosts,
    found: { pointer: Pointer },
  ) {
    const { sites, customers } = sparse.shape;
    const selection = new Selection(arena, sparse.shape);
    this.open = selection.marks;
    this.nearest = arena.block(Int32Array, customers);
    this.paid = arena.block(Float64Array, customers);
    this.trials = arena.block(Int32Array, sites);
    this.random = new Random(arena);
    this.state = arena.struct(ASSIGNMENT, {
      sparse,
      open: selection,
      nearest: this.nearest,
      second: arena.block(Int32Array, customers),
      paid: this.paid,
      reach: arena.struct(REACH, {
        limits: arena.block(Float64Array, customers),
        squares: arena.block(Float64Array, customers),
        nodeSquares: arena.block(Float64Array, 2 * leafCount(customers)),
      }),
      losses: arena.block(Float64Array, sites + 1),
      savings: arena.block(Float64Array, sites + 1),
      found,
      pair: planFound(arena, 2),
    });
    this.pointer = this.state.pointer;
  }
}
