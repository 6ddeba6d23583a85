import type { Block } from "../../../wasm/arena.js";
import { type Pausing, WORK_SLICE } from "../../engine/pausing.js";
import type {
  Guidance,
  Pass,
  Relaxation,
  Root,
  Target,
  TreeNode,
  WarmStart,
} from "../../engine/relaxation.js";
import type { Dual } from "../../lagrangian/dual.js";
import type { CoveringWorkspace } from "./workspace.js";

/** How fast a price rises, as a share of its customer's penalty. Where all must be reached, prices are far below that. */
const SCALE = { all: 0.07, most: 0.4 };
/** A bout has up to so many bounds, with so many rounds before each. */
const PASS = { root: 6, branch: 10, rounds: 6 };
/** A node is branched on once its gap is more than this many times its last gain. */
const HOPELESS = { root: 200, branch: 5 };

export function coveringRoot({ cover }: CoveringWorkspace, coversAll: boolean): Root {
  const { sites, customers } = cover.instance.shape;
  return {
    warmStart: {
      multipliers: new Float64Array(customers),
      fractions: new Float64Array(sites),
      step: 0,
      listWork: 0,
    },
    scales: cover.instance.fallbacks.row(0).map((penalty) => penalty * (coversAll ? SCALE.all : SCALE.most)),
  };
}

/** Climbs by the method of multipliers. */
export class CoveringRelaxation implements Relaxation {
  readonly dual: Dual;
  private guide: Guidance["guide"];

  constructor(
    private readonly workspace: CoveringWorkspace,
    private readonly scales: Float64Array,
    seed: number,
  ) {
    this.dual = workspace.dual;
    workspace.random.seed(seed);
  }

  enter({ states, warmStart }: TreeNode): boolean {
    const { dual } = this;
    dual.states.write(states);
    dual.multipliers.write(warmStart.multipliers);
    return Boolean(this.workspace.kernels.enterNode(dual.pointer));
  }

  *ascend(node: TreeNode, { cutoff }: Target): Pausing<Pass> {
    const { kernels, ascent } = this.workspace;
    const { state, pointer, fractions, scales, reducedCosts, chosen } = this.dual;
    const kind = node.depth === 0 ? "root" : "branch";
    fractions.write(node.warmStart.fractions as Float64Array);
    scales.write(this.scales);
    kernels.startCoverAscent(ascent.pointer, node.warmStart.countMultiplier ?? 0);
    let [best, isRising, isStopped] = [-Infinity, true, false];
    for (
      let bounds = 0, pauseAt = state.get("work") + WORK_SLICE;
      bounds < PASS[kind] && !isStopped;
      bounds++
    ) {
      kernels.ascendCover(ascent.pointer, PASS.rounds);
      const value = state.get("value") - state.get("error");
      isRising = HOPELESS[kind] * Math.abs(value - best) > cutoff - value;
      best = Math.max(best, value);
      if (best >= cutoff || !isRising) break;
      if (state.get("work") < pauseAt) continue;
      isStopped = Boolean(yield);
      pauseAt = state.get("work") + WORK_SLICE;
    }
    const bound = Math.max(node.bound, best);
    if (bound >= cutoff) return { bound, gainsByMore: false, isStopped, suggestion: undefined };
    const fixed = kernels.fixByReducedCost(pointer, cutoff);
    if (node.depth === 0) this.guide = { fractions: fractions.read(), reducedRanks: reducedCosts.read() };
    const gainsByMore =
      (node.depth === 0 && isRising && best > node.bound) || fixed > state.get("freeCount") / 3;
    kernels.roundFractions(pointer, chosen.pointer, 0.5);
    return { bound, gainsByMore, isStopped, suggestion: chosen };
  }

  // biome-ignore lint/correctness/useYield: costing a plan of a cover is too quick to pause.
  *evaluate(plan: Block<Uint8Array>): Pausing<number> {
    const { workspace, dual } = this;
    workspace.walk.set("work", 0);
    const cost = workspace.evaluate(plan.row(0));
    dual.state.set("work", dual.state.get("work") + workspace.walk.get("work"));
    return workspace.walk.get("openCount") > dual.instance.shape.maxOpen ? Infinity : cost;
  }

  /** Where a customer may go without, being short of sites forces nothing. */
  chooseBranch(): number {
    const { kernels, cover, dual } = this.workspace;
    const coversAll = cover.instance.fixed.data[0] > 0;
    return coversAll
      ? kernels.chooseCoveringSite(cover.pointer, dual.pointer)
      : kernels.chooseBranch(dual.pointer);
  }

  warmStart(): WarmStart {
    const { multipliers, fractions } = this.dual;
    return {
      multipliers: multipliers.read(),
      fractions: fractions.read(),
      countMultiplier: this.workspace.ascent.get("countMultiplier"),
      step: 0,
      listWork: 0,
    };
  }

  guidance(): Guidance {
    return { guide: this.guide };
  }
}
