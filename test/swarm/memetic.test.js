// The default of `optimize`, and real variables.
import { describe, expect, test } from "vitest";
import { problemsOf } from "../../bench/objectives/problems.ts";
import { specialistsOf } from "../../bench/objectives/specialists.ts";
import { createOptimizer, optimize } from "../../src/index.ts";
import { seeded, times, withoutTimings } from "../support/helpers.js";
import { bits, startSwarm } from "../support/rig.ts";
import { keyOfWords } from "../twins/keys.ts";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const real = (min, max) => ({ type: "real", min, max });
const PROBLEMS = new Map(problemsOf(3));

test("with no budget it runs until it stalls, however long that takes", async () => {
  const result = await optimize({ variables: bits(2000), objective: sum });
  expect(result).toMatchObject({ algorithm: "memetic", value: 0, stopReason: "stall" });
  let calls = 0;
  const gaining = await optimize({
    variables: bits(5),
    objective: () => -Math.min(++calls, 60_000),
    stall: 3,
    noisy: true,
  });
  expect([gaining.value, gaining.stopReason, gaining.iterations > 1000]).toEqual([-60_000, "stall", true]);
});

test.each([{}, { evaluations: 1e7 }, { timeLimit: 1e6 }])(
  "a small space is scored about once, and then the run ends: %o",
  async (budget) => {
    const seen = [];
    const variables = [...bits(4), { type: "integer", min: 0, max: 6 }];
    const result = await optimize({ variables, objective: (x) => seen.push(String(x)) && sum(x), ...budget });
    expect([new Set(seen).size, result.evaluations, result.stopReason]).toEqual([112, seen.length, "stall"]);
    expect(seen.length).toBeLessThan(119);
  },
);

test.each([
  ["on every score", (random) => random.uniform()],
  ["of heads or tails", (random) => random.below(2)],
])("noise %s is noticed, and the run has its whole budget, unless `noisy` is false", async (_, noise) => {
  const random = seeded(3);
  const run = (size, seed, noisy) =>
    optimize({
      variables: bits(size),
      objective: (x) => sum(x) + noise(random),
      evaluations: 1500,
      seed,
      noisy,
    });
  for (const size of [6, 10])
    for (const seed of [1, 2, 3]) expect((await run(size, seed)).evaluations).toBe(1500);
  expect((await run(10, 1, false)).evaluations).toBeLessThan(1030);
});

test("a large space has next to no repeats, unless the objective is noisy", async () => {
  const repeatsUnder = async (noisy) => {
    const seen = new Set();
    await optimize({
      variables: bits(30),
      objective: (x) => seen.add(String(x)) && sum(x),
      evaluations: 5000,
      noisy,
    });
    return 5000 - seen.size;
  };
  expect([await repeatsUnder(false), (await repeatsUnder(true)) > 1000]).toEqual([0, true]);
  await expect(optimize({ variables: bits(3), objective: sum, noisy: true, cache: true })).rejects.toThrow(
    /`noisy`/,
  );
});

test("under an exact count, little of a small budget goes to infeasible points", async () => {
  const counts = [];
  const objective = (x) => counts.push(sum(x)) && x.lastIndexOf(1);
  await optimize({
    variables: bits(150),
    objective,
    constraints: [(x) => Math.abs(sum(x) - 4)],
    evaluations: 300,
  });
  expect([counts.length, counts.filter((count) => count !== 4).length < 20]).toEqual([300, true]);
});

test.each([{ iterations: 3 }, { evaluations: 100 }])(
  "where nothing is feasible, the least violation is found: %o",
  async (budget) => {
    const result = await optimize({
      variables: bits(20),
      objective: sum,
      constraints: [(x) => 21 - sum(x)],
      ...budget,
    });
    expect(result).toMatchObject({ feasible: false, violation: 1, value: 20 });
  },
);

test("a knapsack under constraints does as well as under a penalty", async () => {
  const { options, value, excess } = specialistsOf(3)[0][1];
  const totals = [0, 0];
  for (let seed = 1; seed <= 4; seed++) {
    let best = 0;
    const objective = (x) => {
      if (excess(x) === 0) best = Math.min(best, value(x));
      return value(x) + 0.75 * excess(x);
    };
    await optimize({ variables: options.variables, objective, evaluations: 5000, seed });
    totals[0] += (await optimize({ ...options, evaluations: 5000, seed })).value;
    totals[1] += best;
  }
  expect(totals[0]).toBeLessThan(totals[1]);
});

test.each([
  [bits(18), 2 ** 18, (count, at) => (count >> at) & 1],
  [times(3, () => ({ type: "integer", min: 0, max: 63 })), 2 ** 18, (count, at) => (count >> (6 * at)) & 63],
  [times(2, () => real(0, 1)), 2 ** 16, (count, at) => ((count >> (8 * at)) & 255) / 256],
])("a point's key is its twin's, and no other point has it (%#)", (variables, total, indexAt) => {
  const { points, kernels } = startSwarm("memetic", variables, { particles: 1 });
  const { data, pointer, rowBytes } = points.values;
  const keys = times(total, (count) => {
    for (const at of variables.keys()) data[at] = indexAt(count, at);
    return kernels.keyOfRow(pointer, rowBytes);
  });
  expect([new Set(keys).size, keys.at(-1)]).toEqual([
    total,
    keyOfWords(new Int32Array(data.buffer, pointer, rowBytes / 4)),
  ]);
});

