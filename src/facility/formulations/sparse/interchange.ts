import { LEAF, QUERY_WORK } from "../../../wasm/kernels.generated.js";
import { type Pausing, WORK_SLICE } from "../../engine/pausing.js";
import type { Assignment } from "./assignment.js";
import type { SparseWorkspace } from "./workspace.js";

/** Serves every customer from this plan. Returns true if it was stopped, and the assignment is then of no use. */
export function* assignAll(assignment: Assignment, plan: Uint8Array): Pausing<boolean> {
  const { customers } = assignment.sparse.shape;
  const batch = LEAF * Math.ceil(WORK_SLICE / QUERY_WORK / LEAF);
  assignment.open.write(plan);
  for (let first = 0; first < customers; first += batch) {
    if (first > 0 && (yield)) return true;
    assignment.arena.kernels.assign(assignment.pointer, first, Math.min(customers, first + batch));
  }
  return false;
}

/** Tries each site in turn, making any flip or swap that gains. Returns true if it was stopped. */
export function* interchange(assignment: Assignment, sites: Int32Array, temperature = 0): Pausing<boolean> {
  const { state, trials, pointer, arena, random } = assignment;
  trials.write(sites);
  for (let next = 0; ; ) {
    next = arena.kernels.interchange(
      pointer,
      trials.pointer,
      next,
      sites.length,
      temperature,
      random.pointer,
      state.get("work") + WORK_SLICE,
    );
    if (next === sites.length) return false;
    if (yield) return true;
  }
}

/** Descends from a plan on a network. */
export interface InterchangeTask {
  kind: "interchange";
  plan: Uint8Array;
  /** Lists of sites to try. Each is swept until it gains little. */
  stages: Int32Array[];
  /** Anneals over these sites first, cooling from `temperature` as it does so much work. */
  annealing?: { sites: Int32Array; temperature: number; work: number; seed: number };
  evaluations: number;
}

/** A plan with each customer's site and cost, so that it can be compared with another part by part. */
export interface Served {
  plan: Uint8Array;
  cost: number;
  nearest: Int32Array;
  paid: Float64Array;
}

export interface Interchanged {
  served: Served | undefined;
  evaluations: number;
  work: number;
}

export function readServed({ open, nearest, paid, arena, pointer }: Assignment): Served {
  return {
    plan: open.read(),
    cost: arena.kernels.recount(pointer),
    nearest: nearest.read(),
    paid: paid.read(),
  };
}

const MAX_PASSES = 4;

export function* descend({ assignment }: SparseWorkspace, task: InterchangeTask): Pausing<Interchanged> {
  const { state } = assignment;
  state.set("work", 0);
  state.set("tries", 0);
  let isStopped = yield* assignAll(assignment, task.plan);
  const isServed = !isStopped;
  const left = () => task.evaluations - 1 - state.get("tries");
  const allowed = (sites: Int32Array) => sites.subarray(0, Math.min(sites.length, left()));
  if (task.annealing) {
    const { sites, temperature, work, seed } = task.annealing;
    assignment.random.seed(seed);
    // With no site to try, or none that has a customer, a sweep does no work and the heat would never fall.
    for (let done = -1; !isStopped && state.get("work") > done && state.get("work") < work && left() > 0; ) {
      done = state.get("work");
      isStopped =
        (yield* interchange(assignment, allowed(sites), temperature * (1 - done / work))) || Boolean(yield);
    }
  }
  for (const sites of task.stages) {
    for (let passes = 0; passes < MAX_PASSES && !isStopped; passes++) {
      state.set("changes", 0);
      isStopped = yield* interchange(assignment, allowed(sites));
      if (state.get("changes") <= state.get("openCount") / 200) break;
    }
  }
  return {
    served: isServed ? readServed(assignment) : undefined,
    evaluations: 1 + state.get("tries"),
    work: state.get("work"),
  };
}
