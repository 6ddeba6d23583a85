import { checkReach } from "../../problem/allowed.js";
import { checkOptions, wholeNumber } from "../../problem/checks.js";
import { optionError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { statesLimits } from "../../problem/limit-options.js";
import { counted, show } from "../../problem/phrases.js";
import { checkProblem } from "../../problem/soundness.js";
import { HYBRID } from "../../swarm/run.js";
import { type GoalName, SOLVE_CHECKS, type SolveOptions, type SweepOptions } from "./options.js";

/** What each goal needs, and the options that it is not built for. */
const TERMS: Record<GoalName, { needsRadius?: true; needsCount?: true; refuses: (keyof SolveOptions)[] }> = {
  cost: { refuses: [] },
  coverage: { needsRadius: true, needsCount: true, refuses: ["unservedCost"] },
  sites: { needsRadius: true, refuses: ["unservedCost"] },
  farthest: { needsCount: true, refuses: ["unservedCost"] },
};

/** The option that makes a proof outlast its process, if one is given. */
export function longProofOption(options: object): "checkpoint" | "queue" | undefined {
  return (["checkpoint", "queue"] as const).find((option) => (options as SolveOptions)[option] !== undefined);
}

function checkLongProof(options: Omit<SolveOptions, "onProgress">): void {
  const { goal = "cost", algorithm = HYBRID, prove } = options;
  const option = longProofOption(options);
  if (!option) return;
  if (goal !== "cost")
    throw optionError(
      `\`goal\` ${show(goal)} takes many trees, and \`${option}\` is for one. Leave one of them out.`,
    );
  if (algorithm !== HYBRID)
    throw optionError(`${algorithm} has no tree for \`${option}\`. The default, hybrid, has.`);
  if (options.alternatives)
    throw optionError(
      `\`alternatives\` takes a tree for each, and \`${option}\` is for one. Leave one of them out.`,
    );
  if (!prove) throw optionError(`\`${option}\` is for a proof. Add \`prove\`.`);
}

function checkGoal(options: Omit<SolveOptions, "onProgress">, hasCount: boolean): void {
  const { goal = "cost", within, algorithm = HYBRID } = options;
  const { needsRadius, needsCount, refuses } = TERMS[goal];
  const name = `\`goal\` ${show(goal)}`;
  if (options.share !== undefined && goal !== "sites")
    throw optionError(
      '`share` is for `goal` "sites", which then finds the fewest sites that reach that part of the demand.',
    );
  const missing = [
    needsRadius && within === undefined && "`within`, the distance within which a site reaches a customer",
    needsCount && !hasCount && "`maxOpen`, the most sites that may open",
  ].filter(Boolean);
  if (missing.length > 0) throw optionError(`${name} needs more. Add ${missing.join(", and ")}.`);
  if (!needsRadius && within !== undefined) {
    throw optionError(
      '`within` is for `goal` "coverage" or "sites". Add one of those or, to limit distances, give `maxDistance`.',
    );
  }
  const refused = refuses.find((option) => (options as SolveOptions)[option] !== undefined);
  if (refused) throw optionError(`${name} with \`${refused}\` is not built. Leave one of them out.`);
  checkLongProof(options);
  if (goal !== "cost" && algorithm !== HYBRID)
    throw optionError(`${algorithm} has no rule for ${name}. The default, hybrid, has.`);
}

export function checkSolve(problem: FacilityProblem, options: SolveOptions): void {
  checkProblem(problem);
  checkOptions(options, SOLVE_CHECKS);
  checkReach(problem, options);
  checkGoal(options, (options.maxOpen ?? problem.maxOpen) !== undefined || statesLimits(options));
}

export function checkSweep(problem: FacilityProblem, options: SweepOptions): void {
  checkProblem(problem);
  checkOptions(options, { ...SOLVE_CHECKS, from: wholeNumber(1), to: wholeNumber(1) });
  checkReach(problem, options);
  const { from, to, algorithm = HYBRID, minOpen, maxOpen } = options as SweepOptions & SolveOptions;
  if (from === undefined || to === undefined)
    throw optionError("A sweep needs `from` and `to`, the fewest and the most sites to open. Add both.");
  if (from > to)
    throw optionError(`\`from\` ${from} is above \`to\` ${to}. Give \`from\` ${to} and \`to\` ${from}.`);
  const sites = problem.siteIds.length;
  if (to > sites)
    throw optionError(`\`to\` is ${to}, and the problem has ${counted(sites, "site")}. Give at most that.`);
  if ((minOpen ?? maxOpen) !== undefined)
    throw optionError("A sweep takes `from` and `to` in place of `minOpen` and `maxOpen`.");
  if (algorithm !== HYBRID)
    throw optionError(
      `${algorithm} has no rule for a number of sites, so it cannot sweep. The default, hybrid, can.`,
    );
  if (options.alternatives) throw optionError("`alternatives` is for one solve, and not for a sweep.");
  const option = longProofOption(options);
  if (option)
    throw optionError(
      `A sweep takes a tree for each count, and \`${option}\` is for one. Solve each count by itself.`,
    );
  checkGoal(options, true);
}
