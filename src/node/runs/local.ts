import { setImmediate } from "node:timers/promises";
import type { RunOutcome } from "../../study/design.js";
import { failedRun, type Job, runJob, type Subject } from "../../study/one-run.js";
import { installPlugins, type Plugin } from "../plugins.js";
import { Runner } from "./runner.js";
import { loadSubject, type Source } from "./sources.js";

/** The runs that a study still needs, and where their outcomes go. */
export interface Backlog {
  jobs: IterableIterator<Job>;
  sourceOf(hash: string): Promise<Source>;
  finish(index: number, outcome: RunOutcome): void;
  plugins: Plugin[];
  signal?: AbortSignal;
}

/** Two jobs wait at each thread, so that it never idles while its last result is written. */
const LANES = 2;

/** Where no thread can have a memory of its own, this one may still reuse what it has. */
async function runHere({ jobs, sourceOf, finish, signal }: Backlog): Promise<void> {
  let loaded: { hash: string; subject: Promise<Subject> } | undefined;
  for (const job of jobs) {
    await setImmediate();
    if (signal?.aborted) return;
    if (loaded?.hash !== job.hash)
      loaded = { hash: job.hash, subject: loadSubject(await sourceOf(job.hash)) };
    finish(job.index, await loaded.subject.then((subject) => runJob(subject, job)).catch(failedRun));
  }
}

export async function runLocally(backlog: Backlog, threads: number): Promise<void> {
  if (threads === 0) {
    const remove = installPlugins(backlog.plugins);
    return runHere(backlog).finally(remove);
  }
  const { jobs, sourceOf, finish, signal } = backlog;
  const runners = Array.from({ length: threads }, () => new Runner(backlog.plugins));
  const stop = () => {
    for (const runner of runners) runner.close();
  };
  async function lane(runner: Runner): Promise<void> {
    for (let next = jobs.next(); !next.done && !signal?.aborted; next = jobs.next()) {
      const outcome = await runner.run(next.value, await sourceOf(next.value.hash));
      if (!outcome) return;
      finish(next.value.index, outcome);
    }
  }
  signal?.addEventListener("abort", stop);
  try {
    await Promise.all(Array.from({ length: LANES }, () => runners.map(lane)).flat());
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
  }
}
