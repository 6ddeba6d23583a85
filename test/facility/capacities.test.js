import loadHighs from "highs";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { facilityProblem, generateProblem, InfeasibleError, solve } from "../../src/index.ts";
import { capacitatedCoster, capacitatedOptimum, randomCapacitated } from "../support/capacitated.js";
import { expectTrueWhenCut } from "../support/cuts.js";
import { hasData, knownCapacitated, readInstance } from "../support/data.ts";
import { KINDS } from "../support/enumeration.js";
import { describeWith, expectClose, seedsOr, slowTest, withoutTimings } from "../support/helpers.js";
import { capacitatedOf } from "../support/rig.ts";
import { capacitatedModel, checkedCost, splitCost } from "../twins/capacity.ts";

// Small problems get the pauses, and where a test asks for them the short lists, of large ones.
const sizes = vi.hoisted(() => ({}));
vi.mock("../../src/facility/formulations/capacitated/parameters.ts", async (original) => ({
  ...(await original()),
  get SHORTLISTS() {
    return sizes.lists;
  },
}));
vi.mock("../../src/facility/engine/pausing.ts", () => ({ WORK_SLICE: 20_000 }));
const SHORT_LISTS = { completeUpTo: 0, entries: 0, least: 2, pastOpen: 2, exactFlowsUpTo: 0 };
beforeEach(() => {
  sizes.lists = { completeUpTo: 1e7, exactFlowsUpTo: 2500 };
});

const SEEDS = seedsOr(250);
const cornuejols = (sites, customers, seed, ratio) =>
  generateProblem({ family: "cornuejols", sites, customers, seed, ratio });

