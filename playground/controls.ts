import type { GoalName } from "../src/facility/model/options.js";
import type { SolveOptions } from "../src/index.js";
import type { Sourcing } from "../src/problem/plan.js";
import { byId } from "./dom.js";

/** Undefined where a field is empty, or does not apply. */
export function numberIn(id: string): number | undefined {
  const field = byId(id);
  return field.value === "" || field.disabled ? undefined : field.valueAsNumber;
}

/** Lets the visitor fill in only the fields that the goal has a use for. */
export function fitFieldsToGoal(): void {
  const goal = byId("goal").value as GoalName;
  const uses = {
    within: goal === "coverage" || goal === "sites",
    "unserved-cost": goal === "cost",
    capacities: goal === "cost" || goal === "coverage",
  };
  for (const [id, isUsed] of Object.entries(uses)) byId(id).disabled = !isUsed;
}

/** What the form asks of a solve and of a sweep alike. */
export function chosenOptions(): Omit<SolveOptions, "onProgress"> {
  const capacities = ((!byId("capacities").disabled && byId("capacities").value) || undefined) as
    | Sourcing
    | undefined;
  return {
    goal: byId("goal").value as GoalName,
    within: numberIn("within"),
    unservedCost: numberIn("unserved-cost"),
    capacities,
    capacity: capacities && numberIn("capacity"),
    seed: numberIn("seed"),
    threads: numberIn("threads"),
  };
}

/** No published variant has a rule for a goal, capacities or a number of sites. */
export function chosenAlgorithms({ goal, capacities, maxOpen }: SolveOptions): string[] {
  if (goal !== "cost" || capacities || maxOpen !== undefined) return ["hybrid"];
  return [...byId("algorithms").querySelectorAll<HTMLInputElement>(":checked")].map(({ value }) => value);
}
