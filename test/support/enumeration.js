// Small random problems under random constraints, and their optima by brute force.
import { textbookCost } from "../twins/facility.ts";
import { seeded, times } from "./helpers.js";

export const KINDS = {
  ties: (random) => random.below(4),
  reals: (random) => 100 * random.uniform(),
  negative: (random) => random.below(41) - 20,
  "negative reals": (random) => 20 * random.uniform() - 12,
  tiny: (random) => 1e-6 * random.uniform(),
  wide: (random) => 10 ** (18 * random.uniform() - 6),
  "big M": (random) => (random.below(2) ? 1e12 : random.below(1000) / 8),
};

export function randomCase(seed, draw) {
  const random = seeded(seed);
  const [sites, customers] = [1 + random.below(10), 1 + random.below(14)];
  const sometimes = (make) => (random.below(4) === 0 ? make() : undefined);
  const someSites = () => times(1 + random.below(2), () => String(1 + random.below(sites)));
  const [sparsity, fixedScale] = [[0, 0, 0.5][random.below(3)], [0, 1, 1, 4][random.below(4)]];
  const costs = {
    fixedCosts: times(sites, () => fixedScale * draw(random)),
    serviceCosts: times(customers, () =>
      times(sites, () => (random.uniform() < sparsity ? Infinity : draw(random))),
    ),
  };
  const limits = {
    open: sometimes(someSites),
    closed: sometimes(someSites),
    minOpen: sometimes(() => random.below(sites + 1)),
    maxOpen: random.below(2) ? 1 + random.below(Math.min(sites, 4)) : undefined,
    maxDistance: sometimes(() => Math.abs(Math.max(draw(random), draw(random), draw(random)))),
    forbidden: sometimes(() => someSites().map((site) => [site, 1 + random.below(customers)])),
    start: sometimes(someSites),
  };
  return { costs, limits };
}

/** A plan's cost under the limits; Infinity if it breaks one. */
export function costUnder({ costs, limits }) {
  const {
    open = [],
    closed = [],
    minOpen = 0,
    maxOpen = Infinity,
    maxDistance = Infinity,
    forbidden = [],
  } = limits;
  const isBarred = (site, customer) =>
    forbidden.some((pair) => String(pair) === `${site + 1},${customer + 1}`);
  const serviceCosts = costs.serviceCosts.map((row, customer) =>
    row.map((cost, site) => (cost > maxDistance || isBarred(site, customer) ? Infinity : cost)),
  );
  return (plan) => {
    const count = plan.filter(Boolean).length;
    const obeys =
      count >= minOpen &&
      count <= maxOpen &&
      open.every((id) => plan[id - 1]) &&
      !closed.some((id) => plan[id - 1]);
    return obeys ? textbookCost({ ...costs, serviceCosts }, plan) : Infinity;
  };
}

/** The least cost of any plan; Infinity if none is feasible. */
export function optimumOf(example) {
  const costOf = costUnder(example);
  const sites = [...example.costs.fixedCosts.keys()];
  return Math.min(...times(2 ** sites.length, (mask) => costOf(sites.map((site) => (mask >> site) & 1))));
}
