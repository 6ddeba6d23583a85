// Questions that are too large to settle, on fixed budgets of work: an easier one is never answered much worse.
import { expect, onTestFinished, test, vi } from "vitest";
import { Searcher } from "../../src/facility/engine/searcher.ts";
import { changeProblem, InfeasibleError, solve } from "../../src/index.ts";
import { seedsOr, slowTest, times } from "../support/helpers.js";
import { evenRegion, towns } from "../support/towns.ts";

const [SITES, CUSTOMERS, NEEDED, WITHIN] = [120, 500, 16, 220];
const SHAPES = times(Math.ceil(seedsOr(20) / 10), (seed) => [[towns, evenRegion][seed % 2], seed + 1]).map(
  ([make, seed]) => [make.name, seed, make(SITES, CUSTOMERS, NEEDED, seed)],
);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const lossOf = ({ goal }) => (goal.name === "coverage" ? 1 / goal.value : goal.value);

/** Each from the hardest to the easiest. */
const SERIES = [
  [{ share: undefined }, { share: 1 }, { share: 0.99 }, { share: 0.9 }, { share: 0.5 }].map((own) => ({
    ...{ goal: "sites", within: WITHIN, ...own },
  })),
  [{ maxDistance: WITHIN }, { maxDistance: 2 * WITHIN }, {}].map((own) => ({
    ...{ goal: "sites", within: WITHIN, share: 0.9, ...own },
  })),
  [1, 1.2, 4].map((times) => ({ goal: "sites", within: times * WITHIN })),
  [{}, { maxOpen: 12 }, { maxOpen: 12, within: WITHIN }].map((own) => ({
    ...{ goal: "coverage", within: WITHIN / 2, maxOpen: 10, ...own },
  })),
  [18, 20, 40].map((maxOpen) => ({ goal: "farthest", maxOpen })),
];

test.each(SHAPES)(
  "%s, seed %d: easier questions get no much worse plans, or higher bounds",
  async (_, seed, problem) => {
    for (const series of SERIES) {
      const rows = [];
      for (const capacities of ["single", "split", undefined]) {
        const plans = [];
        for (const question of series)
          plans.push(await solve(problem, { ...question, capacities, seed, iterations: 1 }));
        rows.push(plans);
      }
      for (const [row, plans] of rows.entries()) {
        for (const [place, { goal }] of plans.entries()) {
          const label = JSON.stringify([row, series[place], goal]);
          const harder = rows.slice(0, row + 1).flatMap((own) => own.slice(0, place + 1).map(lossOf));
          expect(lossOf({ goal }), label).toBeLessThanOrEqual(
            1.15 * Math.min(...harder) + Number(goal.name === "sites"),
          );
          const sign = goal.name === "coverage" ? -1 : 1;
          expect(sign * goal.bound, label).toBeGreaterThanOrEqual(sign * rows[2][place].goal.bound);
        }
      }
    }
  },
);

test.each(SHAPES)(
  "%s, seed %d: bounds are no lower than by division, or by a packing",
  async (_, seed, problem) => {
    const [total, largest] = [sum(problem.demands), Math.max(...problem.capacities)];
    const reaches = (customer) =>
      times(SITES, (site) => site).filter((site) => problem.distances[customer * SITES + site] <= WITHIN);
    const taken = new Set();
    const packed = times(CUSTOMERS, reaches)
      .sort((a, b) => a.length - b.length)
      .filter((sites) => !sites.some((site) => taken.has(site)) && sites.map((site) => taken.add(site)));
    const ask = async (own, question) =>
      (await solve(own, { within: WITHIN, seed, iterations: 0, ...question })).goal.bound;
    for (const capacities of ["single", "split"]) {
      for (const share of [0.5, 0.9, 1])
        expect(await ask(problem, { goal: "sites", share, capacities })).toBeGreaterThanOrEqual(
          (share * total) / largest,
        );
      expect(await ask(problem, { goal: "coverage", maxOpen: 5, capacities })).toBeLessThanOrEqual(
        5.000001 * largest,
      );
    }
    const roomy = changeProblem(problem, { capacities: problem.capacities.map(() => total) });
    for (const question of [{}, { capacities: "single" }, { share: 0.1, maxDistance: WITHIN }])
      expect(await ask(roomy, { goal: "sites", ...question })).toBeGreaterThanOrEqual(packed.length);
  },
);

