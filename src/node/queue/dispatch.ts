import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import { messageOf, SwarmlocError } from "../../problem/errors.js";
import type { Source } from "../runs/sources.js";
import { type Connection, KEY_LIFETIME, keysOf } from "./connection.js";

/** A job is known by its index, and names its instance by a hash. */
interface Indexed {
  index: number;
  hash: string;
}

/** The jobs of one study or proof, and where their outcomes go. */
export interface Feed<Job extends Indexed, Outcome> {
  readonly owner: string;
  readonly queue: string;
  readonly pollMs: number;
  readonly signal?: AbortSignal;
  /** What to tell a user once the queue has given a job up. */
  readonly advice: string;
  /** The jobs to send now, beside those that are `pending`. */
  next(queue: Queue, pending: number): Job[] | Promise<Job[]>;
  isDone(pending: number): boolean;
  /** What its lease says, which a worker reads before each job. */
  lease(): string;
  sourceOf(hash: string): Promise<Source>;
  /** It may be called again for a job, or for one of an earlier process. */
  finish(index: number, outcome: Outcome): void;
  /** These are called as the lease is renewed, and when no worker has taken any job for long. */
  onRenewal?(): Promise<void>;
  onUnclaimed?(): void;
}

/** Jobs that failed or vanished are looked for after so long without a result, and so often in any case. */
const AUDIT_MS = { silent: 3000, always: 20_000 };
const LEASE = { seconds: 30, renewMs: 5000 };
/** A feed stops, with its jobs left undone, once the queue has failed one job `failures` times, or refused `refusals` tries in a row. */
const PATIENCE = { failures: 10, refusals: 60, retryMs: 1000 };
/** What Redis says while it is full, starting or busy, all of which may pass. */
const PASSING = /\b(OOM|LOADING|BUSY|MISCONF|READONLY|EXECABORT)\b/;

/** The jobs that a living worker has. That of a dead one stays active until another worker comes, but its lock runs out. */
export async function runningJobs(queue: Queue, { redis }: Connection): Promise<number> {
  const ids = await queue.getRanges(["active"], 0, -1);
  return ids.length && redis.exists(ids.map((id) => `${queue.toKey(id)}:lock`));
}

/** Sends a feed's jobs to the queue, and collects what workers push back. */
class Dispatcher<Job extends Indexed, Outcome> {
  private readonly pending = new Map<number, Job>();
  private readonly kinds = new Map<string, Source["kind"]>();
  /** How often the queue has failed each pending job. */
  private readonly failures = new Map<number, number>();
  private heardAt = performance.now();
  private auditedAt = performance.now();
  private leased = { text: "", dueAt: 0 };
  private readonly keys: ReturnType<typeof keysOf>;

  constructor(
    private readonly feed: Feed<Job, Outcome>,
    private readonly connection: Connection,
    private readonly queue: Queue,
  ) {
    this.keys = keysOf(queue.name);
  }

  async run(): Promise<void> {
    for (let refusals = 0; !this.feed.signal?.aborted; ) {
      try {
        if (await this.advance(refusals > 0)) return;
        refusals = 0;
      } catch (error) {
        if (!PASSING.test(messageOf(error)) || ++refusals > PATIENCE.refusals) throw error;
        await sleep(PATIENCE.retryMs);
      }
    }
  }

  /** Takes the feed's jobs out of the queue, but for those that a worker has, and ends its lease. */
  async withdraw(): Promise<void> {
    await this.connection.redis.del(this.keys.lease(this.feed.owner));
    await Promise.all([...this.pending.keys()].map((index) => this.queue.remove(this.idOf(index))));
  }

