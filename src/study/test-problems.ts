import { BOOLEAN, checkOptions, oneOf, wholeNumber } from "../problem/checks.js";
import { optionError } from "../problem/errors.js";
import type { Variable } from "../problem/space.js";
import { OwnRandom } from "../wasm/own-random.js";
import type { Random } from "../wasm/random.js";

const sum = (x: number[], term: (value: number, index: number) => number) =>
  x.reduce((total, value, index) => total + term(value, index), 0);
const wave = (value: number) => Math.cos(2 * Math.PI * value);

function dot(weights: number[], x: number[]): number {
  let total = 0;
  for (let index = 0; index < x.length; index++) total += weights[index] * x[index];
  return total;
}

const FUNCTIONS = {
  sphere: (x: number[]) => sum(x, (value) => value * value),
  ackley: (x: number[]) =>
    20 -
    20 * Math.exp(-0.2 * Math.sqrt(sum(x, (value) => value * value) / x.length)) +
    (Math.E - Math.exp(sum(x, wave) / x.length)),
  griewank: (x: number[]) =>
    1 +
    sum(x, (value) => (value * value) / 4000) -
    x.reduce((product, value, index) => product * Math.cos(value / Math.sqrt(index + 1)), 1),
  rastrigin: (x: number[]) => sum(x, (value) => value * value + 10 - 10 * wave(value)),
  rosenbrock: (x: number[]) =>
    sum(x.slice(1), (next, index) => 100 * (next - x[index] ** 2) ** 2 + (x[index] - 1) ** 2),
};

export const TEST_PROBLEMS = [
  "sphere",
  "ackley",
  "griewank",
  "rastrigin",
  "rosenbrock",
  "nk",
  "quadratic",
] as const;
export type TestProblemName = (typeof TEST_PROBLEMS)[number];

export interface TestProblemOptions {
  /** Variables: 10, or 50 for `quadratic`. */
  dimensions?: number;
  /** Values of each variable: 10. */
  states?: number;
  /** Put each variable's values in a random order, so that neighbours say nothing of each other. */
  shuffled?: boolean;
  /** For `nk`: how many other variables each one depends on, 2. For `quadratic`: the constraints, 5. */
  k?: number;
  /** Picks the shuffle, the landscape or the coefficients. */
  seed?: number;
}

/** Spread this into the options of `optimize`. */
export interface TestProblem {
  variables: Extract<Variable, { type: "integer" }>[] | { type: "categorical"; values: number[] }[];
  objective(x: number[]): number;
  constraints?: ((x: number[]) => number)[];
  direction: "minimize" | "maximize";
}

function shuffle(values: number[], random: Random): number[] {
  for (let last = values.length - 1; last > 0; last--) {
    const other = random.below(last + 1);
    [values[last], values[other]] = [values[other], values[last]];
  }
  return values;
}

const upTo = (count: number, first = 0) => Array.from({ length: count }, (_, index) => first + index);

/** Kauffman's landscape: each variable adds a random value from [0, 1) that depends on itself and k others. */
function nkLandscape(
  dimensions: number,
  states: number,
  k: number,
  random: Random,
): TestProblem["objective"] {
  if (k >= dimensions || dimensions * states ** (k + 1) > 5e7) {
    throw optionError(
      "An NK landscape needs k below its dimensions, and dimensions × states^(k + 1) of at most 5e7.",
    );
  }
  const parts = upTo(dimensions).map((own) => ({
    inputs: [
      own,
      ...shuffle(
        upTo(dimensions).filter((other) => other !== own),
        random,
      ).slice(0, k),
    ],
    table: Float64Array.from({ length: states ** (k + 1) }, () => random.uniform()),
  }));
  return (x) =>
    parts.reduce(
      (total, { inputs, table }) => total + table[inputs.reduce((at, input) => at * states + x[input], 0)],
      0,
    );
}

/** An indefinite quadratic, each variable tied to three others, under knapsack constraints that allow a third of the range. */
function quadratic(dimensions: number, states: number, constraintCount: number, random: Random) {
  const between = (low: number, high: number) => low + random.below(high - low + 1);
  const linear = upTo(dimensions).map(() => between(20, 200));
  const terms = upTo(dimensions).flatMap((own) => [
    { first: own, second: own, weight: between(-12, 4) },
    ...upTo(3).map(() => ({ first: own, second: random.below(dimensions), weight: between(-8, 8) })),
  ]);
  const constraints = upTo(constraintCount).map(() => {
    const weights = upTo(dimensions).map(() => between(1, 20));
    const room = (sum(weights, (weight) => weight) * (states - 1)) / 3;
    return (x: number[]) => dot(weights, x) - room;
  });
  function objective(x: number[]): number {
    let total = dot(linear, x);
    for (const { first, second, weight } of terms) total += weight * x[first] * x[second];
    return total;
  }
  return { objective, constraints };
}

/** The test problems of Strasser et al., and quadratic programmes of the size that Matsui et al. used. */
export function testProblem(name: TestProblemName, options: TestProblemOptions = {}): TestProblem {
  const checks = {
    dimensions: wholeNumber(1, 1e4),
    states: wholeNumber(1, 1e4),
    k: wholeNumber(0, 100),
    seed: wholeNumber(0),
  };
  checkOptions({ name, ...options }, { name: oneOf(TEST_PROBLEMS), shuffled: BOOLEAN, ...checks }, ["name"]);
  const { dimensions = name === "quadratic" ? 50 : 10, states = 10, shuffled, seed = 1 } = options;
  const min = name === "nk" || name === "quadratic" ? 0 : -Math.floor(states / 2);
  const random = new OwnRandom(seed);
  try {
    const variables = shuffled
      ? upTo(dimensions).map(() => ({
          type: "categorical" as const,
          values: shuffle(upTo(states, min), random),
        }))
      : upTo(dimensions).map(() => ({ type: "integer" as const, min, max: min + states - 1 }));
    if (name === "nk")
      return {
        variables,
        objective: nkLandscape(dimensions, states, options.k ?? 2, random),
        direction: "maximize",
      };
    if (name === "quadratic")
      return { variables, ...quadratic(dimensions, states, options.k ?? 5, random), direction: "maximize" };
    return { variables, objective: FUNCTIONS[name], direction: "minimize" };
  } finally {
    random.close();
  }
}

/** The five functions are 0 at the origin, but for Rosenbrock's, which is 0 at all ones. */
export function knownOptimum(name: TestProblemName, { states = 10 }: TestProblemOptions): number | undefined {
  return name in FUNCTIONS && (name !== "rosenbrock" || states > 2) ? 0 : undefined;
}
