import { type Allocation, forEachPart, loadsOf, UNSERVED } from "./allocation.js";
import { type Allowed, unservedError } from "./allowed.js";
import { amountText, type Capacities } from "./capacities.js";
import { type Costs, nearestAmong } from "./costs/costs.js";
import { InfeasibleError } from "./errors.js";
import type { FacilityProblem } from "./facility.js";
import { loadTolerance } from "./loads.js";
import { counted, listed, show } from "./phrases.js";
import { type AnyEvaluation, type Evaluation, PLAN_FORMAT_VERSION } from "./plan.js";

/** All that a plan's cost depends on, beside the plan. */
export interface Rules extends Allowed {
  capacities?: Capacities;
  unservedCost?: number;
}

const COUNTS_AS_ONE = "No demands were given, so each customer counts as 1 towards a site's capacity.";

function capacityWarnings(problem: FacilityProblem, allocation: Allocation): string[] {
  const { capacities: siteCapacities, siteIds } = problem;
  if (!siteCapacities) return [];
  const { demands = new Float64Array(problem.weights.length).fill(1) } = problem;
  const loads = loadsOf(allocation, { siteCapacities, demands, tolerance: loadTolerance(demands) });
  const over = siteIds.filter((_, site) => loads.at(site) > 0 && !loads.fits(site));
  if (over.length === 0) return [];
  return [
    `Capacities are ignored, and this plan exceeds them at ${counted(over.length, "site")}: ${listed(over)}. ` +
      "--capacities split or single keeps to them.",
  ];
}

export function allocateNearest(allowed: Allowed, open: readonly number[]): Allocation {
  const { problem, costs, penalties } = allowed;
  const nearest = nearestAmong(costs, open);
  const sites = new Int32Array(problem.weights.length);
  const stranded: number[] = [];
  for (let customer = 0; customer < sites.length; customer++) {
    const site = nearest(customer);
    if (site < 0 && !penalties) stranded.push(customer);
    const isServed =
      site >= 0 &&
      !(penalties && penalties[customer] < costs.distance(customer, site) * problem.weights[customer]);
    sites[customer] = isServed ? site : UNSERVED;
  }
  if (stranded.length > 0) throw unservedError(allowed, stranded, open, "open");
  return { sites, splits: new Map() };
}

/** Each customer's cheapest open site among the pairs that are `near` or, failing that, among all. One with neither is unserved. */
export function allocateNearFirst(
  { problem, costs }: Allowed,
  near: Costs,
  open: readonly number[],
): Allocation {
  const anywhere = nearestAmong(costs, open);
  // Where the costs are the distances, the cheapest site is near if any is.
  const inReach = problem.lengths && nearestAmong(near, open);
  const sites = new Int32Array(problem.weights.length).map((_, customer) => {
    const site = inReach?.(customer) ?? -1;
    return site < 0 ? anywhere(customer) : site;
  });
  return { sites, splits: new Map() };
}

/** Refuses a plan that breaks its capacities, and otherwise says how it uses them. */
function useOfRoom(
  { siteIds, customerIds }: FacilityProblem,
  capacities: Capacities,
  open: readonly number[],
  allocation: Allocation,
): Pick<Evaluation, "capacities" | "capacity" | "loads"> {
  const { sourcing, capacity, siteCapacities } = capacities;
  const { splits } = allocation;
  if (sourcing === "single" && splits.size > 0) {
    const customers = [...splits.keys()].map((customer) => customerIds[customer]);
    throw new InfeasibleError(
      `The plan splits ${counted(splits.size, "customer")}, which "single" does not allow: ${listed(customers)}.`,
      { customers },
    );
  }
  const loads = loadsOf(allocation, capacities);
  const over = open
    .filter((site) => !loads.fits(site))
    .map((site) => `${show(siteIds[site])} has ${amountText(loads.at(site))} of ${siteCapacities[site]}`);
  if (over.length > 0)
    throw new InfeasibleError(
      `The plan exceeds the capacity of ${counted(over.length, "site")}: ${over.join("; ")}.`,
    );
  return {
    capacities: sourcing,
    ...(capacity !== undefined && { capacity }),
    loads: open.map((site) => ({
      site: siteIds[site],
      load: Math.min(siteCapacities[site], Number(loads.at(site).toPrecision(14))),
      capacity: siteCapacities[site] < Infinity ? siteCapacities[site] : null,
    })),
  };
}

const areOwnIds = (ids: readonly string[]): boolean => ids.some((id, index) => Number(id) !== index + 1);

/** Costs the sites at the given positions, from the problem's own numbers. */
export function costSites(
  rules: Rules,
  open: readonly number[],
  allocation = allocateNearest(rules, open),
): AnyEvaluation {
  const { problem, costs, capacities, penalties, unservedCost } = rules;
  const { siteIds, customerIds, weights, handling, demands } = problem;
  const idOf = (site: number) => (site === UNSERVED ? null : siteIds[site]);
  const assignment = new Array<string | null>(weights.length);
  const shares: AnyEvaluation["shares"] = [];
  const unserved: string[] = [];
  let [serviceCost, penaltyCost] = [0, 0];
  forEachPart(allocation, (customer, site, share) => {
    assignment[customer] = idOf(allocation.sites[customer]);
    const isSplit = allocation.splits.size > 0 && allocation.splits.has(customer);
    if (isSplit) shares.push({ customer: customerIds[customer], site: idOf(site), share });
    if (site === UNSERVED) {
      penaltyCost += (penalties?.[customer] ?? 0) * share;
      if (!isSplit) unserved.push(customerIds[customer]);
    } else serviceCost += costs.distance(customer, site) * weights[customer] * share;
  });
  let handlingCost = 0;
  if (handling)
    forEachPart(allocation, (customer, site, share) => {
      if (site !== UNSERVED) handlingCost += handling[site] * (demands?.[customer] ?? 1) * share;
    });
  const fixedCost = open.reduce((sum, site) => sum + problem.fixedCosts[site], 0);
  return {
    formatVersion: PLAN_FORMAT_VERSION,
    cost: fixedCost + serviceCost + penaltyCost,
    fixedCost,
    serviceCost: serviceCost - handlingCost,
    ...(handling && { handlingCost }),
    open: open.map((site) => siteIds[site]),
    assignment,
    ...((capacities?.sourcing === "split" || shares.length > 0) && { shares }),
    ...((unservedCost !== undefined || unserved.length > 0) && { unserved }),
    ...(unservedCost !== undefined && { unservedCost, penaltyCost }),
    ...(capacities && useOfRoom(problem, capacities, open, allocation)),
    ...([siteIds, customerIds].some(areOwnIds) && { namedBy: "id" as const }),
    ...(problem.unit && { unit: problem.unit }),
    warnings: [
      ...(problem.doubts ?? []),
      ...(!capacities ? capacityWarnings(problem, allocation) : problem.demands ? [] : [COUNTS_AS_ONE]),
    ],
  };
}
