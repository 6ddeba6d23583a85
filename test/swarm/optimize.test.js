import { expect, test } from "vitest";
import { testProblem } from "../../src/entries/problems.ts";
import {
  createOptimizer,
  InputError,
  ObjectiveError,
  optimize,
  registerTransfer,
  registerVariant,
} from "../../src/index.ts";
import { seeded, times, withoutTimings } from "../support/helpers.js";
import { bits } from "../support/rig.ts";

const variables = [
  { type: "binary" },
  { type: "integer", min: -3, max: 9 },
  { type: "categorical", values: ["a", "bb", "ccc"] },
];
const objective = ([bit, number, word]) => bit + (number - 4) ** 2 - word.length;

test("finds a mixed optimum in either direction", async () => {
  expect(await optimize({ variables, objective })).toMatchObject({
    best: [0, 4, "ccc"],
    value: -3,
    feasible: true,
    algorithm: "memetic",
  });
  expect(await optimize({ variables, objective, direction: "maximize", target: 49 })).toMatchObject({
    best: [1, -3, "a"],
    stopReason: "target",
  });
});

test("the default for bits solves knapsacks as dynamic programming does", async () => {
  let error = 0;
  for (let seed = 1; seed <= 10; seed++) {
    const random = seeded(seed);
    const [weights, values] = times(2, () => times(40, () => 1 + random.below(50)));
    const table = new Array(301).fill(0);
    for (const [item, weight] of weights.entries()) {
      for (let room = 300; room >= weight; room--)
        table[room] = Math.max(table[room], table[room - weight] + values[item]);
    }
    const dot = (amounts) => (x) => x.reduce((sum, bit, item) => sum + bit * amounts[item], 0);
    const options = {
      variables: bits(40),
      objective: dot(values),
      constraints: [(x) => dot(weights)(x) - 300],
    };
    error += (1 - (await optimize({ ...options, direction: "maximize" })).value / table[300]) / 10;
  }
  expect(error).toBeGreaterThanOrEqual(0);
  expect(error).toBeLessThan(0.005);
});

test.each(["memetic", "icpso", "ppso", "bpso"])(
  "ask and tell, promises, batches and the cache all give one answer with %s",
  async (algorithm) => {
    const options = { variables, algorithm, seed: 3, iterations: 20 };
    const expected = withoutTimings(await optimize({ ...options, objective }));
    for (const cache of [false, true]) {
      const optimizer = createOptimizer({ ...options, cache });
      while (!optimizer.done) {
        expect(optimizer.ask()).toEqual(optimizer.ask());
        optimizer.tell(optimizer.ask().map(objective));
      }
      expect({ ...withoutTimings(optimizer.result()), cacheHits: 0 }).toEqual(expected);
    }
    expect(withoutTimings(await optimize({ ...options, objective: async (x) => objective(x) }))).toEqual(
      expected,
    );
    expect(
      withoutTimings(await optimize({ ...options, batchObjective: async (points) => points.map(objective) })),
    ).toEqual(expected);
    expect((await optimize({ ...options, objective, cache: 2 })).best).toEqual(expected.best);
    const seen = [];
    const cached = await optimize({
      ...options,
      cache: true,
      objective: (x) => seen.push(String(x)) && objective(x),
    });
    expect([new Set(seen).size, cached.cacheHits]).toEqual([seen.length, expected.evaluations - seen.length]);
  },
);

test.each(["aborted", "time"])(
  "a pending objective does not hold a run that has ended on %s",
  async (stopReason) => {
    const never = new Promise(() => {});
    const rule = () => (stopReason === "time" ? { timeLimit: 0.2 } : { signal: AbortSignal.timeout(200) });
    const options = { variables: [{ type: "real", min: 0, max: 1 }], algorithm: "pso", particles: 5 };
    let calls = 0;
    // The calls after the one that hangs still count.
    const one = await optimize({
      ...options,
      ...rule(),
      objective: async () => (++calls === 7 ? never : -calls),
    });
    expect(one).toMatchObject({ stopReason, value: -10, evaluations: 9, invalidEvaluations: 0 });
    const batchObjective = async (points) => (++calls > 11 ? never : points.map(() => 3));
    expect(await optimize({ ...options, ...rule(), batchObjective })).toMatchObject({
      stopReason,
      value: 3,
      evaluations: 5,
    });
    expect(await optimize({ ...options, ...rule(), objective: () => never })).toMatchObject({
      stopReason,
      value: NaN,
      evaluations: 0,
    });
  },
);

test("an objective that rejects because of the signal leaves the best point so far", async () => {
  const control = new AbortController();
  let calls = 0;
  async function heeding(x) {
    if (++calls === 9) control.abort();
    control.signal.throwIfAborted();
    return objective(x);
  }
  expect(await optimize({ variables, objective: heeding, signal: control.signal })).toMatchObject({
    stopReason: "aborted",
    evaluations: 8,
  });
});

test("tell refuses the wrong number of values, and can be tried again", () => {
  const optimizer = createOptimizer({ variables, particles: 3, iterations: 0 });
  expect(() => optimizer.result()).toThrow(/before the first/);
  expect(() => optimizer.tell([1])).toThrow(/3 points/);
  optimizer.tell([3, 1, 2]);
  expect([optimizer.done, optimizer.result().value, optimizer.ask()]).toEqual([true, 1, []]);
  expect(() => optimizer.tell([])).toThrow(/done/);
});

