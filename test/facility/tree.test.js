// The tree on instances with a weak relaxation, where it branches and climbs in 16-bit lanes.
import { expect, test, vi } from "vitest";
import { explore } from "../../src/facility/engine/dive.ts";
import { SITE_STATE } from "../../src/facility/engine/relaxation.ts";
import { Tree } from "../../src/facility/engine/tree.ts";
import { DenseRelaxation, denseRoot } from "../../src/facility/formulations/dense/relaxation.ts";
import { facilityProblem, generateProblem, solve } from "../../src/index.ts";
import { expectTrueWhenCut } from "../support/cuts.js";
import { KINDS, optimumOf, resultCoster } from "../support/enumeration.js";
import { expectClose, finish, seeded, seedsOr, slowTest, times } from "../support/helpers.js";
import { loadModel } from "../support/rig.ts";

vi.mock("../../src/facility/engine/pausing.ts", () => ({ WORK_SLICE: 20_000 }));

/** Each customer has a few cheap sites, and the rest are dear or forbidden. */
function hardCase(seed, draw) {
  const random = seeded(seed);
  const [sites, customers] = [9 + random.below(3), 15 + random.below(30)];
  const size = Math.abs(draw(random)) + Math.abs(draw(random)) || 1;
  const dear = seed % 3 ? () => draw(random) + 4 * size : () => Infinity;
  const costs = {
    fixedCosts: times(sites, () => 8 * size + draw(random)),
    serviceCosts: times(customers, (customer) =>
      times(sites, (site) => (site === customer % sites || random.below(4) === 0 ? draw(random) : dear())),
    ),
  };
  return {
    costs,
    limits: [{}, {}, { maxOpen: 3 + random.below(4) }, { minOpen: 2 + random.below(5) }][seed % 4],
  };
}

/** The whole tree with no swarm, so that it must find for itself a plan under `upper`. */
function exploreAll({ costs, limits }, upper, closesFirst) {
  const { loaded, workspace } = loadModel(facilityProblem(costs), 1, limits);
  const plan = Uint8Array.from(costs.fixedCosts, (_, site) => Number(site < (limits.maxOpen ?? Infinity)));
  const { warmStart, scales } = denseRoot(workspace, plan);
  const node = { states: loaded.rootStates(), warmStart, bound: loaded.floor, depth: 0, openings: 0 };
  const { floor, isIntegral } = loaded;
  const task = {
    nodes: [node],
    closesFirst,
    scales,
    plan,
    upper,
    offset: 0,
    floor,
    isIntegral,
    work: 1e15,
    threshold: 0.5,
  };
  return {
    ...finish(explore(new DenseRelaxation(workspace, task), task)),
    wasCoarse: workspace.coarse.unit > 0,
  };
}

test.each(Object.entries(KINDS))(
  "the tree alone finds the optimum of enumeration on %s costs",
  (kind, draw) => {
    let coarse = 0;
    for (let seed = 0; seed < seedsOr(120); seed++) {
      const example = hardCase(seed + 1000 * kind.length, draw);
      const optimum = optimumOf(example);
      if (optimum === Infinity) continue;
      const isWhole = Number.isInteger(optimum);
      const { better, nodes, discarded, wasCoarse } = exploreAll(
        example,
        optimum + Number(isWhole) + 1e-7 * Math.abs(optimum),
        seed % 5 === 0,
      );
      expect([seed, nodes, better !== undefined]).toEqual([seed, [], true]);
      expect(Math.abs(better.cost - optimum)).toBeLessThanOrEqual(1e-9 * Math.abs(optimum));
      expect(Math.min(discarded, better.cost)).toBeLessThanOrEqual(optimum + 1e-13 * Math.abs(optimum));
      coarse += Number(wasCoarse);
    }
    expect(coarse).toBeGreaterThan(seedsOr(120) / 12);
  },
);

test("such a tree claims nothing false when cut short", async () => {
  let cuts = 0;
  for (let seed = 0; seed < 28; seed++) {
    const example = hardCase(seed, Object.values(KINDS)[seed % 7]);
    const options = { ...example.limits, particles: 1, params: { patience: 1 }, prove: true, seed };
    const truth = {
      optimum: optimumOf(example),
      costOf: resultCoster(example),
      label: `seed ${seed}`,
      most: 100,
    };
    cuts += await expectTrueWhenCut(facilityProblem(example.costs), options, truth);
  }
  expect(cuts).toBeGreaterThan(500);
});

test.each([1, 15, 16, 17, 70])(
  "a coarse round prices the sites for %d customers as the formula does, to its unit",
  (customers) => {
    const random = seeded(customers);
    const fixedCosts = times(11, () => 50 * random.uniform());
    const serviceCosts = times(customers, () =>
      times(11, (site) => (site === 3 ? Infinity : 100 * random.uniform() - 30)),
    );
    const { dual, kernels, coarse } = loadModel(facilityProblem({ fixedCosts, serviceCosts })).workspace;
    const multipliers = serviceCosts.map((row) => row.toSorted((a, b) => a - b)[1 + random.below(8)]);
    dual.states.data.fill(SITE_STATE.free);
    dual.multipliers.write(multipliers);
    Object.assign(dual, { step: 1, patience: 1, maxRounds: 1 });
    kernels.enterDense(dual.pointer);
    const unit = kernels.chooseUnit(coarse.pointer);
    kernels.ascendCoarsely(coarse.pointer, 1e6, 1e6);
    expect([unit < 0.02, dual.bound]).toEqual([true, -Infinity]);
    for (const [site, fixed] of fixedCosts.entries()) {
      const reduced = serviceCosts.reduce(
        (sum, row, customer) => sum - Math.max(0, multipliers[customer] - row[site]),
        fixed,
      );
      expect(Math.abs(dual.reducedCosts.data[site] - reduced)).toBeLessThanOrEqual(unit * customers);
    }
    for (const [customer, multiplier] of multipliers.entries())
      expectClose(dual.bestMultipliers.data[customer], multiplier, 1e-4);
  },
);

slowTest(
  "under prove, the share of the proof that is done goes steadily from 0 to 1, near the share of the work",
  async () => {
    const problem = generateProblem({ family: "koerkel-ghosh", sites: 250, customers: 250 });
    const shares = [];
    const works = [];
    const prune = vi.spyOn(Tree.prototype, "prune");
    const onProgress = ({ proofShare }) => {
      shares.push(proofShare);
      works.push(prune.mock.contexts.at(-1)?.work ?? 0);
    };
    expect((await solve(problem, { prove: true, particles: 1, onProgress })).status).toBe("optimal");
    expect([shares.length > 20, shares[0], shares.at(-1)]).toEqual([true, 0, 1]);
    expect(Math.max(...shares.slice(1).map((share, index) => Math.abs(share - shares[index])))).toBeLessThan(
      0.25,
    );
    const halfway = works.findIndex((work) => work >= works.at(-1) / 2);
    expect(Math.abs(shares[halfway] - 0.5)).toBeLessThan(0.25);
    await solve(problem, { iterations: 2, onProgress });
    expect(shares.at(-1)).toBeUndefined();
    const places = generateProblem({ sites: 200, customers: 200 });
    await solve(places, { goal: "coverage", within: 1000, maxOpen: 20, prove: true, onProgress });
    expect(shares.filter((share) => share === 1)).toHaveLength(2);
  },
);
