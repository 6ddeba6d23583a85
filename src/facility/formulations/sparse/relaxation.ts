import type { Block } from "../../../wasm/arena.js";
import { FREE } from "../../../wasm/kernels.generated.js";
import { type Pausing, WORK_SLICE } from "../../engine/pausing.js";
import type { Guidance, Pass, Relaxation, Target, TreeNode, WarmStart } from "../../engine/relaxation.js";
import type { Dual } from "../../lagrangian/dual.js";
import { settledBound, stepPrimalDual } from "../../lagrangian/primal-dual.js";
import { coreEntries } from "../../model/sizes.js";
import type { Assignment } from "./assignment.js";
import { assignAll } from "./interchange.js";
import type { SparseWorkspace } from "./workspace.js";

/** A price moves by up to this share of its scale in a round: boldly at first, then ever finer. */
const STEP = { first: 0.1, last: 0.02, decay: 0.7 };
const ROUNDS = { root: 40, branch: 24 };
/** Lists reach this share of a customer's scale above its price, and so hold about so many times the pairs that pay. */
const MARGIN = 0.3;
const LIST_GROWTH = 1.8;
/** A bout that closes less of the gap than this is the last before a branch. */
const WORTHWHILE = { root: 0.01, branch: 0.2 };
/** A bout is tried again, with a larger core, if sites outside the core cost it this share of the gap. */
const SHORTFALL = 0.2;
const MAX_RETRIES = 40;
/** Past this many customers, the nodes of a dive share their prices. */
const MAX_OWN_MULTIPLIERS = 200_000;

/** The root's footing and scales, from a good plan. */
export function sparseRoot({ core, dual, kernels }: SparseWorkspace, plan: Assignment) {
  kernels.multipliersFromAssignment(core.pointer, plan.pointer);
  const warmStart = {
    multipliers: dual.multipliers.read(),
    step: STEP.first,
    listWork: 0,
    fractions: Float64Array.from(plan.open.row(0)),
  };
  return { warmStart, scales: dual.scales.read() };
}

/** Runs a kernel over all customers, which returns where it paused. Returns true if it was stopped. */
export function* forCustomers(
  { state, multipliers }: Dual,
  kernel: (first: number, workLimit: number) => number,
): Pausing<boolean> {
  for (let next = 0; ; ) {
    next = kernel(next, state.get("work") + WORK_SLICE);
    if (next === multipliers.length) return false;
    if (yield) return true;
  }
}

/** Climbs by primal-dual steps over short lists of the promising sites, then prices every site for a true bound. */
export class SparseRelaxation implements Relaxation {
  readonly dual: Dual;
  private retries = 0;
  private guide: Guidance["guide"];

  /** Whether the core's lists are those of the node that was last climbed. */
  private isListed = false;

  /** `best` is the best plan so far. */
  constructor(
    private readonly workspace: SparseWorkspace,
    best: Uint8Array,
  ) {
    this.dual = workspace.dual;
    workspace.plan.write(best);
  }

  enter({ states, warmStart }: TreeNode): boolean {
    const { dual, kernels, core } = this.workspace;
    dual.states.write(states);
    dual.multipliers.write(warmStart.multipliers);
    const isFeasible = kernels.enterNode(dual.pointer);
    dual.fractions.write(warmStart.fractions as Float64Array);
    if (warmStart.core) core.members.write(warmStart.core);
    else core.members.data.fill(0);
    core.state.set("paying", warmStart.listWork);
    return Boolean(isFeasible);
  }

