import { SITE_STATE } from "../lagrangian/dual.js";
import type { Division } from "./separable.js";
import type { PartData } from "./workspace.js";

/** Sites that exact customers tie together, as a problem of its own with a footing to begin from. */
export interface Piece {
  sites: Int32Array;
  data: PartData;
  prices: Float64Array;
  shares: Float64Array;
}

/** With its rent, no plan costs less than the base, its cost in each piece, and the rates of the loners that it opens. */
export interface Cut {
  base: number;
  pieces: Piece[];
  /** The free sites that are in no piece. */
  loners: number[];
  /** For each site: its fixed cost and rent, less what it is paid outside its piece. */
  rates: Float64Array;
  /** The most that rounding can add to such a sum. */
  error: number;
}

interface Group {
  members: number[];
  customers: number[];
}

/** `ties` has the entries that each customer ties together. */
function groupSites(
  { remnant: { sites, states } }: Division,
  ties: number[][],
): { groups: Group[]; loners: number[] } {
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
  const loners: number[] = [];
  for (const [site, state] of states.entries())
    if (state === SITE_STATE.free) (groups.get(rootOf(site))?.members ?? loners).push(site);
  return { groups: [...groups.values()], loners };
}

function pieceOf(
  { remnant, prices }: Division,
  { members, customers }: Group,
  ties: number[][],
  rates: Float64Array,
): Piece {
  const columns = new Map(members.map((site, column) => [site, column]));
  const [starts, sites, costs]: number[][] = [[0], [], []];
  for (const customer of customers) {
    for (const entry of ties[customer]) {
      sites.push(columns.get(remnant.sites[entry]) as number);
      costs.push(remnant.costs[entry]);
    }
    sites.push(0);
    starts.push(costs.push(prices[customer]));
  }
  const pick = (amounts: Float64Array, indices: number[]) =>
    new Float64Array(indices.map((index) => amounts[index]));
  return {
    sites: new Int32Array(members),
    data: {
      fixed: pick(rates, members),
      starts: new Int32Array(starts),
      sites: new Int32Array(sites),
      costs: new Float64Array(costs),
      scales: pick(remnant.scales, customers),
    },
    prices: pick(remnant.prices, customers),
    shares: pick(remnant.shares, members),
  };
}

export function cutOf(division: Division): Cut {
  const { prices, isContender, rent, unit } = division;
  const { starts, sites, costs, fixed, states } = division.remnant;
  const ties = Array.from(prices, (_, customer) => division.tiesOf(customer));
  const rates = fixed.map((cost) => cost + rent);
  // The sizes of all that is rounded on the way to the rates, and of the terms of a plan's cost.
  let [base, steps, terms] = [0, Math.abs(rent) * fixed.length, 0];
  for (const [customer, price] of prices.entries()) {
    const isTying = ties[customer].length > 0;
    if (!isTying) base += price;
    terms += Math.abs(price) + Math.abs(costs[starts[customer]]);
    for (let entry = starts[customer]; costs[entry] < price; entry++) {
      if (isTying && isContender[sites[entry]]) continue;
      steps += Math.abs(rates[sites[entry]]) + 2 * (price - costs[entry]);
      rates[sites[entry]] -= price - costs[entry];
    }
  }
  for (const [site, state] of states.entries()) {
    if (state === SITE_STATE.open) base += rates[site];
    if (state === SITE_STATE.open || (state === SITE_STATE.free && isContender[site]))
      terms += Math.abs(rates[site]);
  }
  const { groups, loners } = groupSites(division, ties);
  const error = unit > 0 ? 0 : Number.EPSILON * (steps + terms * (prices.length + fixed.length + 4));
  return { base, pieces: groups.map((group) => pieceOf(division, group, ties, rates)), loners, rates, error };
}
