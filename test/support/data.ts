import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseInstance } from "../../src/formats/benchmarks/instance.js";
import type { FacilityProblem } from "../../src/problem/facility.js";

/** The public instances, which are not part of the project. docs/contributing.md has the layout. */
export const DATA = resolve(process.env.SWARMLOC_DATA ?? "../shared/data");
export const hasData = existsSync(join(DATA, "optima.csv"));

export function readInstance(file: string): FacilityProblem {
  return parseInstance(readFileSync(join(DATA, file)), { name: file });
}

export function knownValues(pattern: RegExp): { file: string; value: number }[] {
  const lines = hasData ? readFileSync(join(DATA, "optima.csv"), "utf8").trim().split("\n").slice(1) : [];
  return lines
    .map((line) => line.split(","))
    .filter(([file]) => pattern.test(file))
    .map(([file, , , value]) => ({ file, value: Number(value) }));
}
