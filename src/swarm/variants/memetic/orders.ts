import type { Order, Space } from "../../../problem/space.js";
import type { Arena, Block } from "../../../wasm/arena.js";
import type { Random } from "../../../wasm/random.js";
import type { Change } from "./change.js";

export type OrderMove = "exchangeItems" | "turnItems" | "shiftItems";

/** The permutations of a space. The kernels draw their moves, and this makes them to a point. */
export class Orders {
  /** For each variable, the permutation that it is a place of, if that has more than one. */
  readonly of: (Order | undefined)[];
  /** Those variables. */
  readonly places: number[];
  /** How many pairs of places there are. */
  readonly breadth: number;
  private readonly pairs: Block<Int32Array>;

  constructor(
    space: Space,
    private readonly arena: Arena,
    private readonly random: Random,
  ) {
    this.of = space.sizes.map(() => undefined);
    for (const order of space.orders)
      if (order.size > 1) this.of.fill(order, order.first, order.first + order.size);
    this.places = [...this.of.keys()].filter((variable) => this.of[variable]);
    this.breadth = space.orders.reduce((sum, { size }) => sum + (size * (size - 1)) / 2, 0);
    this.pairs = arena.block(
      Int32Array,
      2 * space.orders.reduce((most, { size }) => Math.max(most, size), 1),
    );
  }

  shuffle(point: Float64Array, { first, size }: Order): void {
    this.arena.kernels.shuffleOrder(this.random.pointer, this.pairs.pointer, size);
    point.set(this.pairs.data.subarray(0, size), first);
  }

  /** Makes a move in the permutation of this variable. */
  make(
    move: OrderMove,
    point: Float64Array,
    change: Change,
    variable = this.places[this.random.below(this.places.length)],
  ): void {
    const { first, size } = this.of[variable] as Order;
    const pairs = this.pairs.data;
    const end = 2 * this.arena.kernels[move](this.random.pointer, this.pairs.pointer, size);
    for (let at = 1; at < end; at += 2) pairs[at] = point[first + pairs[at]];
    for (let at = 0; at < end; at += 2) change.set(point, first + pairs[at], pairs[at + 1]);
  }
}
