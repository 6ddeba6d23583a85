import type { Pausing } from "../../../swarm/pacer.js";
import type { Block } from "../../../wasm/arena.js";
import { FREE } from "../../../wasm/kernels.generated.js";
import { type Reduced, type ReduceTask, reduceProblem } from "../../decomposition/reduction.js";
import { readLists, type SubproblemWorkspace } from "../../decomposition/workspace.js";
import type { ExploreTask } from "../../engine/dive.js";
import type { Pass, Relaxation, Root, Target, TreeNode } from "../../engine/relaxation.js";
import { DualRelaxation } from "../../lagrangian/dual.js";
import { type PrimalDualStart, stepPrimalDual } from "../../lagrangian/primal-dual.js";
import type { Assignment } from "./assignment.js";
import { CORE_LISTS, coreEntries, HORIZON, MAX_OWN_MULTIPLIERS, PASS, RETRIES, STEP } from "./parameters.js";
import type { SparseWorkspace } from "./workspace.js";

export interface SparseStart extends PrimalDualStart {
  step: number;
  /** A byte for each site of the core, from the first pass on; and how many passes have had too small a one. */
  core?: Uint8Array;
  retries: number;
  /** The pairs with c_ij < λ_j when all sites were last priced. */
  paying: number;
}

/** From the root: each site's fractional value once there has been a pass, and its place by reduced cost. */
export interface SparseGuidance {
  fractions: Float64Array | undefined;
  reducedRanks: Float64Array;
}

/** From a good plan. */
export function sparseRoot({ core, dual, kernels }: SparseWorkspace, plan: Assignment): Root<SparseStart> {
  kernels.multipliersFromAssignment(core.pointer, plan.state.pointer);
  const [multipliers, fractions] = [dual.multipliers.read(), Float64Array.from(plan.open.row(0))];
  const warmStart = { multipliers, fractions, step: STEP.first, retries: 0, paying: 0 };
  return { warmStart, scales: dual.scales.read() };
}

/** Maximises L(λ) by primal-dual steps over a core of promising sites, then prices every site for a true bound. */
export class SparseRelaxation extends DualRelaxation<SparseWorkspace> implements Relaxation<SparseStart> {
  private retries = 0;
  private atRoot: SparseGuidance | undefined;
  /** Whether the core's lists are those of the node that was last ascended. */
  private isListed = false;

  constructor(workspace: SparseWorkspace, { plan, scales }: ExploreTask) {
    super(workspace, scales);
    workspace.plan.write(plan);
  }

  enter({ states, warmStart }: TreeNode<SparseStart>): boolean {
    const { dual, core } = this.workspace;
    const isFeasible = this.workspace.enter(states, warmStart.multipliers);
    dual.fractions.write(warmStart.fractions);
    if (warmStart.core) core.members.write(warmStart.core);
    else core.members.data.fill(0);
    core.paying = warmStart.paying;
    return isFeasible;
  }

