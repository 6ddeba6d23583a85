import { findAllocation } from "../../problem/allocation.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { type AnyPlan, changesBetween, type Sweep } from "../../problem/plan.js";
import { csvText } from "../csv-text.js";
import { amount, percent, quantity } from "../figures.js";
import { distancesOf, unitCells } from "./distances.js";
import { goalLabel } from "./proof.js";

const MAX_CHANGES = 6;

export function plansOf({ plans }: Sweep): (AnyPlan & { count: number })[] {
  return plans.filter((plan) => plan.cost !== null);
}

export const areSameSites = (one: readonly string[], other: readonly string[]): boolean =>
  Object.values(changesBetween(one, other)).flat().length === 0;

function changeText(before: readonly string[], after: readonly string[]): string {
  const { opens, closes } = changesBetween(before, after);
  if (opens.length + closes.length > MAX_CHANGES) return `${opens.length} open, ${closes.length} close`;
  return [...opens.map((id) => `+${id}`), ...closes.map((id) => `-${id}`)].join(", ");
}

/** A sweep as people read it: a heading, and a row for each count. */
export function sweepTable(
  problem: FacilityProblem,
  sweep: Sweep,
  isGrouped: boolean,
  reword = (reason: string) => reason,
): string[][] {
  const [{ goal, unserved }] = plansOf(sweep);
  let before: string[] = [];
  const extra = (goalCell: string, unservedCell: string) => [
    ...(goal?.name === "coverage" ? [goalCell] : []),
    ...(unserved && !goal ? [unservedCell] : []),
  ];
  const rows = sweep.plans.map((plan) => {
    if (plan.cost === null)
      return [String(plan.count), ...extra("-", "-"), "-", "-", "-", plan.status, reword(plan.reason)];
    const distances = distancesOf(problem, findAllocation(problem, plan));
    const change = changeText(before, plan.open);
    before = plan.open;
    return [
      String(plan.count),
      ...extra(quantity(plan.goal?.value ?? 0), String(plan.unserved?.length)),
      amount(plan.cost, isGrouped),
      ...[distances?.mean, distances?.greatest].map((distance) =>
        distance === undefined ? "-" : quantity(distance),
      ),
      plan.status === "feasible" && plan.gap !== null ? `within ${percent(plan.gap)}` : plan.status,
      change,
    ];
  });
  return [
    [
      "Sites",
      ...extra(goal ? goalLabel(goal) : "", "Unserved"),
      "Cost",
      problem.unit ? `Mean distance (${problem.unit})` : "Mean distance",
      "Greatest",
      "Status",
      "Change",
    ],
    ...rows,
  ];
}

export function sweepCsv(problem: FacilityProblem, { plans }: Sweep): string {
  const units = unitCells(problem);
  const rows = plans.map((plan) => {
    if (plan.cost === null) return [plan.count, plan.status, ...new Array(10).fill(""), ...units];
    const { count, status, goal, cost, fixedCost, serviceCost, lowerBound, unserved, open } = plan;
    const distances = distancesOf(problem, findAllocation(problem, plan));
    return [
      count,
      status,
      goal?.value,
      goal?.bound,
      cost,
      fixedCost,
      serviceCost,
      lowerBound,
      unserved?.length,
      distances?.mean,
      distances?.greatest,
      open.join("; "),
      ...units,
    ];
  });
  return csvText([
    "count status goal goalBound cost fixedCost serviceCost lowerBound unserved meanDistance greatestDistance open"
      .split(" ")
      .concat(units.map(() => "unit")),
    ...rows,
  ]);
}
