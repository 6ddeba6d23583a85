import { expect, test } from "vitest";
import { annealClusters } from "../../src/facility/formulations/capacitated/clusters.ts";
import { loadRegion, regionBytes } from "../../src/facility/formulations/capacitated/region.ts";
import { CapacitatedWorkspace } from "../../src/facility/formulations/capacitated/workspace.ts";
import { Arena } from "../../src/wasm/arena.ts";
import { BUILDS } from "../../src/wasm/builds.ts";
import { embedKernels } from "../../src/wasm/embedded.js";
import { Random } from "../../src/wasm/random.ts";
import { finish, seeded, seedsOr, times } from "../support/helpers.js";
import { singleCost } from "../twins/capacity.ts";

await embedKernels(Object.keys(BUILDS));

const [SITES, CUSTOMERS, OPEN] = [7, 8, 3];

/** Three full sites, the first forced open, with costs of either sign and some pairs that are not allowed. */
function regionOf(seed) {
  const random = seeded(seed);
  const served = Int32Array.from(times(CUSTOMERS, (customer) => customer % OPEN));
  const demands = times(CUSTOMERS, () => random.below(9));
  const loadAt = (site) =>
    demands.reduce((sum, demand, customer) => sum + demand * (served[customer] === site), 0);
  const data = {
    demands,
    fixedCosts: times(SITES, () => random.below(20)),
    capacities: times(SITES, (site) => (site < OPEN ? loadAt(site) + random.below(3) : 8 + random.below(8))),
    serviceCosts: times(CUSTOMERS, (customer) =>
      times(SITES, (site) =>
        site !== served[customer] && random.below(6) === 0 ? Infinity : random.below(40) - 10,
      ),
    ),
  };
  const region = {
    costs: Float64Array.from(data.serviceCosts.flat()),
    demands: Float64Array.from(demands),
    fixed: Float64Array.from(data.fixedCosts),
    capacities: Float64Array.from(data.capacities),
    mustOpen: Uint8Array.from(times(SITES, (site) => site === 0)),
    plan: Uint8Array.from(times(SITES, (site) => site < OPEN)),
    served,
    tolerance: 0,
    minOpen: OPEN,
    maxOpen: OPEN,
  };
  return { data, region };
}

function openWorkspace() {
  const arena = new Arena(BUILDS.capacitated);
  const regionBlock = arena.block(Uint8Array, regionBytes(SITES, CUSTOMERS, false));
  const workspace = { arena, regionBlock, random: new Random(arena), shape: { isSingle: false } };
  arena.open();
  return { ...workspace, layOutRegion: CapacitatedWorkspace.prototype.layOutRegion };
}

test("the annealing of clusters gives partitions that fit, and mostly the optimum of enumeration", () => {
  const [workspace, seeds] = [openWorkspace(), seedsOr(300)];
  let optimal = 0;
  for (let seed = 0; seed < seeds; seed++) {
    const { data, region } = regionOf(seed);
    const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);
    const fixedOf = (open) => sum(open.map((site) => data.fixedCosts[site]));
    const triples = times(SITES, (a) => times(a, (b) => [0, a, b]).slice(1)).flat();
    const optimum = Math.min(...triples.map((open) => fixedOf(open) + singleCost(data, open)));
    const costs = times(8, (attempt) => {
      workspace.random.seed(attempt);
      const { found } = finish(
        annealClusters(workspace, region, { passes: 300, upper: optimum + 5, capacityFactor: 1 }),
      );
      if (!found) return Infinity;
      const { open, served } = found;
      expect([new Set(open).size, open.includes(0)]).toEqual([OPEN, true]);
      for (const site of open)
        expect(sum(data.demands.filter((_, customer) => served[customer] === site))).toBeLessThanOrEqual(
          data.capacities[site],
        );
      const cost =
        fixedOf(open) + sum([...served].map((site, customer) => data.serviceCosts[customer][site]));
      expect(cost >= optimum && cost <= optimum + 5, `seed ${seed}`).toBe(true);
      return cost;
    });
    optimal += Number(Math.min(...costs) === optimum);
  }
  expect(optimal).toBeGreaterThan(0.9 * seeds);
});

test("a site of the rounding takes what a plain continuous knapsack of the demand that is left does", () => {
  const workspace = openWorkspace();
  for (let seed = 0; seed < 60; seed++) {
    const { data, region } = regionOf(seed);
    region.demands = region.demands.map((demand) => demand + 1);
    const own = loadRegion(workspace, region);
    const random = seeded(seed + 1000);
    const multipliers = Float64Array.from(times(CUSTOMERS, () => 30 * random.uniform()));
    own.decide([]);
    own.enter(own.rootStates(), multipliers);
    own.kernels.enterCapacitated(own.bound.pointer);
    own.kernels.relaxCapacitated(own.bound.pointer);
    let left = [...region.demands];
    own.dual.gradient.write(left);
    for (let site = 0; site < SITES; site++) {
      const rateOf = (customer) =>
        (multipliers[customer] - data.serviceCosts[customer][site]) / region.demands[customer];
      const fill = (amounts) => {
        let [room, paid] = [own.cflp.capacities.data[site], 0];
        const rest = [...amounts];
        for (const customer of [...amounts.keys()]
          .filter((it) => rateOf(it) > 0)
          .sort((a, b) => rateOf(b) - rateOf(a))) {
          const taken = Math.min(room, rest[customer]);
          [room, paid, rest[customer]] = [
            room - taken,
            paid + taken * rateOf(customer),
            rest[customer] - taken,
          ];
        }
        return { paid, rest };
      };
      const { paid, rest } = fill(left);
      const isTaken = paid >= 0.61 * fill(region.demands).paid;
      expect(Boolean(own.kernels.takeIfPaid(own.bound.pointer, site, own.dual.gradient.pointer, 0.61))).toBe(
        isTaken,
      );
      if (isTaken) left = rest;
      expect([...own.dual.gradient.row(0)]).toEqual(left.map((amount) => expect.closeTo(amount, 9)));
    }
  }
});
