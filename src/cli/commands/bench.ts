import type { Command } from "commander";
import { generateProblem } from "../../facility/generate.js";
import { counted } from "../../problem/phrases.js";
import type { Rate, Throughput } from "../../speed/throughput.js";
import { loadProblem } from "../shared/problem-input.js";
import { aligned, printJson, printLines, StatusLine, warn } from "../shared/terminal.js";

export { runProgram } from "../shared/program.js";

const MS_FOR_EACH_SIDE = 350;

async function run(file: string | undefined, { json }: { json?: boolean }): Promise<void> {
  const { describeRate, OPEN_SITES, throughputs, timedPart } = await import("../../speed/throughput.js");
  const whole =
    file === undefined
      ? generateProblem({ sites: 100, customers: 1000 })
      : (await loadProblem(file, {})).problem;
  const problem = timedPart(whole);
  const [sites, customers] = [problem.siteIds.length, problem.customerIds.length];
  const size = `${counted(sites, "site")} and ${counted(customers, "customer")}`;
  if (problem !== whole) warn([`Only the first ${size} are timed.`]);
  const status = new StatusLine();
  const results: Throughput[] = [];
  for await (const result of throughputs(problem, MS_FOR_EACH_SIDE)) {
    results.push(result);
    status.update(() => `Measured: ${result.name}`);
  }
  status.clear();
  const open = Math.min(OPEN_SITES, sites);
  if (json) return printJson({ formatVersion: 1, node: process.version, sites, customers, open, results });
  const shown = (rate: Rate) => `${describeRate(rate)} ±${rate.margin.toFixed(1)}%`;
  const rows = results.map(({ name, unit, wasm, javascript, speedUp }) => [
    name,
    `${unit}/s`,
    shown(wasm),
    shown(javascript),
    `${speedUp.toFixed(1)}×`,
  ]);
  printLines([
    `${size}, ${open} open; one thread of Node ${process.version}`,
    "",
    ...aligned([["", "", "Wasm", "JavaScript", "Speed-up"], ...rows]),
  ]);
}

export function add(program: Command): void {
  program
    .command("bench")
    .description("measure the kernels on this machine, beside plain JavaScript")
    .argument("[FILE]", "a benchmark file (default: a generated one of 100 sites and 1,000 customers)")
    .option("--json", "print one JSON object")
    .action(run);
}
