import { SITE_STATE } from "../lagrangian/dual.js";
import type { SeparableRelaxation } from "./separable.js";
import type { Subproblem } from "./workspace.js";

/** Sites that exact customers tie together, as a problem of its own with a footing to begin from. */
export interface Component {
  sites: Int32Array;
  data: Subproblem;
  multipliers: Float64Array;
  fractions: Float64Array;
}

/** With its rent, no plan costs less than the base, its cost in each piece, and the rates of the loners that it opens. */
export interface Separation {
  base: number;
  components: Component[];
  /** The free sites that are in no piece. */
  singletons: number[];
  /** For each site: its fixed cost and rent, less what it is paid outside its piece. */
  reducedCosts: Float64Array;
  /** The most that rounding can add to such a sum. */
  error: number;
}

interface Group {
  members: number[];
  customers: number[];
}

/** `ties` has the entries that each customer ties together. */
function groupSites(
  { reduced: { sites, states } }: SeparableRelaxation,
  ties: number[][],
): { groups: Group[]; singletons: number[] } {
  const links = Int32Array.from(states.keys());
  function rootOf(site: number): number {
    let root = site;
    while (links[root] !== root) root = links[root] = links[links[root]];
    return root;
  }
  for (const entries of ties)
    for (const entry of entries) links[rootOf(sites[entry])] = rootOf(sites[entries[0]]);
  const groups = new Map<number, Group>();
  for (const [customer, entries] of ties.entries()) {
    if (entries.length === 0) continue;
    const root = rootOf(sites[entries[0]]);
    if (!groups.has(root)) groups.set(root, { members: [], customers: [] });
    groups.get(root)?.customers.push(customer);
  }
  const singletons: number[] = [];
  for (const [site, state] of states.entries())
    if (state === SITE_STATE.free) (groups.get(rootOf(site))?.members ?? singletons).push(site);
  return { groups: [...groups.values()], singletons };
}

function componentOf(
  { reduced, multipliers }: SeparableRelaxation,
  { members, customers }: Group,
  ties: number[][],
  reducedCosts: Float64Array,
): Component {
  const columns = new Map(members.map((site, column) => [site, column]));
  const [starts, sites, costs]: number[][] = [[0], [], []];
  for (const customer of customers) {
    for (const entry of ties[customer]) {
      sites.push(columns.get(reduced.sites[entry]) as number);
      costs.push(reduced.costs[entry]);
    }
    sites.push(0);
    starts.push(costs.push(multipliers[customer]));
  }
  const pick = (amounts: Float64Array, indices: number[]) =>
    new Float64Array(indices.map((index) => amounts[index]));
  return {
    sites: new Int32Array(members),
    data: {
      fixed: pick(reducedCosts, members),
      starts: new Int32Array(starts),
      sites: new Int32Array(sites),
      costs: new Float64Array(costs),
      scales: pick(reduced.scales, customers),
    },
    multipliers: pick(reduced.multipliers, customers),
    fractions: pick(reduced.fractions, members),
  };
}

export function separationOf(separable: SeparableRelaxation): Separation {
  const { multipliers, isActive, countMultiplier, unit } = separable;
  const { starts, sites, costs, fixed, states } = separable.reduced;
  const ties = Array.from(multipliers, (_, customer) => separable.tiesOf(customer));
  const reducedCosts = fixed.map((cost) => cost + countMultiplier);
  // The sizes of all that is rounded on the way to the rates, and of the terms of a plan's cost.
  let [base, steps, terms] = [0, Math.abs(countMultiplier) * fixed.length, 0];
  for (const [customer, multiplier] of multipliers.entries()) {
    const isTying = ties[customer].length > 0;
    if (!isTying) base += multiplier;
    terms += Math.abs(multiplier) + Math.abs(costs[starts[customer]]);
    for (let entry = starts[customer]; costs[entry] < multiplier; entry++) {
      if (isTying && isActive[sites[entry]]) continue;
      steps += Math.abs(reducedCosts[sites[entry]]) + 2 * (multiplier - costs[entry]);
      reducedCosts[sites[entry]] -= multiplier - costs[entry];
    }
  }
  for (const [site, state] of states.entries()) {
    if (state === SITE_STATE.open) base += reducedCosts[site];
    if (state === SITE_STATE.open || (state === SITE_STATE.free && isActive[site]))
      terms += Math.abs(reducedCosts[site]);
  }
  const { groups, singletons } = groupSites(separable, ties);
  const error = unit > 0 ? 0 : Number.EPSILON * (steps + terms * (multipliers.length + fixed.length + 4));
  return {
    base,
    components: groups.map((group) => componentOf(separable, group, ties, reducedCosts)),
    singletons,
    reducedCosts,
    error,
  };
}
