import { expect, test } from "vitest";
import { evaluate, facilityProblem, InputError, solve } from "../../src/index.ts";
import { THESIS } from "../support/helpers.js";

const problem = facilityProblem(THESIS);
const withValue = (values, index, value) => values.slice().fill(value, index, index + 1);

test.each([
  [{ fixedCosts: withValue(problem.fixedCosts, 2, Number.NaN) }, /fixedCosts\[2\] is NaN/],
  [{ fixedCosts: withValue(problem.fixedCosts, 0, Infinity) }, /fixedCosts\[0\] is Infinity/],
  [
    { fixedCosts: problem.fixedCosts.slice(1) },
    /fixedCosts has 4 costs, but must list one for each of the 5 sites/,
  ],
  [{ fixedCosts: ["1", 2, 3, 4, 5] }, /fixedCosts\[0\] is "1"/],
  [{ fixedCosts: undefined }, /fixedCosts is undefined/],
  [{ weights: withValue(problem.weights, 1, -1) }, /weights\[1\] is -1/],
  [{ weights: new Float64Array(7) }, /weights has 7 numbers/],
  [{ distances: withValue(problem.distances, 7, Number.NaN) }, /distances\[7\] is NaN/],
  [{ distances: withValue(problem.distances, 7, -Infinity) }, /distances\[7\] is -Infinity/],
  [{ distances: problem.distances.slice(1) }, /a distance for each site and customer/],
  [{ siteIds: ["a", "b", "c", "d", "a"] }, /siteIds has "a" twice/],
  [{ demands: new Float64Array(2) }, /demands has 2 numbers/],
])("changed problem %# is refused by solve and evaluate", async (change, message) => {
  await expect(solve({ ...problem, ...change })).rejects.toThrow(message);
  expect(() => evaluate({ ...problem, ...change }, [1])).toThrow(InputError);
});

test("a sound copy is solved, with a plain list too", async () => {
  expect(await solve({ ...problem, fixedCosts: [0, 0, 0, 0, 0] })).toMatchObject({
    cost: 22,
    status: "optimal",
  });
});

test.each(["fixedCosts", "weights", "distances"])(
  "%s spoilt in place after a solve are refused",
  async (name) => {
    const own = facilityProblem(THESIS);
    await solve(own);
    own[name][1] = Number.NaN;
    await expect(solve(own)).rejects.toThrow(`${name}[1] is NaN`);
  },
);
