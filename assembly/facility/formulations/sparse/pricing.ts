import { at, get } from "../../../inline/memory";
import { marksOfLeaf, nextLeaf, pointAt } from "../../../inline/space";
import { LEAF, SparseCosts } from "./costs";
import { Selection } from "./selection";

/** Up to this squared chord, about 3,200 km, the series below falls short of the arc by under 1e-7 of it. */
const SERIES_REACH: f64 = 0.25;

/** Whether `payLeaves` will do for a customer at this multiplier. */
export function paysByLeaves(sparse: SparseCosts, customer: i32, multiplier: f64): bool {
  const barred = sparse.barred;
  if (
    !sparse.sitePoints ||
    (changetype<usize>(barred) && barred.start(customer + 1) > barred.start(customer))
  )
    return false;
  return (
    sparse.radius === 0 ||
    sparse.squareCovering(multiplier, get<f64>(sparse.weights, customer)) <= SERIES_REACH
  );
}

/**
 * Takes from each site's reduced cost what a customer would pay it, two sites an instruction, and returns how
 * many selected sites it pays. Others in their leaves are paid too. On the sphere, or scaled, a distance may
 * come out a hair short, which only weakens a bound.
 */
export function payLeaves(
  sparse: SparseCosts,
  selection: Selection,
  customer: i32,
  multiplier: f64,
  reducedCosts: usize,
): i32 {
  const weight = get<f64>(sparse.weights, customer);
  const reach = sparse.squareCovering(multiplier, weight);
  const own = pointAt(sparse.customerPoints, customer);
  const xy = v128.load(own);
  const ups = f64x2.splat(load<f64>(own, 16));
  const isRound = sparse.radius > 0;
  const isRounded = sparse.roundingShift >= 0;
  const perChord = f64x2.splat(isRound || sparse.times !== sparse.over ? sparse.perChord * (1 - 1e-14) : 1);
  const shift = f64x2.splat(sparse.roundingShift);
  const maxDistance = f64x2.splat(sparse.maxDistance);
  const weights = f64x2.splat(weight);
  const multipliers = f64x2.splat(multiplier);
  const leaves = sparse.siteLeaves;
  let paying = 0;
  for (let node = 0; ; ) {
    node = nextLeaf(selection.boxes, leaves, node, own, reach, 0);
    if (!node) break;
    const first = (node - leaves) * LEAF;
    let point = pointAt(sparse.sitePoints, first);
    let paid = 0;
    for (let lane = 0; lane < LEAF; lane += 2, point += 64) {
      // [x0 y0] [x1 y1] → [x0² x1²] + [y0² y1²]
      let a = f64x2.sub(v128.load(point), xy);
      let b = f64x2.sub(v128.load(point, 32), xy);
      a = f64x2.mul(a, a);
      b = f64x2.mul(b, b);
      let squares = f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(a, b, 1, 3));
      let lengths: v128;
      if (isRound) {
        const up = f64x2.sub(v128.load64_lane(point, v128.load64_zero(point, 16), 1, 48), ups);
        squares = f64x2.add(squares, f64x2.mul(up, up));
        // 2 asin(c / 2) = c (1 + c²/24 + 3c⁴/640 + 5c⁶/7168 + 35c⁸/294912 + …)
        let series = f64x2.add(f64x2.mul(squares, f64x2.splat(35.0 / 294912)), f64x2.splat(5.0 / 7168));
        series = f64x2.add(f64x2.mul(squares, series), f64x2.splat(3.0 / 640));
        series = f64x2.add(f64x2.mul(squares, series), f64x2.splat(1.0 / 24));
        series = f64x2.add(f64x2.mul(squares, series), f64x2.splat(1));
        lengths = f64x2.mul(f64x2.mul(f64x2.sqrt(squares), perChord), series);
      } else {
        lengths = f64x2.mul(f64x2.sqrt(squares), perChord);
      }
      if (isRounded) lengths = f64x2.floor(f64x2.add(lengths, shift));
      const payments = f64x2.sub(multipliers, f64x2.mul(lengths, weights));
      const pays = v128.and(f64x2.gt(payments, f64x2.splat(0)), f64x2.le(lengths, maxDistance));
      const address = at<f64>(reducedCosts, first + lane);
      v128.store(address, f64x2.sub(v128.load(address), v128.and(payments, pays)));
      paid |= i64x2.bitmask(pays) << lane;
    }
    paying += popcnt(paid & marksOfLeaf(selection.marks, first));
  }
  return paying;
}
