import type { Block } from "../../../wasm/arena.js";
import { ABSENT } from "../../../wasm/pointer.js";
import { type Pausing, WORK_SLICE } from "../../engine/pausing.js";
import type { Advice, Bounder, Climb, Footing, Goal, TreeNode } from "../../engine/relaxation.js";
import type { Relaxation } from "../../lagrangian/dual.js";
import type { MatrixWorkspace } from "./workspace.js";

/** The root's bound serves every node, so it gets long bouts, repeated until its step is small. */
const ROOT = { deflection: 0.6, patience: 12, leastStep: 0.004, rounds: 60 };
const BRANCH = { deflection: 0.55, patience: 8, leastStep: 0.05, rounds: 20 };
const FIRST_STEP = 1.5;
/** Under this share of the way down to the floor, a gap has a place to blame. A wider one lies everywhere. */
const NEAR = 0.002;
/** What a cost takes to price in 16-bit lanes, beside the work of a pass over the lists. */
const COARSE_WORK = 0.06;

/** The root's footing and scales, from a good plan. */
export function matrixFooting({ walk, relaxation, kernels }: MatrixWorkspace, plan: Uint8Array) {
  walk.open.write(plan);
  kernels.startWalk(walk.pointer);
  kernels.priceFromPlan(relaxation.pointer, walk.pointer);
  return {
    footing: { prices: relaxation.prices.read(), step: FIRST_STEP, listWork: 0 },
    scales: relaxation.scales.read(),
  };
}

/** Climbs by deflected subgradient over every customer's full list. */
export class MatrixBounder implements Bounder {
  readonly relaxation: Relaxation;
  /** How far the last climb fell short. */
  private gap = 0;
  private isNear = false;

  /** `best` is the best plan so far, and no plan costs less than `floor`. */
  constructor(
    private readonly workspace: MatrixWorkspace,
    best: Uint8Array,
    private readonly floor: number,
  ) {
    this.relaxation = workspace.relaxation;
    workspace.plan.write(best);
    // A task's result may not depend on what this thread did before.
    workspace.coarse?.set("unit", 0);
  }

  enter({ states, footing }: TreeNode): boolean {
    const { relaxation } = this;
    relaxation.states.write(states);
    relaxation.prices.write(footing.prices);
    relaxation.state.set("step", footing.step);
    relaxation.state.set("listWork", footing.listWork);
    return Boolean(this.workspace.kernels.enterNode(relaxation.pointer));
  }

  *climb(node: TreeNode, goal: Goal): Pausing<Climb> {
    const { kernels } = this.workspace;
    const { state, pointer, chosen } = this.relaxation;
    const { cutoff } = goal;
    const isStopped = !this.ascendCoarsely(node, goal) && (yield* this.ascend(node, goal));
    let bound = Math.max(node.bound, state.get("bound"));
    if (bound < cutoff) {
      kernels.returnToBest(pointer);
      bound = Math.max(bound, state.get("value") - state.get("error"));
    }
    if (bound >= cutoff) return { bound, gainsByMore: false, isStopped, suggestion: undefined };
    this.gap = cutoff - bound;
    this.isNear = this.gap < NEAR * (cutoff - this.floor);
    kernels.fixByReducedCost(pointer, cutoff);
    const gainsByMore = node.depth === 0 && state.get("step") >= ROOT.leastStep;
    return { bound, gainsByMore, isStopped, suggestion: chosen };
  }

  // biome-ignore lint/correctness/useYield: costing a plan on a matrix is too quick to pause.
  *evaluate(plan: Block<Uint8Array>): Pausing<number> {
    return this.workspace.evaluate(plan);
  }

  chooseBranch(wasIdle: boolean): number {
    const { kernels, plan } = this.workspace;
    const { pointer } = this.relaxation;
    const nearGap = wasIdle && this.isNear ? kernels.chooseBranchNearGap(pointer, plan.pointer, ABSENT) : -1;
    const site = nearGap >= 0 ? nearGap : kernels.chooseNeededSite(pointer);
    return site >= 0 ? site : kernels.chooseLikelySite(pointer, this.gap);
  }

  footing(node: TreeNode, goesOn: boolean): Footing {
    const { prices, state } = this.relaxation;
    return {
      prices: prices.read(),
      step: goesOn && node.depth === 0 ? state.get("step") : FIRST_STEP,
      listWork: state.get("listWork"),
    };
  }

  advice(threshold: number): Advice {
    const { kernels, relaxation, plan } = this.workspace;
    kernels.roundShares(relaxation.pointer, plan.pointer, threshold);
    return { hint: plan.read() };
  }

  /** Returns true if it was stopped. */
  private *ascend({ depth }: TreeNode, { upper, cutoff }: Goal): Pausing<boolean> {
    const { state, pointer } = this.relaxation;
    const { deflection, patience, leastStep, rounds } = depth === 0 ? ROOT : BRANCH;
    for (;;) {
      const pauseAt = state.get("work") + WORK_SLICE;
      if (
        this.workspace.kernels.ascend(
          pointer,
          upper,
          cutoff,
          deflection,
          patience,
          leastStep,
          rounds,
          pauseAt,
        )
      )
        return false;
      if (yield) return true;
    }
  }

  /** Returns false, and does not climb, where lists are quicker or 16 bits too few for the gap. */
  private ascendCoarsely({ depth, bound, footing }: TreeNode, { upper, cutoff }: Goal): boolean {
    const { kernels, coarse } = this.workspace;
    const { state, prices } = this.relaxation;
    if (!coarse || depth === 0 || COARSE_WORK * state.get("freeCount") * prices.length > footing.listWork)
      return false;
    const unit = kernels.chooseUnit(coarse.pointer);
    if (!(unit > 0 && unit * Math.sqrt(prices.length) < upper - bound)) return false;
    const { deflection, patience, leastStep, rounds } = BRANCH;
    kernels.ascendCoarsely(coarse.pointer, upper, cutoff, deflection, patience, leastStep, rounds);
    return true;
  }
}
