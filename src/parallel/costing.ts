import type { SavedPlan } from "../formats/plans/reader.js";
import type { CapacityOptions } from "../problem/capacities.js";
import { checkOptions } from "../problem/checks.js";
import { InfeasibleError } from "../problem/errors.js";
import { evaluate, withCoverage } from "../problem/evaluate.js";
import { assemble, type FacilityProblem, findSites, partsOf } from "../problem/facility.js";
import { LIMIT_CHECKS, LIMIT_OPTIONS, type LimitOptions, statesLimits } from "../problem/limit-options.js";
import { SiteLimits } from "../problem/limit-use.js";
import type { AnyEvaluation, AnyPlan } from "../problem/plan.js";
import { solve } from "./solve.js";

/** Refuses sites that break a limit. Returns the limits, if there are any. */
export function checkLimits(
  problem: FacilityProblem,
  open: readonly string[],
  flags: LimitOptions,
): SiteLimits | undefined {
  const options = Object.fromEntries(LIMIT_OPTIONS.map((name) => [name, flags[name]]));
  checkOptions(options, LIMIT_CHECKS);
  const limits = statesLimits(options) ? new SiteLimits(problem, options) : undefined;
  limits?.check(findSites(problem, open, "open"));
  return limits;
}

/** Costs a plan as it stands. Under capacities or for the farthest customer, one that has only open sites is given the best assignment to them. */
export async function costOpenSites(
  problem: FacilityProblem,
  { open, assignment, shares, ...saved }: SavedPlan<string | null>,
  flags: CapacityOptions & { maxDistance?: number; unservedCost?: number; goal?: string; within?: number },
  timeLimit?: number,
): Promise<AnyEvaluation | AnyPlan> {
  const capacity = flags.capacity ?? saved.capacity;
  const canCheck = problem.capacities || capacity !== undefined;
  const capacities = flags.capacities ?? (canCheck ? saved.capacities : undefined);
  const rules = {
    maxDistance: flags.maxDistance,
    unservedCost: flags.unservedCost ?? saved.unservedCost,
    capacities,
    capacity: capacities ? capacity : flags.capacity,
  };
  const [{ within }, isFarthest] = [flags, flags.goal === "farthest"];
  if (assignment || !(capacities || isFarthest))
    return evaluate(problem, open, { ...rules, assignment, shares, within });
  const isCoverage = within !== undefined && rules.unservedCost === undefined;
  const isOpen = new Set(open);
  const plan = await solve(assemble({ ...partsOf(problem), required: undefined }), {
    ...rules,
    open,
    closed: problem.siteIds.filter((id) => !isOpen.has(id)),
    maxOpen: isOpen.size,
    timeLimit,
    ...(isFarthest ? { goal: "farthest" } : isCoverage && { goal: "coverage", within }),
  });
  return within === undefined || plan.goal ? plan : withCoverage(problem, plan, within);
}

/** Today's sites under the rules of a question. */
export interface CostedStart {
  /** Undefined if they cannot serve every customer. */
  plan?: AnyEvaluation;
  /** The limits that they break, if any. They are costed all the same. */
  breach?: string;
}

/** Under capacities it takes a solve, of up to `timeLimit`. */
export async function costStart(
  problem: FacilityProblem,
  open: string[],
  flags: LimitOptions & Parameters<typeof costOpenSites>[2],
  timeLimit: number,
): Promise<CostedStart> {
  const costed: CostedStart = {};
  try {
    checkLimits(problem, open, flags);
  } catch (error) {
    if (!(error instanceof InfeasibleError)) throw error;
    costed.breach = error.message.replace("The plan", "The start");
  }
  costed.plan = await costOpenSites(problem, { open }, flags, timeLimit).catch((error) =>
    error instanceof InfeasibleError ? undefined : Promise.reject(error),
  );
  return costed;
}
