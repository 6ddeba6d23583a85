import { get, getNarrow, putNarrow } from "../inline/memory";

/** Rows of value indices: bytes where every variable is binary, else i32. */
@unmanaged
export class Points {
  variables: i32;
  stride: i32;
  shift: i32;
  values: usize;
  /** Each variable's greatest index, as f64. */
  highest: usize;

  @inline size(variable: i32): i32 {
    return <i32>get<f64>(this.highest, variable) + 1;
  }

  @inline read(row: i32, variable: i32): i32 {
    return getNarrow(this.values, row * this.stride + variable, this.shift);
  }

  @inline write(row: i32, variable: i32, value: i32): void {
    putNarrow(this.values, row * this.stride + variable, this.shift, value);
  }
}

/** Copies rows of whole f64 values into the points. */
export function storeIntegers(points: Points, positions: usize, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    for (let variable = 0; variable < points.variables; variable++) {
      points.write(row, variable, <i32>get<f64>(positions, row * points.stride + variable));
    }
  }
}

/** Reads each variable from its bits, the most significant first. A code past the range is its top. */
export function decodeBits(points: Points, bits: usize, stride: i32, rows: i32, isGray: bool): void {
  for (let row = 0; row < rows; row++) {
    let next = row * stride;
    for (let variable = 0; variable < points.variables; variable++) {
      const highest = points.size(variable) - 1;
      let value = 0;
      for (let left = 32 - clz(highest); left > 0; left--) {
        value = (value << 1) | (<i32>get<u8>(bits, next++) ^ (value & i32(isGray)));
      }
      points.write(row, variable, min(value, highest));
    }
  }
}