test.each(SHAPES)(
  "%s, seed %d: limits that a plan keeps to cost it little, and lower no bound",
  async (_, seed, problem) => {
    const { siteIds, fixedCosts, geometry } = problem;
    const placeOf = (id) => geometry.sites.subarray(2 * siteIds.indexOf(id));
    const apart = (one, other) =>
      Math.hypot(...[0, 1].map((axis) => placeOf(one)[axis] - placeOf(other)[axis]));
    const questions = [SERIES[0][0], SERIES[0][3], SERIES[4][0]].flatMap((question) =>
      [undefined, "single"].map((capacities) => ({ ...question, capacities, seed, iterations: 1 })),
    );
    for (const question of questions) {
      const free = await solve(problem, question);
      const strips = times(5, (strip) => siteIds.filter((id) => Math.floor(placeOf(id)[0] / 200) === strip));
      for (const limits of [
        { budget: sum(free.open.map((id) => fixedCosts[siteIds.indexOf(id)])) },
        {
          spacing: Math.min(
            ...free.open.flatMap((id, at) => free.open.slice(0, at).map((it) => apart(id, it))),
          ),
        },
        {
          limits: strips.map((sites) => ({
            sites,
            max: sites.filter((id) => free.open.includes(id)).length,
          })),
        },
      ]) {
        const { goal } = await solve(problem, { ...question, ...limits });
        const label = JSON.stringify([question, Object.keys(limits), free.goal, goal]);
        expect(goal.value, label).toBeLessThanOrEqual(1.15 * free.goal.value + Number(goal.name === "sites"));
        expect(goal.bound, label).toBeGreaterThanOrEqual(0.95 * free.goal.bound);
      }
    }
  },
);

test("a budget bounds what its sites can hold, with no search", async () => {
  const problem = evenRegion(300, 2000, 40);
  const budget = 10.5 * problem.fixedCosts[0];
  const { goal } = await solve(problem, {
    goal: "coverage",
    within: 300,
    capacities: "single",
    budget,
    timeLimit: 0,
  });
  expect(goal.bound).toBeCloseTo(10 * problem.capacities[0], 3);
});

slowTest.each([
  { goal: "sites", within: 90 },
  { goal: "farthest", maxOpen: 80 },
])("%o, under capacities and spacing, has a good plan at once", async (question) => {
  const options = { ...question, capacities: "single", spacing: 63, iterations: 0 };
  const { goal } = await solve(evenRegion(1000, 5000, 60), options);
  expect(goal.value).toBeLessThan(question.within ? 70 : 90);
});

slowTest.each([undefined, "single"])(
  "a tight budget and distance have a plan at once (capacities %s)",
  async (capacities) => {
    const problem = evenRegion(1000, 5000, 60);
    const most = capacities ? 66 : 60;
    const options = { capacities, maxDistance: 90, budget: most * problem.fixedCosts[0], iterations: 0 };
    expect((await solve(problem, options)).open.length).toBeLessThanOrEqual(most);
  },
);

test("a goal keeps its plan when a later search finds none of its own", async () => {
  const search = vi
    .spyOn(Searcher.prototype, "search")
    .mockRejectedValue(new InfeasibleError("None.", { proven: false }));
  onTestFinished(() => search.mockRestore());
  const question = { goal: "coverage", within: 90, maxDistance: 400, maxOpen: 8, capacities: "single" };
  const { status } = await solve(evenRegion(40, 100, 6), question);
  expect([status, search.mock.calls.length > 0]).toEqual(["feasible", true]);
});

slowTest("one site for each customer, under a tight count and distance, has a plan at once", async () => {
  const options = { capacities: "single", maxOpen: 45, maxDistance: 104, iterations: 0 };
  const { open, status } = await solve(towns(1000, 5000, 50), options);
  expect([open.length <= 45, status]).toEqual([true, "feasible"]);
});

slowTest.each([
  { goal: "coverage", maxOpen: 150 },
  { goal: "sites", share: 0.8 },
])("%o under `maxDistance` needs no matrix", async (question) => {
  const problem = evenRegion(10_000, 20_001, 100);
  const { goal } = await solve(problem, { ...question, within: 55, maxDistance: 70, iterations: 0 });
  expect(Math.max(goal.value / goal.bound, goal.bound / goal.value)).toBeLessThan(1.6);
});

test("a share has a greedy plan even when the run is stopped before it starts", async () => {
  const problem = evenRegion(3000, 60_000, 150);
  for (const capacities of [undefined, "single", "split"]) {
    const { open } = await solve(problem, {
      goal: "sites",
      within: 50,
      share: 0.9,
      capacities,
      timeLimit: 0,
    });
    expect(open.length).toBeLessThan(260);
  }
});
