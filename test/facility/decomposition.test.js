// Proofs by decomposition alone: the swarm stops after its first descent, and the tree after its first branch.

import { beforeEach, expect, test, vi } from "vitest";
import { join } from "../../src/facility/decomposition/join.ts";
import { Master } from "../../src/facility/decomposition/master.ts";
import { proveComponent, SubproblemRelaxation } from "../../src/facility/decomposition/relaxation.ts";
import { SeparableRelaxation } from "../../src/facility/decomposition/separable.ts";
import { SubproblemWorkspace } from "../../src/facility/decomposition/workspace.ts";
import { Incumbent } from "../../src/facility/engine/incumbent.ts";
import { SITE_STATE } from "../../src/facility/engine/relaxation.ts";
import { Schedule } from "../../src/facility/engine/schedule.ts";
import { Tree } from "../../src/facility/engine/tree.ts";
import { SparseHeuristic } from "../../src/facility/formulations/sparse/heuristic.ts";
import { facilityProblem, solve } from "../../src/index.ts";
import { Arena } from "../../src/wasm/arena.ts";
import { BUILDS } from "../../src/wasm/builds.ts";
import { embedKernels } from "../../src/wasm/embedded.ts";
import { expectTrueWhenCut, falseClaim, outcomeOf } from "../support/cuts.js";
import { asLongTable, costUnder, KINDS, optimumOf, resultCoster } from "../support/enumeration.js";
import {
  expectClose,
  finish,
  scratchFolder,
  seeded,
  seedsOr,
  slowTest,
  times,
  withoutTimings,
} from "../support/helpers.js";
import { resumeToTheEnd } from "../support/resuming.js";

vi.mock("../../src/facility/program/parameters.ts", async (original) => ({
  ...(await original()),
  DENSE_UP_TO: 0,
  DENSE_ABOVE: 1,
}));
vi.mock("../../src/facility/decomposition/parameters.ts", async (original) => ({
  ...(await original()),
  DECOMPOSED_AFTER: 0,
  DECOMPOSED_UP_TO: { places: Infinity, entries: Infinity, gap: Infinity },
}));
vi.mock("../../src/facility/engine/pausing.ts", () => ({ WORK_SLICE: 100_000 }));

await embedKernels(["sparse"]);
const SEEDS = seedsOr(150);
const { path } = scratchFolder();

/** How often each way of pruning has fired. */
let fired;
let proverWork;
beforeEach(() => {
  fired = { closed: 0, split: 0, separate: 0, joined: 0, probed: 0, improved: 0 };
  proverWork = 1e7;
});

function wrap({ prototype }, name, around) {
  const original = prototype[name];
  prototype[name] = function (...args) {
    return around.call(this, () => original.apply(this, args), ...args);
  };
}
wrap(SparseHeuristic, "propose", () => []);
wrap(Schedule, "proverWork", () => proverWork);
wrap(Schedule, "treeWork", (_, tree, hasProver) => (hasProver ? 0 : tree.isAtRoot ? 1 : 1e7));
wrap(Tree, "take", function (take, granted, ...rest) {
  return this.isAtRoot && granted > 1 ? this.take(1, ...rest) : take();
});
wrap(Tree, "prune", function (prune) {
  const wasOpen = this.least > this.nodes[0]?.bound;
  prune();
  fired.closed += Number(wasOpen && this.isClosed);
});
wrap(Master, "separate", function (separate) {
  fired.separate += Number(this.proofs.length > 0);
  separate();
  fired.split += Number(this.proofs.length > 1);
});
wrap(Master, "join", (call) => {
  const joined = call();
  fired.joined += Number(joined.rise > 0);
  return joined;
});
wrap(SubproblemRelaxation, "branchStrongly", function* (branchStrongly) {
  const hasFixed = yield* branchStrongly();
  fired.probed += Number(hasFixed === true);
  return hasFixed;
});
wrap(Incumbent, "offer", function (offer) {
  const isBetter = offer();
  fired.improved += Number(isBetter && fired.split > 0 && this.run.iterations > 1);
  return isBetter;
});

