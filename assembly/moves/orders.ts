// The moves of a permutation. Each lists the places that change, as pairs: a place, then the place that its item comes from.
import { get, put } from "../inline/memory";
import { nextBelow } from "../random";

/** Or-opt moves stretches of up to this many items. */
const LONGEST_SHIFT = 3;

function note(pairs: usize, index: i32, place: i32, source: i32): void {
  put<i32>(pairs, 2 * index, place);
  put<i32>(pairs, 2 * index + 1, source);
}

function otherThan(random: usize, place: i32, size: i32): i32 {
  return (place + 1 + nextBelow(random, size - 1)) % size;
}

/** Fisher and Yates's shuffle of 0 to size − 1. */
export function shuffleOrder(random: usize, order: usize, size: i32): void {
  for (let place = 0; place < size; place++) {
    const other = nextBelow(random, place + 1);
    put<i32>(order, place, get<i32>(order, other));
    put<i32>(order, other, place);
  }
}

/** Two items change places, which suits an assignment. Each move returns its count of pairs, for a size of at least 2. */
export function exchangeItems(random: usize, pairs: usize, size: i32): i32 {
  const first = nextBelow(random, size);
  const second = otherThan(random, first, size);
  note(pairs, 0, first, second);
  note(pairs, 1, second, first);
  return 2;
}

/** 2-opt: a stretch is turned round, which changes two links of a tour. */
export function turnItems(random: usize, pairs: usize, size: i32): i32 {
  const first = nextBelow(random, size);
  const second = otherThan(random, first, size);
  const low = min(first, second);
  const high = max(first, second);
  for (let place = low; place <= high; place++) note(pairs, place - low, place, low + high - place);
  return high - low + 1;
}

/** Insertion, or Or-opt: one item, or at times a few, go elsewhere and the rest close up, which suits a schedule. */
export function shiftItems(random: usize, pairs: usize, size: i32): i32 {
  const from = nextBelow(random, size);
  const to = otherThan(random, from, size);
  const low = min(from, to);
  const count = abs(to - from) + 1;
  const moved = min(count - 1, max(1, nextBelow(random, 2 * LONGEST_SHIFT + 1) - LONGEST_SHIFT));
  const turn = from < to ? moved : count - moved;
  for (let index = 0; index < count; index++) note(pairs, index, low + index, low + ((index + turn) % count));
  return count;
}