  *ascend(node: TreeNode, { upper, cutoff }: Target): Pausing<Pass | undefined> {
    const { kernels, core, dual } = this.workspace;
    const { state, pointer } = dual;
    const isWhole = node.states.every((own, site) => own !== FREE || node.warmStart.core?.[site]);
    this.isListed = node.warmStart.core !== undefined;
    if (this.isListed && (yield* this.ascendOverCore(node, isWhole, cutoff))) return undefined;
    if (
      !isWhole &&
      (yield* forCustomers(dual, (first, limit) => kernels.priceAllSites(core.pointer, first, limit)))
    )
      return undefined;
    const value = settledBound(this.workspace);
    const bound = Math.max(node.bound, value);
    if (bound >= cutoff) return { bound, gainsByMore: false, isStopped: false, suggestion: undefined };
    const isCoreShort = kernels.outsidersLoss(core.pointer) > SHORTFALL * (upper - value);
    this.retries = (node.warmStart.retries ?? 0) + Number(isCoreShort);
    const fixed = kernels.fixByReducedCost(pointer, cutoff);
    const free = state.get("freeCount");
    const entries = coreEntries(dual.multipliers.length) * Math.min(2, 1 + this.retries / 8);
    kernels.chooseCore(
      core.pointer,
      Math.min(free, (entries * free) / (LIST_GROWTH * core.state.get("paying") + 1)),
    );
    if (node.depth === 0)
      this.guide = {
        fractions: node.warmStart.core && dual.fractions.read(),
        reducedRanks: core.reducedRanks.read(),
      };
    const gain = (bound - node.bound) / (upper - bound);
    const isRising =
      node.depth === 0
        ? node.warmStart.step > STEP.last || gain > WORTHWHILE.root
        : gain > WORTHWHILE.branch || fixed > free / 3;
    const gainsByMore = isRising || (isCoreShort && this.retries < MAX_RETRIES);
    return { bound, gainsByMore, isStopped: false, suggestion: node.depth > 0 ? this.rounded() : undefined };
  }

  *evaluate(plan: Block<Uint8Array>): Pausing<number | undefined> {
    const { assignment, sparse, dual } = this.workspace;
    assignment.state.set("work", 0);
    if (yield* assignAll(assignment, plan.row(0))) return undefined;
    dual.state.set("work", dual.state.get("work") + assignment.state.get("work"));
    const count = assignment.state.get("openCount");
    return count < sparse.shape.minOpen || count > sparse.shape.maxOpen
      ? Infinity
      : assignment.state.get("cost");
  }

  chooseBranch(wasIdle: boolean): number {
    const { kernels, plan, dual, core } = this.workspace;
    const nearGap =
      wasIdle && this.isListed ? kernels.chooseBranchNearGap(dual.pointer, plan.pointer, core.pointer) : -1;
    return nearGap >= 0 ? nearGap : kernels.chooseBranch(dual.pointer);
  }

  warmStart({ warmStart, depth }: TreeNode): WarmStart {
    const { dual, core } = this.workspace;
    const step = Math.max(STEP.last, warmStart.step * (warmStart.core ? STEP.decay : 1));
    const own = {
      retries: this.retries,
      step,
      listWork: core.state.get("paying"),
      core: core.members.read(),
      fractions: dual.fractions.read(),
    };
    return {
      ...own,
      multipliers:
        depth > 0 && warmStart.multipliers.length > MAX_OWN_MULTIPLIERS
          ? warmStart.multipliers
          : dual.multipliers.read(),
    };
  }

  guidance(): Guidance {
    return { guide: this.guide };
  }

  /** Returns true if it was stopped. With the `whole` of the free sites in the core, any round may settle the node. */
  private *ascendOverCore(
    { depth, warmStart }: TreeNode,
    isWhole: boolean,
    cutoff: number,
  ): Pausing<boolean> {
    const { kernels, core, dual } = this.workspace;
    if (yield* forCustomers(dual, (first, limit) => kernels.listCore(core.pointer, first, MARGIN, limit)))
      return true;
    kernels.startPrimalDual(core.ascent.pointer, core.members.pointer);
    return yield* stepPrimalDual(
      { kernels, dual, ascent: core.ascent },
      { step: warmStart.step, rounds: depth === 0 ? ROUNDS.root : ROUNDS.branch },
      isWhole ? cutoff : undefined,
    );
  }

  /** The shares, rounded. Where they are whole, that is the node's best plan. */
  private rounded(): Block<Uint8Array> {
    const { kernels, dual } = this.workspace;
    kernels.roundFractions(dual.pointer, dual.chosen.pointer, 0.5);
    return dual.chosen;
  }
}
