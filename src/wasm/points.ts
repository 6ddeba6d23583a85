import type { Space } from "../problem/space.js";
import type { Arena, ArrayType, Block } from "./arena.js";
import { POINTS } from "./kernels.generated.js";
import type { Pointer } from "./pointer.js";

export type Indices = Uint8Array | Int32Array | Float64Array;

/** Rows of value indices, ready to be scored. No kernel reads or writes those of a space with reals. */
export class Points {
  readonly pointer: Pointer;
  readonly values: Block<Indices>;

  constructor(arena: Arena, space: Space, rows: number, highest: Block<Float64Array>) {
    const type: ArrayType<Indices> = space.isBinary ? Uint8Array : space.hasReals ? Float64Array : Int32Array;
    this.values = arena.block(type, space.sizes.length, rows);
    this.pointer = arena.struct(POINTS, {
      variables: space.sizes.length,
      stride: this.values.stride,
      shift: space.isBinary ? 0 : 2,
      values: this.values,
      highest,
    }).pointer;
  }
}
