import { readFileSync } from "node:fs";
import { join } from "node:path";
import loadHighs from "highs";
import { describe, expect, test, vi } from "vitest";
import { readTables } from "../../src/entries/tables.ts";
import {
  evaluate,
  facilityProblem,
  generateProblem,
  InfeasibleError,
  solve,
  sweep,
} from "../../src/index.ts";
import { expectTrueWhenCut, falseClaim, outcomeOf, STOP_RULES } from "../support/cuts.js";
import { DATA, hasData } from "../support/data.ts";
import { allowedCosts } from "../support/enumeration.js";
import { bestValue, everyPlan, randomQuestion, resultValuer, valuer } from "../support/goals.js";
import {
  describeWith,
  expectClose,
  seeded,
  seedsOr,
  slowTest,
  times,
  withoutTimings,
} from "../support/helpers.js";
import { coverageModel, fewestModel, leastRadius, reachOf } from "../twins/goals.ts";

// Each way of holding a goal's model is made to take small problems.
const way = vi.hoisted(() => ({ name: "as usual" }));
vi.mock("../../src/facility/program/parameters.ts", async (original) => {
  const sizes = await original();
  return {
    ...sizes,
    get REDUCED_UP_TO() {
      return way.name === "without a matrix"
        ? { rows: 0, bits: 0, pairs: 0, somePairs: 0 }
        : sizes.REDUCED_UP_TO;
    },
    get DENSE_UP_TO() {
      return way.name === "without a matrix" ? 0 : sizes.DENSE_UP_TO;
    },
  };
});
vi.mock("../../src/facility/goals/parameters.ts", async (original) => {
  const sizes = await original();
  return {
    ...sizes,
    get ROW_GENERATION() {
      const few = { allUpToPairs: -1, forEachSite: 0, growth: 0 };
      return way.name === "as usual" ? sizes.ROW_GENERATION : { sites: few, capacitated: few, farthest: few };
    },
    get PROVABLE_PAIRS() {
      return way.name === "as usual" ? sizes.PROVABLE_PAIRS : 0;
    },
    get WALKED_PAIRS() {
      return way.name === "as usual" ? sizes.WALKED_PAIRS : -1;
    },
    THINNED: { ...sizes.THINNED, leastOpen: 3, degree: 1, leastDegree: 0, firstSites: 2 },
    get CENTRES() {
      return way.name === "from one customer" ? { pairs: -1, degree: -1 } : sizes.CENTRES;
    },
  };
});
vi.mock("../../src/facility/engine/pausing.ts", () => ({ WORK_SLICE: 800 }));

const SEEDS = seedsOr(270);
const WAYS = ["as usual", "without a matrix", "from one customer"];
const QUESTIONS = ["coverage", "sites", "share", "farthest", "penalty"]
  .flatMap((question) => [[question], [question, "split"], [question, "single"]])
  .map(([question, capacities]) => [
    `${question}${capacities ? ` with ${capacities} capacities` : ""}`,
    question,
    capacities,
  ]);

function exampleOf(seed, question, capacities) {
  way.name = WAYS[seed % WAYS.length];
  return randomQuestion(seed, question, capacities);
}

const caught = (promise) =>
  promise.then(
    (plan) => ({ plan }),
    (error) => (error instanceof InfeasibleError ? { error } : Promise.reject(error)),
  );

