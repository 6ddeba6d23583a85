import type { Command } from "commander";
import { jsonLine } from "../../formats/json-text.js";
import { plansOf, sweepCsv, sweepTable } from "../../formats/plans/sweep-table.js";
import { writeWhole } from "../../node/outputs.js";
import { sweep } from "../../parallel/solve.js";
import { addBudgetFlags, addProblemFlags, number } from "../shared/flags.js";
import { checkPaths, eachOutput, formatOf, printResult } from "../shared/plan-output.js";
import { inputPaths, loadProblem, loadStart } from "../shared/problem-input.js";
import {
  addConstraintFlags,
  addGoalFlags,
  addSearchFlags,
  progressText,
  type SearchFlags,
  searchOptions,
} from "../shared/search-flags.js";
import { aligned, StatusLine, warn, withFlags } from "../shared/terminal.js";

export { runProgram } from "../shared/program.js";

type Flags = SearchFlags & { from: number; to: number };

async function run(file: string | undefined, flags: Flags): Promise<void> {
  const startedAt = performance.now();
  const { from, to, out, report } = flags;
  checkPaths(flags, inputPaths(file, flags, flags.start));
  const format = out === undefined ? undefined : formatOf(out, ["csv", "json"]);
  const { problem, notes, warnings } = await loadProblem(file, flags);
  warn(warnings);
  const start = await loadStart(problem, flags.start);
  const status = new StatusLine();
  const result = await sweep(problem, {
    ...searchOptions(flags, startedAt, problem),
    ...{ from, to, start },
    onProgress: StatusLine.isShown
      ? (progress) => status.update(() => `${progress.count} of ${to} sites  ${progressText(progress)}`)
      : undefined,
  }).finally(() => status.clear());
  warn(
    plansOf(result).flatMap((plan) =>
      plan.warnings
        .filter((warning) => !problem.doubts?.includes(warning))
        .map((warning) => `With ${plan.count}: ${warning}`),
    ),
  );
  async function writeReport(path: string): Promise<void> {
    const { renderSweepReport } = await import("../../report/plan/sweep-report.js");
    writeWhole(path, renderSweepReport(problem, result, { notes }));
  }
  await eachOutput([
    () => printResult(flags, notes, result, () => aligned(sweepTable(problem, result, false, withFlags))),
    out !== undefined &&
      (() => writeWhole(out, format === "csv" ? sweepCsv(problem, result) : jsonLine(result))),
    report !== undefined && (() => writeReport(report)),
  ]);
}

export function add(program: Command): void {
  const command = program.command("sweep").description("find the best plan for each number of sites");
  addProblemFlags(command, "write all the plans as .json, or a row for each as .csv")
    .optionsGroup("Range:")
    .option("--from <K>", "the fewest sites to open", number)
    .option("--to <K>", "the most sites to open", number);
  addConstraintFlags(addGoalFlags(command)).option("--start <FILE>", "begin from a saved plan");
  addBudgetFlags(addSearchFlags(command))
    .addHelpText(
      "after",
      `
--time-limit is for the whole sweep, and the other limits are for each number of sites.

Example:
  swarmloc sweep --sites sites.csv --customers customers.csv --from 1 --to 10 --report sweep.html`,
    )
    .action(run);
}
