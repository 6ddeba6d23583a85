import { type Distances, distancesOf } from "../../formats/plans/distances.js";
import { findAllocation } from "../../problem/allocation.js";
import { type FacilityProblem, findSites } from "../../problem/facility.js";
import type { AnyEvaluation, AnyPlan } from "../../problem/plan.js";
import type { Mapped } from "../map/plan-maps.js";

/** A plan, with what the sections of a report share. */
export interface Shown extends Mapped {
  plan: AnyEvaluation & Partial<AnyPlan>;
  distances: Distances | undefined;
}

export function showPlan(problem: FacilityProblem, plan: Shown["plan"]): Shown {
  const allocation = findAllocation(problem, plan);
  return {
    plan,
    open: findSites(problem, plan.open, "open"),
    allocation,
    within: plan.goal?.name === "farthest" ? plan.goal.value : plan.within,
    distances: distancesOf(problem, allocation),
  };
}
