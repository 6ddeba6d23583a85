import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { orLibraryLines } from "../../src/formats/benchmarks/instance-writer.ts";
import { generateProblem } from "../../src/index.ts";
import { withoutTimings } from "./helpers.js";

export const instanceText = (options) => [...orLibraryLines(generateProblem(options))].join("");

export function lineCount(folder) {
  const path = join(folder, "runs.jsonl");
  return existsSync(path) ? readFileSync(path, "utf8").split("\n").length - 1 : 0;
}

/** A study's records without their timings, in a fixed order. */
export function recordsOf(folder) {
  const records = readFileSync(join(folder, "runs.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => withoutTimings(JSON.parse(line)));
  const keyOf = ({ instance, algorithm, run }) => `${instance} ${algorithm} ${String(run).padStart(6)}`;
  return records.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}
