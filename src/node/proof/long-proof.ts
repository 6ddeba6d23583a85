import type { LongProof, ProofSubject, SavedSearch } from "../../facility/engine/long-proof.js";
import type { SolveOptions } from "../../facility/program/options.js";
import type { Program } from "../../facility/program/program.js";
import { messageOf } from "../../problem/errors.js";
import { type Connection, connect } from "../queue/connection.js";
import { Checkpoint } from "./checkpoint.js";
import { QueueWorkers } from "./queue-workers.js";

/** Saves are this share of the time so far apart, within limits, and never take more than a hundredth of it. */
const SAVES = { share: 0.25, leastMs: 1000, mostMs: 60_000, timesTheLast: 100 };

class NodeLongProof implements LongProof {
  saved: SavedSearch | undefined;
  readonly warnings = new Set<string>();
  private connection: Connection | undefined;
  private readonly dealtTo: QueueWorkers[] = [];
  private readonly startedAt = performance.now();
  private dueAt = this.startedAt + SAVES.leastMs;
  private failure: string | undefined;

  constructor(private readonly checkpoint: Checkpoint | undefined) {}

  get program(): Program | undefined {
    return this.checkpoint?.program;
  }

  async open(queue: string | undefined, { capacities }: Program): Promise<void> {
    this.saved = await this.checkpoint?.open();
    // A proof that is over needs no Redis. One without its capacities may be only the first stage.
    const isOver = this.saved?.isOver && this.saved.assigns === (capacities !== undefined);
    if (queue !== undefined && !isOver) this.connection = await connect(queue);
  }

  get isDue(): boolean {
    return this.checkpoint !== undefined && performance.now() >= this.dueAt;
  }

  /** A save that fails costs only what a later run would have gained, so the proof goes on. */
  save(search: SavedSearch): void {
    const before = performance.now();
    if (this.failure) this.warnings.delete(this.failure);
    try {
      this.checkpoint?.write(search);
    } catch (error) {
      this.failure = `The checkpoint was not saved, and is as it last was. ${messageOf(error)}`;
      this.warnings.add(this.failure);
    }
    const now = performance.now();
    const usual = Math.min(SAVES.mostMs, Math.max(SAVES.leastMs, SAVES.share * (now - this.startedAt)));
    this.dueAt = now + Math.max(usual, SAVES.timesTheLast * (now - before));
  }

  damaged(why: string): Error {
    return (this.checkpoint as Checkpoint).damaged(why);
  }

  workersFor(subject: ProofSubject): QueueWorkers | undefined {
    this.dealtTo.at(-1)?.stop();
    if (this.connection) this.dealtTo.push(new QueueWorkers(this.connection, subject, this.warnings));
    return this.dealtTo.at(-1);
  }

  async close(): Promise<void> {
    this.checkpoint?.close();
    await Promise.all(this.dealtTo.map((workers) => workers.stop()));
    this.connection?.close();
  }
}

export async function openLongProof(
  program: Program,
  { checkpoint, queue }: SolveOptions,
): Promise<LongProof> {
  const longProof = new NodeLongProof(
    checkpoint === undefined ? undefined : new Checkpoint(checkpoint, program),
  );
  try {
    await longProof.open(queue, program);
  } catch (error) {
    await longProof.close();
    throw error;
  }
  return longProof;
}
