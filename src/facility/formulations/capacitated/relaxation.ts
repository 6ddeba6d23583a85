import { type Block, indicesOf } from "../../../wasm/arena.js";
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
import { openCountOf } from "../../lagrangian/rounding.js";
import { Router } from "./router.js";
import { type Routed, type Routing, soundRouting } from "./routing.js";
import type { CapacitatedWorkspace } from "./workspace.js";

/** The root's bound serves every node, so its bouts are repeated until its step is small. */
const ROOT = { deflection: 0.6, patience: 11, leastStep: 0.015, rounds: 30 };
const BRANCH = { deflection: 0.45, patience: 8, leastStep: 0.05, rounds: 25 };
const FIRST_STEP = 1.5;
/** Trying the other state of every free site takes a knapsack over them all, for each. */
const MOST_TRIALS = 1000;
/** With more customers than this to a site, a part of one adds too little to pay for whole knapsacks. */
const WHOLE_UP_TO = 40;
const GENERALISED_ASSIGNMENT = { passes: 400, reach: 8 };
/** A leaf's bound settles its plan within this share of the cost or, where costs cancel, of the negative ones. */
const LEAF_GAP = { ofCost: 1e-10, ofCredit: 1e-11 };
/** A plan of stretched flows has untidy shares, so it must gain more than this share to be taken. */
const STRETCHED_GAIN = 1e-7;
const NAMER = new TextDecoder();

function takesWhole({ cflp }: CapacitatedWorkspace): boolean {
  const { sites, customers, isSingle } = cflp.shape;
  const meanCapacity = cflp.capacities.row(0).reduce((sum, capacity) => sum + capacity) / sites;
  return isSingle && (meanCapacity * customers) / cflp.state.get("totalDemand") <= WHOLE_UP_TO;
}

/** The root's footing and scales. */
export function capacitatedRoot({ dual, bound, kernels }: CapacitatedWorkspace): Root {
  kernels.multipliersFromCapacities(bound.pointer);
  return {
    warmStart: { multipliers: dual.multipliers.read(), step: FIRST_STEP, listWork: 0 },
    scales: dual.scales.read(),
  };
}

/** Climbs by deflected subgradient, with a knapsack for each site. */
export class CapacitatedRelaxation implements Relaxation {
  readonly dual: Dual;
  readonly divideLeaf: Relaxation["divideLeaf"];
  routing: Routing | undefined;
  private readonly router: Router;
  private readonly takesWhole: boolean;
  /** The plans that have been costed, by their bytes. */
  private readonly tried = new Set<string>();
  private reduced: Guidance["reduced"];
  private hasPairs = false;
  /** A plan that the last climb came upon. */
  private found: Routed | undefined;

  constructor(
    private readonly workspace: CapacitatedWorkspace,
    seed: number,
  ) {
    const { cflp, dual, random } = workspace;
    this.dual = dual;
    this.router = new Router(workspace);
    this.takesWhole = takesWhole(workspace);
    random.seed(seed);
    this.divideLeaf = (node) => (cflp.shape.isSingle ? this.pinOrBan(node) : []);
  }

  enter({ states, warmStart, pairs }: TreeNode): boolean {
    const { dual, bound, kernels, cflp } = this.workspace;
    dual.states.write(states);
    dual.multipliers.write(warmStart.multipliers);
    dual.state.set("step", warmStart.step);
    bound.decide(pairs ?? []);
    bound.state.set("isSolved", 0);
    this.found = undefined;
    this.hasPairs = pairs !== undefined;
    if (!kernels.enterNode(dual.pointer)) return false;
    const isLeaf = dual.state.get("freeCount") === 0;
    bound.state.set("takesWhole", Number(this.takesWhole || (cflp.shape.isSingle && isLeaf)));
    return Boolean(kernels.enterCapacitated(bound.pointer));
  }

  *ascend(node: TreeNode, { upper, cutoff }: Target): Pausing<Pass | undefined> {
    const { kernels, bound: own, cflp } = this.workspace;
    const { state, chosen, reducedCosts, fractions } = this.dual;
    // Flows over lists that leave pairs out are a plan, but no bound.
    if (state.get("freeCount") === 0 && !cflp.shape.isSingle && cflp.isComplete)
      return yield* this.settleLeaf(node, { upper, cutoff });
    const { deflection, patience, leastStep, rounds } = node.depth === 0 ? ROOT : BRANCH;
    let isStopped = false;
    while (!isStopped) {
      const pauseAt = state.get("work") + WORK_SLICE;
      if (
        kernels.ascendCapacitated(
          own.pointer,
          upper,
          cutoff,
          deflection,
          patience,
          leastStep,
          rounds,
          pauseAt,
        )
      )
        break;
      isStopped = Boolean(yield);
    }
    const isSolved = own.state.get("isSolved") === 1;
    if (isSolved) this.found = this.solvedPlan();
    const isDecided = isSolved && state.get("freeCount") === 0 && own.isAllPinned;
    const bound = Math.max(node.bound, isDecided ? (this.found?.cost ?? Infinity) : state.get("bound"));
    if (bound >= cutoff || isStopped)
      return { bound, gainsByMore: true, isStopped, suggestion: isSolved ? chosen : undefined };
    const fixed = isSolved ? 0 : kernels.fixCapacitated(own.pointer, cutoff, MOST_TRIALS);
    if (node.depth === 0)
      this.reduced = { base: own.state.get("base"), sites: reducedCosts.read(), fractions: fractions.read() };
    const gainsByMore =
      !isSolved && (node.depth === 0 ? state.get("step") >= leastStep : fixed > state.get("freeCount") / 3);
    return { bound, gainsByMore, isStopped, suggestion: chosen };
  }

