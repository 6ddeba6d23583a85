import type { Run } from "../../swarm/run.js";
import type { Random } from "../../wasm/random.js";
import type { Explored } from "./explore.js";
import type { Incumbent } from "./incumbent.js";
import type { Root, WarmStart } from "./relaxation.js";
import type { Round, Task, TaskResult } from "./tasks.js";

/** What the hybrid shares with its swarm. */
export interface HeuristicContext {
  run: Run;
  best: Incumbent;
  random: Random;
  particles: number;
  /** The problem's sites that are open in the plan to begin from. */
  start: readonly number[] | undefined;
  /** No plan of this cost or more is wanted, so a bound that reaches it ends the search. */
  cutoff?: number;
  /** Where the root's ascent ended in the last search of the same costs. */
  lastWarmStart?: WarmStart;
  params: { tenure: number; patience: number; restartAfter: number };
}

/** A round with no tasks, at which the event loop gets a turn and the run may end. */
export const PAUSE: Round = { tasks: [], results: [] };

/** Steps on the calling thread, with pauses between. */
export type Paced<Result = void> = Generator<Round, Result, void>;

/** A result that is had at once, or after some pauses. */
type Soon<Result> = Result | Paced<Result>;

export function* outcomeOf<Result>(soon: Soon<Result>): Paced<Result> {
  return typeof (soon as Paced<Result>).next === "function" ? yield* soon as Paced<Result> : (soon as Result);
}

/** The swarm's side of the hybrid, for one kind of costs. */
export interface Heuristic {
  /** Whether it steers by the root's relaxation, which is then climbed even if no bound is wanted. */
  readonly needsRoot: boolean;
  /** How many times its usual share of the work the tree should have. */
  readonly treeBias?: number;
  /** Finds a first plan, and returns any tasks that improve it before the tree begins. */
  begin(): Soon<Task[]>;
  /** The tasks of one iteration. */
  propose(): Soon<Task[]>;
  /** Takes in their results, of which a stop may leave some undefined, and returns the work that all of it took. */
  absorb(results: (TaskResult | undefined)[]): Soon<number>;
  /** Takes what the tree has found. `isBest` says that its plan is the new best. */
  learn(explored: Explored, isBest: boolean): void;
  /** Where the root's ascent begins, from the best plan. */
  root(): Soon<Root>;
  /** Each particle's plan. */
  particles(): ArrayLike<number>[];
}