describe.each(QUESTIONS)("%s", (_, question, capacities) => {
  test("gives the optimum of enumeration", async () => {
    let plans = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const example = exampleOf(seed, question, capacities);
      const optimum = bestValue(example);
      const outcome = await caught(
        solve(example.problem, { ...example.limits, seed, prove: seed % 2 === 0 }),
      );
      const label = `seed ${seed}: ${JSON.stringify(outcome)} against ${optimum}`;
      expect(falseClaim(outcome, optimum, resultValuer(example)), label).toBeUndefined();
      expect(outcome.plan?.status ?? outcome.error.proven, label).toBe(optimum < Infinity ? "optimal" : true);
      plans += Number(optimum < Infinity);
    }
    expect(plans).toBeGreaterThan(SEEDS / 4);
  });

  test("claims nothing false when cut short", async () => {
    let cuts = 0;
    for (let seed = 0; seed < SEEDS / 12 || (cuts <= 100 && seed < SEEDS); seed++) {
      const example = exampleOf(seed, question, capacities);
      const truth = {
        optimum: bestValue(example),
        costOf: resultValuer(example),
        label: `seed ${seed}`,
        most: 40,
      };
      const weak = { particles: 2, params: { patience: 1 }, prove: true, threads: 1 + (seed % 2), seed };
      cuts += await expectTrueWhenCut(example.problem, { ...example.limits, ...weak }, truth);
    }
    expect(cuts).toBeGreaterThan(100);
  });

  test("a sweep has the best plan of each count, and claims nothing false when cut short", async () => {
    for (let seed = 0; seed < SEEDS / 7; seed++) {
      const example = exampleOf(seed, question, capacities);
      const { minOpen: _min, maxOpen: _max, ...limits } = example.limits;
      const counts = times(example.costs.fixedCosts.length, (index) => ({
        ...example,
        limits: { ...limits, minOpen: index + 1, maxOpen: index + 1 },
      }));
      const optima = counts.map(bestValue);
      const options = { ...limits, from: 1, to: counts.length, seed, threads: 1 + (seed % 2) };
      const cuts = [
        STOP_RULES.aborted(seed),
        STOP_RULES.time(3 * seed),
        STOP_RULES.evaluations(seed % 9),
        { iterations: 0 },
      ];
      for (const cut of [undefined, ...cuts]) {
        const { plan: result, error } = await outcomeOf(example.problem, { ...options, ...cut }, sweep);
        for (const [index, optimum] of optima.entries()) {
          const plan = result?.plans[index];
          const outcome =
            plan && plan.cost !== null
              ? { plan }
              : { error: error ?? { proven: plan.status === "infeasible" } };
          const label = `seed ${seed}, count ${index + 1}: ${JSON.stringify(outcome)} against ${optimum}`;
          expect(falseClaim(outcome, optimum, resultValuer(counts[index])), label).toBeUndefined();
          if (!cut)
            expect(outcome.plan?.status ?? outcome.error.proven, label).toBe(
              optimum < Infinity ? "optimal" : true,
            );
        }
      }
    }
  });
});

test.each(["coverage", "sites", "share", "farthest"])(
  "of the plans that tie on %s, a small problem gets the cheapest",
  async (goal) => {
    way.name = "as usual";
    let ties = 0;
    for (let seed = 0; seed < 300; seed++) {
      const example = randomQuestion(seed, goal);
      const { costs, limits } = example;
      const [money, value, optimum] = [allowedCosts(example), valuer(example), bestValue(example)];
      if (optimum === Infinity || money.flat().includes(Infinity) || !costs.demands.every(Number.isInteger))
        continue;
      const costOf = (open) =>
        money.reduce((sum, row) => sum + Math.min(...open.map((site) => row[site])), 0) +
        open.reduce((sum, site) => sum + costs.fixedCosts[site], 0);
      const tied = everyPlan(example).filter((open) => value(open) === optimum);
      expectClose((await solve(example.problem, limits)).cost, Math.min(...tied.map(costOf)), 1e-7);
      ties += Number(tied.length > 1);
    }
    expect(ties).toBeGreaterThan(30);
  },
);

async function expectAsHighs(problem, { within, maxOpen }) {
  const highs = await loadHighs();
  const sites = problem.siteIds.length;
  const plans = {};
  for (const [goal, limits] of Object.entries({
    coverage: { within, maxOpen },
    sites: { within: 1.5 * within },
    farthest: { maxOpen },
  }))
    plans[goal] = await solve(problem, { goal, ...limits, prove: true });
  const distances = problem.customerIds.map((_, customer) =>
    problem.distances.subarray(customer * sites, (customer + 1) * sites),
  );
  const optimum = (model) => highs.solve(model, { mip_rel_gap: 0 }).ObjectiveValue;
  const fewest = (radius) => Math.round(optimum(fewestModel(reachOf(distances, radius))));
  const expected = {
    coverage: Math.round(optimum(coverageModel(reachOf(distances, within), problem.demands, maxOpen))),
    sites: fewest(1.5 * within),
    farthest: leastRadius(distances, (radius) => fewest(radius) <= maxOpen).radius,
  };
  for (const [name, value] of Object.entries(expected)) {
    expect(plans[name], name).toMatchObject({
      status: "optimal",
      lowerBound: null,
      goal: { name, value, bound: expect.closeTo(value, 2) },
    });
    expectClose(plans[name].cost, evaluate(problem, plans[name].open).cost);
  }
}

