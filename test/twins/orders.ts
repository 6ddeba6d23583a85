// The moves of a permutation, on the same draws as the kernels.
import type { TwinRandom } from "./random.js";

function twoPlaces({ length }: number[], random: TwinRandom): number[] {
  const first = random.below(length);
  return [first, (first + 1 + random.below(length - 1)) % length];
}

export const ORDER_MOVES: Record<string, (order: number[], random: TwinRandom) => number[]> = {
  exchangeItems(order, random) {
    const [a, b] = twoPlaces(order, random);
    return order.with(a, order[b]).with(b, order[a]);
  },
  turnItems(order, random) {
    const [low, high] = twoPlaces(order, random).sort((a, b) => a - b);
    return order.toSpliced(low, high - low + 1, ...order.slice(low, high + 1).reverse());
  },
  shiftItems(order, random) {
    const [from, to] = twoPlaces(order, random);
    const count = Math.min(Math.abs(to - from), Math.max(1, random.below(7) - 3));
    const [source, target] = from < to ? [from, to - count + 1] : [from - count + 1, to];
    return order.toSpliced(source, count).toSpliced(target, 0, ...order.slice(source, source + count));
  },
};
