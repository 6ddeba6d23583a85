/** The closed sites of a row that are appraised for one move, and the open sites that are sampled for one to close. */
export const APPRAISED: i32 = 24;
export const DROP_SAMPLE: i32 = 64;
/** A row's other open sites that an estimate looks at. */
export const MOST_OPTIONS: i32 = 4;
/** The moves for which a site counts as full once a chain has failed there. */
export const CONGESTED_FOR: i32 = 30;
/** The sites that a move's chain may search. */
export const CHAIN_WIDTH: i32 = 16;
/** A chain clears room for up to this many more rows. */
export const FOLLOWERS: i32 = 32;
/** The loss of a site whose rows and neighbours stay as they are is worked out anew after this many moves. */
export const LOSS_AGE: i32 = 100;
/** All rows that want a site are tried again after this many moves, and one more for each open site. */
export const SWEEP_EVERY: i32 = 16;
/** The step from the best radius doubles with each plan. It shrinks after these moves without one, and one more for each open site. */
export const STEP_MOVES: i32 = 200;
export const LEAST_STEP: f64 = 0.004;
export const MOST_STEP: f64 = 0.06;
/** The price of passing a limit is multiplied by the one with each move that relieves one, and by the other with any other move. */
export const PRICE_RISE: f64 = 1.1;
export const PRICE_FALL: f64 = 0.99;
export const LEAST_PRICE: f64 = 0.01;
export const MOST_PRICE: f64 = 1e12;
