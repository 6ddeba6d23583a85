/** Work between pauses. A unit of work is roughly a nanosecond. */
export const WORK_SLICE = 1e6;

/** Work that pauses now and then. Resumed with true, it returns what it has. */
export type Pausing<Result> = Generator<void, Result, boolean | undefined>;
