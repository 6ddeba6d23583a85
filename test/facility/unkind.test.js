import { describe, expect, test } from "vitest";
import { changeProblem, evaluate, facilityProblem, InfeasibleError, solve } from "../../src/index.ts";
import { attempt, evaluated, expectTrue } from "../support/claims.js";
import { outcomeOf, STOP_RULES } from "../support/cuts.js";
import { resultValuer } from "../support/goals.js";
import { seeded, seedsOr, times } from "../support/helpers.js";
import { QUESTIONS, smallUnkind } from "../support/unkind.js";

const SEEDS = seedsOr(150);

test.each(QUESTIONS)(
  "unkind numbers give no false claim on %s (capacities %s)",
  async (question, capacities) => {
    let unproven = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const example = smallUnkind(seed, question, capacities);
      const { problem, limits } = example;
      const whole = await attempt(problem, { ...limits, prove: true, seed });
      expectTrue(example, whole, `seed ${seed}`, resultValuer(example));
      unproven += Number(whole.plan ? whole.plan.status !== "optimal" : !whole.error.proven);
      const random = seeded(seed);
      const rule = Object.values(STOP_RULES)[random.below(5)](random.below(1 + random.below(30)));
      const cut = await outcomeOf(problem, { ...limits, ...rule, seed });
      expectTrue(example, cut, `seed ${seed}, cut short`, resultValuer(example));
    }
    // What a site may take beyond its capacity can itself be worth more than the 1e-9 of a proof.
    expect(unproven).toBeLessThanOrEqual(SEEDS / 50);
  },
);

describe.each(["split", "single"])("under capacities %s", (capacities) => {
  test("no plan that evaluate accepts lies below a bound, or is called impossible", async () => {
    let accepted = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const { problem, limits } = smallUnkind(seed, seed % 2 ? "cost" : "penalty", capacities);
      const { plan, error } = await attempt(problem, { ...limits, prove: true });
      for (const excess of [8e-15, 1e-12, 5e-10]) {
        const roomier = changeProblem(problem, {
          capacities: problem.capacities.map((it) => it * (1 + excess)),
        });
        const { plan: rival } = await attempt(roomier, limits);
        const verdict = await Promise.resolve()
          .then(() => rival && evaluated(problem, limits, rival))
          .catch((refusal) => expect(refusal).toBeInstanceOf(InfeasibleError) && undefined);
        if (!verdict) continue;
        accepted++;
        expect(error?.proven ?? false, `seed ${seed}`).toBe(false);
        const rounding = 1e-11 * (Math.abs(verdict.fixedCost) + Math.abs(verdict.serviceCost)) + 1e-9;
        expect(plan?.lowerBound ?? -Infinity, `seed ${seed}`).toBeLessThanOrEqual(verdict.cost + rounding);
      }
    }
    expect(accepted).toBeGreaterThan(SEEDS);
  });

  test.each([
    [[0.1, 0.2], 0.3, true],
    [times(10_000, () => 0.1), 1000, true],
    [times(1000, () => 0.1), times(1000, () => 0.1).reduce((a, b) => a + b), true],
    [[1 + 9e-15], 1, true],
    [[1 + 1e-12], 1, false],
    [[0.5, 0.5 + 1e-10], 1, false],
    [[1e13, 1], 1e13, false],
  ])("solve and evaluate agree on whether a load fits (%#)", async (demands, capacity, fits) => {
    const serviceCosts = demands.map(() => [1]);
    const problem = facilityProblem({ fixedCosts: [1], serviceCosts, demands, capacities: [capacity] });
    const check = () => evaluate(problem, [1], { capacities, assignment: demands.map(() => 1) });
    const { plan, error } = await attempt(problem, { capacities });
    expect(plan?.status ?? error.proven).toBe(fits ? "optimal" : true);
    if (fits) expect(check().cost).toBe(plan.cost);
    else expect(check).toThrow(/exceeds the capacity/);
  });

  test.each([2, 3])("a tiny site beside a vast one is filled exactly, among %d sites", async (sites) => {
    const problem = facilityProblem({
      fixedCosts: [1, 1, 1000].slice(0, sites),
      serviceCosts: times(2, () => [1, 2, 3].slice(0, sites)),
      demands: [0.1, 4807],
      capacities: [0.1, 4807, 9999].slice(0, sites),
    });
    expect(await solve(problem, { capacities })).toMatchObject({ status: "optimal", cost: 5 });
  });
});

describe("stated shares", () => {
  const problem = facilityProblem({
    fixedCosts: [0, 0],
    serviceCosts: [[3, 6]],
    demands: [3],
    capacities: [2, 1],
  });
  const check = (first, second) =>
    evaluate(problem, [1, 2], {
      capacities: "split",
      assignment: [1],
      shares: [first, second].map((share, site) => ({ customer: 1, site: site + 1, share })),
    });

  test.each([
    [0.666667, 0.333333],
    [0.6666663, 0.3333331],
  ])("of %d and %d were rounded, and cost no less than the true ones", (first, second) => {
    const { cost, warnings } = check(first, second);
    expect([cost.toFixed(12), warnings]).toEqual([
      "4.000000000000",
      [expect.stringMatching(/Rounded shares/)],
    ]);
  });

  test("that are off by more than rounding are refused", () => {
    expect(() => check(0.6667, 0.3333)).toThrow(/"1" has 2.0001 of 2/);
  });
});

test("radii that differ in their last digit do not end the search", async () => {
  let state = 1;
  function next() {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  }
  times(23 * 240, next);
  const places = times(120, () => ({ x: Math.floor(30 * next()) * 0.1, y: Math.floor(30 * next()) * 0.1 }));
  const problem = facilityProblem({ sites: places, customers: places });
  const { status, goal } = await solve(problem, { goal: "farthest", maxOpen: 5, prove: true });
  expect([status, goal.value.toFixed(5)]).toEqual(["optimal", "0.90554"]);
});
