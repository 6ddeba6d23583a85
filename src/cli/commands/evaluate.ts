import type { Command } from "commander";
import { describeProof } from "../../formats/plans/proof.js";
import { checkLimits, costOpenSites } from "../../parallel/costing.js";
import { optionError } from "../../problem/errors.js";
import type { LimitOptions } from "../../problem/limit-options.js";
import {
  addCapacityFlags,
  addLimitFlags,
  addProblemFlags,
  addUnservedFlag,
  list,
  number,
  repeated,
  sitesNamed,
} from "../shared/flags.js";
import { deliver, type OutputFlags, prepare } from "../shared/plan-output.js";
import { type InputFlags, inputPaths, loadPlan, loadProblem } from "../shared/problem-input.js";

export { runProgram } from "../shared/program.js";

type Flags = InputFlags &
  OutputFlags &
  LimitOptions & { open?: string[]; solution?: string; within?: number };

async function run(file: string | undefined, flags: Flags): Promise<void> {
  const { open, solution, capacities } = flags;
  if ((open === undefined) === (solution === undefined) || open?.every((text) => list(text).length === 0)) {
    throw optionError("Give either `open`, with at least one site, or `solution`.");
  }
  const loaded = await prepare(flags, inputPaths(file, flags, solution), () => loadProblem(file, flags));
  const saved = open
    ? { open: sitesNamed(open, loaded.problem.siteIds) as string[] }
    : await loadPlan(loaded.problem, solution as string, capacities && true);
  const limits = checkLimits(loaded.problem, saved.open, flags);
  const plan = await costOpenSites(loaded.problem, saved, flags);
  limits?.describe(plan);
  if (saved.cost !== undefined && Math.abs(saved.cost - plan.cost) > 0.01 + 1e-9 * Math.abs(plan.cost)) {
    plan.warnings.push(
      `${solution} states a cost of ${saved.cost}, but with these inputs its sites cost ${plan.cost}.`,
    );
  }
  await deliver(loaded, plan, flags, "status" in plan ? [["Assignment", describeProof(plan)]] : []);
}

export function add(program: Command): void {
  const command = addProblemFlags(program.command("evaluate").description("cost a given set of open sites"))
    .optionsGroup("The plan:")
    .option("--open <IDS>", "the open sites, comma-separated", repeated)
    .option("--solution <FILE>", "a saved plan: .xlsx, .csv, .json, .geojson or .opt")
    .option("--within <D>", "give the demand that the sites reach within this distance", number)
    .option("--max-distance <D>", "serve no customer from farther than this", number);
  addLimitFlags(addCapacityFlags(addUnservedFlag(command))).action(run);
}
