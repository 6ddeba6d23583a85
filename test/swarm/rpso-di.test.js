import { expect, test } from "vitest";
import { optimize } from "../../src/index.ts";
import { FeasibleRegion } from "../../src/swarm/variants/rpso-di/feasible-region.ts";
import { Stretching } from "../../src/swarm/variants/rpso-di/stretching.ts";
import { times } from "../support/helpers.js";
import { startSwarm } from "../support/rig.ts";

const range = (count, min, max) => times(count, () => ({ type: "integer", min, max }));

// MINLPLib's nvs problems and Sandgren's gear train, with their published optima.
const PROBLEMS = {
  nvs03: [
    2,
    16,
    ([a, b]) => (a - 8) ** 2 + (b - 2) ** 2,
    ([a, b]) => 0.1 * a * a - b,
    ([a, b]) => a / 3 + b - 4.5,
  ],
  nvs07: [
    3,
    4,
    ([a, b, c]) => 2 * b * b + a + 5 * c,
    ([a, b, c]) => 10 - b * c * c - 5 * c - 3 * a,
    ([a, , c]) => 2.66 - a + c,
  ],
  nvs10: [
    2,
    -310.8,
    ([a, b]) => 7 * a * a + 6 * b * b - 35 * a - 80.4 * b,
    ([a, b]) => 9 * a * a + 10 * a * b + 8 * b * b - 583,
    ([a, b]) => 6 * a * a + 8 * a * b + 6 * b * b - 441,
  ],
  nvs11: [
    3,
    -431,
    ([a, b, c]) => 7 * a * a + 6 * b * b + 8 * c * c - 6 * a * c + 4 * b * c - 15.8 * a - 93.2 * b - 63 * c,
    ([a, b, c]) => 9 * a * a + 10 * a * b + 8 * b * b + 5 * c * c + 6 * a * c + 10 * b * c - 1000,
    ([a, b, c]) => 6 * a * a + 8 * a * b + 6 * b * b + 4 * c * c + 2 * a * c + 2 * b * c - 550,
    ([a, b, c]) => 9 * a * a + 6 * b * b + 8 * c * c - 2 * a * b - 2 * b * c - 340,
  ],
  nvs15: [
    3,
    1,
    ([a, b, c]) => 9 + 2 * a * a + 2 * b * b + c * c + 2 * a * b + 2 * a * c - 8 * a - 6 * b - 4 * c,
    ([a, b, c]) => a + b + 2 * c - 3,
  ],
};

async function hits(options) {
  const results = await Promise.all(
    times(30, (seed) => optimize({ algorithm: "rpso-di", seed, ...options })),
  );
  return results.filter(({ feasible, value }) => feasible && value <= options.target).length;
}

test.each(Object.entries(PROBLEMS))(
  "finds the optimum of %s",
  async (_, [count, optimum, objective, ...constraints]) => {
    expect(
      await hits({ variables: range(count, 0, 200), objective, constraints, target: optimum + 1e-9 }),
    ).toBeGreaterThanOrEqual(29);
  },
);

test("gets below 1e-9 on the gear train", async () => {
  const objective = ([a, b, c, d]) => (1 / 6.931 - (a * b) / (c * d)) ** 2;
  expect(await hits({ variables: range(4, 12, 60), objective, target: 1e-9 })).toBeGreaterThanOrEqual(29);
});

test.each([
  [
    "a particle at rest is forced one step along its fastest axis",
    [5, 5, 5],
    [0.1, -0.3, 0.2],
    true,
    [5, 4, 5],
  ],
  ["the hardest push out of bounds wraps round", [0, 9, 5], [-1, 3, 4], true, [0, 0, 9]],
  ["without the loop it stays at the bound", [0, 9, 5], [-1, 3, 4], false, [0, 9, 9]],
])("%s", (_, position, velocity, loop, expected) => {
  const { mover } = startSwarm("rpso-di", range(3, 0, 9), {
    particles: 1,
    params: { loop, inertia: 1, c1: 0, c2: 0 },
  });
  mover.particles.positions.write(position);
  mover.particles.velocities.write(velocity);
  mover.move();
  expect([...mover.particles.positions.row(0)]).toEqual(expected);
});

test("with every particle repaired, only the base search and the tabu walk score infeasible points", async () => {
  const seen = [];
  const constraint = ([a, b]) => (a - 50) ** 2 + (b - 50) ** 2 - 100;
  const params = { repairShare: 1, intensification: false };
  const objective = (x) => seen.push(x) && x[0];
  await optimize({
    algorithm: "rpso-di",
    variables: range(2, 0, 100),
    objective,
    constraints: [constraint],
    iterations: 200,
    params,
  });
  expect(seen.slice(1).filter((x) => constraint(x) > 0)).toEqual([]);
  expect(new Set(seen.slice(1, 101).map(String)).size).toBeGreaterThan(50);
});

