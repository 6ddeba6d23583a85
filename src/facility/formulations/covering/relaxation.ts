import type { Block } from "../../../wasm/arena.js";
import { type Pausing, WORK_SLICE } from "../../engine/pausing.js";
import type { Advice, Bounder, Climb, Footing, Goal, Root, TreeNode } from "../../engine/relaxation.js";
import type { Relaxation } from "../../lagrangian/dual.js";
import type { CoverWorkspace } from "./workspace.js";

/** How fast a price rises, as a share of its customer's penalty. Where all must be reached, prices are far below that. */
const SCALE = { all: 0.07, most: 0.4 };
/** A bout has up to so many bounds, with so many rounds before each. */
const BOUT = { root: 6, branch: 10, rounds: 6 };
/** A node is branched on once its gap is more than this many times its last gain. */
const HOPELESS = { root: 200, branch: 5 };

export function coverFooting({ cover }: CoverWorkspace, reachesAll: boolean): Root {
  const { sites, customers } = cover.instance.shape;
  return {
    footing: { prices: new Float64Array(customers), shares: new Float64Array(sites), step: 0, listWork: 0 },
    scales: cover.instance.fallbacks.row(0).map((penalty) => penalty * (reachesAll ? SCALE.all : SCALE.most)),
  };
}

/** Climbs by the method of multipliers. */
export class CoverBounder implements Bounder {
  readonly relaxation: Relaxation;
  private guide: Advice["guide"];

  constructor(
    private readonly workspace: CoverWorkspace,
    private readonly scales: Float64Array,
    seed: number,
  ) {
    this.relaxation = workspace.relaxation;
    workspace.random.seed(seed);
  }

  enter({ states, footing }: TreeNode): boolean {
    const { relaxation } = this;
    relaxation.states.write(states);
    relaxation.prices.write(footing.prices);
    return Boolean(this.workspace.kernels.enterNode(relaxation.pointer));
  }

  *climb(node: TreeNode, { cutoff }: Goal): Pausing<Climb> {
    const { kernels, ascent } = this.workspace;
    const { state, pointer, shares, scales, reducedCosts, chosen } = this.relaxation;
    const kind = node.depth === 0 ? "root" : "branch";
    shares.write(node.footing.shares as Float64Array);
    scales.write(this.scales);
    kernels.startCoverAscent(ascent.pointer, node.footing.rent ?? 0);
    let [best, isRising, isStopped] = [-Infinity, true, false];
    for (
      let bounds = 0, pauseAt = state.get("work") + WORK_SLICE;
      bounds < BOUT[kind] && !isStopped;
      bounds++
    ) {
      kernels.ascendCover(ascent.pointer, BOUT.rounds);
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
    if (node.depth === 0) this.guide = { shares: shares.read(), merits: reducedCosts.read() };
    const gainsByMore =
      (node.depth === 0 && isRising && best > node.bound) || fixed > state.get("freeCount") / 3;
    kernels.roundShares(pointer, chosen.pointer, 0.5);
    return { bound, gainsByMore, isStopped, suggestion: chosen };
  }

  // biome-ignore lint/correctness/useYield: costing a plan of a cover is too quick to pause.
  *evaluate(plan: Block<Uint8Array>): Pausing<number> {
    const { workspace, relaxation } = this;
    workspace.walk.set("work", 0);
    const cost = workspace.evaluate(plan.row(0));
    relaxation.state.set("work", relaxation.state.get("work") + workspace.walk.get("work"));
    return workspace.walk.get("openCount") > relaxation.instance.shape.maxOpen ? Infinity : cost;
  }

  /** Where a customer may go without, being short of sites forces nothing. */
  chooseBranch(): number {
    const { kernels, cover, relaxation } = this.workspace;
    const reachesAll = cover.instance.fixed.data[0] > 0;
    return reachesAll
      ? kernels.chooseCoveringSite(cover.pointer, relaxation.pointer)
      : kernels.chooseBranch(relaxation.pointer);
  }

  footing(): Footing {
    const { prices, shares } = this.relaxation;
    return {
      prices: prices.read(),
      shares: shares.read(),
      rent: this.workspace.ascent.get("rent"),
      step: 0,
      listWork: 0,
    };
  }

  advice(): Advice {
    return { guide: this.guide };
  }
}
