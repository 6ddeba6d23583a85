import { InfeasibleError } from "../../problem/errors.js";
import { costSites } from "../../problem/evaluate.js";
import type { Run } from "../../swarm/run.js";
import { roughAllocation } from "../formulations/capacitated/rough-allocation.js";
import type { Model } from "../model/model.js";
import { roughPlan } from "../model/rough-plan.js";
import type { Choice } from "./progress.js";

/** What a search found, and a bound on the whole cost. */
export interface Found extends Choice {
  bound: number | undefined;
  /** How far the terms of a cost can cancel, which widens its rounding error. */
  credit: number;
  run: Run;
}

export function noPlanError({ shape, forced, capacities }: Model, proven: boolean): InfeasibleError {
  const maxOpen = `\`maxOpen\` ${shape.maxOpen + forced.length}`;
  const limit = capacities
    ? `the capacities${shape.maxOpen < shape.sites ? ` and ${maxOpen}` : ""}`
    : maxOpen;
  const reason = capacities
    ? "there is room enough in all, but the demands do not fit"
    : "the pairs that are allowed need more sites";
  const message = proven
    ? `No plan can serve every customer within ${limit}: ${reason}.`
    : `The search found no plan that serves every customer within ${limit}, but has no proof that none exists. ` +
      "Give it more time, or use `prove`.";
  return new InfeasibleError(message, { proven });
}

/** What a run gives when it has stopped with no feasible plan of its own, though perhaps with these sites. */
export function roughly(model: Model, run: Run, sites?: number[]): Found {
  const { capacities } = model;
  const rough = capacities ? roughAllocation({ ...model, capacities }) : { open: roughPlan(model, sites) };
  if (!rough?.open) throw noPlanError(model, false);
  run.bestAtMs = run.effort().elapsedMs;
  return { ...rough, open: rough.open, bound: undefined, credit: 0, run };
}

/** For a model with no site left to choose. */
export function onlyPlan(model: Model, run: Run): Found {
  const { offset = 0, forced } = model;
  const cost = costSites(model, forced).cost + offset;
  run.evaluations = 1;
  run.improve(cost);
  run.stopReason = "optimal";
  return { open: [...forced], bound: cost, credit: Math.abs(offset), run };
}