slowTest("agrees with highs where the tree must branch", async () => {
  for (const [seed, name] of [...WAYS, ...WAYS].entries()) {
    way.name = name;
    const random = seeded(seed);
    const places = times(name === "without a matrix" ? 70 : 150, () => ({
      x: 100 * random.uniform(),
      y: 100 * random.uniform(),
      demand: 1 + random.below(3),
    }));
    await expectAsHighs(facilityProblem({ sites: places, customers: places }), { within: 14, maxOpen: 11 });
  }
});

slowTest("random covers, whose relaxations are weak, agree with brute force", async () => {
  way.name = "as usual";
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const costs = {
      fixedCosts: times(13, () => 0),
      serviceCosts: times(60, (customer) =>
        times(13, (site) => (site === customer % 13 || random.below(5) === 0 ? 1 : 2)),
      ),
      demands: times(60, () => 1 + random.below(3)),
    };
    const example = {
      costs,
      limits: { within: 1, ...(seed % 2 ? { goal: "sites" } : { goal: "coverage", maxOpen: 4 }) },
    };
    const truth = {
      optimum: bestValue(example),
      costOf: resultValuer(example),
      label: `seed ${seed}`,
      most: 25,
    };
    const plan = await solve(facilityProblem(costs), example.limits);
    expect([plan.status, truth.costOf(plan)]).toEqual(["optimal", truth.optimum]);
    await expectTrueWhenCut(facilityProblem(costs), { ...example.limits, particles: 1 }, truth);
  }
});

test("a goal's answer is the same on two threads, in a sweep too", async () => {
  way.name = "as usual";
  const problem = generateProblem({ sites: 120, customers: 400 });
  for (const goal of [{ goal: "coverage", within: 120 }, { goal: "farthest" }, {}]) {
    const one = await sweep(problem, { ...goal, from: 9, to: 11 });
    const { plan: two } = await outcomeOf(problem, { ...goal, from: 9, to: 11, threads: 2 }, sweep);
    expect(two.plans.map(withoutTimings)).toEqual(one.plans.map(withoutTimings));
  }
});

test("a goal's distances are a table's own, where it has them beside its costs", async () => {
  way.name = "as usual";
  const costs = [
    { site: "cheap", customer: "a", cost: 1, distance: 90 },
    { site: "near", customer: "a", cost: 5, distance: 10 },
    { site: "cheap", customer: "b", cost: 1, distance: 10 },
    { site: "near", customer: "b", cost: 5, distance: 70 },
  ];
  const { problem } = await readTables({ costs });
  for (const [options, value] of [
    [{ goal: "coverage", within: 20 }, 2],
    [{ goal: "sites", within: 20 }, 2],
    [{ goal: "farthest" }, 10],
  ])
    expect(await solve(problem, { ...options, maxOpen: 2 })).toMatchObject({
      goal: { value },
      assignment: ["near", "cheap"],
      cost: 6,
    });
});

describeWith("the public instances", hasData, "San Francisco", () => {
  test.each([
    [3200, 3],
    [4000, 4],
    [5000, 6],
  ])("agrees with highs within %d and with %d sites", async (within, maxOpen) => {
    way.name = "as usual";
    const costs = readFileSync(
      join(DATA, "practice/san-francisco/SF_network_distance_candidateStore_16_censusTract_205_new.csv"),
    );
    await expectAsHighs((await readTables({ costs })).problem, { within, maxOpen });
  });
});