/** Rings of sites with a customer between each two, whose relaxations open half of each. A few pairs join the rings. */
function rings(seed, draw) {
  const random = seeded(seed);
  const sizes = [
    [3, 3, 3],
    [5, 5],
    [3, 7],
    [3, 3, 5],
    [3, 4, 3],
  ][random.below(5)];
  const sites = sizes.reduce((sum, size) => sum + size);
  const unit = Math.abs(draw(random)) + Math.abs(draw(random)) || 1;
  const rowOf = (near) =>
    times(sites, (site) =>
      near.includes(site)
        ? draw(random)
        : random.below(6)
          ? Infinity
          : unit * (2 + random.below(5)) + draw(random),
    );
  let first = 0;
  const serviceCosts = sizes.flatMap((size) => {
    const own = times(size, (place) => first + place);
    first += size;
    return times(size + random.below(3), (place) =>
      rowOf([own[place % size], own[(place + 1 + Math.floor(place / size)) % size]]).map((cost, site) =>
        cost === Infinity && own.includes(site) ? unit * (4 + random.below(4)) : cost,
      ),
    );
  });
  const count = sizes.length + 1 + random.below(3);
  const [limits, fixed] = [
    [{}, 4],
    [{ maxOpen: count }, 0],
    [{ minOpen: count }, 12],
    [{ minOpen: count, maxOpen: count, open: ["2"] }, 2],
  ][seed % 4];
  return { costs: { fixedCosts: times(sites, () => fixed * unit + draw(random)), serviceCosts }, limits };
}

const DRAWS = { ...KINDS, whole: (random) => random.below(200) };

test.each(Object.entries(DRAWS))(
  "components of %s costs give the optimum of enumeration",
  async (kind, draw) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const example = rings(seed + 1000 * kind.length, draw);
      const outcome = await outcomeOf(await asLongTable(example.costs), {
        ...example.limits,
        prove: true,
        seed,
      });
      const fault = falseClaim(outcome, optimumOf(example), resultCoster(example));
      expect([seed, fault, outcome.plan.status]).toEqual([seed, undefined, "optimal"]);
    }
    expect(fired.closed).toBeGreaterThan(SEEDS / 20);
  },
);

test("components go on from a checkpoint, to the optimum of enumeration", async () => {
  proverWork = 1e4;
  let midway = 0;
  for (let seed = 0; seed < SEEDS / 3; seed++) {
    const example = rings(seed, seed % 3 ? DRAWS.whole : DRAWS.reals);
    const truth = { optimum: optimumOf(example), costOf: resultCoster(example), seed };
    const stops = await resumeToTheEnd(
      path("rings"),
      await asLongTable(example.costs),
      example.limits,
      truth,
    );
    midway += stops.filter(({ prover }) => prover?.master?.proofs.length > 0).length;
  }
  expect(midway).toBeGreaterThan(0);
});

slowTest("components claim nothing false when cut short", async () => {
  let cuts = 0;
  for (let seed = 0; seed < seedsOr(20); seed++) {
    const example = rings(seed, seed % 3 ? DRAWS.whole : DRAWS.reals);
    const options = { ...example.limits, prove: true, seed, threads: 1 + (seed % 5 === 0) };
    const truth = {
      optimum: optimumOf(example),
      costOf: resultCoster(example),
      label: `seed ${seed}`,
      most: 250,
    };
    cuts += await expectTrueWhenCut(await asLongTable(example.costs), options, truth);
  }
  expect(cuts).toBeGreaterThan(40 * seedsOr(20));
  for (const [way, count] of Object.entries(fired)) expect(count, way).toBeGreaterThan(0);
});

/** Places on a jittered grid, where many plans nearly tie. */
function grid(seed, side, round) {
  const random = seeded(seed);
  const places = times(side * side, (place) => ({
    x: 100 * (place % side) + 40 * random.uniform(),
    y: 100 * Math.floor(place / side) + 40 * random.uniform(),
    fixedCost: seed % 3 ? 0 : 250,
  }));
  return () => facilityProblem({ sites: places, customers: places, round });
}

test.each(["floor", undefined])(
  "on grids with distances rounded by %s, components give the optimum of the matrix's tree",
  async (round) => {
    for (let seed = 0; seed < SEEDS / 6; seed++) {
      const make = grid(seed, 9, round);
      const limits = { prove: true, maxOpen: seed % 3 ? 10 + (seed % 11) : undefined };
      const [optimum, { plan, reports }] = [
        (await solve({ ...make() }, limits)).cost,
        await outcomeOf(make(), limits),
      ];
      expect([seed, falseClaim({ plan, reports }, optimum, () => plan.cost), plan.status]).toEqual([
        seed,
        undefined,
        "optimal",
      ]);
    }
    for (const way of ["closed", "separate", "joined", "probed"]) expect(fired[way], way).toBeGreaterThan(0);
  },
);

