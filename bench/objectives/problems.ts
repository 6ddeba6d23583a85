// Problems of many kinds for `optimize`, all minimised.
import type { Variable } from "../../src/index.js";
import { TwinRandom } from "../../test/twins/random.js";

export interface Problem {
  variables: Variable[];
  objective(x: number[]): number;
  constraints?: ((x: number[]) => number)[];
}

export const list = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));
const bits = (count: number): Variable[] => list(count, () => ({ type: "binary" }));
const choices = (count: number, size: number): Variable[] =>
  list(count, () => ({ type: "categorical", values: list(size, (value) => value) }));
const integers = (count: number, min: number, max: number): Variable[] =>
  list(count, () => ({ type: "integer", min, max }));
const real = (min: number, max: number): Variable => ({ type: "real", min, max });

export function sum(count: number, term: (index: number) => number): number {
  let total = 0;
  for (let index = 0; index < count; index++) total += term(index);
  return total;
}

export const dot = (amounts: number[], x: number[]): number =>
  sum(x.length, (index) => amounts[index] * x[index]);
const ones = (x: number[]): number => sum(x.length, (index) => x[index]);
const repeats = (x: number[]): number => x.length - new Set(x).size;

function knapsack(random: TwinRandom, items: number, rooms: number, most = 1): Problem {
  const weights = list(rooms, () => list(items, () => 1 + random.below(100)));
  const values = list(
    items,
    (item) => sum(rooms, (room) => weights[room][item]) / rooms + 50 * random.uniform(),
  );
  return {
    variables: most === 1 ? bits(items) : integers(items, 0, most),
    objective: (x) => -dot(values, x),
    constraints: weights.map((own) => {
      const room = 0.2 * most * ones(own);
      return (x) => dot(own, x) - room;
    }),
  };
}

function edgesOf(
  random: TwinRandom,
  nodes: number,
  count: number,
  isAllowed = (a: number, b: number) => a !== b,
): number[][] {
  const edges: number[][] = [];
  while (edges.length < count) {
    const edge = [random.below(nodes), random.below(nodes)];
    if (isAllowed(edge[0], edge[1])) edges.push(edge);
  }
  return edges;
}

export function distancesOf(random: TwinRandom, count: number): number[][] {
  const places = list(count, () => [random.uniform(), random.uniform()]);
  return places.map(([x, y]) => places.map(([u, v]) => Math.hypot(x - u, y - v)));
}

