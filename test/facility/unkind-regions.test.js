// Small unkind problems, solved as large ones are: by roundings and regions, over short lists, with little help from the tree.
import { expect, test, vi } from "vitest";
import { Leader } from "../../src/facility/formulations/capacitated/leader.ts";
import { keepsLimits } from "../../src/facility/program/check.ts";
import { attempt, expectTrue } from "../support/claims.js";
import { falseClaim } from "../support/cuts.js";
import { resultValuer } from "../support/goals.js";
import { seedsOr } from "../support/helpers.js";
import { limitedQuestion } from "../support/site-limits.js";
import { towns } from "../support/towns.ts";
import { QUESTIONS, smallUnkind } from "../support/unkind.js";

const way = vi.hoisted(() => ({ lists: {}, hasTree: true }));
vi.mock("../../src/facility/formulations/capacitated/parameters.ts", async (original) => {
  const usual = await original();
  return {
    ...usual,
    ROUNDING: { ...usual.ROUNDING, leastOpen: 0 },
    PASSES: { ...usual.PASSES, least: 30 },
    get SHORTLISTS() {
      return { ...usual.SHORTLISTS, exactFlowsUpTo: 0, ...way.lists };
    },
  };
});
vi.mock("../../src/facility/engine/tree.ts", async (original) => ({
  Tree: class extends (await original()).Tree {
    take(...terms) {
      return way.hasTree || this.work === 0 ? super.take(...terms) : [];
    }
  },
}));

test.each(QUESTIONS.filter(([, capacities]) => capacities))(
  "regions find a plan, and give no false claim, on %s (capacities %s)",
  async (question, capacities) => {
    let missed = 0;
    for (let seed = 0; seed < seedsOr(150); seed++) {
      way.lists = seed % 2 ? {} : { completeUpTo: 0, entries: 0, least: 2 };
      way.hasTree = seed % 3 === 0;
      const example = smallUnkind(seed + 1e6, question, capacities);
      const outcome = await attempt(example.problem, {
        ...example.limits,
        seed,
        iterations: 12,
        particles: 3,
      });
      expectTrue(example, outcome, `seed ${seed}`, resultValuer(example));
      missed += Number(example.optimum < Infinity && !outcome.plan);
    }
    expect(missed).toBeLessThanOrEqual(seedsOr(150) / 100);
  },
);

test.each(["split", "single"])(
  "regions under limits give no false claim (capacities %s)",
  async (capacities) => {
    for (let seed = 0; seed < seedsOr(150); seed++) {
      way.lists = seed % 2 ? {} : { completeUpTo: 0, entries: 0, least: 2 };
      way.hasTree = seed % 3 === 0;
      const { problem, options, optimum, worthOf } = limitedQuestion(
        seed,
        seed % 4 ? "cost" : "penalty",
        capacities,
      );
      const outcome = await attempt(problem, { ...options, iterations: 12, particles: 3 });
      expect(falseClaim(outcome, optimum, worthOf), `seed ${seed}`).toBeUndefined();
    }
  },
);

test.each(["split", "single"])(
  "what a region offers keeps to the limits (capacities %s)",
  async (capacities) => {
    Object.assign(way, { lists: {}, hasTree: true });
    const [{ weigh }, verdicts] = [Leader.prototype, []];
    const spy = vi.spyOn(Leader.prototype, "weigh").mockImplementation(function (offers) {
      for (const { opens, closes } of offers.filter(({ opens }) => opens.length > 0))
        verdicts.push(
          keepsLimits(this.program, () =>
            [...this.draft.open, ...opens].filter((it) => !closes.includes(it)),
          ),
        );
      weigh.call(this, offers);
    });
    for (const seed of [1, 2, 3])
      await attempt(towns(200, 600, 40, seed), { capacities, spacing: 30, iterations: 12 });
    spy.mockRestore();
    expect([verdicts.length > 3, verdicts.includes(false)]).toEqual([true, false]);
  },
);
