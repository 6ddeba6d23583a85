import { once } from "node:events";
import type { Command } from "commander";
import { type GenerateOptions, generateProblem } from "../../facility/generate.js";
import { orLibraryLines } from "../../formats/benchmarks/instance-writer.js";
import { checkOutputs, writeWhole } from "../../node/outputs.js";
import { fitsMatrix, MAX_COSTS } from "../../problem/limits.js";
import { counted, grouped } from "../../problem/phrases.js";
import { number } from "../shared/flags.js";
import { warn } from "../shared/terminal.js";

export { runProgram } from "../shared/program.js";

async function run({ out, ...options }: GenerateOptions & { out?: string }): Promise<void> {
  const path = out === "-" ? undefined : out;
  if (path !== undefined) checkOutputs([path], []);
  const lines = orLibraryLines(generateProblem(options));
  if (!fitsMatrix(options.sites, options.customers))
    warn([
      `This file will have ${counted(options.sites * options.customers, "cost")}, and \`solve\` will not read it: its limit is ` +
        `${grouped(MAX_COSTS)}. In the library, generateProblem makes the same problem from positions, which have no such limit.`,
    ]);
  if (path !== undefined) writeWhole(path, lines);
  else for (const line of lines) if (!process.stdout.write(line)) await once(process.stdout, "drain");
}

export function add(program: Command): void {
  program
    .command("generate")
    .description("write a random instance in the OR-Library format")
    .option("--family <NAME>", "euclidean, koerkel-ghosh or cornuejols (default: euclidean)")
    .requiredOption("--sites <N>", "number of sites", number)
    .requiredOption("--customers <M>", "number of customers", number)
    .option("--ratio <R>", "for cornuejols: all capacities over all demand (default: 3)", number)
    .option("--seed <N>", "random seed (default: 1)", number)
    .option("--out <FILE>", "where to write it (default: standard output)")
    .action(run);
}
