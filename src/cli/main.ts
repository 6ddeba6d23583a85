#!/usr/bin/env node
// Loads only the subcommand that is asked for.
import { VERSION } from "../problem/version.generated.js";

const COMMANDS: Record<string, () => Promise<typeof import("./commands/all.js")>> = {
  solve: () => import("./commands/solve.js"),
  sweep: () => import("./commands/sweep.js"),
  evaluate: () => import("./commands/evaluate.js"),
  export: () => import("./commands/export.js"),
  playground: () => import("./commands/playground.js"),
  generate: () => import("./commands/generate.js"),
  algorithms: () => import("./commands/algorithms.js"),
  bench: () => import("./commands/bench.js"),
  study: () => import("./commands/study.js"),
  worker: () => import("./commands/worker.js"),
};

async function start([first = ""]: string[]): Promise<void> {
  if (first === "--version" || first === "-V") return console.log(VERSION);
  const { add, runProgram } = await (Object.hasOwn(COMMANDS, first)
    ? COMMANDS[first]()
    : import("./commands/all.js"));
  runProgram(add);
}

void start(process.argv.slice(2));
