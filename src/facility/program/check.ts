import { forEachPart, loadsOf, UNSERVED } from "../../problem/allocation.js";
import { InfeasibleError, SwarmlocError } from "../../problem/errors.js";
import { costsOf, lengthsOf, sourceOf } from "../../problem/facility.js";
import { excessOver } from "../../problem/limit-options.js";
import { PROOF_TOLERANCE } from "../../problem/plan.js";
import { allocateNearest, costSites } from "../../problem/plan-cost.js";
import { wrongSum } from "../../problem/shares.js";
import type { Choice } from "./hints.js";
import { type Program, type Rule, ruleOf, type Statement } from "./program.js";

type Whole = Required<Choice>;

function everyPart(
  { allocation }: Whole,
  holds: (customer: number, site: number, share: number) => boolean,
): boolean {
  let doAll = true;
  forEachPart(allocation, (customer, site, share) => {
    doAll &&= holds(customer, site, share);
  });
  return doAll;
}

const everyPair = (plan: Whole, holds: (customer: number, site: number) => boolean): boolean =>
  everyPart(plan, (customer, site) => site === UNSERVED || holds(customer, site));

/** Whether each customer is shared out in full, among open sites that have a cost for it. */
function isWellFormed(statement: Statement, plan: Whole, isOpen: Uint8Array): boolean {
  const { problem, objective } = statement;
  const { open, allocation } = plan;
  const mayGoUnserved =
    objective.kind === "cover" ? objective.aim === "most" : objective.penalties !== undefined;
  // Positions have a cost for every pair, and it is slow to work out.
  const costs = sourceOf(problem).kind === "positions" ? undefined : costsOf(problem);
  return (
    open.length === isOpen.reduce((count, own) => count + own, 0) &&
    (open.length > 0 || ruleOf(statement, "minOpen") !== undefined) &&
    allocation.sites.length === problem.customerIds.length &&
    ![...allocation.splits.values()].some(wrongSum) &&
    everyPart(plan, (customer, site, share) =>
      site === UNSERVED
        ? share >= 0 && mayGoUnserved
        : share >= 0 && isOpen[site] === 1 && (!costs || costs.distance(customer, site) < Infinity),
    )
  );
}

function keeps({ problem }: Statement, rule: Rule, plan: Whole, isOpen: Uint8Array): boolean {
  switch (rule.kind) {
    case "open":
      return rule.sites.every((site) => isOpen[site]);
    case "closed":
      return !rule.sites.some((site) => isOpen[site]);
    case "minOpen":
      return plan.open.length >= rule.count;
    case "maxOpen":
      return plan.open.length <= rule.count;
    case "reach": {
      const lengths = lengthsOf(problem);
      return everyPair(plan, (customer, site) => lengths.distance(customer, site) <= rule.maxDistance);
    }
    case "forbidden":
      return everyPair(plan, (customer, site) => !rule.pairs.get(customer)?.has(site));
    case "capacity": {
      const loads = loadsOf(plan.allocation, rule.capacities);
      const isSplit = plan.allocation.splits.size > 0;
      return (
        !(isSplit && rule.capacities.sourcing === "single") && plan.open.every((site) => loads.fits(site))
      );
    }
    case "limit":
      return !rule.rows.some((row) => excessOver(row, isOpen));
    default:
      return (rule satisfies never) && false;
  }
}

/** For a search that makes plans with no regard to limits on sites. The sites are asked for only if there are any. */
export function keepsLimits(statement: Statement, open: () => readonly number[]): boolean {
  const rows = ruleOf(statement, "limit")?.rows;
  if (!rows) return true;
  const isOpen = new Uint8Array(statement.problem.siteIds.length);
  for (const site of open()) isOpen[site] = 1;
  return !rows.some((row) => excessOver(row, isOpen));
}

/** The one check of a plan. It reads the rules themselves, and nothing that a search has read. Returns the first that is broken. */
export function brokenRule(statement: Statement, plan: Whole): string | undefined {
  const isOpen = new Uint8Array(statement.problem.siteIds.length);
  for (const site of plan.open) isOpen[site] = 1;
  if (!isWellFormed(statement, plan, isOpen)) return "service";
  return statement.rules.find((rule) => !keeps(statement, rule, plan, isOpen))?.kind;
}

/** Every plan passes here before it is returned. */
export function checkPlan(statement: Statement, plan: Whole): void {
  const broken = brokenRule(statement, plan);
  if (broken === undefined) return;
  throw new SwarmlocError(
    "runtime",
    `The plan breaks its rule of ${broken}. This is a fault in swarmloc: please report it.`,
  );
}

/**
 * The cost of a plan that comes from outside this search, by the problem's own numbers. Undefined if it breaks a rule,
 * or costs more than is `claimed` by more than the rounding of terms that cancel up to `cancellation`.
 */
export function verifiedCost(
  program: Program,
  choice: Choice,
  claimed: number,
  cancellation: number,
): number | undefined {
  const { open, allocation: given } = choice;
  if (!program.capacities !== !given || !open.every((site) => site in program.problem.siteIds))
    return undefined;
  try {
    const allocation = given ?? allocateNearest(program, open);
    if (brokenRule(program, { open, allocation })) return undefined;
    const cost = costSites(program, open, allocation).cost + program.offset;
    return cost <= claimed + (PROOF_TOLERANCE / 2) * (Math.abs(cost) + 2 * cancellation) ? cost : undefined;
  } catch (error) {
    if (error instanceof InfeasibleError) return undefined;
    throw error;
  }
}
