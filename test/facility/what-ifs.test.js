import { changeProblem, facilityProblem, solve } from "swarmloc";
import * as direct from "swarmloc/direct";
import { expect, test } from "vitest";
import { seeded, seedsOr, times, withoutTimings } from "../support/helpers.js";

const outcome = (plan) => plan.then(withoutTimings, String);

/** Each makes a problem of its own arrays. Coarse numbers make ties, which a kept order must break as a new one does. */
const SHAPES = {
  matrix(random, sites = 40, customers = 70) {
    const serviceCosts = times(customers, () =>
      times(sites, () => (random.below(9) ? random.below(25) : Infinity)),
    );
    return {
      sites,
      customers,
      lists: [serviceCosts],
      make: () => facilityProblem({ fixedCosts: times(sites, () => 9), serviceCosts }),
    };
  },
  places(random, sites = 30, customers = 80) {
    const [a, b] = [sites, customers].map((count) =>
      times(count, () => ({ x: random.below(40), y: random.below(40) })),
    );
    return { sites, customers, lists: [a, b], make: () => facilityProblem({ sites: a, customers: b }) };
  },
  // Past a million pairs, positions have no matrix.
  "many places": (random) => SHAPES.places(random, 900, 1200),
};

const QUESTIONS = {
  cost: () => ({}),
  "a count": (random) => ({ maxOpen: 3 + random.below(5) }),
  "a penalty": (random) => ({ unservedCost: 2 + random.below(9), maxDistance: 5 + random.below(15) }),
  coverage: (random) => ({ goal: "coverage", within: 4 + random.below(6), maxOpen: 4 }),
  split: () => ({ capacities: "split" }),
  single: () => ({ capacities: "single" }),
};

const CASES = Object.keys(SHAPES).flatMap((shape) =>
  Object.keys(QUESTIONS).flatMap((question) =>
    shape === "many places" && /split|single/.test(question) ? [] : [[shape, question]],
  ),
);

test.each(CASES)(
  "a chain of changes to %s gives the results of fresh problems, for %s",
  async (shape, question) => {
    for (let seed = 1; seed <= seedsOr(5); seed++) {
      const random = seeded(seed);
      const { sites, customers, make } = SHAPES[shape](random);
      const draws = {
        fixedCosts: () => times(sites, () => random.below(90) / 2),
        demands: () => times(customers, () => 2 ** random.below(3)),
        capacities: () => times(sites, () => 15 + random.below(30)),
      };
      const changes = { fixedCosts: draws.fixedCosts(), capacities: draws.capacities() };
      let problem = changeProblem(make(), changes);
      for (let step = 0; step < (sites > 100 ? 3 : 6); step++) {
        const name = Object.keys(draws)[random.below(3)];
        changes[name] = draws[name]();
        problem = changeProblem(problem, { [name]: changes[name] });
        const [open, ...closed] = problem.siteIds.filter(() => step % 2 && random.below(sites) < 4);
        const options = { ...QUESTIONS[question](random), open: open && [open], closed, seed, iterations: 3 };
        // A run that is cut short in its load leaves half an order behind.
        if (step === 2) await outcome(solve(problem, { ...options, timeLimit: 1e-6 }));
        const kept = await outcome(solve(problem, options));
        expect(kept, `seed ${seed}, step ${step}`).toEqual(
          await outcome(solve(changeProblem(make(), changes), options)),
        );
        expect(kept.cost).toBeGreaterThan(0);
      }
    }
  },
);

test.each(["matrix", "many places"])(
  "changing the arrays that %s was made of alters only later problems",
  async (shape) => {
    const [own, other] = [1, 2].map((seed) => SHAPES[shape](seeded(seed)));
    const fixedCosts = new Float64Array(own.sites).fill(30);
    const problem = changeProblem(own.make(), { fixedCosts });
    const solved = (it) => outcome(solve(it, { iterations: 2 }));
    const before = await solved(problem);
    for (const [list, items] of own.lists.entries())
      for (const [index, item] of items.entries()) Object.assign(item, other.lists[list][index]);
    fixedCosts.fill(7);
    expect(await solved(problem)).toEqual(before);
    expect(await solved(changeProblem(own.make(), { fixedCosts }))).toEqual(
      await solved(changeProblem(other.make(), { fixedCosts })),
    );
  },
);

test.each([(costs) => costs.reverse(), (costs) => costs.fill(0, 41, 42)])(
  "a kept order is checked against the costs: %s",
  async (edit) => {
    const [solved, fresh] = times(2, SHAPES.matrix(seeded(2)).make);
    await solve(solved);
    for (const problem of [solved, fresh]) edit(problem.distances);
    expect(await outcome(solve(solved))).toEqual(await outcome(solve(fresh)));
  },
);

test("swarmloc/direct gives the same plans, of the same problems, and the same errors", async () => {
  const problem = changeProblem(SHAPES.places(seeded(3)).make(), { fixedCosts: times(30, () => 50) });
  expect(await outcome(direct.solve(problem, { threads: 2 }))).toEqual(await outcome(solve(problem)));
  expect((await direct.sweep(problem, { from: 2, to: 3 })).plans).toHaveLength(2);
  await expect(solve(problem, { maxOpen: 0 })).rejects.toBeInstanceOf(direct.InfeasibleError);
});
