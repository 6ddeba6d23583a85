import type { Command } from "commander";
import { EXPORT_FORMATS, exportLines } from "../../facility/linear/index.js";
import { writeWhole } from "../../node/outputs.js";
import { addInputFlags, number } from "../shared/flags.js";
import { checkPaths, formatOf } from "../shared/plan-output.js";
import { inputPaths, loadProblem } from "../shared/problem-input.js";
import {
  addConstraintFlags,
  addGoalFlags,
  questionOptions,
  type SearchFlags,
} from "../shared/search-flags.js";
import { printLines, warn } from "../shared/terminal.js";

export { runProgram } from "../shared/program.js";

async function run(file: string | undefined, flags: SearchFlags & { out: string }): Promise<void> {
  checkPaths(flags, inputPaths(file, flags, undefined));
  const format = formatOf(flags.out, EXPORT_FORMATS);
  const { problem, notes, warnings: doubts } = await loadProblem(file, flags);
  warn(doubts);
  const options = questionOptions(flags, problem);
  const { lines, warnings } = await exportLines(problem, options, format);
  const unwritten = Object.entries(options).filter(
    ([name, value]) => value !== undefined && name !== "maxDistance",
  );
  if (format === "csv" && unwritten.length > 0)
    warnings.push(
      `A table of costs has no place for ${unwritten.map(([name]) => `\`${name}\``).join(", ")}.`,
    );
  warn(warnings);
  writeWhole(flags.out, lines);
  printLines([
    ...notes,
    "",
    `Wrote ${flags.out}${format === "csv" ? ", which reads back with --costs and --pairs as-listed" : ""}`,
  ]);
}

export function add(program: Command): void {
  const command = program
    .command("export")
    .description("write the question as LP or MPS for another solver, or its costs as CSV");
  addConstraintFlags(addGoalFlags(addInputFlags(command)))
    .option("--min-open <K>", "open at least this many sites", number)
    .option("--max-open <K>", "open at most this many sites", number)
    .optionsGroup("Output:")
    .requiredOption("--out <FILE>", "a file that ends in .lp, .mps or .csv")
    .action(run);
}
