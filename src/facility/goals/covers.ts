import type { Choice } from "../program/hints.js";
import type { Program } from "../program/program.js";
import type { Driver, Subsolve } from "./driver.js";

/** What is asked of the covers within one radius. */
export interface Question extends Pick<Subsolve, "effort" | "cutoff" | "target"> {
  /** Takes each better plan for the customers that are rows. It may miss others. */
  onPlan(choice: Choice): void;
  /** How often the rows may grow, if not until a cover misses nobody. */
  rounds?: number;
  /** Takes a number of sites that no cover has fewer than. */
  onBound?(bound: number): void;
}

/** Finds few sites that serve everybody, for the goals "sites" and "farthest". */
export interface Covers {
  /** The rows: its bounds hold for these customers alone, and so for all. */
  readonly customers: readonly number[];
  /** Each customer of the program must have some site. Returns a number of sites that no cover has fewer than. */
  cover(driver: Driver, program: Program, question: Question): Promise<number>;
}
