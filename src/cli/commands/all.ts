// For the help, and for a name that is no subcommand's.
import type { Command } from "commander";
import { add as algorithms } from "./algorithms.js";
import { add as bench } from "./bench.js";
import { add as evaluate } from "./evaluate.js";
import { add as exportProgram } from "./export.js";
import { add as generate } from "./generate.js";
import { add as playground } from "./playground.js";
import { add as solve } from "./solve.js";
import { add as study } from "./study.js";
import { add as sweep } from "./sweep.js";
import { add as worker } from "./worker.js";

export { runProgram } from "../shared/program.js";

export function add(program: Command): void {
  for (const one of [
    solve,
    sweep,
    evaluate,
    exportProgram,
    playground,
    generate,
    algorithms,
    bench,
    study,
    worker,
  ])
    one(program);
}