test("a plain count is not spent on swaps that change nothing", async () => {
  expect((await optimize({ variables: bits(2000), objective: sum, evaluations: 25_000 })).value).toBe(0);
});

test.each([...PROBLEMS].filter(([, { constraints }]) => constraints))(
  "%s is feasible within 2,000 evaluations",
  async (_, problem) => {
    for (const seed of [1, 2, 3]) {
      const { best, value, feasible } = await optimize({ ...problem, evaluations: 2000, seed });
      expect([feasible, value, problem.constraints.every((excess) => excess(best) <= 0)]).toEqual([
        true,
        problem.objective(best),
        true,
      ]);
    }
  },
);

test("it colours a graph that has a colouring", async () => {
  const problem = PROBLEMS.get("colouring, 100 nodes, 4 colours");
  expect((await optimize({ ...problem, target: 0 })).value).toBe(0);
});

test("it matches enumeration on small constrained problems of mixed variables", async () => {
  for (let seed = 1; seed <= 25; seed++) {
    const random = seeded(seed);
    const sizes = times(6, () => 1 + random.below(5));
    const variables = sizes.map((size, k) =>
      k % 2
        ? { type: "integer", min: 0, max: size - 1 }
        : { type: "categorical", values: times(size, (value) => value) },
    );
    const terms = times(6, () => times(25, () => random.below(100)));
    const objective = (x) => sum(x.map((value, k) => terms[k][5 * value + x[(k + 1) % 6]]));
    const count = random.below(sum(sizes) - 5);
    const points = sizes.reduce(
      (all, size) => all.flatMap((x) => times(size, (value) => [...x, value])),
      [[]],
    );
    const least = Math.min(...points.filter((x) => sum(x) === count).map(objective));
    const result = await optimize({
      variables,
      objective,
      constraints: [(x) => Math.abs(sum(x) - count)],
      seed,
    });
    expect([seed, result.value, result.feasible]).toEqual([seed, least, true]);
  }
});

test("screening=0 calls a constraint only on the points that are scored", async () => {
  let calls = 0;
  const constraints = [(x) => ++calls && sum(x) - 3];
  await optimize({
    variables: bits(20),
    objective: (x) => -sum(x),
    constraints,
    evaluations: 500,
    params: { screening: 0 },
  });
  expect(calls).toBe(500);
});

test.each([
  [bits(8), { transfer: "v4" }, "bpso"],
  [[{ type: "integer", min: 0, max: 9 }], { loop: false }, "rpso-di"],
  [[{ type: "categorical", values: [1, 2, 3] }], { scaling: 0.5 }, "icpso"],
])(
  "parameters that only a published variant has choose that variant",
  async (variables, params, algorithm) => {
    expect(await optimize({ variables, objective: sum, params, iterations: 3 })).toMatchObject({ algorithm });
  },
);

describe.each(["memetic", "pso"])("%s on real variables", (algorithm) => {
  const variables = [
    real(-2, 5),
    { type: "integer", min: 0, max: 9 },
    real(1e-3, 1e3),
    { type: "categorical", values: ["a", "bb"] },
    real(7, 7),
  ];
  const objective = ([a, count, b, word, fixed]) =>
    (a - Math.PI) ** 2 + (count - 4) ** 2 + (b / 100 - 1) ** 2 - word.length + fixed;

  test("finds a mixed optimum, and asks for nothing out of range", async () => {
    const optimizer = createOptimizer({ algorithm, variables, evaluations: 10_000 });
    const seen = [];
    while (!optimizer.done) optimizer.tell(optimizer.ask().map((x) => seen.push(x) && objective(x)));
    expect(optimizer.result().best).toEqual([expect.closeTo(Math.PI, 4), 4, expect.closeTo(100, 2), "bb", 7]);
    expect(
      seen.filter(
        ([a, count, b]) => !(a >= -2 && a <= 5 && Number.isInteger(count) && b >= 1e-3 && b <= 1e3),
      ),
    ).toEqual([]);
    const direct = await optimize({ algorithm, variables, objective, evaluations: 10_000 });
    expect(withoutTimings(direct)).toEqual(withoutTimings(optimizer.result()));
  });

  test("reaches the ends of a range exactly, and keeps a start to its last bit", async () => {
    const ends = await optimize({
      algorithm,
      variables: [real(0.1, 0.7), real(-1e308, 1e308)],
      objective: ([a, b]) => a - b / 1e308,
      evaluations: 3000,
    });
    expect(ends.best).toEqual([0.1, 1e308]);
    const start = [0.1 + 0.2, 3, 1 / 3, "a", 7];
    const needle = (x) => Number(String(x) !== String(start));
    expect((await optimize({ algorithm, variables, objective: needle, start, iterations: 3 })).best).toEqual(
      start,
    );
  });
});

test("an equality within a tolerance is met at its optimum", async () => {
  const { best, feasible } = await optimize({
    variables: times(3, () => real(0, 1)),
    objective: ([a, b, c]) => a * a + 2 * b * b + 2 * c * c,
    constraints: [(x) => Math.abs(sum(x) - 1) - 1e-6],
  });
  expect([feasible, best]).toEqual([true, [0.5, 0.25, 0.25].map((share) => expect.closeTo(share, 2))]);
});
