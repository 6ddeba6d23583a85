// Points and boxes in two vectors each: [x y] [z .]

export function pointAt(points: usize, index: i32): usize {
  return points + ((<usize>index) << 5);
}

export function boxAt(boxes: usize, node: i32): usize {
  return boxes + ((<usize>node) << 6);
}

export function squareBetween(point: usize, xy: v128, z: f64): f64 {
  const flat = f64x2.sub(v128.load(point), xy);
  const squares = f64x2.mul(flat, flat);
  const up = load<f64>(point, 16) - z;
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1) + up * up;
}

/** Infinity for an empty box. */
export function squareToBox(box: usize, xy: v128, z: v128): f64 {
  const zero = f64x2.splat(0);
  const flat = f64x2.pmax(f64x2.pmax(f64x2.sub(v128.load(box), xy), f64x2.sub(xy, v128.load(box, 32))), zero);
  const up = f64x2.pmax(f64x2.pmax(f64x2.sub(v128.load(box, 16), z), f64x2.sub(z, v128.load(box, 48))), zero);
  const squares = f64x2.add(f64x2.mul(flat, flat), f64x2.mul(up, up));
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
}

/** The node that a walk from left to right comes to after this one's subtree; 1 after the last, and after 0. */
function nodeAfter(node: i32): i32 {
  return (node + 1) >> ctz(node + 1);
}

/**
 * The next leaf after `last` (0 to begin) whose box is within a squared distance of a point; 0 at the end. That
 * distance is `reach` or, with `reaches`, each node's own.
 */
export function nextLeaf(
  boxes: usize,
  leaves: i32,
  last: i32,
  point: usize,
  reach: f64,
  reaches: usize,
): i32 {
  let node = nodeAfter(last);
  for (let isFirst = last === 0; isFirst || node !== 1; isFirst = false) {
    const square = squareToBox(boxAt(boxes, node), v128.load(point), v128.load(point, 16));
    if (square > (reaches ? load<f64>(reaches + (node << 3)) : reach)) node = nodeAfter(node);
    else if (node < leaves) node *= 2;
    else return node;
  }
  return 0;
}

/** A bit for each of a leaf's 16 marks. */
export function marksOfLeaf(marks: usize, first: i32): i32 {
  return i8x16.bitmask(i16x8.shl(v128.load(marks + first), 7));
}
