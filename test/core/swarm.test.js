import { describe, expect, test, vi } from "vitest";
import { createEvaluator, createSwarm, facilityProblem, InfeasibleError } from "../../src/entries/core.ts";
import { generateProblem, optimize, solve } from "../../src/index.ts";
import { plainCosts, textbookCost } from "../../src/speed/plain.ts";
import { THESIS, times } from "../support/helpers.js";
import { ON_BITS } from "../support/variants.js";

const problem = generateProblem({ sites: 70, customers: 120 });
const costs = plainCosts(problem);
const openOf = (plan) => problem.siteIds.filter((_, site) => plan[site]);
const fitness = (plan) => plan.reduce((sum, bit, k) => sum + bit * Math.sin(k) + bit * (plan[k + 1] ?? 0), 0);

function scoreByHand(swarm, costOf) {
  const count = swarm.move();
  for (let row = 0; row < count; row++) swarm.costs[row] = costOf(swarm.plan(row));
  swarm.update();
}

describe.each(ON_BITS)("%s %j", (algorithm, params) => {
  const options = { algorithm, params, particles: 9, iterations: 25, seed: 3 };

  test("each step is an iteration of solve", async () => {
    const [swarm, reports] = [await createSwarm(problem, options), []];
    const plan = await solve(problem, { ...options, snapshots: true, onProgress: (it) => reports.push(it) });
    for (const { cost, evaluations, iterations, open, particles } of reports.slice(1)) {
      expect(swarm.done).toBe(false);
      swarm.step();
      expect(swarm).toMatchObject({ bestCost: cost, evaluations, iterations });
      expect([openOf(swarm.best), times(9, (row) => swarm.plan(row).join())]).toEqual([
        open,
        particles.map(String),
      ]);
    }
    expect(swarm).toMatchObject({
      done: true,
      iterations: 25,
      computedEvaluations: plan.computedEvaluations,
    });
  });

  test("under a fitness of one's own it is the swarm of optimize", async () => {
    const swarm = await createSwarm({ bits: 33 }, options);
    while (!swarm.done) scoreByHand(swarm, fitness);
    const variables = times(33, () => ({ type: "binary" }));
    const { best, value, evaluations } = await optimize({
      ...options,
      variables,
      objective: fitness,
      noisy: false,
    });
    expect([[...swarm.best], swarm.bestCost, swarm.evaluations]).toEqual([best, value, evaluations]);
  });

  test("whoever reads the costs gets every one, from the first reading on, and the same run", async () => {
    const [swarm, unread] = [await createSwarm(problem, options), await createSwarm(problem, options)];
    let view;
    for (let step = 0; step < 12; step++) {
      swarm.step();
      unread.step();
      if (step >= 5) view ??= swarm.costs;
      if (view) expect([...view]).toEqual(times(9, (row) => textbookCost(costs, swarm.plan(row))));
    }
    expect([swarm.positions, swarm.bestCosts]).toEqual([unread.positions, unread.bestCosts]);
  });

  test("its views are of one Wasm memory, and a step makes no typed array", async () => {
    const swarm = await createSwarm(problem, options);
    const views = () => [
      swarm.positions,
      swarm.bests,
      swarm.bestCosts,
      swarm.best,
      swarm.plan(8),
      swarm.costs,
    ];
    const before = views();
    // Rows are viewed when they are first needed.
    for (let step = 0; step < 30; step++) swarm.step();
    const TypedArray = Object.getPrototypeOf(Uint8Array);
    const makers = ["subarray", "slice", "map", "filter"].map((name) => vi.spyOn(TypedArray.prototype, name));
    makers.push(vi.spyOn(TypedArray, "from"));
    for (let step = 0; step < 30; step++) swarm.step();
    const made = makers.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
    vi.restoreAllMocks();
    expect([made, views().every((view, index) => view === before[index])]).toEqual([0, true]);
    expect(new Set([...before, swarm.velocities ?? swarm.best].map(({ buffer }) => buffer)).size).toBe(1);
    expect(swarm.velocities === undefined).toBe(/^(dpso|sicbo|memetic|nrpso)/.test(algorithm));
    expect([swarm.positions.length, swarm.bests.length]).toEqual([9 * swarm.stride, 9 * swarm.stride]);
  });
});

