import type { Pausing } from "../engine/pausing.js";
import type { TreeNode, WarmStart } from "../engine/relaxation.js";
import { forCustomers } from "../formulations/sparse/relaxation.js";
import type { SparseWorkspace } from "../formulations/sparse/workspace.js";
import { settledBound, stepPrimalDual } from "../lagrangian/primal-dual.js";
import { readLists, type Subproblem, type SubproblemWorkspace } from "./workspace.js";

/** Lists reach this many times a customer's scale above its price. */
const HORIZON = 1.5;
/** The relaxation is finished in ever finer steps, and then climbed again under tilted fixed costs. */
const FINISH = [0.02, 0.01, 0.005].map((step) => ({ step, rounds: 250 }));
const TILTED = { step: 0.01, rounds: 800 };
/** The tilt, as a share of what an open site is paid. */
const TILT = 0.006;
/** A share this near to 0 or 1 is whole. */
const WHOLE = 0.02;

/** Lists what the root has left undecided, and finds prices at which it falls apart. */
export interface ReduceTask {
  kind: "reduce";
  root: Pick<TreeNode, "states" | "warmStart">;
  scales: Float64Array;
  cutoff: number;
  isIntegral: boolean;
}

/** The network, with only its free sites in the lists. No plan that agrees with `states` costs less than it does here. */
export interface ReducedProblem extends Subproblem, Required<Pick<WarmStart, "multipliers" | "fractions">> {
  states: Uint8Array;
  /** No other plan of the root costs less. */
  discarded: number;
  /** What each open site pays for the limits on their number. */
  countMultiplier: number;
  /** A site that is not in doubt has a reduced cost about this far from 0, or farther. */
  margin: number;
  isInDoubt: Uint8Array;
}

export interface Reduced {
  /** Absent if it was stopped, or has no room, or no prices that tell sites apart. */
  reduced?: ReducedProblem;
  work: number;
}

function* listRoot(workspace: SparseWorkspace, task: ReduceTask): Pausing<Subproblem | undefined> {
  const { dual, core, kernels, sparse } = workspace;
  const { customers, subproblemEntries } = sparse.shape;
  dual.states.write(task.root.states);
  dual.multipliers.write(task.root.warmStart.multipliers);
  dual.scales.write(task.scales);
  core.members.row(0).fill(1);
  if (yield* forCustomers(dual, (first, limit) => kernels.listCore(core.pointer, first, HORIZON, limit)))
    return undefined;
  if (core.lists.starts.data[customers] > subproblemEntries) return undefined;
  const lists = readLists(core.lists, customers);
  // No whole cost lies between the end of a list and the next whole number.
  if (task.isIntegral) lists.costs = lists.costs.map(Math.ceil);
  return { ...lists, fixed: sparse.fixed.read(), scales: task.scales };
}

/**
 * An ascent ends where many sites just break even, so that nothing seems settled. Making the open ones dearer and the
 * closed ones cheaper leaves prices with a margin wherever the answer withstands that.
 */
function* tilt(subproblem: SubproblemWorkspace, states: Uint8Array) {
  const { dual, instance } = subproblem;
  const before = dual.fractions.read();
  const countMultiplier = subproblem.ascent.get("countMultiplier");
  const fixed = instance.fixed.row(0);
  const paid = before.reduce(
    (sum, fraction, site) => sum + fraction * Math.abs(fixed[site] + countMultiplier),
    0,
  );
  const margin = (TILT * paid) / before.reduce((sum, fraction) => sum + fraction);
  if (!(margin > 0)) return undefined;
  for (const [site, fraction] of before.entries())
    fixed[site] += margin * (Number(fraction > 1 - WHOLE) - Number(fraction < WHOLE));
  subproblem.enter(states, dual.multipliers.read(), before);
  if (yield* stepPrimalDual(subproblem, TILTED)) return undefined;
  const fractions = dual.fractions.read();
  const isInDoubt = Uint8Array.from(fractions, (fraction, site) =>
    Number(Math.abs(fraction - 0.5) < 0.5 - WHOLE || Math.abs(fraction - before[site]) > WHOLE),
  );
  return {
    multipliers: dual.multipliers.read(),
    fractions,
    countMultiplier: subproblem.ascent.get("countMultiplier"),
    margin,
    isInDoubt,
  };
}

function* findReduced(workspace: SparseWorkspace, task: ReduceTask): Pausing<ReducedProblem | undefined> {
  const subproblem = workspace.subproblem as SubproblemWorkspace;
  const { dual, kernels } = subproblem;
  const { minOpen, maxOpen, customers } = workspace.sparse.shape;
  const whole = yield* listRoot(workspace, task);
  if (!whole) return undefined;
  subproblem.load(whole, minOpen, maxOpen);
  let { states } = task.root;
  let { multipliers, fractions } = task.root.warmStart;
  for (const pass of FINISH) {
    if (
      !subproblem.enter(states, multipliers, fractions as Float64Array) ||
      (yield* stepPrimalDual(subproblem, pass))
    )
      return undefined;
    if (settledBound(subproblem) < task.cutoff) kernels.fixByReducedCost(dual.pointer, task.cutoff);
    [states, multipliers, fractions] = [dual.states.read(), dual.multipliers.read(), dual.fractions.read()];
  }
  const tilted = yield* tilt(subproblem, states);
  const discarded = dual.state.get("discarded");
  return tilted && { ...whole, ...readLists(subproblem.nodeLists, customers), ...tilted, states, discarded };
}

export function* reduce(workspace: SparseWorkspace, task: ReduceTask): Pausing<Reduced> {
  const meters = [workspace, workspace.subproblem as SubproblemWorkspace].map(({ dual }) => dual.state);
  for (const meter of meters) meter.set("work", 0);
  const reduced = yield* findReduced(workspace, task);
  return { reduced, work: meters[0].get("work") + meters[1].get("work") };
}
