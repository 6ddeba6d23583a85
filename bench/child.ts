// Measurements that need a process to themselves. Prints one JSON object.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import {
  changeProblem,
  type FacilityProblem,
  type GenerateOptions,
  generateProblem,
  type SolveOptions,
  type SolveProgress,
  solve,
} from "../src/entries/node.js";
import { readRoads } from "../src/entries/roads.js";
import { readTables } from "../src/entries/tables.js";
import { orLibraryLines } from "../src/formats/benchmarks/instance-writer.js";
import { type KnownMedian, readInstance, readPlaces } from "../test/support/data.js";
import { evenPlaces, towns } from "../test/support/towns.js";
import { clustered } from "./large.js";

/** On Linux, `maxRSS` begins at the size of the parent, which earlier sections have grown. */
function peak(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

const resident = process.memoryUsage.rss;

/** What a collection cannot free: the heap, buffers and Wasm memories. */
async function retained(): Promise<number> {
  for (let pass = 0; pass < 2; pass++) await sleep(20, globalThis.gc?.());
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** Solves, and stops early at the gap `enough`, if that is given. */
async function measureSolve(problem: FacilityProblem, options: SolveOptions, enough = 0) {
  let [tickAt, longestPauseMs] = [performance.now(), 0];
  const ticker = setInterval(() => {
    longestPauseMs = Math.max(longestPauseMs, performance.now() - tickAt);
    tickAt = performance.now();
  }, 5);
  const stop = new AbortController();
  const onProgress = ({ gap }: SolveProgress) => gap !== null && gap <= enough && enough > 0 && stop.abort();
  const startedAt = performance.now();
  const { cost, gap, evaluations, history, open } = await solve(problem, {
    ...options,
    history: true,
    signal: stop.signal,
    onProgress,
  });
  const elapsedMs = performance.now() - startedAt;
  clearInterval(ticker);
  const evaluationsPerSecond = (1000 * evaluations) / elapsedMs;
  return {
    cost,
    gap,
    elapsedMs,
    firstPlanMs: history?.[0]?.elapsedMs,
    open: open.length,
    evaluationsPerSecond,
    longestPauseMs,
    peak: peak(),
  };
}

const MEASUREMENTS = {
  async readMatrix(path: string) {
    await readTables({ costs: "customer,a\nx,1" });
    const [before, startedAt] = [resident(), performance.now()];
    const content = readFileSync(path);
    const { distances } = (await readTables({ costs: content })).problem;
    return {
      ms: performance.now() - startedAt,
      growth: peak() - before,
      fileBytes: content.length,
      bytes: distances.byteLength,
    };
  },

  async readRoads(folder: string, within: number) {
    const startedAt = performance.now();
    const [roads, sites, customers] = ["roads", "sites", "customers"].map((name) =>
      readFileSync(join(folder, name)),
    );
    const { source } = (await readRoads({ roads, sites, customers, within })).problem;
    return {
      ms: performance.now() - startedAt,
      peak: peak(),
      pairs: source?.kind === "pairs" && source.values.length,
    };
  },

  solveGenerated: (size: GenerateOptions, options: SolveOptions, enough?: number) =>
    measureSolve(generateProblem(size), options, enough),

  solveFile: (file: string, options: SolveOptions) => measureSolve(readInstance(file), options),

  solveClustered: (size: Parameters<typeof clustered>, options: SolveOptions, enough?: number) =>
    measureSolve(clustered(...size), options, enough),

  solveEven: (size: Parameters<typeof evenPlaces>, options: SolveOptions) =>
    measureSolve(evenPlaces(...size), options),

  solveTowns: (size: Parameters<typeof towns>, options: SolveOptions) =>
    measureSolve(towns(...size), options),

  solveLongTable: async (path: string, options: SolveOptions, enough?: number) =>
    measureSolve((await readTables({ costs: readFileSync(path) })).problem, options, enough),

  solvePlaces: async (known: KnownMedian, options: SolveOptions, enough?: number) =>
    measureSolve(await readPlaces(known), { ...options, maxOpen: known.p }, enough),

  async readLongTable(path: string) {
    await readTables({ costs: "site,customer,cost\na,b,1" });
    const [before, startedAt] = [resident(), performance.now()];
    await readTables({ costs: readFileSync(path) });
    return { ms: performance.now() - startedAt, growth: peak() - before };
  },

  async study(size: GenerateOptions, budget: { runs: number; iterations: number }, threads: number) {
    // The built package, since a study's threads start from its files.
    const { runStudy }: typeof import("../src/entries/study.js") = await import(String("swarmloc/study"));
    const folder = mkdtempSync(join(tmpdir(), "swarmloc-"));
    const file = join(folder, "instance.txt");
    writeFileSync(file, [...orLibraryLines(generateProblem(size))].join(""));
    const memory = { early: 0, late: 0 };
    const startedAt = performance.now();
    await runStudy(
      { instances: [file], algorithms: ["dpso"], ...budget },
      {
        out: join(folder, "study"),
        threads,
        onProgress({ done, total }) {
          // Means over the second and the last quarter, since collection makes a sawtooth of single readings.
          const percent = (100 * done) / total;
          if (!Number.isInteger(percent)) return;
          if (percent > 25 && percent <= 50) memory.early += resident() / 25;
          if (percent > 75) memory.late += resident() / 25;
        },
      },
    );
    const ms = performance.now() - startedAt;
    rmSync(folder, { recursive: true });
    return { ms, ...memory };
  },

  async whatIfs() {
    let problem = generateProblem({ sites: 100, customers: 1000 });
    let early = 0;
    for (let step = 1; step <= 1000; step++) {
      problem = changeProblem(problem, { fixedCosts: problem.fixedCosts.map((cost) => 1.001 * cost) });
      await solve(problem);
      if (step === 10) early = await retained();
    }
    return { early, late: await retained(), peak: peak() };
  },
};

const [name, args] = process.argv.slice(2);
const measure = MEASUREMENTS[name as keyof typeof MEASUREMENTS] as (...args: unknown[]) => Promise<object>;
console.log(JSON.stringify(await measure(...JSON.parse(args))));
