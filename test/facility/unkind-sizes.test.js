import { test } from "vitest";
import { attempt, expectTrue } from "../support/claims.js";
import { seeded, seedsOr } from "../support/helpers.js";
import { archipelago, planted, QUESTIONS } from "../support/unkind.js";

const SEEDS = seedsOr(1);
const islands = (count, sites, customers) => ({ count, sites, customers });

/** Shapes on both sides of each size at which the solver changes its method, and the questions that it matters to. */
const THRESHOLDS = [
  ["ranks in one byte", [islands(85, 3, 4), islands(64, 4, 4)], () => true],
  ["a matrix", [islands(250, 4, 4), islands(251, 4, 4)], (_, capacities) => !capacities],
  ["a trial of each site", [islands(250, 4, 2), islands(251, 4, 2)], (_, capacities) => capacities],
  ["exact flows", [islands(500, 2, 5), islands(501, 2, 5)], (_, capacities) => capacities],
  ["complete lists", [islands(645, 3, 4), islands(646, 3, 4)], (_, capacities) => capacities],
  ["a reduced cover", [islands(6123, 4, 4), islands(6124, 4, 4)], (question) => question === "sites"],
  [
    "a proof in parts",
    [islands(25_000, 2, 4), islands(25_001, 2, 4)],
    (question, it) => question === "cost" && !it,
  ],
];

/** No time at all, a moment, a few evaluations or a few iterations. */
function cutOf(seed) {
  const random = seeded(seed);
  const rules = [
    { timeLimit: 0 },
    {},
    { evaluations: 1 + random.below(200) },
    { iterations: random.below(4) },
    {},
  ];
  return { seed, timeLimit: 0.05 + 0.4 * random.uniform(), prove: seed % 2 === 0, ...rules[random.below(5)] };
}

const CASES = THRESHOLDS.flatMap(([threshold, shapes, matters]) =>
  QUESTIONS.filter((question) => matters(...question)).map((question) => [threshold, ...question, shapes]),
).map((row) => (row.length === 4 ? row : [row[0], row[1], undefined, row[2]]));

test.each(CASES)(
  "around the limit of %s, %s (capacities %s) has no false claim",
  async (name, question, capacities, shapes) => {
    for (let turn = 0; turn < SEEDS * shapes.length; turn++) {
      const seed = 1000 * turn + name.length + 7 * question.length;
      const example = archipelago(seed, question, capacities, shapes[turn % shapes.length]);
      expectTrue(
        example,
        await attempt(example.problem, { ...example.limits, ...cutOf(seed) }),
        `seed ${seed}`,
      );
    }
  },
);

// Knapsacks take whole customers up to 40 for a site, and flows are exact up to 2,500 customers.
test.each(
  ["split", "single"].flatMap((capacities) =>
    [
      [20, 380],
      [20, 420],
      [60, 2500],
      [60, 2501],
    ].map((size) => [...size, capacities]),
  ),
)(
  "%d sites that %d customers fill exactly (%s) have no false claim",
  async (sites, customers, capacities) => {
    for (let seed = 0; seed < 2 * SEEDS; seed++) {
      const example = planted(seed, capacities, { sites, customers });
      expectTrue(example, await attempt(example.problem, { capacities, ...cutOf(seed) }), `seed ${seed}`);
    }
  },
);