  /** One turn of sending and collecting. Returns true once all is done. */
  private async advance(wasRefused: boolean): Promise<boolean> {
    const { feed, pending } = this;
    // Results may be waiting from before a kill. They must be in before their jobs are sent again.
    if (await this.collect()) this.heardAt = performance.now();
    else if (!feed.isDone(pending.size)) await sleep(feed.pollMs);
    const [now, text] = [performance.now(), feed.lease()];
    if (now > this.leased.dueAt || text !== this.leased.text) await this.renew(text);
    if (wasRefused || now - this.heardAt > AUDIT_MS.silent || now - this.auditedAt > AUDIT_MS.always) {
      await this.audit();
      this.heardAt = this.auditedAt = performance.now();
    }
    const jobs = await feed.next(this.queue, pending.size);
    for (const job of jobs) pending.set(job.index, job);
    await this.send(jobs);
    return feed.isDone(pending.size);
  }

  private async renew(text: string): Promise<void> {
    await this.connection.redis.set(this.keys.lease(this.feed.owner), text, "EX", LEASE.seconds);
    await this.feed.onRenewal?.();
    this.leased = { text, dueAt: performance.now() + LEASE.renewMs };
  }

  private idOf(index: number): string {
    return `${this.feed.owner}-${index}`;
  }

  /** An instance is uploaded only if Redis lacks its hash. */
  private async upload(hash: string): Promise<void> {
    const { redis } = this.connection;
    const { kind, bytes } = await this.feed.sourceOf(hash);
    if (!(await redis.expire(this.keys.instance(hash), KEY_LIFETIME)))
      await redis.set(this.keys.instance(hash), Buffer.from(bytes), "EX", KEY_LIFETIME);
    this.kinds.set(hash, kind);
  }

  private async send(jobs: Job[]): Promise<void> {
    if (jobs.length === 0) return;
    for (const { hash } of jobs) if (!this.kinds.has(hash)) await this.upload(hash);
    await this.queue.addBulk(
      jobs.map((job) => ({
        name: "run",
        data: {
          ...job,
          study: this.feed.owner,
          isLeased: true,
          kind: this.kinds.get(job.hash),
        },
        opts: {
          jobId: this.idOf(job.index),
          removeOnComplete: true,
          removeOnFail: { age: KEY_LIFETIME },
        },
      })),
    );
  }

  /** Results leave Redis only after the feed has them. */
  private async collect(): Promise<boolean> {
    const { redis } = this.connection;
    const lines = await redis.lrange(this.keys.results(this.feed.owner), 0, -1);
    for (const line of lines) this.finish(...(JSON.parse(line) as [number, Outcome]));
    if (lines.length > 0) await redis.ltrim(this.keys.results(this.feed.owner), lines.length, -1);
    return lines.length > 0;
  }

  private finish(index: number, outcome: Outcome): void {
    this.feed.finish(index, outcome);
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
    const isAllOut = jobs.length > 0 && inState("waiting").length + inState("active").length === jobs.length;
    if (isAllOut && (await runningJobs(this.queue, this.connection)) === 0) this.feed.onUnclaimed?.();
    const lost = [...inState("failed"), ...inState("unknown")];
    for (const { index } of inState("failed")) await this.takeBack(index);
    if (lost.length === 0) return;
    // Redis may have lost the instances and the lease too.
    this.kinds.clear();
    await this.renew(this.feed.lease());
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
      `The queue at ${this.connection.address} has failed one job ${failures} times: ${job?.failedReason ?? "it gave no reason"} ${this.feed.advice}`.trim(),
    );
  }
}

export async function dispatch<Job extends Indexed, Outcome>(
  feed: Feed<Job, Outcome>,
  connection: Connection,
): Promise<void> {
  const queue = new connection.bullmq.Queue(feed.queue, { connection: connection.redis });
  const dispatcher = new Dispatcher(feed, connection, queue);
  queue.on("error", connection.report);
  try {
    await connection.guard(dispatcher.run());
  } finally {
    // Where Redis is lost, the lease runs out by itself.
    await connection.guard(dispatcher.withdraw().then(() => queue.close())).catch(() => undefined);
  }
}
