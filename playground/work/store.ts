// Holds the state, and keeps the work in step with it: one job at a time for each slot.
import { keyOf } from "../state/asked.js";
import { type Action, reduce } from "../state/reduce.js";
import { INITIAL, type State } from "../state/state.js";
import { type Job, jobsOf } from "./jobs.js";

/** A search may go on for so long after its question has changed, so that a moving slider still gets plans to show. */
const GRACE_MS = 150;

interface Running {
  job: Job;
  stop: AbortController;
  startedAt: number;
  /** Whether it is stopped for being unwanted, and so answers nothing, even if its question comes back. */
  isDropped?: boolean;
}

export class Store {
  state = INITIAL;
  private readonly running = new Map<Job["slot"], Running>();

  /** A test gives `wanted` jobs that take their time. */
  constructor(
    private readonly onChange: (state: State) => void,
    private readonly wanted = jobsOf,
  ) {}

  readonly dispatch = (action: Action): void => {
    this.state = reduce(this.state, action);
    this.sync();
    this.onChange(this.state);
  };

  /** What the jobs have by now is their answer. */
  readonly stop = (): void => {
    for (const { stop } of this.running.values()) stop.abort();
  };

  private sync(): void {
    const jobs = this.wanted(this.state);
    for (const [slot, run] of this.running) {
      if (run.isDropped || jobs.some((job) => job.slot === slot && job.key === run.job.key)) continue;
      // A race that is left stops where it stands, and is there on return.
      if (slot === "race" && run.job.key === keyOf(this.state, slot)) run.stop.abort();
      else {
        run.isDropped = true;
        setTimeout(() => run.stop.abort(), Math.max(0, run.startedAt + GRACE_MS - performance.now()));
      }
    }
    for (const job of jobs) if (!this.running.has(job.slot)) void this.start(job);
  }

  private async start(job: Job): Promise<void> {
    const run: Running = { job, stop: new AbortController(), startedAt: performance.now() };
    this.running.set(job.slot, run);
    // A job may report at once, and must not do so from within a dispatch.
    await undefined;
    await job.run(run.stop.signal, (action) => {
      if (action.type !== "result" || !run.isDropped || !run.stop.signal.aborted) this.dispatch(action);
      else if (!action.result.error) this.dispatch({ ...action, result: { ...action.result, key: "" } });
    });
    this.running.delete(job.slot);
    this.sync();
  }
}