test("bests are the plans that their costs are of, and an edit of a position is its particle's", async () => {
  const swarm = await createSwarm({ bits: 70 }, { algorithm: "bpso", particles: 5 });
  const evaluator = await createEvaluator(problem, { size: 5 });
  for (let turn = 0; turn < 20; turn++) {
    swarm.move();
    for (let row = 0; row < 5; row++) swarm.plan(row)[69] = 1;
    evaluator.plans.set(swarm.positions);
    swarm.costs.set(evaluator.evaluate());
    swarm.update();
  }
  const bests = times(5, (row) => swarm.bests.subarray(row * swarm.stride).subarray(0, swarm.dimensions));
  expect([...swarm.bestCosts]).toEqual(bests.map((plan) => textbookCost(costs, plan)));
  expect([bests.map((plan) => plan[69]), swarm.bestCost]).toEqual([
    [1, 1, 1, 1, 1],
    Math.min(...swarm.bestCosts),
  ]);
});

test("a cost that is not written, or not finite, is never the best", async () => {
  const swarm = await createSwarm({ bits: 8 }, { algorithm: "sicbo", particles: 4 });
  expect([swarm.move(), swarm.bestCost]).toEqual([4, Infinity]);
  swarm.costs.set([NaN, -Infinity, 7]);
  const third = swarm.plan(2).join();
  swarm.update();
  expect([swarm.bestCost, swarm.best.join(), ...swarm.bestCosts]).toEqual([
    7,
    third,
    Infinity,
    Infinity,
    7,
    Infinity,
  ]);
});

test("a plan that leaves a customer unserved costs Infinity, and it goes on past its iterations", async () => {
  const options = { algorithm: "bpso", iterations: 2, maxDistance: 13 };
  const swarm = await createSwarm(facilityProblem(THESIS), options);
  for (let step = 0; step < 30; step++) swarm.step();
  const isServed = times(40, (row) => swarm.plan(row)[4] === 1);
  expect([[...swarm.costs].map(Number.isFinite), isServed.includes(false)]).toEqual([isServed, true]);
  expect(swarm).toMatchObject({ iterations: 30, bestCost: 46, done: true });
});

test("mistakes get an error that says what to do", async () => {
  const thesis = facilityProblem(THESIS);
  for (const [subject, options, message] of [
    [thesis, undefined, /`algorithm` must be text/],
    [thesis, { algorithm: "hybrid" }, /no swarm to step/],
    [thesis, { algorithm: "sikbo" }, /Did you mean "sicbo"/],
    [thesis, { algorithm: "dpso", params: { c3: 1 } }, /no parameter "c3"/],
    [{ ...thesis, maxOpen: 2 }, { algorithm: "dpso" }, /a limit on open sites/],
    [{ ...thesis, required: ["1"] }, { algorithm: "dpso" }, /required sites/],
    [THESIS, { algorithm: "dpso" }, /Expected a problem made by facilityProblem/],
    [{ bits: 0 }, { algorithm: "dpso" }, /`bits` must be a whole number from 1/],
    [{ bits: 4 }, { algorithm: "dpso", maxDistance: 1 }, /Unknown option "maxDistance"/],
  ])
    await expect(createSwarm(subject, options)).rejects.toThrow(message);
  await expect(createSwarm(thesis, { algorithm: "dpso", maxDistance: 1 })).rejects.toThrow(InfeasibleError);
  const own = await createSwarm({ bits: 4 }, { algorithm: "dpso" });
  expect(own.step).toThrow(/no costs of its own/);
  expect(own.update).toThrow(/follows move/);
  expect(() => own.plan(4)).toThrow(/row must be a whole number from 0 to 3/);
  own.move();
  expect(own.move).toThrow(/Call update before move/);
});
