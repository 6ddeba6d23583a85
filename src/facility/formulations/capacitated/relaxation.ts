import { type Block, indicesOf } from "../../../wasm/arena.js";
import { type Pausing, WORK_SLICE } from "../../engine/pausing.js";
import type { Advice, Bounder, Climb, Footing, Goal, Root, TreeNode } from "../../engine/relaxation.js";
import type { Relaxation } from "../../lagrangian/dual.js";
import { openCountOf } from "../../lagrangian/rounding.js";
import { Router } from "./router.js";
import { type Routed, type Routing, soundRouting } from "./routing.js";
import type { SupplyWorkspace } from "./workspace.js";

/** The root's bound serves every node, so its bouts are repeated until its step is small. */
const ROOT = { deflection: 0.6, patience: 11, leastStep: 0.015, rounds: 30 };
const BRANCH = { deflection: 0.45, patience: 8, leastStep: 0.05, rounds: 25 };
const FIRST_STEP = 1.5;
/** Trying the other state of every free site takes a knapsack over them all, for each. */
const MOST_TRIALS = 1000;
/** With more customers than this to a site, a part of one adds too little to pay for whole knapsacks. */
const WHOLE_UP_TO = 40;
const PACKING = { sweeps: 400, reach: 8 };
/** A leaf's bound settles its plan within this share of the cost or, where costs cancel, of the negative ones. */
const LEAF_GAP = { ofCost: 1e-10, ofCredit: 1e-11 };
/** A plan of stretched flows has untidy shares, so it must gain more than this share to be taken. */
const STRETCHED_GAIN = 1e-7;
const NAMER = new TextDecoder();

function takesWhole({ supply }: SupplyWorkspace): boolean {
  const { sites, customers, isSingle } = supply.shape;
  const meanRoom = supply.rooms.row(0).reduce((sum, room) => sum + room) / sites;
  return isSingle && (meanRoom * customers) / supply.state.get("totalDemand") <= WHOLE_UP_TO;
}

/** The root's footing and scales. */
export function supplyFooting({ relaxation, bound, kernels }: SupplyWorkspace): Root {
  kernels.priceFromRooms(bound.pointer);
  return {
    footing: { prices: relaxation.prices.read(), step: FIRST_STEP, listWork: 0 },
    scales: relaxation.scales.read(),
  };
}

/** Climbs by deflected subgradient, with a knapsack for each site. */
export class SupplyBounder implements Bounder {
  readonly relaxation: Relaxation;
  readonly divideLeaf: Bounder["divideLeaf"];
  routing: Routing | undefined;
  private readonly router: Router;
  private readonly takesWhole: boolean;
  /** The plans that have been costed, by their bytes. */
  private readonly tried = new Set<string>();
  private worths: Advice["worths"];
  private hasPairs = false;
  /** A plan that the last climb came upon. */
  private found: Routed | undefined;

  constructor(
    private readonly workspace: SupplyWorkspace,
    seed: number,
  ) {
    const { supply, relaxation, random } = workspace;
    this.relaxation = relaxation;
    this.router = new Router(workspace);
    this.takesWhole = takesWhole(workspace);
    random.seed(seed);
    this.divideLeaf = (node) => (supply.shape.isSingle ? this.pinOrBan(node) : []);
  }

  enter({ states, footing, pairs }: TreeNode): boolean {
    const { relaxation, bound, kernels, supply } = this.workspace;
    relaxation.states.write(states);
    relaxation.prices.write(footing.prices);
    relaxation.state.set("step", footing.step);
    bound.decide(pairs ?? []);
    bound.state.set("isSolved", 0);
    this.found = undefined;
    this.hasPairs = pairs !== undefined;
    if (!kernels.enterNode(relaxation.pointer)) return false;
    const isLeaf = relaxation.state.get("freeCount") === 0;
    bound.state.set("takesWhole", Number(this.takesWhole || (supply.shape.isSingle && isLeaf)));
    return Boolean(kernels.enterSupply(bound.pointer));
  }

