import { type Arena, type Block, indicesOf } from "../../../wasm/arena.js";
import { WALK } from "../../../wasm/kernels.generated.js";
import type { Pointer } from "../../../wasm/pointer.js";
import { Random } from "../../../wasm/random.js";
import type { DenseCosts } from "../../lagrangian/instance.js";

/** One thread's plan under local search. */
export class Walk {
  readonly pointer: Pointer;
  readonly open: Block<Uint8Array>;
  readonly bestOpen: Block<Uint8Array>;
  readonly deltas: Block<Float64Array>;
  readonly random: Random;
  readonly state;
  private readonly nearest: Block;
  private readonly secondRanks: Block;

  constructor(
    private readonly arena: Arena,
    private readonly dense: DenseCosts,
  ) {
    const { sites, customers } = dense.shape;
    this.open = arena.block(Uint8Array, sites + 1);
    this.bestOpen = arena.block(Uint8Array, sites);
    this.deltas = arena.block(Float64Array, sites + 2);
    this.nearest = arena.block(Int32Array, customers);
    this.secondRanks = arena.block(Int32Array, customers);
    this.random = new Random(arena);
    this.state = arena.struct(WALK, {
      dense,
      open: this.open,
      bestOpen: this.bestOpen,
      deltas: this.deltas,
      weights: arena.block(Float64Array, customers),
      nearest: this.nearest,
      firstRanks: arena.block(Int32Array, customers),
      secondRanks: this.secondRanks,
      tabuUntil: arena.block(Int32Array, sites),
      affected: arena.block(Int32Array, customers),
      savings: arena.block(Float64Array, sites),
      random: this.random,
    });
    this.pointer = this.state.pointer;
  }

  /** The customers that this plan leaves on their fallbacks. */
  onFallback(plan: ArrayLike<number>): number[] {
    this.open.write(plan);
    this.arena.kernels.startWalk(this.pointer);
    return indicesOf(this.nearest.row(0), this.dense.shape.sites);
  }

  /** The kernels read these rows past the last customer, where a larger instance may have left its own. */
  forgetCustomers(): void {
    this.nearest.data.fill(0);
    this.secondRanks.data.fill(0);
  }
}
