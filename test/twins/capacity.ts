// Capacities by plain textbook methods, which share nothing with the solver.
import type { Evaluation } from "../../src/problem/plan.js";

/** A service cost is that of a customer's whole demand, and Infinity forbids the pair. */
export interface Capacitated {
  fixedCosts: number[];
  serviceCosts: number[][];
  demands: number[];
  capacities: number[];
}

/** The least service cost with split demand: customer by customer, along Bellman and Ford's shortest paths. */
export function splitCost({ serviceCosts, demands, capacities }: Capacitated, open: number[]): number {
  const flows = demands.map(() => capacities.map(() => 0));
  const spare = [...capacities];
  const rate = (customer: number, site: number) => serviceCosts[customer][site] / demands[customer];
  let cost = 0;
  for (const [customer, demand] of demands.entries()) {
    if (demand === 0) cost += Math.min(...open.map((site) => serviceCosts[customer][site]));
    for (let left = demand; left > 1e-11; ) {
      const paths = open.map((site) => ({ length: rate(customer, site), steps: [[customer, -1, site]] }));
      for (const _ of open) {
        for (const [at, from] of open.entries()) {
          for (const mover of flows.keys()) {
            for (const [next, to] of flows[mover][from] > 1e-11 ? open.entries() : []) {
              const length = paths[at].length + (rate(mover, to) - rate(mover, from));
              // A customer that moved twice could go directly, and would limit the path to its smaller part.
              const isSimple = paths[at].steps.every(([other, , site]) => site !== to && other !== mover);
              if (length < paths[next].length && isSimple)
                paths[next] = { length, steps: [...paths[at].steps, [mover, from, to]] };
            }
          }
        }
      }
      const [path] = paths
        .filter(({ length }, at) => length < Infinity && spare[open[at]] > 1e-11)
        .sort((a, b) => a.length - b.length);
      if (!path) return Infinity;
      const end = path.steps[path.steps.length - 1][2];
      const amount = Math.min(
        spare[end],
        ...path.steps.map(([mover, from]) => (from < 0 ? left : flows[mover][from])),
      );
      for (const [mover, from, to] of path.steps) {
        if (from >= 0) flows[mover][from] -= amount;
        flows[mover][to] += amount;
      }
      spare[end] -= amount;
      left -= amount;
    }
  }
  for (const [customer, row] of flows.entries())
    for (const site of open) cost += row[site] > 1e-11 ? row[site] * rate(customer, site) : 0;
  return cost;
}

/** The least service cost with one site for each customer, by trying every assignment. */
export function singleCost(data: Capacitated, open: number[], spare = data.capacities, customer = 0): number {
  if (customer === data.demands.length) return 0;
  const [demand, costs] = [data.demands[customer], data.serviceCosts[customer]];
  return Math.min(
    ...open
      .filter((site) => costs[site] < Infinity && demand <= spare[site] + 1e-11)
      .map(
        (site) => costs[site] + singleCost(data, open, spare.with(site, spare[site] - demand), customer + 1),
      ),
  );
}

/** The cost of a plan whose ids are positions from 1; Infinity if it breaks any rule or misstates a load. */
export function checkedCost(
  { fixedCosts, serviceCosts, demands, capacities }: Capacitated,
  plan: Evaluation,
): number {
  const loads = capacities.map(() => 0);
  let cost = plan.open.reduce((sum, id) => sum + fixedCosts[Number(id) - 1], 0);
  for (const [customer, id] of plan.assignment.entries()) {
    const split = plan.shares?.filter((part) => part.customer === String(customer + 1)) ?? [];
    const parts = split.length > 0 ? split : [{ site: id, share: 1 }];
    const largest = Math.max(...parts.map(({ share }) => share));
    if (Math.abs(parts.reduce((sum, { share }) => sum + share, 0) - 1) > 1e-12) return Infinity;
    if (!parts.some(({ site, share }) => site === id && share >= largest - 1e-12)) return Infinity;
    for (const { site, share } of parts) {
      if (!plan.open.includes(site) || !(share > 0) || (share < 1 && plan.capacities === "single"))
        return Infinity;
      loads[Number(site) - 1] += share * demands[customer];
      cost += share * serviceCosts[customer][Number(site) - 1];
    }
  }
  const isStated = plan.loads?.every(
    ({ site, load }) => Math.abs(load - loads[Number(site) - 1]) <= 1e-9 * (1 + load),
  );
  const fits = loads.every((load, site) => load <= capacities[site] * (1 + 1e-11));
  return isStated && fits && plan.assignment.length === demands.length ? cost : Infinity;
}

/** The strong formulation, as an LP file. */
export function capacitatedModel(
  { fixedCosts, serviceCosts, demands, capacities }: Capacitated,
  isSingle: boolean,
  maxOpen = fixedCosts.length,
): string {
  const term = (factor: number, name: string) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${name}`;
  const sites = [...fixedCosts.keys()];
  const pairs = serviceCosts.map((row, customer) =>
    sites
      .filter((site) => row[site] < Infinity)
      .map((site) => ({ site, customer, name: `x${customer}_${site}` })),
  );
  const all = pairs.flat();
  return [
    "Minimize",
    ...sites.map((site) => term(fixedCosts[site], `y${site}`)),
    ...all.map(({ site, customer, name }) => term(serviceCosts[customer][site], name)),
    "Subject To",
    ...pairs.map((own) => `${own.map(({ name }) => term(1, name)).join(" ")} = 1`),
    ...all.map(({ site, name }) => `${name} - y${site} <= 0`),
    ...sites.map((site) => {
      const load = all
        .filter((pair) => pair.site === site)
        .map(({ customer, name }) => term(demands[customer], name));
      return `${load.join(" ")} ${term(-capacities[site], `y${site}`)} <= 0`;
    }),
    `${sites.map((site) => term(1, `y${site}`)).join(" ")} <= ${maxOpen}`,
    "Binary",
    ...sites.map((site) => `y${site}`),
    ...(isSingle ? all.map(({ name }) => name) : []),
    "End",
  ].join("\n");
}

/** Opens the site that saves most, with capacities ignored, `count` times. Then the largest customers go first to their cheapest with room. */
export function greedyCost(
  { fixedCosts, serviceCosts, demands, capacities }: Capacitated,
  count: number,
): number {
  const open: number[] = [];
  let paid = serviceCosts.map((row) => Math.max(...row));
  while (open.length < count) {
    const totals = fixedCosts.map((fixed, site) =>
      paid.reduce((sum, own, row) => sum + Math.min(own, serviceCosts[row][site]), fixed),
    );
    const site = totals.indexOf(Math.min(...totals));
    open.push(site);
    paid = paid.map((own, row) => Math.min(own, serviceCosts[row][site]));
  }
  const spare = [...capacities];
  let cost = open.reduce((sum, site) => sum + fixedCosts[site], 0);
  for (const row of [...demands.keys()].sort((a, b) => demands[b] - demands[a])) {
    const [site] = open
      .filter((own) => spare[own] >= demands[row])
      .sort((a, b) => serviceCosts[row][a] - serviceCosts[row][b]);
    spare[site] -= demands[row];
    cost += serviceCosts[row][site] ?? Infinity;
  }
  return cost;
}
