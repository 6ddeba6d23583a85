import { expect, test, vi } from "vitest";
import { facilityProblem } from "../../src/index.ts";
import { settleBound } from "../../src/problem/plan.ts";
import { expectTrueWhenCut } from "../support/cuts.js";
import { KINDS, optimumOf, randomCase, resultCoster } from "../support/enumeration.js";

// Slices this short make a small solve pause inside its searches and its nodes too.
vi.mock("../../src/facility/engine/pausing.ts", () => ({ WORK_SLICE: 500 }));

/** A search this weak leaves dear plans for the tree to beat. */
const WEAK = { particles: 2, params: { patience: 1 } };
const PUBLISHED = { algorithm: "dpso", particles: 2, iterations: 2 };
const MODES = {
  "the defaults": {},
  prove: { ...WEAK, prove: true },
  "no bound": { ...WEAK, bound: false, iterations: 2 },
  threads: { ...WEAK, prove: true, threads: 2 },
  "a published variant and bound": { ...PUBLISHED, bound: true },
  "a published variant and prove": { ...PUBLISHED, prove: true },
};

test.each(Object.entries(MODES))("a solve with %s claims nothing false when cut short", async (_, mode) => {
  const draws = Object.values(KINDS);
  let cuts = 0;
  for (let seed = 0; seed < 70; seed++) {
    const example = randomCase(seed, draws[seed % draws.length]);
    if (seed % 3 === 0) example.limits = {};
    if (mode.algorithm) example.limits.minOpen = example.limits.maxOpen = undefined;
    const problem = facilityProblem(example.costs);
    const truth = {
      optimum: optimumOf(example),
      costOf: resultCoster(example),
      label: `seed ${seed}`,
      most: 120,
    };
    cuts += await expectTrueWhenCut(problem, { ...example.limits, ...mode, seed }, truth);
  }
  expect(cuts).toBeGreaterThan(500);
});

test("a bound above the cost by more than rounding is an internal error", () => {
  expect(settleBound(100 + 1e-12, 100, 0)).toBe(100);
  expect(settleBound(99, 100, 0)).toBe(99);
  for (const bound of [100.001, Infinity, Number.NaN])
    expect(() => settleBound(bound, 100, 0)).toThrow(/fault in swarmloc/);
});
