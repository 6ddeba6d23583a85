import { once } from "node:events";
import { Runner } from "../study/runner.js";
import { hashOf, type Source } from "../study/sources.js";
import {
  type Connection,
  instanceKey,
  KEY_LIFETIME,
  leaseKey,
  QUEUE_NAME,
  resultsKey,
} from "./connection.js";
import type { QueuedJob } from "./dispatch.js";

/** A killed worker's job goes to another after about these two together. */
const LOCK_MS = 6000;
const STALL_CHECK_MS = 2000;
/** A job that has taken down this many workers goes back to its study. */
const MAX_STALLS = 3;
const CACHED_INSTANCES = 8;

/** Does queued runs until the signal aborts, each on a thread so that this loop stays free to renew locks. */
export async function workQueue(connection: Connection, threads: number, signal: AbortSignal): Promise<void> {
  const { redis, bullmq } = connection;
  const runners = Array.from({ length: threads }, () => new Runner());
  const idle = [...runners];
  const sources = new Map<string, Promise<Source>>();

  async function fetchSource({ hash, kind }: QueuedJob): Promise<Source> {
    const bytes = await redis.getBuffer(instanceKey(hash));
    if (!bytes || hashOf(bytes) !== hash)
      throw new Error("The instance is missing from Redis, or damaged there.");
    // Whatever a job says, it is never taken for a module.
    return { kind: kind === "file" ? "file" : "test problem", bytes };
  }

  function sourceOf(job: QueuedJob): Promise<Source> {
    const source = sources.get(job.hash) ?? fetchSource(job);
    sources.set(job.hash, source);
    source.catch(() => sources.delete(job.hash));
    if (sources.size > CACHED_INSTANCES) sources.delete(sources.keys().next().value as string);
    return source;
  }

  async function work({ data: job }: { data: QueuedJob }): Promise<void> {
    if (job.isLeased && !(await redis.exists(leaseKey(job.study)))) return;
    const source = await sourceOf(job);
    const runner = idle.pop() as Runner;
    const outcome = await runner.run(job, source).finally(() => idle.push(runner));
    if (!outcome) throw new Error("The worker was stopped.");
    const key = resultsKey(job.study);
    const replies = await redis
      .multi()
      .rpush(key, JSON.stringify([job.index, outcome]))
      .expire(key, KEY_LIFETIME)
      .exec();
    for (const [error] of replies ?? []) if (error) throw error;
  }

  const worker = new bullmq.Worker<QueuedJob>(QUEUE_NAME, work, {
    connection: redis,
    concurrency: threads,
    lockDuration: LOCK_MS,
    stalledInterval: STALL_CHECK_MS,
    maxStalledCount: MAX_STALLS,
  });
  worker.on("error", connection.report);
  worker.on("failed", (_, error) => connection.report(error));
  try {
    if (!signal.aborted) await connection.guard(once(signal, "abort"));
    await connection.guard(worker.close());
  } finally {
    for (const runner of runners) runner.close();
  }
}
