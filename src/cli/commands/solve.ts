import type { Command } from "commander";
import type { SolveProgress } from "../../facility/program/options.js";
import { duration } from "../../formats/figures.js";
import { compareCost, compareGoal } from "../../formats/plans/comparison.js";
import { adviseOnTime, describeProof } from "../../formats/plans/proof.js";
import { areSameSites } from "../../formats/plans/sweep-table.js";
import { useLongProofs } from "../../node/proof/enable.js";
import { solve } from "../../parallel/solve.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { counted } from "../../problem/phrases.js";
import { type AnyEvaluation, changesBetween } from "../../problem/plan.js";
import { addBudgetFlags, addProblemFlags, number } from "../shared/flags.js";
import { deliver, prepare, siteList } from "../shared/plan-output.js";
import { addPluginFlag, usePlugins } from "../shared/plugin-flag.js";
import { inputPaths, loadProblem, loadStart } from "../shared/problem-input.js";
import {
  addConstraintFlags,
  addGoalFlags,
  addSearchFlags,
  progressText,
  type SearchFlags,
  searchOptions,
  treeText,
} from "../shared/search-flags.js";
import { StatusLine, warn } from "../shared/terminal.js";

export { runProgram } from "../shared/program.js";

/** Under capacities, costing the start is a solve of its own. */
const COMPARISON_SECONDS = 2;
/** A proof says so once it has had no worker for this long. */
const PATIENCE_MS = 3000;

/** Undefined if it does not serve every customer. */
async function costToday(
  problem: FacilityProblem,
  open: string[],
  plan: AnyEvaluation,
  flags: SearchFlags,
): Promise<AnyEvaluation | undefined> {
  // A briefer search may assign the same sites worse, and the plan would save against itself.
  if (areSameSites(open, plan.open)) return plan;
  const { costStart } = await import("../../parallel/costing.js");
  const { plan: today, breach } = await costStart(problem, open, flags, COMPARISON_SECONDS);
  if (breach) warn([breach]);
  return today;
}

function comparison(
  problem: FacilityProblem,
  start: string[],
  today: AnyEvaluation | undefined,
  plan: AnyEvaluation,
): string[][] {
  const { opens, closes } = changesBetween(start, plan.open);
  const onGoal = today && compareGoal(problem, today, plan);
  return [
    ...(onGoal ? [["Start", onGoal]] : []),
    [
      onGoal ? "Start cost" : "Start",
      today ? compareCost(problem, today, plan) : "does not serve every customer",
    ],
    ...(opens.length > 0 ? [["Opens", siteList(opens)]] : []),
    ...(closes.length > 0 ? [["Closes", siteList(closes)]] : []),
  ];
}

async function run(
  file: string | undefined,
  { plugin, ...flags }: SearchFlags & { plugin?: string[] },
): Promise<void> {
  await usePlugins(plugin);
  const startedAt = performance.now();
  const loaded = await prepare(flags, inputPaths(file, flags, flags.start), () => loadProblem(file, flags));
  const { problem } = loaded;
  const start = await loadStart(problem, flags.start);
  const status = new StatusLine();
  let waitsFrom: number | undefined;
  let hasWarned = false;
  function onProgress(progress: SolveProgress): void {
    waitsFrom = progress.workers === 0 ? (waitsFrom ?? progress.elapsedMs) : undefined;
    if (!hasWarned && progress.elapsedMs - (waitsFrom ?? Infinity) > PATIENCE_MS) {
      status.clear();
      warn(["The proof is waiting for a worker of this same release: swarmloc worker --queue URL"]);
      hasWarned = true;
    }
    status.update(() => [progressText(progress), ...treeText(progress)]);
  }
  useLongProofs();
  const plan = await solve(problem, {
    ...searchOptions(flags, startedAt, problem),
    start,
    history: flags.report !== undefined,
    onProgress: StatusLine.isShown || flags.queue ? onProgress : undefined,
  }).finally(() => status.clear());
  const today =
    start && (!flags.json || flags.report) ? await costToday(problem, start, plan, flags) : undefined;
  const effort = `${counted(plan.iterations, "iteration")}, ${counted(plan.evaluations, "evaluation")}`;
  const advice = adviseOnTime(plan);
  const details = [
    ["Status", describeProof(plan)],
    ...(start ? comparison(problem, start, today, plan) : []),
    [
      "Search",
      `${plan.algorithm}, seed ${plan.seed}: ${effort}, ${duration(plan.elapsedMs)}; stopped on: ${plan.stopReason}`,
    ],
    ...(flags.checkpoint && plan.status !== "optimal"
      ? [["Resume", `the same command goes on from ${flags.checkpoint}`]]
      : []),
    ...(advice ? [["Advice", advice]] : []),
  ];
  await deliver(loaded, plan, flags, details, today ?? start);
}

export function add(program: Command): void {
  const command = program.command("solve").description("find the best set of sites to open");
  addConstraintFlags(addGoalFlags(addProblemFlags(command)))
    .option("--min-open <K>", "open at least this many sites", number)
    .option("--max-open <K>", "open at most this many sites", number)
    .option("--start <FILE>", "begin from a saved plan, and compare with it")
    .option("--alternatives <K>", "list the K best sets of open sites", number);
  addSearchFlags(command)
    .option("--checkpoint <FILE>", "with --prove: save the proof to this file, and go on from it")
    .option("--queue <URL>", "with --prove: deal the tree to workers, as in redis://host:6379")
    .option("--algorithm <NAME>", "see: swarmloc algorithms (default: hybrid)")
    .option("--bound", "compute a lower bound for a published variant too");
  addBudgetFlags(addPluginFlag(command))
    .option("--target <VALUE>", "stop at a plan this cheap, or this good on the goal", number)
    .addHelpText(
      "after",
      `
Examples:
  swarmloc solve capa.txt
  swarmloc solve --sites sites.csv --customers customers.csv --max-open 3 --report plan.html
  swarmloc solve --sites sites.csv --customers customers.csv --goal coverage --within 150 --max-open 5`,
    )
    .action(run);
}
