/** How far out along μ a conflict is looked for. A power of two scales without rounding. */
export const RAY: f64 = 1048576;
/** The share by which μ grows in a round in which the core cannot meet its row. */
export const UNMET_GROWTH: f64 = 0.1;
/** What passing a row at all weighs, beside each unit by which it is passed. */
export const VIOLATION_STEP: f64 = 0.1;
/** A row's penalty is multiplied by the one while it is passed, and by the other while no row is. */
export const PENALTY_GROWTH: f64 = 1.25;
export const PENALTY_DECAY: f64 = 0.9;
