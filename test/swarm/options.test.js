import { expect, test } from "vitest";
import { optimize } from "../../src/index.ts";
import { chooseGuides } from "../../src/swarm/neighbourhood.ts";
import { Weights } from "../../src/swarm/velocity.ts";
import { times } from "../support/helpers.js";
import { bits, startSwarm } from "../support/rig.ts";

function guides(topology) {
  const chosen = new Int32Array(5);
  const scores = { bestValues: { data: [3, 1, 4, 5, 2, 0] }, bestViolations: { data: [0, 0, 0, 0, 0, 0] } };
  chooseGuides(chosen, scores, 5, topology);
  return [...chosen];
}

test("each neighbourhood picks its guides", () => {
  expect(guides({ neighbourhood: "global" })).toEqual([5, 5, 5, 5, 5]);
  expect(guides({ neighbourhood: "ring", radius: 1 })).toEqual([1, 1, 1, 4, 4]);
  expect(guides({ neighbourhood: "ring", radius: 1, model: "selfless" })).toEqual([1, 0, 1, 4, 0]);
  expect(guides({ neighbourhood: "global", model: "selfless" })).toEqual([1, 4, 1, 1, 1]);
});

const BASE = {
  inertia: 0.9,
  finalInertia: 0.4,
  decay: 0.5,
  period: 2,
  schedule: "constant",
  c1: 2,
  c2: 3,
  model: "full",
};
const weights = (params) =>
  new Weights(
    { run: { progress: 0.2 }, random: { uniform: () => 0.6 }, mover: { particles: { first: 0 } } },
    { ...BASE, ...params },
  );

test.each([
  ["constant", [0.9, 0.9, 0.9]],
  ["random", [0.6, 0.6, 0.6]],
  ["linear", [0.8, 0.8, 0.8]],
  ["geometric", [0.9, 0.45, 0.4]],
  ["cyclic", [0.9, 0.4, 0.9]],
])("the %s schedule", (schedule, expected) => {
  const it = weights({ schedule });
  expect(times(3, () => it.nextInertia())).toEqual(expected.map((value) => expect.closeTo(value, 12)));
});

test.each([
  ["full", 2, 3],
  ["social", 0, 3],
  ["cognitive", 2, 0],
  ["selfless", 0, 3],
])("the %s model", (model, c1, c2) => {
  expect(weights({ model })).toMatchObject({ c1, c2 });
});

test("constriction gives Clerc's 0.7298, and needs c1 + c2 above 4", () => {
  const it = weights({ constriction: true, inertia: 1, c1: 2.05, c2: 2.05 });
  expect([it.nextInertia(), it.c1]).toEqual([expect.closeTo(0.72984, 5), expect.closeTo(1.49618, 5)]);
  expect(() => weights({ constriction: true, c2: 2 })).toThrow(/above 4/);
});

test.each([
  [{}, 10 + 2],
  [{ searchLength: 4 }, 40 + 2],
  [{ searchResets: true }, 10 + 2 + 4],
])("with %j, a local search whose fifth flip alone gains scores %d points", (params, expected) => {
  const swarm = startSwarm("dpso-ls", bits(10), { particles: 2, params });
  let probes = 0;
  for (const { points } of swarm.step())
    swarm.scores.values.data.fill(points === swarm.probes.values && ++probes === 6 ? 40 : 50);
  expect(probes).toBe(expected);
});

test.each(["sicbo", "khanesar", "bpso"])(
  "under update=particle, %s follows a best of the same iteration",
  (algorithm) => {
    const swarm = startSwarm(algorithm, bits(64), { particles: 3, params: { update: "particle" } });
    const { bests } = swarm.mover.particles;
    const seen = [];
    for (const { points, count } of swarm.step()) {
      seen.push({ count, point: [...points.row(0)], guide: [...bests.row(3)] });
      swarm.scores.values.write([[-1, 9, -2][seen.length - 1]]);
    }
    expect(seen.map(({ count }) => count)).toEqual([1, 1, 1]);
    expect([seen[1].guide, seen[2].guide, [...bests.row(3)]]).toEqual([
      seen[0].point,
      seen[0].point,
      seen[2].point,
    ]);
    expect([...swarm.scores.bestValues.row(0)]).toEqual([-1, 1, -2, -2]);
  },
);

test("update=particle has the same evaluations as update=swarm", async () => {
  const options = {
    algorithm: "sicbo",
    variables: bits(30),
    objective: (x) => x.filter(Boolean).length,
    iterations: 40,
  };
  const [inTurn, together] = await Promise.all(
    ["particle", "swarm"].map((update) => optimize({ ...options, params: { update } })),
  );
  expect([inTurn.evaluations, inTurn.value]).toEqual([together.evaluations, 0]);
});
