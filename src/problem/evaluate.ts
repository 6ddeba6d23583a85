import {
  type Allocation,
  type Assigned,
  checkAllocation,
  findAllocation,
  forEachPart,
} from "./allocation.js";
import { type Allowed, allow, unservedError } from "./allowed.js";
import {
  amountText,
  CAPACITY_CHECKS,
  type Capacities,
  type CapacityOptions,
  capacitiesOf,
  isOverfull,
} from "./capacities.js";
import { checkOptions, LIST, numberFrom } from "./checks.js";
import { nearestAmong } from "./costs/costs.js";
import { InfeasibleError, optionError } from "./errors.js";
import { type FacilityProblem, findSites, type SiteId } from "./facility.js";
import { counted, listed, show } from "./phrases.js";
import { type Evaluation, PLAN_FORMAT_VERSION } from "./plan.js";
import { checkProblem } from "./soundness.js";

export interface EvaluateOptions extends CapacityOptions, Assigned {
  maxDistance?: number;
}

function capacityWarnings({ capacities, siteIds }: FacilityProblem, loads: Float64Array): string[] {
  const over = capacities ? siteIds.filter((_, site) => isOverfull(loads[site], capacities[site])) : [];
  if (over.length === 0) return [];
  return [
    `Capacities are ignored, and this plan exceeds them at ${counted(over.length, "site")}: ${listed(over)}. ` +
      "--capacities split or single keeps to them.",
  ];
}

function allocateNearest(allowed: Allowed, open: readonly number[]): Allocation {
  const nearest = nearestAmong(allowed.costs, open);
  const sites = new Int32Array(allowed.problem.weights.length);
  const unserved: number[] = [];
  for (let customer = 0; customer < sites.length; customer++) {
    sites[customer] = nearest(customer);
    if (sites[customer] < 0) unserved.push(customer);
  }
  if (unserved.length > 0) throw unservedError(allowed, unserved, open, "open");
  return { sites, splits: new Map() };
}

/** Refuses a plan that breaks its capacities, and otherwise says how it uses them. */
function useOfRoom(
  { siteIds, customerIds }: FacilityProblem,
  { sourcing, capacity, rooms }: Capacities,
  open: readonly number[],
  { splits }: Allocation,
  loads: Float64Array,
): Pick<Evaluation, "capacities" | "capacity" | "loads"> {
  if (sourcing === "single" && splits.size > 0) {
    const customers = [...splits.keys()].map((customer) => customerIds[customer]);
    throw new InfeasibleError(
      `The plan splits ${counted(splits.size, "customer")}, which "single" does not allow: ${listed(customers)}.`,
      { customers },
    );
  }
  const over = open
    .filter((site) => isOverfull(loads[site], rooms[site]))
    .map((site) => `${show(siteIds[site])} has ${amountText(loads[site])} of ${rooms[site]}`);
  if (over.length > 0)
    throw new InfeasibleError(
      `The plan exceeds the capacity of ${counted(over.length, "site")}: ${over.join("; ")}.`,
    );
  return {
    capacities: sourcing,
    ...(capacity !== undefined && { capacity }),
    loads: open.map((site) => ({
      site: siteIds[site],
      load: Math.min(rooms[site], Number(loads[site].toPrecision(14))),
      capacity: rooms[site] < Infinity ? rooms[site] : null,
    })),
  };
}

/** Costs the sites at the given positions, from the problem's own numbers. */
export function costSites(
  allowed: Allowed & { capacities?: Capacities },
  open: readonly number[],
  allocation = allocateNearest(allowed, open),
): Evaluation {
  const { problem, costs, capacities } = allowed;
  const { siteIds, customerIds, weights, demands } = problem;
  const assignment = new Array<string>(weights.length);
  const loads = new Float64Array(siteIds.length);
  const shares: Evaluation["shares"] = [];
  let serviceCost = 0;
  forEachPart(allocation, (customer, site, share) => {
    assignment[customer] = siteIds[allocation.sites[customer]];
    loads[site] += demands ? demands[customer] * share : share;
    serviceCost += costs.distance(customer, site) * weights[customer] * share;
    if (share < 1) shares.push({ customer: customerIds[customer], site: siteIds[site], share });
  });
  const fixedCost = open.reduce((sum, site) => sum + problem.fixedCosts[site], 0);
  return {
    formatVersion: PLAN_FORMAT_VERSION,
    cost: fixedCost + serviceCost,
    fixedCost,
    serviceCost,
    open: open.map((site) => siteIds[site]),
    assignment,
    ...((capacities?.sourcing === "split" || shares.length > 0) && { shares }),
    ...(capacities && useOfRoom(problem, capacities, open, allocation, loads)),
    warnings: capacities ? [] : capacityWarnings(problem, loads),
  };
}

/** The cost of opening exactly these sites. Each customer goes to its cheapest, unless an assignment says otherwise. */
export function evaluate(
  problem: FacilityProblem,
  open: readonly SiteId[],
  options: EvaluateOptions = {},
): Evaluation {
  checkProblem(problem);
  checkOptions({ open }, { open: LIST }, ["open"]);
  checkOptions(options, { maxDistance: numberFrom(0), ...CAPACITY_CHECKS, assignment: LIST, shares: LIST });
  if (open.length === 0) throw new InfeasibleError("A plan must open at least one site.");
  const rules = { ...allow(problem, options.maxDistance), capacities: capacitiesOf(problem, options) };
  const sites = findSites(problem, open, "open");
  if (!options.assignment && !options.shares) {
    if (!rules.capacities) return costSites(rules, sites);
    throw optionError(
      "`capacities` needs an `assignment` to check. To find one, solve with `open` and `maxOpen`.",
    );
  }
  const allocation = findAllocation(problem, options);
  checkAllocation(rules, sites, allocation);
  return costSites(rules, sites, allocation);
}
