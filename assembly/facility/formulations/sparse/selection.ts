import { put } from "../../../inline/memory";
import { boxAt, marksOfLeaf, pointAt } from "../../../inline/space";
import { LEAF, SparseCosts } from "./costs";

/** Some of the sites. With positions, each box of their tree fits the marked ones alone, so a search skips the rest. */
@unmanaged
export class Selection {
  /** A byte for each site, 0 or 1. */
  marks: usize;
  boxes: usize;
}

/** Fits a box to those of a leaf's points that have a bit in `members`. */
function fitLeaf(box: usize, points: usize, first: i32, members: i32): void {
  let lowFlat = f64x2.splat(Infinity);
  let lowUp = lowFlat;
  let highFlat = f64x2.splat(-Infinity);
  let highUp = highFlat;
  for (let mask = members; mask; mask &= mask - 1) {
    const point = pointAt(points, first + ctz(mask));
    lowFlat = f64x2.pmin(lowFlat, v128.load(point));
    lowUp = f64x2.pmin(lowUp, v128.load(point, 16));
    highFlat = f64x2.pmax(highFlat, v128.load(point));
    highUp = f64x2.pmax(highUp, v128.load(point, 16));
  }
  v128.store(box, lowFlat);
  v128.store(box, lowUp, 16);
  v128.store(box, highFlat, 32);
  v128.store(box, highUp, 48);
}

function fitParent(boxes: usize, node: i32): void {
  const box = boxAt(boxes, node);
  const left = boxAt(boxes, 2 * node);
  for (let half: usize = 0; half < 32; half += 16) {
    v128.store(box + half, f64x2.pmin(v128.load(left + half), v128.load(left + half, 64)));
    v128.store(box + half, f64x2.pmax(v128.load(left + half, 32), v128.load(left + half, 96)), 32);
  }
}

/** Without `marks`, every point counts. */
function fitTree(boxes: usize, leaves: i32, points: usize, count: i32, marks: usize): void {
  for (let leaf = 0; leaf < leaves; leaf++) {
    const first = leaf * LEAF;
    const present = (1 << max(0, min(LEAF, count - first))) - 1;
    fitLeaf(
      boxAt(boxes, leaves + leaf),
      points,
      first,
      marks && present ? marksOfLeaf(marks, first) : present,
    );
  }
  for (let node = leaves - 1; node > 0; node--) fitParent(boxes, node);
}

export function fitCustomers(sparse: SparseCosts): void {
  fitTree(sparse.customerBoxes, sparse.customerLeaves, sparse.customerPoints, sparse.instance.customers, 0);
}

/** Call this after writing a selection's marks. */
export function fitSelection(sparse: SparseCosts, selection: Selection): void {
  if (!sparse.sitePoints) return;
  fitTree(selection.boxes, sparse.siteLeaves, sparse.sitePoints, sparse.instance.sites, selection.marks);
}

export function markSite(sparse: SparseCosts, selection: Selection, site: i32, isMarked: bool): void {
  put<u8>(selection.marks, site, u8(isMarked));
  if (!sparse.sitePoints) return;
  const first = site & -LEAF;
  const leaf = sparse.siteLeaves + first / LEAF;
  fitLeaf(boxAt(selection.boxes, leaf), sparse.sitePoints, first, marksOfLeaf(selection.marks, first));
  for (let node = leaf >> 1; node > 0; node >>= 1) fitParent(selection.boxes, node);
}
