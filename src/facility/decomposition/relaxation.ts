import type { Block } from "../../wasm/arena.js";
import type { Pausing } from "../engine/pausing.js";
import type { Guidance, Pass, Relaxation, Target, TreeNode, WarmStart } from "../engine/relaxation.js";
import { type Dual, SITE_STATE } from "../lagrangian/dual.js";
import { settledBound, stepPrimalDual } from "../lagrangian/primal-dual.js";
import { openCountOf, sitesWhere } from "../lagrangian/rounding.js";
import { costOf } from "./lists.js";
import type { PseudoCosts } from "./pseudo-costs.js";
import type { Subproblem, SubproblemWorkspace } from "./workspace.js";

const PASS = { step: 0.003, rounds: 48 };
const STRONG_BRANCHING = { ...PASS, rounds: 24 };
/** A node probes up to so many sites that no node has probed. */
const STRONG_CANDIDATES = 8;
/** A bout that closes less of the gap than this is the last before a branch. */
const WORTHWHILE = 0.2;
/** A site whose share is this near to 0 or 1 is not worth a branch. */
const WHOLE = 0.05;

/** Climbs by primal-dual steps over a part's own lists, and probes both sides of a site before it branches there. */
export class SubproblemRelaxation implements Relaxation {
  readonly dual: Dual;
  private branch = -1;

  constructor(
    private readonly workspace: SubproblemWorkspace,
    private readonly subproblem: Subproblem,
    private readonly pseudoCosts: PseudoCosts,
  ) {
    this.dual = workspace.dual;
  }

  enter({ states, warmStart }: TreeNode): boolean {
    return this.workspace.enter(states, warmStart.multipliers, warmStart.fractions as Float64Array);
  }

  *ascend(node: TreeNode, { upper, cutoff }: Target): Pausing<Pass | undefined> {
    const { kernels } = this.workspace;
    const { state, pointer, chosen } = this.dual;
    if (yield* stepPrimalDual(this.workspace, PASS, cutoff)) return undefined;
    const bound = Math.max(node.bound, settledBound(this.workspace));
    const { branch, fractions } = node.warmStart;
    if (fractions && branch !== undefined)
      this.pseudoCosts.note(
        branch,
        node.states[branch],
        fractions[branch],
        Math.min(upper, bound) - node.bound,
      );
    if (bound >= cutoff) return { bound, gainsByMore: false, isStopped: false, suggestion: undefined };
    const fixed = kernels.fixByReducedCost(pointer, cutoff);
    const isRising = fixed > state.get("freeCount") / 3 || bound - node.bound > WORTHWHILE * (upper - bound);
    const gainsByMore = isRising || (yield* this.branchStrongly(bound, { upper, cutoff }));
    if (gainsByMore === undefined) return undefined;
    kernels.roundFractions(pointer, chosen.pointer, 0.5);
    return { bound, gainsByMore, isStopped: false, suggestion: chosen };
  }

  // biome-ignore lint/correctness/useYield: costing a plan of a part is too quick to pause.
  *evaluate(plan: Block<Uint8Array>): Pausing<number> {
    const { minOpen, maxOpen } = this.workspace.instance.shape;
    const count = openCountOf(plan.row(0));
    return count < minOpen || count > maxOpen ? Infinity : costOf(this.subproblem, plan.row(0));
  }

  chooseBranch(): number {
    return this.branch;
  }

  warmStart(_: TreeNode, goesOn: boolean): WarmStart {
    const { multipliers, fractions } = this.dual;
    return {
      multipliers: multipliers.read(),
      fractions: fractions.read(),
      step: 0,
      listWork: 0,
      branch: goesOn ? undefined : this.branch,
    };
  }

  guidance(): Guidance {
    return {};
  }

  /** Chooses the branch, unless one side of a site is cut off: it then fixes that site, and returns true. Undefined if stopped. */
  private *branchStrongly(bound: number, { upper, cutoff }: Target): Pausing<boolean | undefined> {
    const { workspace, dual, pseudoCosts } = this;
    const [states, multipliers, fractions] = [
      dual.states.read(),
      dual.multipliers.read(),
      dual.fractions.read(),
    ];
    const doubt = (site: number) => 0.5 - Math.abs(fractions[site] - 0.5);
    const candidates = sitesWhere(
      states.length,
      (site) => states[site] === SITE_STATE.free && doubt(site) > WHOLE,
    ).sort((a, b) => doubt(b) - doubt(a));
    let hasFixed = false;
    for (const site of candidates.filter((own) => !pseudoCosts.knows(own)).subarray(0, STRONG_CANDIDATES)) {
      for (const side of [SITE_STATE.closed, SITE_STATE.open]) {
        states[site] = side;
        const isFeasible = workspace.enter(states, multipliers, fractions);
        if (isFeasible && (yield* stepPrimalDual(workspace, STRONG_BRANCHING, cutoff))) return undefined;
        const own = isFeasible ? settledBound(workspace) : Infinity;
        pseudoCosts.note(site, side, fractions[site], Math.min(upper, own) - bound);
        hasFixed = own >= cutoff;
        states[site] = hasFixed ? 1 - side : SITE_STATE.free;
        if (!hasFixed) continue;
        dual.state.set("discarded", Math.min(dual.state.get("discarded"), own));
        break;
      }
      if (hasFixed) break;
    }
    dual.states.write(states);
    dual.multipliers.write(multipliers);
    dual.fractions.write(fractions);
    this.branch =
      candidates.length > 0
        ? pseudoCosts.choose(candidates, fractions, upper - bound)
        : workspace.kernels.chooseBranch(dual.pointer);
    return hasFixed;
  }
}
