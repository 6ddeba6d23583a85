import type { Space } from "../problem/space.js";
import type { Arena, ArrayType, Block } from "./arena.js";
import { POINTS } from "./kernels.generated.js";
import type { Pointer } from "./pointer.js";

/** Rows of value indices, ready to be scored. */
export class Points {
  readonly pointer: Pointer;
  readonly values: Block<Uint8Array | Int32Array>;

  constructor(arena: Arena, space: Space, rows: number, highest: Block<Float64Array>) {
    const type: ArrayType<Uint8Array | Int32Array> = space.isBinary ? Uint8Array : Int32Array;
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