test.each([NaN, Infinity, -Infinity])("%d counts as worst, and is counted", async (bad) => {
  for (const [direction, best] of [
    ["minimize", 0],
    ["maximize", 8],
  ]) {
    let count = 0;
    const spoilt = ([x]) => (x % 2 ? ++count && bad : x);
    const result = await optimize({
      variables: [{ type: "integer", min: 0, max: 9 }],
      objective: spoilt,
      direction,
      iterations: 20,
    });
    expect([result.value, result.invalidEvaluations]).toEqual([best, count]);
  }
});

test.each(["sync", "async", "constraint"])(
  "a %s failure rejects with its cause and the best so far",
  async (kind) => {
    const cause = new Error("boom");
    let calls = 0;
    function failing(x) {
      if (++calls > 70) throw cause;
      return objective(x);
    }
    const parts = {
      sync: { objective: failing },
      async: { objective: async (x) => failing(x) },
      constraint: { objective, constraints: [failing] },
    };
    const error = await optimize({ variables, ...parts[kind] }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ObjectiveError);
    expect(error.cause).toBe(cause);
    expect(error.bestSoFar.value).toBe(objective(error.bestSoFar.best));
  },
);

test.each([
  [{ variables: [] }, /at least one variable/],
  [{ variables: [{ type: "integer", min: 5, max: 1 }] }, /Did you mean min 1, max 5/],
  [{ variables: [{ type: "categorical", values: [] }] }, /at least one value/],
  [{ variables: [{ type: "integr" }] }, /Did you mean "integer"/],
  [{ algorithm: "dpso" }, /binary variables only. These would work: bpso, icpso/],
  [{ algorithm: "rpso-di" }, /integer variables only/],
  [{ variables: [{ type: "real", min: 0, max: Infinity }] }, /finite numbers for min and max/],
  [
    { variables: [{ type: "real", min: 0, max: 1 }], algorithm: "icpso" },
    /no real variables. These would work: pso, memetic/,
  ],
  [{ variables: [{ type: "real", min: 0, max: 1 }], start: [1.5] }, /must be a number from 0 to 1/],
  [{ algorithm: "hybrid" }, /facility location only/],
  [{ iteration: 5 }, /Did you mean "iterations"/],
  [{ params: { inertial: 1 } }, /Did you mean "inertia"/],
  [{ params: { localSearch: true } }, /needs binary variables/],
  [{ start: [0, 10, "a"] }, /start\[1\] is 10/],
  [{ objective: () => "3" }, /must give a number/],
  [{ constraints: [() => true] }, /constraints\[0\] returned true/],
  [{ objective: undefined }, /either/],
])("refuses %j", async (options, message) => {
  const error = await optimize({ variables, objective, ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("a registered transfer function decides the bits", async () => {
  registerTransfer("always", () => 1);
  const seen = [];
  await optimize({
    algorithm: "bpso",
    params: { transfer: "always" },
    variables: bits(5),
    objective: (x) => seen.push(x),
    iterations: 1,
  });
  expect(new Set(seen.slice(40).flat())).toEqual(new Set([1]));
  expect(() => registerTransfer("sigmoid", () => 1)).toThrow(/already/);
  expect(() => registerVariant({ name: "dpso", move() {} })).toThrow(/already/);
});

async function meanOf(algorithm, name, options, settings = {}) {
  const results = await Promise.all(
    times(300, (seed) =>
      optimize({ ...testProblem(name, { ...options, seed: seed % 30 }), algorithm, seed, ...settings }),
    ),
  );
  return results.reduce((sum, { value }) => sum + value, 0) / results.length;
}

test("icpso reproduces its paper on the sphere, and beats ipso when it is shuffled", async () => {
  const shuffled = await meanOf("icpso", "sphere", { shuffled: true });
  expect(await meanOf("icpso", "sphere", {})).toBeLessThan(1.25 * 8.8);
  expect(shuffled).toBeLessThan(1.25 * 7.33);
  expect(shuffled).toBeLessThan(await meanOf("ipso", "sphere", { shuffled: true }));
});

test.each([
  ["bpso", { inertia: 0.729, c1: 1.49618, c2: 1.49618, transfer: "normal" }, 45],
  ["bpso-gray", {}, 46.3],
  ["ppso", {}, 15.9],
])("%s is within 20% of Strasser et al. on the sphere", async (algorithm, params, published) => {
  const mean = await meanOf(algorithm, "sphere", {}, { params, particles: 5, stall: 50, iterations: 10_000 });
  expect(Math.abs(mean / published - 1)).toBeLessThan(0.2);
});

test.each([
  [2, 7.23],
  [4, 7.97],
  [10, 8.11],
])("icpso reproduces its paper on NK landscapes with D = %d", async (states, published) => {
  expect(Math.abs((await meanOf("icpso", "nk", { states })) - published)).toBeLessThan(0.2);
});

test.each([
  ["sphere", 5],
  ["rastrigin", 5],
  ["rosenbrock", 100],
  ["ackley", 5.422132],
  ["griewank", 0.916993],
])("%s at (1, 2)", (name, value) => {
  const { objective: at } = testProblem(name, { dimensions: 2 });
  expect([at([1, 2]), at(name === "rosenbrock" ? [1, 1] : [0, 0])]).toEqual([expect.closeTo(value, 5), 0]);
});
