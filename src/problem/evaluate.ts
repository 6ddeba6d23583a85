import {
  type Allocation,
  type Assigned,
  checkAllocation,
  findAllocation,
  forEachPart,
  loadsOf,
  UNSERVED,
} from "./allocation.js";
import { allow, checkLengths, checkReach } from "./allowed.js";
import { CAPACITY_CHECKS, type Capacities, type CapacityOptions, capacitiesOf } from "./capacities.js";
import { checkOptions, LIST, numberFrom } from "./checks.js";
import { nearestAmong } from "./costs/costs.js";
import { demandsOf, penaltiesOf, totalDemand, UNSERVED_COST } from "./demands.js";
import { InfeasibleError, optionError } from "./errors.js";
import { type FacilityProblem, findSites, lengthsOf, type SiteId } from "./facility.js";
import { hasLimits, LIMIT_CHECKS, type LimitOptions } from "./limit-options.js";
import { SiteLimits } from "./limit-use.js";
import { counted, listed } from "./phrases.js";
import type { AnyEvaluation, Evaluation } from "./plan.js";
import { allocateNearFirst, costSites, type Rules } from "./plan-cost.js";
import { fitShares } from "./shares.js";
import { checkProblem } from "./soundness.js";

export interface EvaluateOptions extends CapacityOptions, Assigned, LimitOptions {
  maxDistance?: number;
  /** A customer may go unserved, at this cost for each unit of its demand. */
  unservedCost?: number;
  /** The result's `goal` then has the demand that the sites reach within this distance. */
  within?: number;
}

/** A plan with the demand that it reaches: by its own assignment under capacities, and else from any open site. */
export function withCoverage(problem: FacilityProblem, plan: AnyEvaluation, within: number): AnyEvaluation {
  const [lengths, demands] = [lengthsOf(problem), demandsOf(problem)];
  const nearest = nearestAmong(lengths, findSites(problem, plan.open, "open"));
  const allocation = plan.capacities
    ? findAllocation(problem, plan)
    : { sites: Int32Array.from(demands, (_, customer) => nearest(customer)), splits: new Map() };
  let value = 0;
  forEachPart(allocation, (customer, site, share) => {
    if (site >= 0 && lengths.distance(customer, site) <= within) value += share * demands[customer];
  });
  return { ...plan, goal: { name: "coverage", value, bound: totalDemand(problem) }, within };
}

function refuseUnserved({ customerIds }: FacilityProblem, allocation: Allocation): void {
  const customers: string[] = [];
  forEachPart(allocation, (customer, site) => site === UNSERVED && customers.push(customerIds[customer]));
  if (customers.length === 0) return;
  throw new InfeasibleError(
    `The plan leaves ${counted(customers.length, "customer")} unserved, which needs \`unservedCost\`: ${listed(customers)}.`,
    { customers },
  );
}

/** Undoes what the rounding of shares has put over a capacity, if that is all that is over. Says whether there was any. */
function undoRounding(capacities: Capacities, open: number[], allocation: Allocation): boolean {
  const loads = loadsOf(allocation, capacities);
  const overfull = open.filter((site) => !loads.fits(site));
  if (overfull.length === 0) return false;
  const splits = structuredClone(allocation.splits);
  if (!fitShares(splits, capacities.demands, loads, overfull)) return false;
  allocation.splits = splits;
  return true;
}

/** The cost of opening exactly these sites. Each customer goes to its cheapest, unless an assignment says otherwise. */
export function evaluate(
  problem: FacilityProblem,
  open: readonly SiteId[],
  // This overload comes first, so that options of type `any` mean it too.
  options?: EvaluateOptions & { unservedCost?: undefined; within?: undefined },
): Evaluation;
export function evaluate(
  problem: FacilityProblem,
  open: readonly SiteId[],
  options: EvaluateOptions & ({ unservedCost: number } | { within: number }),
): Evaluation<string | null>;
export function evaluate(
  problem: FacilityProblem,
  open: readonly SiteId[],
  options?: EvaluateOptions,
): Evaluation;
export function evaluate(
  problem: FacilityProblem,
  open: readonly SiteId[],
  options: EvaluateOptions = {},
): AnyEvaluation {
  checkProblem(problem);
  checkOptions({ open }, { open: LIST }, ["open"]);
  checkOptions(options, {
    maxDistance: numberFrom(0),
    unservedCost: UNSERVED_COST,
    within: numberFrom(0),
    ...CAPACITY_CHECKS,
    ...LIMIT_CHECKS,
    assignment: LIST,
    shares: LIST,
  });
  checkReach(problem, options);
  if (open.length === 0) throw new InfeasibleError("A plan must open at least one site.");
  if (options.within !== undefined) checkLengths(problem, "within");
  const limits = hasLimits(problem, options) ? new SiteLimits(problem, options) : undefined;
  limits?.check(findSites(problem, open, "open"));
  const plan = costGiven(problem, open, options);
  limits?.describe(plan);
  return options.within === undefined ? plan : withCoverage(problem, plan, options.within);
}

function costGiven(
  problem: FacilityProblem,
  open: readonly SiteId[],
  options: EvaluateOptions,
): AnyEvaluation {
  const { maxDistance, unservedCost, within } = options;
  const rules: Rules = {
    ...allow(problem, maxDistance),
    capacities: capacitiesOf(problem, options),
    unservedCost,
    penalties: penaltiesOf(problem, unservedCost),
  };
  const sites = findSites(problem, open, "open");
  if (!options.assignment && !options.shares) {
    // As under the goal of coverage, a customer whom no open site can serve is then no error.
    const isCoverage = within !== undefined && maxDistance === undefined && !rules.penalties;
    if (!rules.capacities)
      return costSites(
        rules,
        sites,
        isCoverage ? allocateNearFirst(rules, allow(problem, within).costs, sites) : undefined,
      );
    throw optionError(
      "`capacities` needs an `assignment` to check. To find one, solve with `open` and `maxOpen`.",
    );
  }
  const allocation = findAllocation(problem, options);
  if (!rules.penalties) refuseUnserved(problem, allocation);
  checkAllocation(rules, sites, allocation);
  const wasRounded = rules.capacities && undoRounding(rules.capacities, sites, allocation);
  const plan = costSites(rules, sites, allocation);
  if (wasRounded)
    plan.warnings.push("Rounded shares passed a capacity, and were moved by less than a millionth to fit.");
  return plan;
}
