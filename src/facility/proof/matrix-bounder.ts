import type { Block } from "../../wasm/arena.js";
import type { MatrixWorkspace } from "../../wasm/facility/matrix-workspace.js";
import type { Relaxation } from "../../wasm/facility/relaxation.js";
import { ABSENT } from "../../wasm/pointer.js";
import { type Pausing, WORK_SLICE } from "../work/pausing.js";
import type { Advice, Bounder, Climb, Footing, Goal, TreeNode } from "./bounder.js";

/** The root's bound serves every node, so it gets long bouts, repeated until its step is small. */
const ROOT = { deflection: 0.6, patience: 12, leastStep: 0.004, rounds: 60 };
const BRANCH = { deflection: 0.55, patience: 8, leastStep: 0.05, rounds: 20 };
const FIRST_STEP = 1.5;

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

  /** `best` is the best plan so far. */
  constructor(
    private readonly workspace: MatrixWorkspace,
    best: Uint8Array,
  ) {
    this.relaxation = workspace.relaxation;
    workspace.plan.write(best);
  }

  enter({ states, footing }: TreeNode): boolean {
    const { relaxation } = this;
    relaxation.states.write(states);
    relaxation.prices.write(footing.prices);
    relaxation.state.set("step", footing.step);
    relaxation.state.set("listWork", footing.listWork);
    return Boolean(this.workspace.kernels.enterNode(relaxation.pointer));
  }

  *climb(node: TreeNode, { upper, cutoff }: Goal): Pausing<Climb> {
    const { kernels } = this.workspace;
    const { state, pointer, chosen } = this.relaxation;
    const { deflection, patience, leastStep, rounds } = node.depth === 0 ? ROOT : BRANCH;
    let isStopped = false;
    while (!isStopped) {
      const pauseAt = state.get("work") + WORK_SLICE;
      if (kernels.ascend(pointer, upper, cutoff, deflection, patience, leastStep, rounds, pauseAt)) break;
      isStopped = Boolean(yield);
    }
    const bound = Math.max(node.bound, state.get("bound"));
    if (bound >= cutoff) return { bound, gainsByMore: false, isStopped, suggestion: undefined };
    kernels.returnToBest(pointer);
    const fixed = kernels.fixByReducedCost(pointer, cutoff);
    const gainsByMore =
      node.depth === 0 ? state.get("step") >= leastStep : fixed > state.get("freeCount") / 3;
    return { bound, gainsByMore, isStopped, suggestion: chosen };
  }

  // biome-ignore lint/correctness/useYield: costing a plan on a matrix is too quick to pause.
  *evaluate(plan: Block<Uint8Array>): Pausing<number> {
    return this.workspace.evaluate(plan);
  }

  chooseBranch(wasIdle: boolean): number {
    const { kernels, plan, relaxation } = this.workspace;
    const nearGap = wasIdle ? kernels.chooseBranchNearGap(relaxation.pointer, plan.pointer, ABSENT) : -1;
    return nearGap >= 0 ? nearGap : kernels.chooseBranch(relaxation.pointer);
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
}