  *evaluate(plan: Block<Uint8Array>, { upper }: Target): Pausing<number | undefined> {
    const { router, dual } = this;
    const { cflp } = this.workspace;
    if (this.found) {
      this.routing = this.found.routing;
      return this.found.cost;
    }
    const open = plan.row(0);
    const count = openCountOf(open);
    if (this.hasPairs || count < cflp.shape.minOpen || count > cflp.shape.maxOpen) return Infinity;
    // A large problem's sites have no room to spare here, which makes their flows slow. Only a proof is worth that.
    if (cflp.shape.isLarge) return Infinity;
    // A plan that was costed before is no better than the best is now.
    const key = NAMER.decode(open.slice());
    if (this.tried.has(key)) return upper;
    this.tried.add(key);
    const before = router.work;
    const least = yield* router.flow(open, upper, false);
    let settled: Routed | undefined;
    if (least < upper)
      settled = cflp.shape.isSingle
        ? yield* router.assignWhole(upper, GENERALISED_ASSIGNMENT.passes, GENERALISED_ASSIGNMENT.reach)
        : router.flowPlan();
    dual.state.set("work", dual.state.get("work") + router.work - before);
    this.routing = settled?.routing;
    return router.isStopped ? undefined : (settled?.cost ?? Math.max(least, upper));
  }

  chooseBranch(): number {
    return this.workspace.kernels.chooseBranch(this.dual.pointer);
  }

  warmStart(node: TreeNode, goesOn: boolean): WarmStart {
    const { bestMultipliers, state } = this.dual;
    return {
      multipliers: bestMultipliers.read(),
      step: goesOn && node.depth === 0 ? state.get("step") : FIRST_STEP,
      listWork: 0,
    };
  }

  guidance(threshold: number): Guidance {
    const { kernels, dual, plan } = this.workspace;
    kernels.roundFractions(dual.pointer, plan.pointer, threshold);
    return { hint: plan.read(), reduced: this.reduced };
  }

  /** The relaxation's answer, where each customer has one site in it. Its knapsacks hold a little more than fits. */
  private solvedPlan(): Routed | undefined {
    const { cflp, bound } = this.workspace;
    const open = Int32Array.from(indicesOf(this.dual.chosen.row(0), 1));
    return soundRouting(cflp, this.router.customers, open, {
      served: bound.served.read(),
      splits: new Map(),
    });
  }

  /**
   * With every site decided, split demand is a transportation problem. Flows up to the capacities give the tidiest
   * plan. Where rounding leaves their tolls or their cut too weak to prove it, those of stretched flows do.
   */
  private *settleLeaf(node: TreeNode, { upper, cutoff }: Target): Pausing<Pass | undefined> {
    const { router, dual } = this;
    const flows = this.workspace.flows.state;
    const before = router.work;
    let { bound } = node;
    for (const stretches of [false, true]) {
      const estimate = yield* router.push(dual.states.row(0), upper, false, stretches);
      if (router.isStopped) return undefined;
      const plan = estimate < upper ? router.flowPlan() : undefined;
      const gain = Math.min(upper, this.found?.cost ?? upper) - (plan?.cost ?? upper);
      if (plan && (!stretches || gain > STRETCHED_GAIN * Math.abs(plan.cost))) this.found = plan;
      bound = Math.max(bound, router.provenCost());
      const cost = plan?.cost ?? estimate;
      if (bound >= cutoff || (plan && cost - bound <= LEAF_GAP.ofCost * Math.abs(cost))) break;
      // A cost near 0 that is a sum of terms of both signs is itself no more exact than this.
      if (cost - bound > LEAF_GAP.ofCredit * flows.get("credit")) continue;
      bound = Math.max(bound, cost);
      break;
    }
    dual.state.set("work", dual.state.get("work") + router.work - before);
    return { bound, gainsByMore: false, isStopped: false, suggestion: this.found && dual.chosen };
  }

  /** A customer either has its likeliest site, or does not. */
  private pinOrBan({ pairs = [] }: TreeNode): number[][] {
    const { kernels, bound } = this.workspace;
    const customer = kernels.chooseCustomer(bound.pointer);
    if (customer < 0) return [];
    const entry = kernels.likeliestEntry(bound.pointer, customer);
    return [-1, customer].map((owner) => [...pairs, owner, entry]);
  }
}
