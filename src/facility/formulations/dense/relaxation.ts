import type { Block } from "../../../wasm/arena.js";
import { ABSENT } from "../../../wasm/pointer.js";
import { type Pausing, WORK_SLICE } from "../../engine/pausing.js";
import type { Guidance, Pass, Relaxation, Target, TreeNode, WarmStart } from "../../engine/relaxation.js";
import type { Dual } from "../../lagrangian/dual.js";
import type { DenseWorkspace } from "./workspace.js";

/** The root's bound serves every node, so it gets long bouts, repeated until its step is small. */
const ROOT = { deflection: 0.6, patience: 12, leastStep: 0.004, rounds: 60 };
const BRANCH = { deflection: 0.55, patience: 8, leastStep: 0.05, rounds: 20 };
const FIRST_STEP = 1.5;
/** Under this share of the way down to the floor, a gap has a place to blame. A wider one lies everywhere. */
const NEAR = 0.002;
/** What a cost takes to price in 16-bit lanes, beside the work of a pass over the lists. */
const COARSE_WORK = 0.06;

/** The root's footing and scales, from a good plan. */
export function denseRoot({ walk, dual, kernels }: DenseWorkspace, plan: Uint8Array) {
  walk.open.write(plan);
  kernels.startWalk(walk.pointer);
  kernels.multipliersFromPlan(dual.pointer, walk.pointer);
  return {
    warmStart: { multipliers: dual.multipliers.read(), step: FIRST_STEP, listWork: 0 },
    scales: dual.scales.read(),
  };
}

/** Climbs by deflected subgradient over every customer's full list. */
export class DenseRelaxation implements Relaxation {
  readonly dual: Dual;
  /** How far the last climb fell short. */
  private gap = 0;
  private isNear = false;

  /** `best` is the best plan so far, and no plan costs less than `floor`. */
  constructor(
    private readonly workspace: DenseWorkspace,
    best: Uint8Array,
    private readonly floor: number,
  ) {
    this.dual = workspace.dual;
    workspace.plan.write(best);
    // A task's result may not depend on what this thread did before.
    workspace.coarse?.set("unit", 0);
  }

  enter({ states, warmStart }: TreeNode): boolean {
    const { dual } = this;
    dual.states.write(states);
    dual.multipliers.write(warmStart.multipliers);
    dual.state.set("step", warmStart.step);
    dual.state.set("listWork", warmStart.listWork);
    return Boolean(this.workspace.kernels.enterNode(dual.pointer));
  }

  *ascend(node: TreeNode, target: Target): Pausing<Pass> {
    const { kernels } = this.workspace;
    const { state, pointer, chosen } = this.dual;
    const { cutoff } = target;
    const isStopped = !this.ascendCoarsely(node, target) && (yield* this.ascendExactly(node, target));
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
    const { pointer } = this.dual;
    const nearGap = wasIdle && this.isNear ? kernels.chooseBranchNearGap(pointer, plan.pointer, ABSENT) : -1;
    const site = nearGap >= 0 ? nearGap : kernels.chooseNeededSite(pointer);
    return site >= 0 ? site : kernels.chooseLikelySite(pointer, this.gap);
  }

  warmStart(node: TreeNode, goesOn: boolean): WarmStart {
    const { multipliers, state } = this.dual;
    return {
      multipliers: multipliers.read(),
      step: goesOn && node.depth === 0 ? state.get("step") : FIRST_STEP,
      listWork: state.get("listWork"),
    };
  }

  guidance(threshold: number): Guidance {
    const { kernels, dual, plan } = this.workspace;
    kernels.roundFractions(dual.pointer, plan.pointer, threshold);
    return { hint: plan.read() };
  }

  /** Returns true if it was stopped. */
  private *ascendExactly({ depth }: TreeNode, { upper, cutoff }: Target): Pausing<boolean> {
    const { state, pointer } = this.dual;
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
  private ascendCoarsely({ depth, bound, warmStart }: TreeNode, { upper, cutoff }: Target): boolean {
    const { kernels, coarse } = this.workspace;
    const { state, multipliers } = this.dual;
    if (
      !coarse ||
      depth === 0 ||
      COARSE_WORK * state.get("freeCount") * multipliers.length > warmStart.listWork
    )
      return false;
    const unit = kernels.chooseUnit(coarse.pointer);
    if (!(unit > 0 && unit * Math.sqrt(multipliers.length) < upper - bound)) return false;
    const { deflection, patience, leastStep, rounds } = BRANCH;
    kernels.ascendCoarsely(coarse.pointer, upper, cutoff, deflection, patience, leastStep, rounds);
    return true;
  }
}
