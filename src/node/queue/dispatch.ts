import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import { messageOf, SwarmlocError } from "../../problem/errors.js";
import type { RunOutcome } from "../../study/design.js";
import type { Job } from "../../study/one-run.js";
import type { Backlog } from "../runs/local.js";
import { type Connection, KEY_LIFETIME, keysOf, PLUGIN_SETS, queueFor } from "./connection.js";
import type { QueuedJob } from "./job.js";

const pluginSetOf = ({ plugins }: Backlog): string =>
  plugins
    .map(({ hash }) => hash)
    .sort()
    .join("+");

/** Jobs in Redis at one time, however large the study. */
const WINDOW = 512;
const POLL_MS = 25;
/** After this long without a result, look for jobs that failed or vanished. */
const AUDIT_MS = 3000;
const LEASE = { seconds: 30, renewMs: 5000 };
/** A study stops, with its runs left undone, once the queue has failed one job so often, or refused so many tries in a row. */
const PATIENCE = { failures: 10, refusals: 60, retryMs: 1000 };
/** What Redis says while it is full, starting or busy, all of which may pass. */
const PASSING = /\b(OOM|LOADING|BUSY|MISCONF|READONLY|EXECABORT)\b/;

/** Feeds a study's jobs to the queue and collects what workers push back. A run counts once, however often it is done. */
class Dispatcher {
  private readonly pending = new Map<number, Job>();
  private readonly kinds = new Map<string, QueuedJob["kind"]>();
  /** How often the queue has failed each pending job. */
  private readonly failures = new Map<number, number>();
  private heardAt = performance.now();
  private leaseDueAt = 0;
  private hasWarned = false;
  private readonly keys: ReturnType<typeof keysOf>;

  constructor(
    private readonly backlog: Backlog,
    private readonly connection: Connection,
    private readonly queue: Queue<QueuedJob>,
    private readonly study: string,
    private readonly warn: (warning: string) => void,
  ) {
    this.keys = keysOf(queue.name);
  }

  async run(): Promise<void> {
    for (let refusals = 0; !this.backlog.signal?.aborted; ) {
      try {
        if (await this.advance(refusals > 0)) return;
        refusals = 0;
      } catch (error) {
        if (!PASSING.test(messageOf(error)) || ++refusals > PATIENCE.refusals) throw error;
        await sleep(PATIENCE.retryMs);
      }
    }
  }

  /** Takes this study's jobs out of the queue, but for those that a worker has, and ends its lease. */
  async withdraw(): Promise<void> {
    await this.connection.redis.del(this.keys.lease(this.study));
    await Promise.all([...this.pending.keys()].map((index) => this.queue.remove(this.idOf(index))));
  }

  /** One turn of sending and collecting. Returns true once every run is done. */
  private async advance(wasRefused: boolean): Promise<boolean> {
    // Results may be waiting from before a kill. They must be in before their jobs are sent again.
    if (await this.collect()) this.heardAt = performance.now();
    else if (this.pending.size > 0) await sleep(POLL_MS);
    if (performance.now() > this.leaseDueAt) {
      await this.connection.redis.set(this.keys.lease(this.study), "", "EX", LEASE.seconds);
      if (this.backlog.plugins.length > 0) await this.announcePlugins();
      this.leaseDueAt = performance.now() + LEASE.renewMs;
    }
    if (wasRefused || performance.now() - this.heardAt > AUDIT_MS) {
      await this.audit();
      this.heardAt = performance.now();
    }
    await this.send(this.nextJobs());
    return this.pending.size === 0;
  }

  private async announcePlugins(): Promise<void> {
    await this.connection.redis.sadd(PLUGIN_SETS, pluginSetOf(this.backlog));
    await this.connection.redis.expire(PLUGIN_SETS, KEY_LIFETIME);
  }

  private warnOfWaiting(): void {
    const files = this.backlog.plugins.map(({ path }) => basename(path));
    if (this.hasWarned || files.length === 0) return;
    this.hasWarned = true;
    this.warn(
      `The runs are waiting for a worker that has ${files.join(" and ")}, byte for byte: swarmloc worker --queue URL --plugin ${files.join(" --plugin ")}`,
    );
  }