  *climb(node: TreeNode, { upper, cutoff }: Goal): Pausing<Climb | undefined> {
    const { kernels, bound: own, supply } = this.workspace;
    const { state, chosen, reducedCosts, shares } = this.relaxation;
    // Flows over lists that leave pairs out are a plan, but no bound.
    if (state.get("freeCount") === 0 && !supply.shape.isSingle && supply.isComplete)
      return yield* this.settleLeaf(node, { upper, cutoff });
    const { deflection, patience, leastStep, rounds } = node.depth === 0 ? ROOT : BRANCH;
    let isStopped = false;
    while (!isStopped) {
      const pauseAt = state.get("work") + WORK_SLICE;
      if (kernels.ascendSupply(own.pointer, upper, cutoff, deflection, patience, leastStep, rounds, pauseAt))
        break;
      isStopped = Boolean(yield);
    }
    const isSolved = own.state.get("isSolved") === 1;
    if (isSolved) this.found = this.solvedPlan();
    const isDecided = isSolved && state.get("freeCount") === 0 && own.isAllPinned;
    const bound = Math.max(node.bound, isDecided ? (this.found?.cost ?? Infinity) : state.get("bound"));
    if (bound >= cutoff || isStopped)
      return { bound, gainsByMore: true, isStopped, suggestion: isSolved ? chosen : undefined };
    const fixed = isSolved ? 0 : kernels.fixSupply(own.pointer, cutoff, MOST_TRIALS);
    if (node.depth === 0)
      this.worths = { base: own.state.get("base"), sites: reducedCosts.read(), shares: shares.read() };
    const gainsByMore =
      !isSolved && (node.depth === 0 ? state.get("step") >= leastStep : fixed > state.get("freeCount") / 3);
    return { bound, gainsByMore, isStopped, suggestion: chosen };
  }

  *evaluate(plan: Block<Uint8Array>, { upper }: Goal): Pausing<number | undefined> {
    const { router, relaxation } = this;
    const { supply } = this.workspace;
    if (this.found) {
      this.routing = this.found.routing;
      return this.found.cost;
    }
    const open = plan.row(0);
    const count = openCountOf(open);
    if (this.hasPairs || count < supply.shape.minOpen || count > supply.shape.maxOpen) return Infinity;
    // A large problem's sites have no room to spare here, which makes their flows slow. Only a proof is worth that.
    if (supply.shape.isLarge) return Infinity;
    // A plan that was costed before is no better than the best is now.
    const key = NAMER.decode(open.slice());
    if (this.tried.has(key)) return upper;
    this.tried.add(key);
    const before = router.work;
    const least = yield* router.flow(open, upper, false);
    let settled: Routed | undefined;
    if (least < upper)
      settled = supply.shape.isSingle
        ? yield* router.pack(upper, PACKING.sweeps, PACKING.reach)
        : router.flowPlan();
    relaxation.state.set("work", relaxation.state.get("work") + router.work - before);
    this.routing = settled?.routing;
    return router.isStopped ? undefined : (settled?.cost ?? Math.max(least, upper));
  }

  chooseBranch(): number {
    return this.workspace.kernels.chooseBranch(this.relaxation.pointer);
  }

  footing(node: TreeNode, goesOn: boolean): Footing {
    const { bestPrices, state } = this.relaxation;
    return {
      prices: bestPrices.read(),
      step: goesOn && node.depth === 0 ? state.get("step") : FIRST_STEP,
      listWork: 0,
    };
  }

  advice(threshold: number): Advice {
    const { kernels, relaxation, plan } = this.workspace;
    kernels.roundShares(relaxation.pointer, plan.pointer, threshold);
    return { hint: plan.read(), worths: this.worths };
  }

  /** The relaxation's answer, where each customer has one site in it. Its knapsacks hold a little more than fits. */
  private solvedPlan(): Routed | undefined {
    const { supply, bound } = this.workspace;
    const open = Int32Array.from(indicesOf(this.relaxation.chosen.row(0), 1));
    return soundRouting(supply, this.router.customers, open, {
      served: bound.served.read(),
      splits: new Map(),
    });
  }

  /**
   * With every site decided, split demand is a transportation problem. Flows up to the capacities give the tidiest
   * plan. Where rounding leaves their tolls or their cut too weak to prove it, those of stretched flows do.
   */
  private *settleLeaf(node: TreeNode, { upper, cutoff }: Goal): Pausing<Climb | undefined> {
    const { router, relaxation } = this;
    const flows = this.workspace.flows.state;
    const before = router.work;
    let { bound } = node;
    for (const stretches of [false, true]) {
      const estimate = yield* router.push(relaxation.states.row(0), upper, false, stretches);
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
    relaxation.state.set("work", relaxation.state.get("work") + router.work - before);
    return { bound, gainsByMore: false, isStopped: false, suggestion: this.found && relaxation.chosen };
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
