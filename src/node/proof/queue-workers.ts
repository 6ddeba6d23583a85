import { setImmediate } from "node:timers/promises";
import type { Queue } from "bullmq";
import type { Explored, ExploreTask } from "../../facility/engine/dive.js";
import type { ProofSubject } from "../../facility/engine/long-proof.js";
import type { RemoteWorkers } from "../../facility/engine/supervisor.js";
import { messageOf } from "../../problem/errors.js";
import { hashOf } from "../hash.js";
import { packed, unpack } from "../packing.js";
import { type Connection, PROOF_QUEUE } from "../queue/connection.js";
import { dispatch, type Feed, runningJobs } from "../queue/dispatch.js";
import type { Source } from "../runs/sources.js";
import { packSubject, type SubtreeJob, type SubtreeOutcome, stampOf } from "../runs/subtrees.js";

/** A worker has a job waiting beside each that it runs, so a result need not be read at once. */
const POLL_MS = 10;
/** The workers are the most jobs that have run at once in the last of these spans, or the one before. */
const SPAN_MS = 1000;
/** The proof ends with what it has after `most` results in a row, over at least `ms`, that could not be used. One bad worker among good ones may send many. */
const FAULTS = { most: 20, ms: 30_000 };

/** The subtrees of one proof, as jobs of the queue. Nothing is sent until the first is dealt. */
export class QueueWorkers implements RemoteWorkers, Feed<SubtreeJob, SubtreeOutcome> {
  readonly owner = crypto.randomUUID();
  readonly queue = PROOF_QUEUE;
  readonly pollMs = POLL_MS;
  readonly advice = "";
  upper = Infinity;
  hasFailed = false;
  private readonly stopper = new AbortController();
  readonly signal = this.stopper.signal;
  private readonly stamp: string;
  private source: (Source & { hash: string }) | undefined;
  private running: Promise<void> | undefined;
  private readonly out = new Map<number, ExploreTask>();
  private readonly unsent: SubtreeJob[] = [];
  private readonly back: ReturnType<RemoteWorkers["collect"]> = [];
  private busiest = { until: 0, now: 0, before: 0 };
  private sent = 0;
  private faults = { count: 0, since: 0 };
  private wake: (() => void) | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly subject: ProofSubject,
    private readonly warnings: Set<string>,
  ) {
    this.stamp = stampOf(subject.layout);
  }

  get count(): number {
    return Math.max(this.busiest.now, this.busiest.before);
  }

  /** A job waits for each that runs, so that no worker idles and a new one finds work. */
  get wanted(): number {
    return Math.max(2, 2 * this.count) - this.out.size;
  }

  send(task: ExploreTask): void {
    this.source ??= this.packSource();
    this.unsent.push({ index: this.sent, hash: this.source.hash, task: packed(task).toString("base64") });
    this.out.set(this.sent++, task);
    this.running ??= dispatch(this, this.connection).catch((error) => this.fail(messageOf(error)));
  }

  collect(): ReturnType<RemoteWorkers["collect"]> {
    return this.back.splice(0);
  }

  note(fault: string | undefined): void {
    if (!fault || this.faults.count === 0) this.faults = { count: 0, since: performance.now() };
    if (fault && ++this.faults.count >= FAULTS.most && performance.now() - this.faults.since > FAULTS.ms)
      this.fail(`${this.faults.count} results in a row could not be used. The last: ${fault}`);
  }

  turn(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, 5 * POLL_MS);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  async stop(): Promise<void> {
    this.stopper.abort();
    await this.running;
  }

  // The rest is what the dispatcher asks.

  async next(queue: Queue): Promise<SubtreeJob[]> {
    const [active, time] = [await runningJobs(queue, this.connection), performance.now()];
    if (time > this.busiest.until) this.busiest = { until: time + SPAN_MS, now: 0, before: this.busiest.now };
    this.busiest.now = Math.max(this.busiest.now, active);
    if (this.back.length > 0 || this.wanted > 0) this.wake?.();
    // The tree answers at once with more jobs.
    await setImmediate();
    return this.unsent.splice(0);
  }

  isDone(): boolean {
    return false;
  }

  lease(): string {
    return String(this.upper);
  }

  async sourceOf(): Promise<Source> {
    return this.source as Source;
  }

  finish(index: number, outcome: SubtreeOutcome): void {
    const task = this.out.get(index);
    if (!task || !this.out.delete(index)) return;
    let result: Explored | undefined;
    try {
      if (outcome.stamp !== this.stamp) throw new Error(outcome.error ?? "It is of another release.");
      result = unpack(Buffer.from(outcome.result as string, "base64"));
    } catch (error) {
      this.note(messageOf(error));
    }
    this.back.push({ task, result });
  }

  private packSource(): Source & { hash: string } {
    const bytes = packSubject(this.subject);
    return { kind: "proof", bytes, hash: hashOf(bytes) };
  }

  private fail(reason: string): void {
    if (!this.hasFailed && !this.signal.aborted) this.warnings.add(`The proof was cut short. ${reason}`);
    this.hasFailed = true;
  }
}
