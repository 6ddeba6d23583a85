import type { Command } from "commander";
import type { SolveOptions, SolveProgress } from "../../facility/program/options.js";
import { amount, duration, percent, quantity } from "../../formats/figures.js";
import { goalLabel } from "../../formats/plans/proof.js";
import { useNodeThreads } from "../../node/threads.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { LIMIT_OPTIONS } from "../../problem/limit-options.js";
import { counted } from "../../problem/phrases.js";
import {
  addCapacityFlags,
  addLimitFlags,
  addUnservedFlag,
  defaultThreads,
  number,
  parameter,
  repeated,
  sitesNamed,
} from "./flags.js";
import type { OutputFlags } from "./plan-output.js";
import type { InputFlags } from "./problem-input.js";
import { interruption } from "./terminal.js";

/** The flags that `solve` and `sweep` share. */
export type SearchFlags = InputFlags &
  OutputFlags &
  Omit<SolveOptions, "start"> & { start?: string; param?: Record<string, string> };

const PASSED_ON = [
  ...[
    "goal",
    "within",
    "share",
    "unservedCost",
    "algorithm",
    "seed",
    "particles",
    "iterations",
    "evaluations",
    "stall",
    "target",
  ],
  ...["checkpoint", "queue", "alternatives", ...LIMIT_OPTIONS],
  ...["prove", "bound", "minOpen", "maxOpen", "maxDistance", "capacities", "capacity"],
] as (keyof SearchFlags)[];

export function addGoalFlags(command: Command): Command {
  return command
    .optionsGroup("Goal:")
    .option(
      "--goal <NAME>",
      "cost (default); coverage: the most demand within reach; sites: the fewest that reach everyone; farthest: the least greatest distance",
    )
    .option("--within <D>", "the reach of a site, for coverage and sites", number)
    .option(
      "--share <S>",
      "for sites: the part of all demand to reach, as in 0.95, in place of everyone",
      number,
    );
}

export function addConstraintFlags(command: Command): Command {
  command
    .optionsGroup("Constraints (IDS is a comma-separated list of sites):")
    .option("--open <IDS>", "sites that must be open", repeated)
    .option("--closed <IDS>", "sites that must be closed", repeated)
    .option("--max-distance <D>", "serve no customer from farther than this", number);
  return addLimitFlags(addCapacityFlags(addUnservedFlag(command)));
}

export function addSearchFlags(command: Command): Command {
  return command
    .optionsGroup("Search:")
    .option("--param <KEY=VALUE>", "a parameter of the algorithm; may be repeated", parameter)
    .option("--prove", "branch and bound until proof, or until the time limit")
    .option("--threads <N>", "threads for this one solve (default: the cores, up to 8)", number);
}

/** The library's options for these flags, but for those of a run on this machine. */
export function questionOptions(flags: SearchFlags, { siteIds, sizes = [] }: FacilityProblem): SolveOptions {
  const known = sizes.length > 0 ? [...siteIds, ...sizes.map(({ site }) => site)] : siteIds;
  return {
    ...Object.fromEntries(PASSED_ON.map((key) => [key, flags[key]])),
    open: sitesNamed(flags.open as string[], known),
    closed: sitesNamed(flags.closed as string[], known),
  };
}

/** All the options, of a command that began at `startedAt`. */
export function searchOptions(flags: SearchFlags, startedAt: number, problem: FacilityProblem): SolveOptions {
  const { timeLimit = 0 } = flags;
  useNodeThreads();
  return {
    ...questionOptions(flags, problem),
    threads: flags.threads ?? defaultThreads(),
    // The user has been waiting since the files were opened.
    timeLimit:
      timeLimit > 0 ? Math.max(0, timeLimit - (performance.now() - startedAt) / 1000) : flags.timeLimit,
    params: flags.param,
    signal: interruption(),
  };
}

export function progressText(progress: SolveProgress): string {
  const { elapsedMs, iterations, gap, goal, proofShare, shareDone } = progress;
  const standing = goal
    ? `${goalLabel(goal).toLowerCase()} ${quantity(goal.value)}`
    : `cost ${amount(progress.cost, false)}`;
  const best = !goal && progress.cost === Infinity ? "no plan yet" : standing;
  const proof = proofShare ? `  proof about ${Math.floor(100 * proofShare)}% done` : "";
  const spent = shareDone === undefined ? "" : ` (${Math.floor(100 * shareDone)}%)`;
  return `${duration(elapsedMs)}${spent}  iteration ${iterations}  ${best}${gap === null ? "" : `  gap ${percent(gap)}`}${proof}`;
}

/** A second line, once a proof has a tree. */
export function treeText({ nodes, nodesPerSecond = 0, workers = 0, secondsLeft }: SolveProgress): string[] {
  const left = secondsLeft === undefined ? "" : `  about ${duration(1000 * secondsLeft)} left`;
  const speed = `${quantity(Math.round(nodesPerSecond))} nodes/s`;
  return nodes ? [`${counted(nodes, "node")}  ${speed}  ${counted(workers, "worker")}${left}`] : [];
}
