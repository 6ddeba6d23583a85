import type { Block } from "../../wasm/arena.js";
import type { Pausing } from "../engine/pausing.js";
import type { Advice, Bounder, Climb, Footing, Goal, TreeNode } from "../engine/relaxation.js";
import { type Relaxation, SITE_STATE } from "../lagrangian/dual.js";
import { settledBound, stepPrimalDual } from "../lagrangian/primal-dual.js";
import { openCountOf, sitesWhere } from "../lagrangian/rounding.js";
import { costOf } from "./lists.js";
import type { PseudoCosts } from "./pseudo-costs.js";
import type { PartData, PartWorkspace } from "./workspace.js";

const BOUT = { step: 0.003, rounds: 48 };
const PROBE = { ...BOUT, rounds: 24 };
/** A node probes up to so many sites that no node has probed. */
const PROBES = 8;
/** A bout that closes less of the gap than this is the last before a branch. */
const WORTHWHILE = 0.2;
/** A site whose share is this near to 0 or 1 is not worth a branch. */
const WHOLE = 0.05;

/** Climbs by primal-dual steps over a part's own lists, and probes both sides of a site before it branches there. */
export class PartBounder implements Bounder {
  readonly relaxation: Relaxation;
  private branch = -1;

  constructor(
    private readonly workspace: PartWorkspace,
    private readonly part: PartData,
    private readonly pseudoCosts: PseudoCosts,
  ) {
    this.relaxation = workspace.relaxation;
  }

  enter({ states, footing }: TreeNode): boolean {
    return this.workspace.enter(states, footing.prices, footing.shares as Float64Array);
  }

  *climb(node: TreeNode, { upper, cutoff }: Goal): Pausing<Climb | undefined> {
    const { kernels } = this.workspace;
    const { state, pointer, chosen } = this.relaxation;
    if (yield* stepPrimalDual(this.workspace, BOUT, cutoff)) return undefined;
    const bound = Math.max(node.bound, settledBound(this.workspace));
    const { branch, shares } = node.footing;
    if (shares && branch !== undefined)
      this.pseudoCosts.note(branch, node.states[branch], shares[branch], Math.min(upper, bound) - node.bound);
    if (bound >= cutoff) return { bound, gainsByMore: false, isStopped: false, suggestion: undefined };
    const fixed = kernels.fixByReducedCost(pointer, cutoff);
    const isRising = fixed > state.get("freeCount") / 3 || bound - node.bound > WORTHWHILE * (upper - bound);
    const gainsByMore = isRising || (yield* this.probe(bound, { upper, cutoff }));
    if (gainsByMore === undefined) return undefined;
    kernels.roundShares(pointer, chosen.pointer, 0.5);
    return { bound, gainsByMore, isStopped: false, suggestion: chosen };
  }

  // biome-ignore lint/correctness/useYield: costing a plan of a part is too quick to pause.
  *evaluate(plan: Block<Uint8Array>): Pausing<number> {
    const { minOpen, maxOpen } = this.workspace.instance.shape;
    const count = openCountOf(plan.row(0));
    return count < minOpen || count > maxOpen ? Infinity : costOf(this.part, plan.row(0));
  }

  chooseBranch(): number {
    return this.branch;
  }

  footing(_: TreeNode, goesOn: boolean): Footing {
    const { prices, shares } = this.relaxation;
    return {
      prices: prices.read(),
      shares: shares.read(),
      step: 0,
      listWork: 0,
      branch: goesOn ? undefined : this.branch,
    };
  }

  advice(): Advice {
    return {};
  }

  /** Chooses the branch, unless one side of a site is cut off: it then fixes that site, and returns true. Undefined if stopped. */
  private *probe(bound: number, { upper, cutoff }: Goal): Pausing<boolean | undefined> {
    const { workspace, relaxation, pseudoCosts } = this;
    const [states, prices, shares] = [
      relaxation.states.read(),
      relaxation.prices.read(),
      relaxation.shares.read(),
    ];
    const doubt = (site: number) => 0.5 - Math.abs(shares[site] - 0.5);
    const candidates = sitesWhere(
      states.length,
      (site) => states[site] === SITE_STATE.free && doubt(site) > WHOLE,
    ).sort((a, b) => doubt(b) - doubt(a));
    let hasFixed = false;
    for (const site of candidates.filter((own) => !pseudoCosts.knows(own)).subarray(0, PROBES)) {
      for (const side of [SITE_STATE.closed, SITE_STATE.open]) {
        states[site] = side;
        const isFeasible = workspace.enter(states, prices, shares);
        if (isFeasible && (yield* stepPrimalDual(workspace, PROBE, cutoff))) return undefined;
        const own = isFeasible ? settledBound(workspace) : Infinity;
        pseudoCosts.note(site, side, shares[site], Math.min(upper, own) - bound);
        hasFixed = own >= cutoff;
        states[site] = hasFixed ? 1 - side : SITE_STATE.free;
        if (!hasFixed) continue;
        relaxation.state.set("discarded", Math.min(relaxation.state.get("discarded"), own));
        break;
      }
      if (hasFixed) break;
    }
    relaxation.states.write(states);
    relaxation.prices.write(prices);
    relaxation.shares.write(shares);
    this.branch =
      candidates.length > 0
        ? pseudoCosts.choose(candidates, shares, upper - bound)
        : workspace.kernels.chooseBranch(relaxation.pointer);
    return hasFixed;
  }
}
