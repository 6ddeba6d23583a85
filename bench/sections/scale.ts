import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { percent } from "../../src/formats/figures.js";
import { writeWhole } from "../../src/node/outputs.js";
import { longTableLines } from "../large.js";
import { inChild, megabytes, row, time, times } from "../measure.js";

type Run = Record<string, number>;

/** Each solve stops at its target's gap, or at its target's time. */
function toGap(
  name: string,
  gap: number,
  seconds: number,
  bytes: number,
  run: (timeLimit: number, gap: number) => Run,
): Run {
  const found = run(seconds, gap);
  const measured = `first plan at ${time(found.firstPlanMs)}; ${found.open} open; event loop held ${time(found.longestPauseMs)} at most`;
  const result = `${percent(found.gap)} in ${time(found.elapsedMs)}, ${megabytes(found.peak)}`;
  row(
    name,
    measured,
    result,
    `${percent(gap)} in ${seconds} s, ${megabytes(bytes)}`,
    found.gap <= gap && found.peak < bytes,
  );
  return found;
}

export function scale(): void {
  toGap("Euclidean 1,000 × 100,000", 0.001, 15, 500e6, (timeLimit, gap) =>
    inChild("solveGenerated", { sites: 1000, customers: 100_000 }, { timeLimit }, gap),
  );
  for (const fixedCost of [5e4, 2e6]) {
    const runAt = (tenths: number) => (timeLimit: number, gap: number) =>
      inChild("solveClustered", [1000 * tenths, 100_000 * tenths, fixedCost], { timeLimit, threads: 2 }, gap);
    const large = toGap(
      `Clustered 10,000 × 1,000,000, fixed cost ${fixedCost}, two threads`,
      0.005,
      120,
      2e9,
      runAt(10),
    );
    const small = runAt(1)(120, 0.005);
    const [slower, larger] = [large.elapsedMs / small.elapsedMs, large.peak / small.peak];
    const measured = `a tenth of each takes ${time(small.elapsedMs)} and ${megabytes(small.peak)}`;
    row(
      "Its growth in time and memory",
      measured,
      `${times(slower)} and ${times(larger)}`,
      "at most 15× and 11×",
      slower <= 15 && larger <= 11,
    );
  }
  const folder = mkdtempSync(join(tmpdir(), "swarmloc-"));
  writeWhole(join(folder, "pairs.csv"), longTableLines(50_000, 50));
  toGap("A long table, 50,000 × 50,000 with 50 pairs a customer", 0.005, 60, 600e6, (timeLimit, gap) =>
    inChild("solveLongTable", join(folder, "pairs.csv"), { timeLimit }, gap),
  );
  rmSync(folder, { recursive: true });
}