  private idOf(index: number): string {
    return `${this.study}-${index}`;
  }

  private nextJobs(): Job[] {
    const jobs: Job[] = [];
    while (this.pending.size < WINDOW) {
      const { value: job, done } = this.backlog.jobs.next();
      if (done) break;
      this.pending.set(job.index, job);
      jobs.push(job);
    }
    return jobs;
  }

  /** An instance is uploaded only if Redis lacks its hash. */
  private async upload(hash: string): Promise<void> {
    const { redis } = this.connection;
    const { kind, bytes } = await this.backlog.sourceOf(hash);
    if (!(await redis.expire(this.keys.instance(hash), KEY_LIFETIME)))
      await redis.set(this.keys.instance(hash), Buffer.from(bytes), "EX", KEY_LIFETIME);
    this.kinds.set(hash, kind as QueuedJob["kind"]);
  }

  private async send(jobs: Job[]): Promise<void> {
    if (jobs.length === 0) return;
    for (const { hash } of jobs) if (!this.kinds.has(hash)) await this.upload(hash);
    await this.queue.addBulk(
      jobs.map((job) => ({
        name: "run",
        data: {
          ...job,
          study: this.study,
          isLeased: true,
          kind: this.kinds.get(job.hash) as QueuedJob["kind"],
        },
        opts: {
          jobId: this.idOf(job.index),
          removeOnComplete: true,
          removeOnFail: { age: KEY_LIFETIME },
        },
      })),
    );
  }

  /** Results leave Redis only after they are on disk. */
  private async collect(): Promise<boolean> {
    const { redis } = this.connection;
    const lines = await redis.lrange(this.keys.results(this.study), 0, -1);
    for (const line of lines) this.finish(...(JSON.parse(line) as [number, RunOutcome]));
    if (lines.length > 0) await redis.ltrim(this.keys.results(this.study), lines.length, -1);
    return lines.length > 0;
  }

  private finish(index: number, outcome: RunOutcome): void {
    this.backlog.finish(index, outcome);
    this.pending.delete(index);
    this.failures.delete(index);
  }

  /** Sends again whatever failed or vanished. A run that fails by itself comes back as a result, so these are the queue's doing. */
  private async audit(): Promise<void> {
    const jobs = [...this.pending.values()];
    const states = await Promise.all(jobs.map(({ index }) => this.queue.getJobState(this.idOf(index))));
    await this.collect();
    const inState = (state: string) =>
      jobs.filter(({ index }, at) => states[at] === state && this.pending.has(index));
    if (jobs.length > 0 && inState("waiting").length === jobs.length) this.warnOfWaiting();
    const lost = [...inState("failed"), ...inState("unknown")];
    for (const { index } of inState("failed")) await this.takeBack(index);
    // Redis may have lost the instances too.
    if (lost.length > 0) this.kinds.clear();
    await this.send(lost);
  }

  private async takeBack(index: number): Promise<void> {
    const job = await this.queue.getJob(this.idOf(index));
    await job?.remove();
    const failures = (this.failures.get(index) ?? 0) + 1;
    this.failures.set(index, failures);
    if (failures < PATIENCE.failures) return;
    throw new SwarmlocError(
      "input",
      `The queue at ${this.connection.address} has failed one run ${failures} times: ${job?.failedReason ?? "it gave no reason"} ` +
        "The run is left undone, and the same command resumes the study.",
    );
  }
}

export async function runOnQueue(
  backlog: Backlog,
  connection: Connection,
  study: string,
  warn: (warning: string) => void,
): Promise<void> {
  const queue = new connection.bullmq.Queue<QueuedJob>(queueFor(pluginSetOf(backlog)), {
    connection: connection.redis,
  });
  const dispatcher = new Dispatcher(backlog, connection, queue, study, warn);
  queue.on("error", connection.report);
  try {
    await connection.guard(dispatcher.run());
  } finally {
    // Where Redis is lost, the lease runs out by itself.
    await connection.guard(dispatcher.withdraw().then(() => queue.close())).catch(() => undefined);
  }
}