test("components give one answer on any number of threads, and report their share of the proof", async () => {
  proverWork = 1e5;
  const fractions = [];
  for (let seed = 0; seed < 20; seed++) {
    const { costs, limits } = rings(seed, DRAWS.whole);
    const run = async (threads) => outcomeOf(await asLongTable(costs), { ...limits, prove: true, threads });
    const [one, three] = [await run(1), await run(3)];
    expect(withoutTimings(three.plan)).toEqual(withoutTimings(one.plan));
    fractions.push(...one.reports.map(({ proofShare }) => proofShare));
  }
  expect(fired.closed).toBeGreaterThan(10);
  expect(fractions.every((share) => share >= 0 && share <= 1)).toBe(true);
  expect(fractions.some((share) => share > 0.2 && share < 1)).toBe(true);
});

/** A whole problem as a reduced one, with multipliers and doubts that are drawn at random. */
function randomReduced(random, { fixedCosts, serviceCosts }) {
  const lists = serviceCosts.map((row) => [...[...row.entries()].sort((a, b) => a[1] - b[1]), [0, 100]]);
  const perSite = (Type, make) => Type.from(fixedCosts, make);
  return {
    fixed: Float64Array.from(fixedCosts),
    starts: Int32Array.from(times(lists.length + 1, (customer) => customer * lists[0].length)),
    sites: Int32Array.from(lists.flat(), ([site]) => site),
    costs: Float64Array.from(lists.flat(), ([, cost]) => cost),
    scales: new Float64Array(lists.length).fill(30),
    multipliers: Float64Array.from(lists, (list) => list[random.below(3)][1] + random.uniform()),
    states: perSite(Uint8Array, () => SITE_STATE.free),
    fractions: perSite(Float64Array, () => 0.5),
    isInDoubt: perSite(Uint8Array, () => random.below(2)),
    countMultiplier: 30 * random.uniform() - 10,
    margin: 0.5 + 4 * random.uniform(),
  };
}

test.each([true, false])(
  "from any multipliers, each join is a bound and the last is the optimum of enumeration (whole: %s)",
  (isWhole) => {
    const arena = new Arena(BUILDS.sparse);
    const workspace = new SubproblemWorkspace(arena, { sites: 8, customers: 12, subproblemEntries: 108 });
    arena.open();
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = seeded(seed);
      const draw = () => (isWhole ? random.below(99) : 99 * random.uniform());
      const costs = { fixedCosts: times(8, draw), serviceCosts: times(12, () => times(8, draw)) };
      const minOpen = 1 + random.below(6);
      const limits = { minOpen, maxOpen: minOpen + random.below(3) };
      const optimum = optimumOf({ costs, limits });
      const separable = new SeparableRelaxation(workspace, randomReduced(random, costs), isWhole);
      const master = new Master(separable, { ...limits, sites: 8 }, 1e-8, [new Uint8Array(8)]);
      let [bound, plan] = [];
      const leeway = () => optimum + 1 + (seed % 20) - master.least;
      do {
        if (plan) master.separate([plan]);
        for (const leewayOf of [() => 0, leeway]) {
          for (
            let left = master.pendingTasks(leewayOf());
            left.length > 0;
            left = master.pendingTasks(leewayOf())
          )
            for (const { task, absorb } of left) absorb(finish(proveComponent(workspace, task)));
        }
        const joined = master.join(leeway());
        [bound, plan] = [master.least + joined.rise, joined.plan];
        expect(bound, `seed ${seed}`).toBeLessThanOrEqual(optimum);
      } while (separable.tighten(plan));
      expectClose(bound, optimum);
      expectClose(costUnder({ costs, limits })([...plan]), optimum);
    }
  },
);

test("a join takes the cheapest changes of all that could be taken", () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const menus = times(random.below(5), () =>
      times(1 + random.below(3), () => ({ count: random.below(5) - 2, cost: random.below(9) })),
    );
    const [wanted, leeway] = [random.below(7) - 3, random.below(20)];
    const penaltyOf = (count) => (count > wanted ? Infinity : 4 * (wanted - count));
    const total = (changes) =>
      changes.reduce(
        (sum, { cost }) => sum + cost,
        penaltyOf(changes.reduce((sum, { count }) => sum + count, 0)),
      );
    const choices = menus.reduce(
      (all, menu) => all.flatMap((own) => [own, ...menu.map((change) => [...own, change])]),
      [[]],
    );
    const { cost, changes } = join(menus, penaltyOf, leeway);
    expect(cost).toBe(Math.min(leeway, ...choices.map(total)));
    expect(cost < leeway ? total(changes) : changes).toEqual(cost < leeway ? cost : []);
  }
});
