import { describe, expect, test } from "vitest";
import { SITE_STATE } from "../../src/facility/engine/relaxation.ts";
import { facilityProblem } from "../../src/index.ts";
import { expectClose, seeded, times } from "../support/helpers.js";
import { loadModel } from "../support/rig.ts";
import { textbookCost } from "../twins/facility.ts";

/** Around each SIMD width and tile, each width of a rank, and the size at which the extra tables go. */
const SIZES = [
  [1, 1],
  [2, 7],
  [3, 8],
  [4, 9],
  [5, 15],
  [15, 16],
  [16, 17],
  [17, 127],
  [33, 128],
  [64, 129],
  [255, 31],
  [256, 65],
  [257, 64],
  [300, 63],
  [66_000, 3],
  [130, 16_001],
];

function randomCosts(sites, customers, random) {
  const cost = () => (random.below(9) ? 1000 * random.uniform() - 100 : random.below(3) * 1e6);
  // The twin generator is slow, so a large instance draws from a pool.
  const pool = times(4099, cost);
  const stride = 1 + random.below(4000);
  return {
    fixedCosts: times(sites, (site) => pool[(7 * site) % 4099]),
    serviceCosts: times(customers, (customer) =>
      times(sites, (site) => pool[(site * stride + customer * customer + site * customer) % 4099]),
    ),
  };
}

function randomPlan(sites, share, random) {
  const plan = times(sites, () => Number(random.uniform() < share));
  plan[random.below(sites)] = 1;
  return plan;
}

describe.each(SIZES)("%d sites and %d customers", (sites, customers) => {
  const costs = randomCosts(sites, customers, seeded(sites));
  const problem = facilityProblem(costs);

  test.each(["hybrid", "dpso"])("evaluation for %s agrees with the textbook loop", (algorithm) => {
    const random = seeded(1);
    const count = sites * customers > 1e5 ? 5 : 150;
    const { workspace, plans, costs: out } = loadModel(problem, count, { algorithm });
    const rows = times(count, (row) => randomPlan(sites, [0, 0.05, 0.5, 0.9, 1][row % 5], random));
    // Moves leave junk in the padding.
    plans.data.fill(1);
    for (const [row, plan] of rows.entries()) plans.write(plan, row);
    workspace.evaluateAll(plans, count, out);
    for (const [row, plan] of rows.entries()) expectClose(out.data[row], textbookCost(costs, plan));
    workspace.plan.write(rows[3]);
    expect(workspace.evaluate(workspace.plan)).toBe(out.data[3]);
    workspace.plan.data.fill(0);
    expect(workspace.evaluate(workspace.plan)).toBe(Infinity);
  });

  test("after each flip, the cost and the flip gains agree with a recount", () => {
    const random = seeded(2);
    const { walk, kernels } = loadModel(problem).workspace;
    const plan = randomPlan(sites, Math.min(0.5, 4 / sites), random);
    const flipped = (site) => plan.with(site, 1 - plan[site]);
    walk.open.write(plan);
    kernels.startWalk(walk.pointer);
    for (let move = 0; move < (sites * customers > 1e5 ? 6 : 40); move++) {
      const open = [...plan.keys()].filter((site) => plan[site]);
      const site =
        open.length > 1 && move % 2 ? open[random.below(open.length)] : plan.indexOf(0, random.below(sites));
      if (site >= 0) {
        kernels.flip(walk.pointer, site);
        plan[site] ^= 1;
      }
      const cost = textbookCost(costs, plan);
      expectClose(walk.cost, cost, 1e-6);
      for (const other of [open[0], ...times(3, () => random.below(sites))].filter((it) =>
        flipped(it).includes(1),
      )) {
        expectClose(cost + walk.deltas.data[other], textbookCost(costs, flipped(other)), 1e-6);
      }
    }
  });

  test.each([0, 1e30])("the relaxation agrees with its formula (list work %d)", (listWork) => {
    const random = seeded(3);
    const { dual, kernels } = loadModel(problem).workspace;
    const multipliers = costs.serviceCosts.map((row) => row[random.below(sites)]);
    const reduced = costs.fixedCosts.map((fixed, site) =>
      costs.serviceCosts.reduce(
        (sum, row, customer) => sum - Math.max(0, multipliers[customer] - row[site]),
        fixed,
      ),
    );
    const chosen = reduced.some((cost) => cost < 0)
      ? reduced.filter((cost) => cost < 0)
      : [reduced.reduce((a, b) => Math.min(a, b))];
    dual.states.data.fill(SITE_STATE.free);
    dual.multipliers.write(multipliers);
    Object.assign(dual, { listWork, step: 1, patience: 1, maxRounds: 1 });
    kernels.enterDense(dual.pointer);
    kernels.ascendDense(dual.pointer, Infinity, -Infinity, Infinity);
    expectClose(
      dual.value,
      [...multipliers, ...chosen].reduce((a, b) => a + b),
    );
    expect(dual.bound).toBeLessThanOrEqual(dual.value);
  });
});

test("swap descent ends where no swap gains", () => {
  const costs = randomCosts(20, 40, seeded(5));
  const { walk, kernels } = loadModel(facilityProblem(costs)).workspace;
  walk.open.write(times(20, (site) => Number(site < 4)));
  walk.bestCost = Infinity;
  kernels.startWalk(walk.pointer);
  kernels.searchSwaps(walk.pointer, 1000, Infinity);
  const plan = [...walk.bestOpen.row(0)];
  const swaps = plan.flatMap((out, a) =>
    plan.flatMap((on, b) => (out && !on ? [plan.with(a, 0).with(b, 1)] : [])),
  );
  expect(swaps).toHaveLength(4 * 16);
  expect(Math.min(...swaps.map((swap) => textbookCost(costs, swap)))).toBeGreaterThanOrEqual(
    textbookCost(costs, plan),
  );
});

test("costs spread over every magnitude are ranked right", () => {
  const row = times(600, (site) => (site % 2 ? -1 : 1) * 2 ** (((site * 37) % 600) - 300));
  const { workspace } = loadModel(facilityProblem({ fixedCosts: row.map(() => 0), serviceCosts: [row] }));
  for (let first = 0; first < 599; first++) {
    workspace.plan.write(row.map((_, site) => Number(site === first || site === (first * 11 + 2) % 600)));
    expect(workspace.evaluate(workspace.plan)).toBe(Math.min(row[first], row[(first * 11 + 2) % 600]));
  }
});
