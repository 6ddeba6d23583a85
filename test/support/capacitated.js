// Small random problems with capacities under random constraints, and their optima by brute force.
import { checkedCost, singleCost, splitCost } from "../twins/capacity.ts";
import { allowedCosts, obeys, randomLimits } from "./enumeration.js";
import { seeded, times } from "./helpers.js";

export function randomCapacitated(seed, draw, capacities) {
  const random = seeded(seed);
  const [sites, customers] = [1 + random.below(5), 1 + random.below(capacities === "single" ? 7 : 9)];
  const [sparsity, fixedScale] = [[0, 0, 0.3][random.below(3)], [0, 1, 1, 4][random.below(4)]];
  const unit = [1, 1, 0.1, 1000][random.below(4)];
  const demands = times(customers, () => random.below(8));
  const mean = (demands.reduce((sum, demand) => sum + demand) * [2, 3, 5][random.below(3)]) / sites;
  const rooms = times(
    sites,
    () => [0, Infinity][random.below(14)] ?? Math.round(mean * (0.2 + random.uniform())),
  );
  // Often the room is exactly the demand.
  if (random.below(4) === 0) {
    rooms.fill(0);
    for (const demand of demands) rooms[random.below(sites)] += demand;
  }
  const costs = {
    fixedCosts: times(sites, () => fixedScale * draw(random)),
    serviceCosts: times(customers, () =>
      times(sites, () => (random.uniform() < sparsity ? Infinity : draw(random))),
    ),
    demands: demands.map((demand) => demand * unit),
    capacities: rooms.map((room) => room * unit),
  };
  const farthest = () => Math.abs(Math.max(draw(random), draw(random), draw(random)));
  const limits = random.below(2) ? randomLimits(random, sites, customers, farthest) : {};
  return { costs, limits: { ...limits, capacities } };
}

const allowed = (example) => ({ ...example.costs, serviceCosts: allowedCosts(example) });

export function capacitatedOptimum(example) {
  const data = allowed(example);
  const serve = example.limits.capacities === "single" ? singleCost : splitCost;
  const sites = [...data.fixedCosts.keys()];
  return Math.min(
    ...times(2 ** sites.length, (mask) => {
      const open = sites.filter((site) => (mask >> site) & 1);
      if (
        open.length === 0 ||
        !obeys(
          example.limits,
          sites.map((site) => open.includes(site)),
        )
      )
        return Infinity;
      return open.reduce((sum, site) => sum + data.fixedCosts[site], serve(data, open));
    }),
  );
}

/** The cost of a result, checked against every rule; Infinity if it breaks one. */
export function capacitatedCoster(example) {
  const data = allowed(example);
  return (plan) =>
    obeys(
      example.limits,
      data.fixedCosts.map((_, site) => plan.open.includes(String(site + 1))),
    )
      ? checkedCost(data, plan)
      : Infinity;
}
