import { execFileSync } from "node:child_process";
import { rmSync, statSync } from "node:fs";
import { gathered } from "../../src/formats/pieces.js";
import { writeWhole } from "../../src/node/outputs.js";
import { megabytes, row, time } from "../measure.js";

const CUSTOMERS = 2e6;
const MOST_BYTES = 500e6;
/** Runs the command, and then prints the peak of its resident memory. */
const METERED = `process.on("exit", () => console.log(/VmHWM:\\s*(\\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1]));
require("./dist/command/main.js")`;

function* places(count: number, name: string): Generator<string> {
  yield "id,lat,lon\n";
  for (let at = 0; at < count; at++)
    yield `${name}-${at},${36 + ((at * 7919) % 80_021) / 1e4},${-9 + ((at * 104_729) % 120_011) / 1e4}\n`;
}

function command(...args: string[]): { ms: number; peak: number; cost: string | undefined } {
  const tables = ["--sites", "build/sites.csv", "--customers", "build/customers.csv"];
  const startedAt = performance.now();
  const output = String(execFileSync(process.execPath, ["-e", METERED, "--", ...args, ...tables]));
  const peak = 1024 * Number(output.trim().split("\n").at(-1));
  return { ms: performance.now() - startedAt, peak, cost: /^Cost +(\S+)/m.exec(output)?.[1] };
}

/** The command's peak memory with a large plan to write or to read, against that of its solve alone. */
export function saving(): void {
  writeWhole("build/sites.csv", places(100, "Depot"));
  writeWhole("build/customers.csv", gathered(places(CUSTOMERS, "Customer")));
  const solve = ["solve", "--max-open", "20", "--iterations", "0", "--threads", "1"];
  const alone = command(...solve);
  for (const format of ["json", "csv", "geojson"]) {
    const file = `build/plan.${format}`;
    const [written, read] = [command(...solve, "--out", file), command("evaluate", "--solution", file)];
    const extra = Math.max(written.peak, read.peak) - alone.peak;
    row(
      `Two million customers as ${format}, ${megabytes(statSync(file).size)}`,
      `solved and written in ${time(written.ms)}, evaluated in ${time(read.ms)}; the solve alone takes ${megabytes(alone.peak)}`,
      read.cost === alone.cost ? `${megabytes(Math.max(0, extra))} more` : "another cost",
      `${megabytes(MOST_BYTES)} more`,
      read.cost === alone.cost && extra <= MOST_BYTES,
    );
    rmSync(file);
  }
}
