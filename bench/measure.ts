import { execFile, execFileSync } from "node:child_process";
import { promisify } from "node:util";
import Benchmark from "benchmark";
import { Bench } from "tinybench";
import { generateProblem } from "../src/facility/generate.js";
import { duration } from "../src/formats/figures.js";
import { assemble, type FacilityProblem, partsOf } from "../src/problem/facility.js";
import { hasData, readInstance } from "../test/support/data.js";

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** The median milliseconds of a short, synchronous call. */
export function timeKernel(call: () => unknown): number {
  const [task] = new Bench({ time: 150, warmupTime: 100, iterations: 10, warmupIterations: 3, throws: true })
    .add("kernel", call, { async: false })
    .runSync();
  return task.result.state === "completed" ? task.result.latency.p50 : NaN;
}

/** Measures two things in turn, and gives the pair with the median ratio, so a drift in speed hits both alike. */
export function inPairs(
  count: number,
  first: (turn: number) => number,
  second: (turn: number) => number,
): number[] {
  const pairs = Array.from({ length: count }, (_, turn) => [first(turn), second(turn)]);
  return pairs.sort((a, b) => a[1] / a[0] - b[1] / b[0])[count >> 1];
}

/** The median milliseconds of a whole solve. */
export function timeSolve(call: () => unknown): Promise<number> {
  return new Promise((resolve, reject) => {
    const fn = (deferred: Benchmark.Deferred) =>
      Promise.resolve(call()).then(() => deferred.resolve(), reject);
    const benchmark = new Benchmark({ defer: true, minSamples: 3, maxTime: 1, fn });
    benchmark.on("complete", () => resolve(1000 * median(benchmark.stats.sample))).run();
  });
}

export async function timeOnce(call: () => unknown): Promise<number> {
  const startedAt = performance.now();
  await call();
  return performance.now() - startedAt;
}

const childArgs = (name: string, args: unknown[]) => [
  "--expose-gc",
  "build/bench-child.js",
  name,
  JSON.stringify(args),
];

/** Runs a measurement of bench/child.ts in a process of its own, whose memory is its alone. */
export function inChild(name: string, ...args: unknown[]): Record<string, number> {
  return JSON.parse(String(execFileSync(process.execPath, childArgs(name, args))));
}

/** The same measurement in two processes at once, which is the most that this machine's two cores can do. */
export function inTwoChildren(name: string, ...args: unknown[]): Promise<Record<string, number>[]> {
  const one = async () =>
    JSON.parse((await promisify(execFile)(process.execPath, childArgs(name, args))).stdout);
  return Promise.all([one(), one()]);
}

/** The median of several turns, each of which gives the rate of one thread, of two threads, and of two processes. */
export async function onTwoThreads(
  measure: string,
  turns: number,
  rates: (turn: number) => Promise<number[]>,
) {
  const all: number[][] = [];
  while (all.length < turns) all.push(await rates(all.length));
  const [one, threads, processes] = all.sort((a, b) => a[1] / a[2] - b[1] / b[2])[turns >> 1];
  const measured = `${times(threads / one)} one thread, where two processes reach ${times(processes / one)}`;
  row(measure, measured, times(threads / processes), "0.9×", threads >= 0.9 * processes);
}

export const time = (ms: number): string => (ms < 1 ? `${(1000 * ms).toPrecision(3)} µs` : duration(ms));
export const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;
export const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;

export function row(
  measure: string,
  measured: string,
  result: string,
  target: string,
  isMet: boolean | undefined,
): void {
  console.log(`| ${measure} | ${measured} | ${result} | ${target}${isMet === false ? ", **missed**" : ""} |`);
}

export function speedUp(measure: string, oursMs: number, theirsMs: number, target: number): void {
  row(
    measure,
    `${time(oursMs)} against ${time(theirsMs)}`,
    times(theirsMs / oursMs),
    `${target}×`,
    theirsMs / oursMs >= target,
  );
}

export function skipped(measure: string, why: string): void {
  row(measure, `skipped: ${why}`, "-", "-", undefined);
}

/** A copy that shares no costs with the problem, so that its solve gains nothing from an earlier one. */
export const unseen = (problem: FacilityProblem): FacilityProblem =>
  assemble(structuredClone(partsOf(problem)));

/** A public instance or, without the data, a generated one of the given size. */
export function instance(file: string, sites = 100, customers = 1000): FacilityProblem {
  const seed = [...file].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
  return hasData
    ? readInstance(file)
    : generateProblem({
        family: sites === customers ? "koerkel-ghosh" : "euclidean",
        sites,
        customers,
        seed,
      });
}
