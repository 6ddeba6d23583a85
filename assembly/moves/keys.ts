function total(lanes: v128): u32 {
  return (
    i32x4.extract_lane(lanes, 0) +
    i32x4.extract_lane(lanes, 1) +
    i32x4.extract_lane(lanes, 2) +
    i32x4.extract_lane(lanes, 3)
  );
}

function mixed(lanes: v128, factor: i32): v128 {
  return i32x4.mul(v128.xor(lanes, i32x4.shr_u(lanes, 15)), i32x4.splat(factor));
}

/** A whole number from 1 to 2⁵² that stands for a row. Each word is mixed with its place and then summed, so that no step waits for the last. */
export function keyOfRow(row: usize, bytes: i32): f64 {
  let salts = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(0x61c88647));
  let low = i32x4.splat(0);
  let high = low;
  for (let offset = 0; offset < bytes; offset += 16) {
    const once = mixed(mixed(i32x4.add(v128.load(row + offset), salts), 0x2c1b3c6d), 0x297a2d39);
    low = i32x4.add(low, v128.xor(once, i32x4.shr_u(once, 16)));
    high = i32x4.add(high, mixed(once, 0x7feb352d));
    salts = i32x4.add(salts, i32x4.splat(4 * 0x61c88647));
  }
  return <f64>(total(high) >> 12) * 4294967296.0 + <f64>total(low) + 1;
}
