import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, describe, expect, test } from "vitest";
import { TwinRandom } from "../twins/random.ts";

export const CLI = resolve("dist/cli.js");

/** Table 4.2 of Güner's thesis. */
export const THESIS = {
  fixedCosts: [12, 5, 3, 7, 9],
  serviceCosts: [
    [2, 3, 6, 7, 1],
    [0, 5, 8, 4, 12],
    [11, 6, 14, 5, 8],
    [19, 18, 21, 16, 13],
    [3, 9, 8, 7, 10],
    [4, 7, 9, 6, 0],
  ],
};

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const isQuick = process.env.SWARMLOC_SUITE === "quick";
/** How many seeds a test against enumeration tries. */
export const seedsOr = (usual) =>
  Number(
    process.env.SWARMLOC_SEEDS ?? Math.ceil(usual * (isQuick ? 0.2 : (process.env.SWARMLOC_SEED_SHARE ?? 1))),
  );
/** A test that only the slow suite has. */
export const slowTest = isQuick ? Object.assign(() => {}, { each: () => () => {} }) : test;
export const seeded = (seed) => new TwinRandom(seed);

/** The result of work that pauses. */
export function finish(steps) {
  let next = steps.next();
  while (!next.done) next = steps.next();
  return next.value;
}

export function expectClose(actual, expected, share = 1e-9) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    share * Math.max(1, Math.abs(expected)),
  );
}

/** A suite that says why it is skipped. */
export function describeWith(what, isThere, name, body) {
  if (!isThere) process.stderr.write(`Skipping "${name}": it needs ${what}.\n`);
  return isThere ? describe(name, body) : describe.skip(`${name} (skipped: needs ${what})`, body);
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "swarmloc-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  function write(name, content) {
    writeFileSync(path(name), content);
    return path(name);
  }
  return { folder, path, write };
}

export function run(args, options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8", input: "", ...options });
}

export function runJson(args, options) {
  const { status, stdout, stderr } = run([...args, "--json"], options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

export function start(args, script = CLI) {
  const child = spawn(process.execPath, [script, ...args]);
  const seen = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (text) => (seen[stream] += text));
  return { child, seen, ended: once(child, "close").then(([status]) => ({ status, ...seen })) };
}

export async function until(holds) {
  for (let tries = 0; !(await holds()); tries++) {
    if (tries > 6000) throw new Error(`Never came true: ${holds}`);
    await sleep(10);
  }
}

export function withoutTimings(result) {
  return Object.fromEntries(Object.entries(result).filter(([key]) => !key.endsWith("Ms")));
}
