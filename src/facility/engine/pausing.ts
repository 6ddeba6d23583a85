/** Work between pauses. A unit of work is roughly a nanosecond. */
export const WORK_SLICE = 1e6;
