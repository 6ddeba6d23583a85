// Small unkind problems, solved as large ones are: by roundings and regions, over short lists, with little help from the tree.
import { expect, test, vi } from "vitest";
import { attempt, expectTrue } from "../support/claims.js";
import { resultValuer } from "../support/goals.js";
import { seedsOr } from "../support/helpers.js";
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