describe.each(["split", "single"])("with capacities %s", (capacities) => {
  test.each(Object.entries(KINDS))("%s costs give the optimum of enumeration", async (_, draw) => {
    let plans = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      sizes.lists.exactFlowsUpTo = seed % 3 ? 2500 : 0;
      const example = randomCapacitated(seed, draw, capacities);
      const optimum = capacitatedOptimum(example);
      const effort = seed % 2 ? { particles: 1, params: { patience: 1 } } : {};
      const options = { ...example.limits, ...effort, prove: true, seed };
      const plan = await solve(facilityProblem(example.costs), options).catch((error) => error);
      const label = `seed ${seed}: ${plan.stack ?? JSON.stringify(plan)} against ${optimum}`;
      if (optimum === Infinity) {
        expect(plan instanceof InfeasibleError && plan.proven, label).toBe(true);
        continue;
      }
      plans++;
      expect(plan.status, label).toBe("optimal");
      expectClose(plan.cost, capacitatedCoster(example)(plan), 1e-12);
      expect(plan.cost - optimum, label).toBeLessThanOrEqual(1e-9 * Math.abs(optimum) + 1e-12);
      expect(plan.lowerBound - optimum, label).toBeLessThanOrEqual(1e-12 * Math.abs(optimum) + 1e-12);
    }
    expect(plans).toBeGreaterThan(SEEDS / 3);
  });

  test.each([
    [{}, false],
    [{ prove: true, particles: 2, threads: 2 }, false],
    [{ bound: false, iterations: 2 }, false],
    [{ particles: 2 }, true],
  ])("a solve with %j (short lists: %s) claims nothing false when cut short", async (mode, isShort) => {
    if (isShort) sizes.lists = SHORT_LISTS;
    let cuts = 0;
    for (let seed = 0; seed < 40; seed++) {
      const example = randomCapacitated(seed, seed % 2 ? KINDS.reals : KINDS.negative, capacities);
      const truth = {
        optimum: capacitatedOptimum(example),
        costOf: capacitatedCoster(example),
        label: `seed ${seed}`,
        most: 25,
      };
      cuts += await expectTrueWhenCut(
        facilityProblem(example.costs),
        { ...example.limits, ...mode, seed },
        truth,
      );
    }
    expect(cuts).toBeGreaterThan(100);
  });

  test("a site of tiny cost is not lost in the rounding of one that is vast", async () => {
    const problem = facilityProblem({
      fixedCosts: [3e-5, 0.4, 9e11, 1.2, 2.6],
      serviceCosts: [
        [39, 1e9, 2.6, Infinity, 600],
        [Infinity, 1549, 2e11, Infinity, Infinity],
        [3e5, Infinity, 0.004, 0, 37],
      ],
      demands: [6, 3, 7],
      capacities: [2, 5, 5, 7, 6],
    });
    const example = { costs: capacitatedOf(problem), limits: { capacities } };
    const plan = await solve(problem, { capacities });
    expect(plan.status).toBe("optimal");
    expectClose(plan.cost, capacitatedOptimum(example), 1e-12);
  });

  test("short lists give true plans and bounds, and no false proof", async () => {
    sizes.lists = SHORT_LISTS;
    let unproven = 0;
    for (let seed = 0; seed < 2 * SEEDS; seed++) {
      const example = randomCapacitated(seed, KINDS.reals, capacities);
      const optimum = capacitatedOptimum(example);
      const plan = await solve(facilityProblem(example.costs), { ...example.limits, prove: true }).catch(
        (error) => error,
      );
      unproven += Number(plan.status === "feasible");
      if (plan instanceof InfeasibleError)
        expect(plan.proven && optimum < Infinity, `seed ${seed}`).toBe(false);
      else {
        expectClose(plan.cost, capacitatedCoster(example)(plan));
        expect(plan.lowerBound, `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-9);
      }
    }
    expect(unproven).toBeGreaterThan(0);
  });

  slowTest("larger problems from positions have the optimum of highs", async () => {
    const highs = await loadHighs();
    for (const seed of [1, 5, 9, 2, 6, 7, 3, 4, 8].slice(0, seedsOr(9))) {
      const problem = cornuejols(10, 24, seed, [1.5, 3, 5][seed % 3]);
      const limits = [{}, { maxDistance: 0.55 }, { maxOpen: 5 }][Math.floor((seed - 1) / 3)];
      const data = capacitatedOf(cornuejols(10, 24, seed, [1.5, 3, 5][seed % 3]), limits);
      const exact = highs.solve(capacitatedModel(data, capacities === "single", limits.maxOpen), {
        mip_rel_gap: 0,
      });
      const plan = await solve(problem, { ...limits, capacities, prove: true }).catch((error) => error);
      expect(plan.status ?? plan.proven, `seed ${seed}`).toBe(exact.Status === "Optimal" ? "optimal" : true);
      if (plan.status)
        for (const cost of [plan.cost, checkedCost(data, plan)])
          expectClose(cost, exact.ObjectiveValue, 1e-7);
    }
  });

  test("a seed gives the same run on one thread and on two", async () => {
    const run = async (threads) =>
      withoutTimings(await solve(cornuejols(60, 200, 1), { capacities, iterations: 6, threads }));
    expect(await run(2)).toEqual(await run(1));
  });

  test("a solve that stops while it loads still keeps to the capacities", async () => {
    const problem = cornuejols(700, 4000, 1, 1.3);
    const plan = await solve(problem, { capacities, timeLimit: 0 });
    expect(plan.stopReason).toBe("time");
    expectClose(plan.cost, checkedCost(capacitatedOf(problem), plan));
  });

  describeWith("the public instances", hasData, "published optima", () => {
    test("are found and proven", async () => {
      const files =
        capacities === "split" ? /cap\d|capa\.|T200x100_10/ : /cap7|cap13|holmberg\/p(1|13|41|50|67)\./;
      const known = knownCapacitated(files, capacities);
      expect(known.length).toBeGreaterThan(10);
      for (const { file, capacity, value } of known) {
        const plan = await solve(readInstance(file), { capacities, capacity, prove: true });
        expect([file, plan.status, Math.abs(plan.cost - value) < 0.011]).toEqual([file, "optimal", true]);
      }
    });
  });
});

test("the flows from given sites cost what the plain twin's do", async () => {
  for (let seed = 1; seed <= 12; seed++) {
    const problem = cornuejols(12, 40, seed, [1, 1.05, 1.5][seed % 3]);
    const plan = await solve(problem, { capacities: "split", open: problem.siteIds });
    expectClose(plan.serviceCost, splitCost(capacitatedOf(problem), [...problem.siteIds.keys()]), 1e-11);
    expect([plan.status, plan.shares.length > 0]).toEqual(["optimal", true]);
  }
});

slowTest.each([0, -1e6])(
  "the gains of regions merge into a sound plan, with %d added to each cost",
  async (offset) => {
    const data = capacitatedOf(cornuejols(150, 250, 1, 2));
    data.serviceCosts = data.serviceCosts.map((row) => row.map((cost) => cost + offset));
    for (const iterations of [12, 16]) {
      let reported;
      const onProgress = ({ cost }) => (reported = cost);
      const plan = await solve(facilityProblem(data), {
        capacities: "single",
        iterations,
        bound: false,
        onProgress,
      });
      for (const cost of [reported, checkedCost(data, plan)]) expectClose(plan.cost, cost, 1e-12);
    }
  },
);

test("a site with next to no room does not slow the flows that pass it", async () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { costs, limits } = randomCapacitated(seed, KINDS.reals, "split");
    const problem = facilityProblem({ ...costs, capacities: costs.capacities.map((room) => room || 1e-30) });
    const plan = await solve(problem, { ...limits, prove: true }).catch((error) => error);
    expect(plan.status ?? plan.proven, `seed ${seed}`).toBe(plan.status ? "optimal" : true);
  }
});

describe("bad input", () => {
  const DATA = {
    fixedCosts: [1, 1, 1],
    serviceCosts: [
      [1, 2, 9],
      [2, 1, 9],
      [1, 1, 9],
    ],
    demands: [4, 4, 4],
    capacities: [6, 6, 0],
  };
  const SPLIT_WORKS = '"split" there is a plan';

  test.each([
    [
      { capacities: [5, 5, 1] },
      {},
      /demand is 12, and the capacity of the 3 sites that may open is 11, which is 1 short.*none either/,
    ],
    [{}, { maxOpen: 1 }, /largest 1 site that may open is 6, which is 6 short/],
    [
      { capacities: [5, 5, 20] },
      { maxDistance: 2 },
      /reach of 3 customers: "1", "2", "3"\. Their demand is 12.*"1", "2" is 10, which is 2 short/,
    ],
    [{ demands: [7, 1, 1] }, {}, new RegExp(`"1" needs 7, .* holds 6, which is 1 short.*${SPLIT_WORKS}`)],
    [{}, {}, new RegExp(`No plan can serve every customer within the capacities.*${SPLIT_WORKS}`)],
  ])("%j under %j is infeasible, and says why", async (changes, options, message) => {
    const error = await solve(facilityProblem({ ...DATA, ...changes }), {
      capacities: "single",
      ...options,
    }).catch((it) => it);
    expect([error.code, error.proven, error.message]).toEqual([
      "infeasible",
      true,
      expect.stringMatching(message),
    ]);
  });

  test.each([
    [{ capacities: [6, -1, 0] }, {}, /capacities\[1\] is -1/],
    [{ capacities: undefined }, {}, /`capacity` gives one to every site/],
    [{}, { capacities: undefined, capacity: 5 }, /`capacity` needs `capacities`/],
    [{}, { capacity: -5 }, /`capacity`/],
    [{}, { capacities: "both" }, /one of split, single/],
    [{}, { algorithm: "dpso" }, /dpso has no rule for `capacities`/],
  ])("%j with %j is refused", async (changes, options, message) => {
    const attempt = async () =>
      solve(facilityProblem({ ...DATA, ...changes }), { capacities: "split", ...options });
    await expect(attempt()).rejects.toThrow(message);
  });

  test("`capacity` goes to the sites that have none, and without `capacities` the warning names the flag", async () => {
    const problem = facilityProblem({ ...DATA, capacities: [Infinity, 8, 0] });
    const { loads } = await solve(problem, { capacities: "single", capacity: 4 });
    expect(loads).toEqual([
      { site: "1", load: 4, capacity: 4 },
      { site: "2", load: 8, capacity: 8 },
    ]);
    expect((await solve(facilityProblem(DATA))).warnings).toEqual([expect.stringContaining("--capacities")]);
  });
});
