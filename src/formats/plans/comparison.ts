// Today's plan against a new one, in a planner's words.
import { findAllocation, forEachPart, UNSERVED } from "../../problem/allocation.js";
import { withCoverage } from "../../problem/evaluate.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { counted } from "../../problem/phrases.js";
import type { AnyEvaluation, GoalResult } from "../../problem/plan.js";
import { amount, quantity } from "../figures.js";
import { distancesOf, distanceText } from "./distances.js";
import { describeGoal } from "./proof.js";

function change(difference: number, write: (size: number) => string, [more, less, same]: string[]): string {
  return difference === 0 ? same : `${write(Math.abs(difference))} ${difference > 0 ? more : less}`;
}

/** Undefined where the new plan's goal is cost. */
export function compareGoal(
  problem: FacilityProblem,
  today: AnyEvaluation,
  plan: AnyEvaluation,
): string | undefined {
  const { goal, within = 0 } = plan;
  if (!goal) return undefined;
  const measured = today.unserved?.length ? undefined : distancesOf(problem, findAllocation(problem, today));
  const farthest = today.goal?.name === "farthest" ? today.goal.value : (measured?.greatest ?? Infinity);
  if (goal.name === "farthest") {
    if (farthest === Infinity) return "does not serve every customer";
    const by = change(goal.value - farthest, (size) => distanceText(problem, size), [
      "farther",
      "nearer",
      "as far",
    ]);
    return `${describeGoal(problem, { ...goal, value: farthest })}; in this plan the farthest is ${by}`;
  }
  const isKnown = today.goal?.name === "coverage" && today.within === within;
  const covered = (isKnown ? today : withCoverage(problem, today, within)).goal as GoalResult;
  const reach = describeGoal(problem, covered, { within });
  if (goal.name === "coverage")
    return `covers ${reach}; this plan covers ${change(goal.value - covered.value, quantity, ["more", "less", "as much"])}`;
  const [count, whom] = [
    today.open.length,
    farthest <= within ? `every customer within ${distanceText(problem, within)}` : reach,
  ];
  return `${counted(count, "site")} to reach ${whom}; this plan has ${change(goal.value - count, quantity, ["more", "fewer", "as many"])}`;
}

/** The demand that has no site, of customers who are served in part too. */
export function unservedDemand(problem: FacilityProblem, plan: AnyEvaluation): number {
  let left = 0;
  if (plan.unserved ?? plan.shares)
    forEachPart(findAllocation(problem, plan), (customer, site, share) => {
      if (site === UNSERVED) left += share * (problem.demands?.[customer] ?? 1);
    });
  return left;
}

/** Whether their costs are for the same service. Demand that is dropped at no charge saves nothing. */
export function areAlike(problem: FacilityProblem, today: AnyEvaluation, plan: AnyEvaluation): boolean {
  if (plan.unservedCost !== undefined && today.unservedCost === plan.unservedCost) return true;
  const [then, now] = [today, plan].map((own) => unservedDemand(problem, own));
  return String(today.unserved ?? []) === String(plan.unserved ?? []) && Math.abs(then - now) <= 1e-9 * now;
}

export function compareCost(
  problem: FacilityProblem,
  today: AnyEvaluation,
  plan: AnyEvaluation,
  isGrouped = false,
): string {
  const cost = amount(today.cost, isGrouped);
  if (areAlike(problem, today, plan)) {
    const by = (size: number) => amount(size, isGrouped);
    const saving = today.cost - plan.cost;
    return `${cost}; this plan ${saving === 0 ? "costs the same" : saving > 0 ? `saves ${by(saving)}` : `adds ${by(-saving)}`}`;
  }
  const [then, now] = [today, plan].map((own) => quantity(unservedDemand(problem, own)));
  return `${cost}; the costs cannot be compared, as the plans serve different demand: unserved ${then} then, ${now} now`;
}