test("diversification penalises a stalled best, and intensification walks from it", () => {
  function stall(params) {
    const swarm = startSwarm("rpso-di", range(4, 0, 1000), {
      particles: 4,
      params: { repelAfter: 3, searchAfter: 2, ...params },
    });
    let probes = 0;
    for (let iteration = 0; iteration < 4; iteration++) {
      for (const { points } of swarm.step()) {
        swarm.scores.values.data.fill(50);
        probes += Number(points === swarm.probes.values);
      }
    }
    return { probes, swarmBest: swarm.scores.bestValues.data[4] };
  }
  expect(stall({ diversification: false, intensification: false })).toEqual({ probes: 0, swarmBest: 0 });
  expect(stall({ intensification: false })).toEqual({ probes: 0, swarmBest: 1 });
  expect(stall({ diversification: false }).probes).toBeGreaterThan(20);
});

/** The particles' positions after each of some iterations in which nothing gains. */
function stalledSteps(swarm, iterations, score = () => 50) {
  const { positions } = swarm.mover.particles;
  return times(iterations, () => {
    for (const _ of swarm.step()) swarm.scores.values.write(times(swarm.size, score));
    return times(swarm.size, (row) => [...positions.row(row)]);
  });
}

const ALONE = { diversification: false, intensification: false };

test.each([0, 0.5, 1])("secession by itself sends a share of %d afar, after its stall", (secessionRate) => {
  const params = {
    ...ALONE,
    inertia: 0,
    finalInertia: 0,
    c1: 0,
    c2: 0,
    loop: false,
    secedeAfter: 3,
    secessionRate,
  };
  const swarm = startSwarm("rpso-di", range(4, 0, 1e6), { particles: 200, params });
  const steps = stalledSteps(swarm, 4, () => 500);
  const leapt = (at) =>
    steps[at].filter((x, row) => x.some((value, k) => Math.abs(value - steps[at - 1][row][k]) > 1)).length /
    200;
  expect([leapt(1), leapt(2), leapt(3)]).toEqual([0, expect.closeTo(secessionRate, 0.7), 0]);
});

test("every secession maps from step 1's base point, whatever has been repaired since", () => {
  // The feasible points are a square around the base point, and one far from it.
  const swarm = startSwarm("rpso-di", range(2, 0, 100), { particles: 2 });
  Object.assign(swarm.setup, {
    starts: [[10, 10]],
    violationOf: ([a, b]) => Number(!(Math.max(a, b) <= 20 || (a === 90 && b === 60))),
  });
  const { particles } = swarm.mover;
  const region = new FeasibleRegion(swarm, particles);
  Array.from(region.findBase(0, () => undefined));
  particles.bests.write([90, 60]);
  swarm.scores.bestViolations.data[0] = 0;
  particles.positions.write([95, 99]);
  region.repair(0);
  expect([...particles.positions.row(0)]).toEqual([90, 60]);
  const placed = times(30, () => {
    region.place(1);
    return Math.max(...particles.positions.row(1));
  });
  expect(Math.max(...placed)).toBeLessThanOrEqual(20);
});

test("in repulsion, every particle flees the swarm's best, its holder too", () => {
  const swarm = startSwarm("rpso-di", range(4, 0, 1000), {
    particles: 20,
    params: { intensification: false, repelAfter: 1 },
  });
  stalledSteps(swarm, 1, () => 500);
  swarm.step().next();
  // Repulsion has begun, and every particle holds the best.
  swarm.scores.bestValues.data.fill(-1);
  swarm.step().next();
  expect([...swarm.mover.particles.guides.row(0)]).toEqual(times(20, () => 20));
});

test("stretching lifts what is no better than a known optimum, and leaves what is", () => {
  const swarm = startSwarm("rpso-di", range(2, 0, 100), { particles: 3 });
  const { particles } = swarm.mover;
  const stretching = new Stretching(swarm, particles);
  particles.bests.write([10, 10], 3);
  stretching.addSwarmBest();
  for (const [row, position] of [
    [13, 14],
    [13, 14],
    [10, 10],
  ].entries())
    particles.positions.write(position, row);
  swarm.scores.values.write([-1, 7, 0]);
  stretching.apply();
  const sloped = 7 + 2e4 * 5;
  expect([...swarm.scores.values.row(0)]).toEqual([
    -1,
    expect.closeTo(sloped + 2 / Math.tanh(1e-10 * sloped), 3),
    Infinity,
  ]);
});
