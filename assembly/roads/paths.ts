// Dijkstra (1959), with a 4-ary heap in which an improved node is filed again.
import { get, put } from "../inline/memory";

/** A heap's entry is one vector: [distance: f64 | node: i32 | unused]. */
export const HEAP_ENTRY_BYTES: i32 = 16;

/** A graph that threads share, and one thread's search of it. */
@unmanaged
export class RoadSearch {
  targetCount: i32;
  /** The arcs from node v run from starts[v] up to starts[v + 1]. */
  starts: usize;
  heads: usize;
  costs: usize;
  /** For each node, which target it is, or −1. */
  targets: usize;
  /** Infinity between searches. */
  distances: usize;
  touched: usize;
  heap: usize;
  /** The targets that a search has settled, and their distances. */
  found: usize;
  foundDistances: usize;
}

/** Files an entry at `end` or above it. */
function siftUp(heap: usize, end: i32, distance: f64, node: i32): void {
  let place = <usize>end;
  while (place > 0) {
    const parent = heap + (((place - 1) >> 2) << 4);
    if (load<f64>(parent) <= distance) break;
    v128.store(heap + (place << 4), v128.load(parent));
    place = (place - 1) >> 2;
  }
  store<f64>(heap + (place << 4), distance);
  store<i32>(heap + (place << 4), node, 8);
}

/** Drops the top of a heap that then has `size` entries. Those past its end are at Infinity, so each parent has four children. */
function dropTop(heap: usize, size: i32): void {
  const end = heap + ((<usize>size) << 4);
  const last = v128.load(end);
  const distance = load<f64>(end);
  store<f64>(end, Infinity);
  let hole = heap;
  for (let first = heap + 16; first < end; first = heap + ((hole - heap) << 2) + 16) {
    // Without branches, which would go wrong half of the time.
    const left = first + ((<usize>i32(load<f64>(first, 16) < load<f64>(first))) << 4);
    const right = first + 32 + ((<usize>i32(load<f64>(first, 48) < load<f64>(first, 32))) << 4);
    const child = select(right, left, load<f64>(right) < load<f64>(left));
    if (load<f64>(child) >= distance) break;
    v128.store(hole, v128.load(child));
    hole = child;
  }
  if (size > 0) v128.store(hole, last);
}

/** Settles the nodes within `reach` of `source`, until it has every target. Returns how many it found. */
export function searchFrom(search: RoadSearch, source: i32, reach: f64): i32 {
  const heap = search.heap;
  const distances = search.distances;
  const heads = search.heads;
  const costs = search.costs;
  const touched = search.touched;
  let size = 1;
  let count = 0;
  let touchedCount = 1;
  siftUp(heap, 0, 0, source);
  put<f64>(distances, source, 0);
  put<i32>(touched, 0, source);
  while (size > 0 && count < search.targetCount) {
    const distance = load<f64>(heap);
    const node = load<i32>(heap, 8);
    dropTop(heap, --size);
    if (distance > get<f64>(distances, node)) continue;
    const target = get<i32>(search.targets, node);
    put<i32>(search.found, count, target);
    put<f64>(search.foundDistances, count, distance);
    count += i32(target >= 0);
    for (let arc = get<i32>(search.starts, node), end = get<i32>(search.starts, node + 1); arc < end; arc++) {
      const head = get<i32>(heads, arc);
      const known = get<f64>(distances, head);
      const next = distance + get<f64>(costs, arc);
      if (next >= known || next > reach) continue;
      put<i32>(touched, touchedCount, head);
      touchedCount += i32(known === Infinity);
      put<f64>(distances, head, next);
      siftUp(heap, size++, next, head);
    }
  }
  while (size > 0) store<f64>(heap + ((<usize>--size) << 4), Infinity);
  while (touchedCount > 0) put<f64>(distances, get<i32>(touched, --touchedCount), Infinity);
  return count;
}
