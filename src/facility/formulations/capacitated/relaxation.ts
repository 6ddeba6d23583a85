import type { Pausing } from "../../../swarm/pacer.js";
import { type Block, indicesOf } from "../../../wasm/arena.js";
import type { Pass, Relaxation, Root, Target, TreeNode } from "../../engine/relaxation.js";
import { inSlices } from "../../engine/tasks.js";
import { DualRelaxation } from "../../lagrangian/dual.js";
import { openCountOf } from "../../lagrangian/rounding.js";
import { MOST_TRIALS, PASSES, REACHES, SUBGRADIENT, WHOLE_UP_TO } from "./parameters.js";
import { Router } from "./router.js";
import { type Routed, type Solution, soundRouting } from "./routing.js";
import type { CapacitatedWorkspace } from "./workspace.js";

/** A leaf's bound settles its plan within this share of the cost or, where costs cancel, of the negative ones. */
const LEAF_GAP = { ofCost: 1e-10, ofCancellation: 1e-11 };
/** A plan of flows that use the capacities' tolerance has untidy shares, so it must gain more than this share to be taken. */
const UNTIDY_GAIN = 1e-7;
const NAMER = new TextDecoder();

export interface CapacitatedStart {
  multipliers: Float64Array;
  step: number;
}

/** At the root's multipliers, no plan costs less than base + Σ_i reducedCosts_i y_i. */
export interface RootCosts {
  multipliers: Float64Array;
  base: number;
  reducedCosts: Float64Array;
  fractions: Float64Array;
}

export interface CapacitatedGuidance {
  /** The relaxation's answer, rounded. */
  hint: Uint8Array;
  atRoot: RootCosts | undefined;
}

export function capacitatedRoot(workspace: CapacitatedWorkspace): Root<CapacitatedStart> {
  const { dual } = workspace;
  workspace.startMultipliers();
  const warmStart = { multipliers: dual.multipliers.read(), step: SUBGRADIENT.firstStep };
  return { warmStart, scales: dual.scales.read() };
}

