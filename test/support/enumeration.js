// Small random problems under random constraints, and their optima by brute force.
import { readTables } from "../../src/entries/tables.ts";
import { facilityProblem } from "../../src/index.ts";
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

export function randomLimits(random, sites, customers, drawDistance) {
  const sometimes = (make) => (random.below(4) === 0 ? make() : undefined);
  const someSites = () => times(1 + random.below(2), () => String(1 + random.below(sites)));
  return {
    open: sometimes(someSites),
    closed: sometimes(someSites),
    minOpen: sometimes(() => random.below(sites + 1)),
    maxOpen: random.below(2) ? 1 + random.below(Math.min(sites, 4)) : undefined,
    maxDistance: sometimes(drawDistance),
    forbidden: sometimes(() => someSites().map((site) => [site, 1 + random.below(customers)])),
    start: sometimes(someSites),
  };
}

export function randomCase(seed, draw) {
  const random = seeded(seed);
  const [sites, customers] = [1 + random.below(10), 1 + random.below(14)];
  const [sparsity, fixedScale] = [[0, 0, 0.5][random.below(3)], [0, 1, 1, 4][random.below(4)]];
  const costs = {
    fixedCosts: times(sites, () => fixedScale * draw(random)),
    serviceCosts: times(customers, () =>
      times(sites, () => (random.uniform() < sparsity ? Infinity : draw(random))),
    ),
  };
  const limits = randomLimits(random, sites, customers, () =>
    Math.abs(Math.max(draw(random), draw(random), draw(random))),
  );
  return { costs, limits };
}

/** Each pair's whole cost; Infinity where the limits rule it out. */
export function allowedCosts({ costs, limits: { maxDistance = Infinity, forbidden = [] } }) {
  const isBarred = (site, customer) =>
    forbidden.some((pair) => String(pair) === `${site + 1},${customer + 1}`);
  return costs.serviceCosts.map((row, customer) =>
    row.map((cost, site) =>
      cost > maxDistance || isBarred(site, customer) ? Infinity : cost * (costs.weights?.[customer] ?? 1),
    ),
  );
}

export function obeys({ open = [], closed = [], minOpen = 0, maxOpen = Infinity }, plan) {
  const count = plan.filter(Boolean).length;
  return (
    count >= minOpen &&
    count <= maxOpen &&
    open.every((id) => plan[id - 1]) &&
    !closed.some((id) => plan[id - 1])
  );
}

/** A plan's cost under the limits; Infinity if it breaks one. */
export function costUnder(example) {
  const costs = { ...example.costs, serviceCosts: allowedCosts(example) };
  return (plan) => (obeys(example.limits, plan) ? textbookCost(costs, plan) : Infinity);
}

/** The cost of a result's open sites under the limits. */
export function resultCoster(example) {
  const costOf = costUnder(example);
  return ({ open }) => costOf(example.costs.fixedCosts.map((_, site) => open.includes(String(site + 1))));
}

/** The least cost of any plan; Infinity if none is feasible. */
export function optimumOf(example) {
  const costOf = costUnder(example);
  const sites = [...example.costs.fixedCosts.keys()];
  return Math.min(...times(2 ** sites.length, (mask) => costOf(sites.map((site) => (mask >> site) & 1))));
}

/** Small problems with positions: in a plane or on the globe, some rounded, on one spot or of no demand. */
export function randomPlaces(seed) {
  const random = seeded(seed);
  const [isRound, isCoarse] = [random.below(2), random.below(3) === 0];
  const draw = (width) => (isCoarse ? (width * random.below(4)) / 3 : width * random.uniform());
  const place = () =>
    isRound ? { lat: draw(180) - 90, lon: draw(360) - 180 } : { x: draw(90), y: draw(60) };
  const unit = isRound ? 6000 : 30;
  const fixedScale = unit * [0, 0.3, 3][random.below(3)];
  const data = {
    sites: times(1 + random.below(10), () => ({
      ...place(),
      fixedCost: Math.round(fixedScale * (random.uniform() - 0.1)),
    })),
    customers: times(1 + random.below(40), () => ({ ...place(), demand: random.below(4) })),
    round: [undefined, undefined, "floor", "nearest"][random.below(4)],
  };
  const [sites, customers] = [data.sites.length, data.customers.length];
  const limits = randomLimits(random, sites, customers, () => unit * (0.8 + 1.5 * random.uniform()));
  // A problem of its own, since one whose matrix has been read is a matrix from then on.
  const { distances, fixedCosts, weights } = facilityProblem(data);
  const serviceCosts = times(customers, (customer) => [
    ...distances.subarray(customer * sites, (customer + 1) * sites),
  ]);
  return { data, limits, costs: { fixedCosts: [...fixedCosts], serviceCosts, weights: [...weights] } };
}

/** The same costs as a long table, which lists only the pairs that are allowed. */
export async function asLongTable({ fixedCosts, serviceCosts, weights }) {
  const pairs = serviceCosts.flatMap((row, customer) =>
    row.map((cost, site) => ({ site: site + 1, customer: customer + 1, cost })),
  );
  const { problem } = await readTables({
    sites: fixedCosts.map((fixed, site) => ({ id: site + 1, fixed })),
    customers: serviceCosts.map((_, customer) => ({ id: customer + 1, demand: weights?.[customer] ?? 1 })),
    costs: pairs,
    blank: "forbidden",
  });
  return problem;
}
