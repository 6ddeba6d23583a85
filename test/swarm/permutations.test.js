import { expect, test } from "vitest";
import { algorithms, createOptimizer, optimize } from "../../src/index.ts";
import { spaceOf } from "../../src/problem/space.ts";
import { Change } from "../../src/swarm/variants/memetic/change.ts";
import { Orders } from "../../src/swarm/variants/memetic/orders.ts";
import { Arena } from "../../src/wasm/arena.ts";
import { SWARM_KERNELS } from "../../src/wasm/embedded-swarm.ts";
import { Random } from "../../src/wasm/random.ts";
import { seeded, seedsOr, times } from "../support/helpers.js";
import { ORDER_MOVES } from "../twins/orders.ts";

const permutation = (size) => ({ type: "permutation", size });
const isPermutation = (order) =>
  Array.isArray(order) && order.toSorted((a, b) => a - b).every((item, place) => item === place);
const allOrders = (size) =>
  size === 0
    ? [[]]
    : allOrders(size - 1).flatMap((order) => times(size, (place) => order.toSpliced(place, 0, size - 1)));

test.each([2, 3, 17, 300])("each move of %d items is its twin's", (size) => {
  const [arena, space] = [new Arena(SWARM_KERNELS), spaceOf([{ type: "binary" }, permutation(size)])];
  const [random, twin] = [new Random(arena), seeded(size)];
  const orders = new Orders(space, arena, random);
  const point = new Float64Array(size + 1);
  arena.open();
  orders.shuffle(point, space.orders[0]);
  expect(isPermutation([...point].slice(1))).toBe(true);
  random.seed(size);
  for (const [name, move] of times(100, () => Object.entries(ORDER_MOVES)).flat()) {
    const expected = [0, ...move([...point].slice(1), twin)];
    orders.make(name, point, new Change(), 1);
    expect([...point], name).toEqual(expected);
  }
  arena.close();
});

test("a small permutation beside a choice ends at the optimum of enumeration, under a constraint", async () => {
  for (let seed = 1; seed <= seedsOr(30); seed++) {
    const [random, size] = [seeded(seed), 1 + (seed % 5)];
    const points = allOrders(size).flatMap((order) => ["a", "b", "c"].map((letter) => [letter, order]));
    const values = new Map(points.map((point) => [String(point), random.below(1000) / 8]));
    const excess = ([letter, order]) => Number(letter === "a" && order[0] === 0);
    const result = await optimize({
      variables: [{ type: "categorical", values: ["a", "b", "c"] }, permutation(size)],
      objective: (point) => values.get(String(point)),
      constraints: [excess],
      evaluations: 1e6,
      seed,
    });
    const least = Math.min(
      ...points.filter((point) => !excess(point)).map((point) => values.get(String(point))),
    );
    expect([result.value, result.stopReason, result.evaluations < points.length + 20]).toEqual([
      least,
      "stall",
      true,
    ]);
  }
});

test.each([1, 4, 33])(
  "among other variables, every point asked has whole permutations (batches of %d)",
  (particles) => {
    const variables = [
      { type: "real", min: 0, max: 1 },
      permutation(9),
      { type: "integer", min: 0, max: 8 },
      permutation(9),
      permutation(2),
      { type: "binary" },
      permutation(1),
    ];
    const start = [0.5, times(9, (item) => 8 - item), 3, times(9, Number), [1, 0], 1, [0]];
    const constraints = [([, order, count]) => order[0] + count - 12];
    const optimizer = createOptimizer({ variables, start, constraints, particles, evaluations: 8000 });
    const misplaced = (order) => order.filter((item, place) => item !== place).length;
    expect(optimizer.ask()).toEqual([start]);
    while (!optimizer.done) {
      const points = optimizer.ask();
      expect(points.every((x) => [1, 3, 4, 6].every((at) => isPermutation(x[at])))).toBe(true);
      optimizer.tell(
        points.map(
          ([real, a, count, b, c, bit]) =>
            real + misplaced(a) - count + misplaced(b.toReversed()) + c[0] + bit,
        ),
      );
    }
    expect(optimizer.result().value).toBeCloseTo(-8, 2);
  },
);

test("a tour of a circle goes round it", async () => {
  const apart = (a, b) => Math.sin((Math.PI * Math.abs(a - b)) / 40);
  const objective = ([order]) =>
    order.reduce((sum, item, place) => sum + apart(item, order.at(place - 1)), 0);
  expect((await optimize({ variables: [permutation(40)], objective, evaluations: 5000 })).value).toBeCloseTo(
    40 * apart(0, 1),
  );
});

test("a variant with no rule for it says so, and a bad size or start is named", async () => {
  const refusal = (options) =>
    expect(optimize({ variables: [permutation(3)], objective: () => 0, ...options })).rejects;
  for (const { name } of algorithms().filter(({ name }) => !["hybrid", "memetic"].includes(name)))
    await refusal({ algorithm: name }).toThrow(
      `${name} has no rule for a permutation. These would work: memetic.`,
    );
  for (const size of [0, 2.5, "3", undefined, 1e9])
    await refusal({ variables: [permutation(size)] }).toThrow(/variables\[0\].*size/);
  for (const order of [[0, 1], [0, 1, 1], [1, 2, 3], 0])
    await refusal({ start: [order] }).toThrow(/start\[0\] must list each of 0 to 2 once/);
});
