import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bundled } from "../support/bundles.ts";
import { CLI } from "../support/helpers.js";

const count = (text, part) => text.split(part).length - 1;
/** How each Wasm module begins, in the hexadecimal that it is embedded as. */
const MODULE = "0061736d01000000";
const OF_THE_SOLVER = "no plan";

test.each([
  ["InputError", "swarmloc", 0, 0],
  ["facilityProblem, evaluate", "swarmloc", 0, 0],
  ["createEvaluator, createLocalSearch, shareEvaluators", "swarmloc/core", 1, 0],
  ["attachEvaluator", "swarmloc/core", 0, 0],
  ["createSwarm", "swarmloc/core", 1, 0],
  ["optimize", "swarmloc", 1, 0],
  ["solve", "swarmloc/direct", 8, 1],
  ["solve", "swarmloc", 8, 2],
])("%s from %s has %d sets of kernels and %d solvers", async (names, entry, kernels, solvers) => {
  const text = await bundled(`export { ${names} } from "${entry}";`);
  expect([count(text, MODULE), count(text, OF_THE_SOLVER)]).toEqual([kernels, solvers]);
});

test("an evaluator and its problem come to about 20 kB", async () => {
  const text = await bundled('export { createEvaluator, facilityProblem } from "swarmloc/core";');
  expect(gzipSync(text).length).toBeLessThan(20_500);
});

test("--version loads one file", () => {
  const script = `process.on("exit", () => console.log(Object.keys(require.cache).length)); process.argv = ["", "", "--version"]; import(${JSON.stringify(CLI)})`;
  expect(String(execFileSync(process.execPath, ["-e", script]))).toMatch(/^\d+\.\d+\.\d+\n1\n$/);
});