const MAKERS: Record<string, (random: TwinRandom) => Problem> = {
  "knapsack, 100 items": (random) => knapsack(random, 100, 1),
  "knapsack, 100 items, 5 rooms": (random) => knapsack(random, 100, 5),
  "knapsack, 40 items up to 9 each": (random) => knapsack(random, 40, 2, 9),
  "at most 10 of 200, to cover most": (random) => {
    const covers = list(200, () => list(20, () => random.below(300)));
    return {
      variables: bits(200),
      objective: (x) => -new Set(covers.filter((_, index) => x[index]).flat()).size,
      constraints: [(x) => ones(x) - 10],
    };
  },
  "exactly 12 of 80, far apart": (random) => {
    const distances = list(80, () => list(80, () => random.uniform()));
    return {
      variables: bits(80),
      objective: (x) => -sum(80, (a) => x[a] && dot(distances[a], x)),
      constraints: [(x) => Math.abs(ones(x) - 12)],
    };
  },
  "Ising glass, 12 × 12": (random) => {
    const [across, down] = list(2, () => list(144, () => 2 * random.uniform() - 1));
    return {
      variables: bits(144),
      objective: (x) =>
        sum(
          144,
          (at) =>
            across[at] * (x[at] ^ x[at - (at % 12) + ((at + 1) % 12)]) +
            down[at] * (x[at] ^ x[(at + 12) % 144]),
        ),
    };
  },
  "Ising ring, 100": () => ({
    variables: bits(100),
    objective: (x) => sum(100, (at) => x[at] ^ x[(at + 1) % 100]),
  }),
  "dense quadratic, 60 bits": (random) => {
    const terms = list(60, () => list(60, () => random.below(201) - 100));
    return { variables: bits(60), objective: (x) => sum(60, (a) => x[a] && dot(terms[a], x)) };
  },
  "MAX-3-SAT, 100 variables": (random) => {
    const clauses = list(430, () => list(6, (at) => random.below(at & 1 ? 2 : 100)));
    return {
      variables: bits(100),
      objective: (x) =>
        clauses.reduce(
          (unmet, [a, p, b, q, c, r]) => unmet + Number(x[a] !== p && x[b] !== q && x[c] !== r),
          0,
        ),
    };
  },
  "vertex cover, 120 nodes": (random) => {
    const edges = edgesOf(random, 120, 360);
    return {
      variables: bits(120),
      objective: ones,
      constraints: [(x) => edges.filter(([a, b]) => !x[a] && !x[b]).length],
    };
  },
  "bisection by a penalty, 80 nodes": (random) => {
    const edges = edgesOf(random, 80, 240);
    return {
      variables: bits(80),
      objective: (x) => edges.filter(([a, b]) => x[a] !== x[b]).length + 20 * Math.abs(ones(x) - 40),
    };
  },
  "leading ones, 60": () => ({ variables: bits(60), objective: (x) => -`${x.join("")}0`.indexOf("0") }),
  "weighted sum, 1,000 bits": (random) => {
    const weights = list(1000, () => random.uniform() - 0.5);
    return { variables: bits(1000), objective: (x) => dot(weights, x) };
  },
  "24 queens": () => ({
    variables: integers(24, 0, 23),
    objective: (x) => sum(24, (a) => sum(a, (b) => Number(x[a] === x[b] || Math.abs(x[a] - x[b]) === a - b))),
  }),
  "colouring, 100 nodes, 4 colours": (random) => {
    const edges = edgesOf(random, 100, 360, (a, b) => a % 4 !== b % 4);
    return { variables: choices(100, 4), objective: (x) => edges.filter(([a, b]) => x[a] === x[b]).length };
  },
  "assignment, 40 jobs to 6 agents": (random) => {
    const sizes = list(40, () => list(6, () => 5 + random.below(21)));
    const costs = sizes.map((own) => own.map((size) => 40 - size + random.below(20)));
    return {
      variables: choices(40, 6),
      objective: (x) => sum(40, (job) => costs[job][x[job]]),
      constraints: list(
        6,
        (agent) => (x) => sum(40, (job) => (x[job] === agent ? sizes[job][agent] : 0)) - 85,
      ),
    };
  },
  "quadratic assignment, 15": (random) => {
    const [distances, flows] = [distancesOf(random, 15), list(15, () => list(15, () => random.below(10)))];
    return {
      variables: choices(15, 15),
      objective: (x) => sum(15, (a) => sum(a, (b) => flows[a][b] * distances[x[a]][x[b]])),
      constraints: [repeats],
    };
  },
  "makespan, 50 jobs on 8 machines": (random) => {
    const lengths = list(50, () => 10 + random.below(90));
    return {
      variables: integers(50, 0, 7),
      objective: (x) =>
        Math.max(...list(8, (machine) => sum(50, (job) => (x[job] === machine ? lengths[job] : 0)))),
    };
  },
  // Sandgren (1990).
  "gear train": () => ({
    variables: integers(4, 12, 60),
    objective: ([a, b, c, d]) => Math.abs(1 / 6.931 - (a * b) / (c * d)),
  }),
  // Sandgren (1990), with plates in sixteenths of an inch.
  "pressure vessel, mixed": () => ({
    variables: [...integers(2, 1, 99), real(10, 200), real(10, 200)],
    objective: ([shell, head, r, l]) =>
      (0.6224 * shell * r * l + 1.7781 * head * r * r) / 16 +
      ((3.1661 * l + 19.84 * r) * shell * shell) / 256,
    constraints: [
      ([shell, , r]) => 0.0193 * r - shell / 16,
      ([, head, r]) => 0.00954 * r - head / 16,
      ([, , r, l]) => 1 - (Math.PI * r * r * (l + (4 * r) / 3)) / 1_296_000,
    ],
  }),
  // Arora (1989), with whole coils.
  "spring, mixed": () => ({
    variables: [real(0.05, 2), real(0.25, 1.3), ...integers(1, 2, 15)],
    objective: ([wire, coil, turns]) => (turns + 2) * coil * wire * wire,
    constraints: [
      ([wire, coil, turns]) => 1 - (coil ** 3 * turns) / (71_785 * wire ** 4),
      ([wire, coil]) =>
        (4 * coil * coil - wire * coil) / (12_566 * (coil * wire ** 3 - wire ** 4)) +
        1 / (5108 * wire * wire) -
        1,
      ([wire, coil, turns]) => 1 - (140.45 * wire) / (coil * coil * turns),
      ([wire, coil]) => (wire + coil) / 1.5 - 1,
    ],
  }),
  "shares that sum to 1, 12 reals": (random) => {
    const risks = list(12, () => list(12, () => random.uniform() - 0.3));
    return {
      variables: list(12, () => real(0, 1)),
      objective: (x) => sum(12, (factor) => dot(risks[factor], x) ** 2),
      constraints: [(x) => Math.abs(ones(x) - 1) - 1e-4],
    };
  },
  "Rosenbrock, 10 reals": () => ({
    variables: list(10, () => real(-5, 10)),
    objective: (x) => sum(9, (at) => 100 * (x[at + 1] - x[at] ** 2) ** 2 + (1 - x[at]) ** 2),
  }),
  "Rastrigin, 10 reals": () => ({
    variables: list(10, () => real(-4, 6)),
    objective: (x) => sum(10, (at) => 10 + x[at] ** 2 - 10 * Math.cos(2 * Math.PI * x[at])),
  }),
};

/** Another `edition` has other random data. */
export function problemsOf(edition = 1): [name: string, problem: Problem][] {
  return Object.entries(MAKERS).map(([name, make]) => [name, make(new TwinRandom(edition))]);
}