/** Maximises L(λ) by deflected subgradient, with a knapsack for each site. */
export class CapacitatedRelaxation
  extends DualRelaxation<CapacitatedWorkspace>
  implements Relaxation<CapacitatedStart>
{
  solution: Solution | undefined;
  private readonly router: Router;
  /** Whether the sites' knapsacks are 0-1 above the leaves. */
  private readonly takesWhole: boolean;
  /** The plans that have been costed, by their bytes. */
  private readonly tried = new Set<string>();
  private atRoot: RootCosts | undefined;
  private hasDecisions = false;
  /** A plan that the last pass came upon. */
  private found: Routed | undefined;

  constructor(workspace: CapacitatedWorkspace, scales: Float64Array, seed: number) {
    super(workspace, scales);
    const { cflp, shape, random } = workspace;
    const meanCapacity = cflp.capacities.row(0).reduce((sum, capacity) => sum + capacity) / shape.sites;
    this.takesWhole = shape.isSingle && (meanCapacity * shape.customers) / cflp.totalDemand <= WHOLE_UP_TO;
    this.router = new Router(workspace.routing);
    random.seed(seed);
  }

  enter({ states, warmStart, decisions, depth }: TreeNode<CapacitatedStart>): boolean {
    const { bound, kernels, shape } = this.workspace;
    this.setSubgradient(warmStart.step, depth === 0 ? SUBGRADIENT.root : SUBGRADIENT.branch);
    this.workspace.decide(decisions ?? []);
    bound.isSolved = 0;
    this.found = undefined;
    this.hasDecisions = decisions !== undefined;
    if (!this.workspace.enter(states, warmStart.multipliers)) return false;
    bound.takesWhole = Number(this.takesWhole || (shape.isSingle && this.isLeaf));
    return Boolean(kernels.enterCapacitated(bound.pointer));
  }

  *ascend(node: TreeNode, { upper, cutoff }: Target): Pausing<Pass | undefined> {
    const { kernels, bound: own, cflp, shape, dual } = this.workspace;
    // Flows over lists that leave pairs out are a plan, but no bound.
    if (this.isLeaf && !shape.isSingle && cflp.isComplete)
      return yield* this.settleLeaf(node, { upper, cutoff });
    const isStopped = yield* inSlices(dual, (limit) => this.workspace.ascend(upper, cutoff, limit));
    const isSolved = own.isSolved === 1;
    if (isSolved) this.found = this.solvedPlan();
    const isDecided = isSolved && this.isLeaf && !own.pins.row(0).includes(-1);
    const bound = Math.max(node.bound, isDecided ? (this.found?.cost ?? Infinity) : dual.bound);
    if (bound >= cutoff || isStopped)
      return { bound, gainsByMore: true, isStopped, suggestion: isSolved ? dual.chosen : undefined };
    const fixed = isSolved ? 0 : kernels.fixCapacitated(own.pointer, cutoff, MOST_TRIALS);
    if (node.depth === 0)
      this.atRoot = {
        multipliers: dual.bestMultipliers.read(),
        base: own.base,
        reducedCosts: dual.reducedCosts.read(),
        fractions: dual.fractions.read(),
      };
    const isRising = node.depth === 0 ? dual.step >= dual.leastStep : this.hasShrunk(fixed);
    return { bound, gainsByMore: !isSolved && isRising, suggestion: dual.chosen };
  }

  *evaluate(plan: Block<Uint8Array>, { upper }: Target): Pausing<number | undefined> {
    const { router, workspace } = this;
    const { isSingle, isLarge } = workspace.shape;
    this.solution = this.found?.solution;
    if (this.found) return this.found.cost;
    const open = plan.row(0);
    // A large problem's flows are slow, and only a proof is worth them.
    if (this.hasDecisions || isLarge || !workspace.isWithinLimits(openCountOf(open))) return Infinity;
    if (!workspace.admits(open)) return Infinity;
    // A plan that was costed before is no better than the incumbent is now.
    const key = NAMER.decode(open.slice());
    if (this.tried.has(key)) return upper;
    this.tried.add(key);
    const before = router.work;
    const least = yield* router.flow(open, upper, false);
    let settled: Routed | undefined;
    if (least < upper)
      settled = isSingle
        ? yield* router.assignWhole(upper, PASSES.inTree, REACHES.inTree)
        : router.flowPlan();
    this.dual.work = this.work + router.work - before;
    this.solution = settled?.solution;
    return router.isStopped ? undefined : (settled?.cost ?? Math.max(least, upper));
  }

  /** Under single sourcing, x_ij = 0 or x_ij = 1 for a customer and its likeliest site. */
  branchAtLeaf({ decisions = [] }: TreeNode): number[][] {
    const { kernels, bound, shape } = this.workspace;
    const customer = shape.isSingle ? kernels.chooseCustomer(bound.pointer) : -1;
    if (customer < 0) return [];
    const entry = kernels.likeliestEntry(bound.pointer, customer);
    return [-1, customer].map((owner) => [...decisions, owner, entry]);
  }

  warmStart({ depth }: TreeNode, goesOn: boolean): CapacitatedStart {
    const { bestMultipliers, step } = this.dual;
    return {
      multipliers: bestMultipliers.read(),
      step: goesOn && depth === 0 ? step : SUBGRADIENT.firstStep,
    };
  }

  guidance(threshold: number): CapacitatedGuidance {
    return { hint: this.workspace.round(this.workspace.plan, threshold).read(), atRoot: this.atRoot };
  }

  /** The relaxation's answer, where each customer has one site in it. Its knapsacks hold a little more than fits. */
  private solvedPlan(): Routed | undefined {
    const { routing, bound, dual } = this.workspace;
    const open = Int32Array.from(indicesOf(dual.chosen.row(0), 1));
    return soundRouting(routing, open, {
      served: bound.served.read(),
      splits: new Map(),
    });
  }

  /**
   * With every site decided, split demand is a transportation problem. Flows up to the capacities give the tidiest
   * plan. Where rounding leaves their multipliers or their cut too weak to prove it, those of flows that use the tolerance do.
   */
  private *settleLeaf({ bound }: TreeNode, { upper, cutoff }: Target): Pausing<Pass | undefined> {
    const { router, dual } = this;
    const before = router.work;
    for (const usesTolerance of [false, true]) {
      const estimate = yield* router.push(dual.states.row(0), upper, false, usesTolerance);
      if (router.isStopped) return undefined;
      const plan = estimate < upper ? router.flowPlan() : undefined;
      const gain = Math.min(upper, this.found?.cost ?? upper) - (plan?.cost ?? upper);
      if (plan && (!usesTolerance || gain > UNTIDY_GAIN * Math.abs(plan.cost))) this.found = plan;
      bound = Math.max(bound, router.provenCost());
      const cost = plan?.cost ?? estimate;
      if (bound >= cutoff || (plan && cost - bound <= LEAF_GAP.ofCost * Math.abs(cost))) break;
      // A cost near 0 that is a sum of terms of both signs is itself no more exact than this.
      if (cost - bound > LEAF_GAP.ofCancellation * this.workspace.routing.flows.cancellation) continue;
      bound = Math.max(bound, cost);
      break;
    }
    dual.work = this.work + router.work - before;
    return { bound, suggestion: this.found && dual.chosen };
  }
}