  *ascend(node: TreeNode<SparseStart>, { upper, cutoff }: Target): Pausing<Pass | undefined> {
    const { workspace } = this;
    const { kernels, core, dual } = workspace;
    const { step, core: members, retries } = node.warmStart;
    const { rounds, worthwhile } = node.depth === 0 ? PASS.root : PASS.branch;
    // With every free site in the core, any round gives a bound.
    const isWhole = node.states.every((own, site) => own !== FREE || members?.[site]);
    this.isListed = members !== undefined;
    // Listing also keeps each λ_j under its cost at an open site.
    if ((members || dual.openCount > 0) && (yield* listCore(workspace, CORE_LISTS.margin))) return undefined;
    if (members) {
      kernels.startPrimalDual(workspace.ascent.pointer, core.members.pointer);
      if (yield* stepPrimalDual(workspace, { step, rounds }, isWhole ? cutoff : undefined)) return undefined;
    }
    const priceAll = (first: number, limit: number) => kernels.priceAllSites(core.pointer, first, limit);
    if (!isWhole && (yield* workspace.forCustomers(priceAll))) return undefined;
    const value = workspace.settledBound();
    const bound = Math.max(node.bound, value);
    if (bound >= cutoff) return { bound };
    const isCoreShort = kernels.outsidersLoss(core.pointer) > RETRIES.shortfall * (upper - value);
    this.retries = retries + Number(isCoreShort);
    const [fixed, free] = [kernels.fixByReducedCost(dual.pointer, cutoff), dual.freeCount];
    const entries = coreEntries(dual.multipliers.length) * Math.min(2, 1 + this.retries * RETRIES.growth);
    kernels.chooseCore(
      core.pointer,
      Math.min(free, (entries * free) / (CORE_LISTS.growth * core.paying + 1)),
    );
    if (node.depth === 0)
      this.atRoot = { fractions: members && dual.fractions.read(), reducedRanks: core.reducedRanks.read() };
    const hasGained = (bound - node.bound) / (upper - bound) > worthwhile;
    const isRising = hasGained || (node.depth === 0 ? step > STEP.last : this.hasShrunk(fixed));
    const gainsByMore = isRising || (isCoreShort && this.retries < RETRIES.most);
    return { bound, gainsByMore, suggestion: node.depth > 0 ? workspace.round(dual.chosen, 0.5) : undefined };
  }

  *evaluate(plan: Block<Uint8Array>): Pausing<number | undefined> {
    const { assignment } = this.workspace;
    const { state } = assignment;
    state.work = 0;
    if (yield* assignment.assignAll(plan.row(0))) return undefined;
    this.dual.work += state.work;
    return this.workspace.isWithinLimits(state.openCount) ? state.cost : Infinity;
  }

  override chooseBranch(wasIdle: boolean): number {
    const { kernels, plan, core } = this.workspace;
    const nearGap = wasIdle && this.isListed ? kernels.chooseSparseNearGap(core.pointer, plan.pointer) : -1;
    return nearGap >= 0 ? nearGap : super.chooseBranch();
  }

  warmStart({ warmStart: last, depth }: TreeNode<SparseStart>): SparseStart {
    const { dual, core } = this.workspace;
    const isShared = depth > 0 && last.multipliers.length > MAX_OWN_MULTIPLIERS;
    return {
      multipliers: isShared ? last.multipliers : dual.multipliers.read(),
      fractions: dual.fractions.read(),
      step: Math.max(STEP.last, last.step * (last.core ? STEP.decay : 1)),
      core: core.members.read(),
      retries: this.retries,
      paying: core.paying,
    };
  }

  guidance(): SparseGuidance | undefined {
    return this.atRoot;
  }
}

function listCore(workspace: SparseWorkspace, margin: number): Pausing<boolean> {
  const { kernels, core } = workspace;
  return workspace.forCustomers((first, limit) => kernels.listCore(core.pointer, first, margin, limit));
}

/** Lists all that the root has left free, and reduces that problem for a decomposition, if it is small enough. */
export function* listAndReduce(workspace: SparseWorkspace, task: ReduceTask): Pausing<Reduced> {
  const { dual, core, ascent, instance } = workspace;
  const own = workspace.subproblem as SubproblemWorkspace;
  const { root, scales, isIntegral } = task;
  dual.work = 0;
  dual.states.write(root.states);
  dual.multipliers.write(root.warmStart.multipliers);
  dual.scales.write(scales);
  core.members.row(0).fill(1);
  if (
    (yield* listCore(workspace, HORIZON)) ||
    ascent.lists.starts.data[scales.length] > own.lists.costs.length
  )
    return { work: dual.work };
  const lists = readLists(ascent.lists, scales.length);
  // No whole cost lies between the end of a list and the next whole number.
  if (isIntegral) lists.costs = lists.costs.map(Math.ceil);
  const reduced = yield* reduceProblem(
    own,
    { ...lists, fixed: instance.fixed.read(), scales },
    instance,
    task,
  );
  return { reduced, work: dual.work + own.dual.work };
}
