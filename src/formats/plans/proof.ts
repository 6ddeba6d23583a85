import type { Plan } from "../../problem/plan.js";
import { amount, percent } from "../figures.js";

/** Whether a plan is the best possible, in a planner's words. */
export function describeProof({ status, lowerBound, gap }: Plan): string {
  if (status === "optimal") return "optimal: proven, no plan costs less";
  if (lowerBound === null || gap === null) return "feasible: no lower bound was computed";
  return `feasible: within ${percent(gap)} of the best possible, as no plan costs less than ${amount(lowerBound, false)}`;
}
