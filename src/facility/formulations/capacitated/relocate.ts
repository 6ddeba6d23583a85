import type { Pausing } from "../../../swarm/pacer.js";
import type { Costed } from "../../engine/incumbent.js";
import { REACHES, TOURNAMENT } from "./parameters.js";
import { Router } from "./router.js";
import type { Routed, Solution } from "./routing.js";
import { type Move, SiteWalk } from "./site-walk.js";
import type { CapacitatedWorkspace } from "./workspace.js";

/** Walks over sets of open sites by the cost of their flows, and makes a plan of each that could beat the best. */
export interface RelocateTask {
  kind: "relocate";
  plan: Uint8Array;
  /** The cost to beat; a cost above the ceiling is that of sites with too little capacity. */
  upper: number;
  ceiling: number;
  penalty: number;
  /** What the sites' reduced costs may come to in a plan under `upper`. */
  reducedLimit: number;
  reducedCosts: Float64Array;
  /** Of each annealing of the generalised assignment. */
  passes: number;
  work: number;
  patience: number;
  evaluations: number;
  seed: number;
}

export interface Relocated {
  better?: Required<Costed<Solution>>;
  evaluations: number;
  work: number;
}

class Relocation {
  readonly result: Relocated = { evaluations: 0, work: 0 };
  private readonly router: Router;
  private readonly walk: SiteWalk;
  private upper: number;
  /** The cost of the walk's flows. */
  private level = Infinity;
  private readonly tried = new Set<string>();

  constructor(
    private readonly workspace: CapacitatedWorkspace,
    private readonly task: RelocateTask,
  ) {
    const { plan, reducedCosts } = task;
    workspace.random.seed(task.seed);
    this.router = new Router(workspace.routing);
    this.walk = new SiteWalk(workspace, plan.slice(), reducedCosts);
    this.upper = task.upper;
  }

  private get goesOn(): boolean {
    return !this.router.isStopped && this.result.evaluations < this.task.evaluations;
  }

  *run(): Pausing<Relocated> {
    const { router, walk, task } = this;
    walk.admit();
    if (!this.workspace.admits(walk.open)) return { evaluations: 1, work: TOURNAMENT.drawWork };
    yield* this.begin();
    for (let failures = 0; this.goesOn && router.work < task.work && failures < task.patience; ) {
      const move = this.chooseMove(task.reducedLimit + Math.max(this.level, this.upper) - task.upper);
      failures++;
      if (move) {
        walk.flip(move.sites);
        if (yield* this.visit(this.level)) {
          failures = 0;
          this.tried.clear();
        } else walk.flip(move.sites);
      }
      yield* router.pauseIfDue();
    }
    this.result.work = router.work;
    return this.result;
  }

  /** Opens more sites until the flows are feasible and, where no plan is known yet, until they give one. */
  private *begin(): Pausing {
    const { router, walk, task } = this;
    for (let extra = 1; ; extra *= 2) {
      yield* this.visit(Infinity);
      if (!this.goesOn || (router.shortfall === 0 && this.upper < task.ceiling)) return;
      const isShort = router.shortfall > 0;
      const { customers } = this.workspace.shape;
      const crowded = isShort
        ? router.strandedCustomers()
        : Array.from({ length: Math.min(extra, customers) }, () => this.workspace.random.below(customers));
      if (!walk.relieve(crowded, isShort ? router.shortfall : Infinity)) return;
    }
  }

  private chooseMove(reducedLimit: number): Move | undefined {
    let chosen: Move | undefined;
    const size = 1 + this.workspace.random.below(TOURNAMENT.size);
    for (let draws = 0, passed = 0; draws < TOURNAMENT.draws && passed < size; draws++) {
      const move = this.walk.drawMove();
      this.router.spend(TOURNAMENT.drawWork);
      if (
        !move ||
        this.walk.reducedCost + move.reducedCost >= reducedLimit ||
        this.tried.has(move.sites.join())
      )
        continue;
      passed++;
      if (!chosen || move.reducedCost < chosen.reducedCost) chosen = move;
    }
    if (chosen) this.tried.add(chosen.sites.join());
    return chosen;
  }

  /** Solves the flows from the walk's sites, and says whether they cost under `limit`. */
  private *visit(limit: number): Pausing<boolean> {
    const { router, walk, task, result } = this;
    const { cflp } = this.workspace;
    result.evaluations++;
    // Until there is a plan, even the slowest flows are worth having.
    const cutoff = limit <= task.ceiling ? limit : this.upper < task.ceiling ? task.ceiling : Infinity;
    const flowCost = yield* router.flow(walk.open, cutoff);
    const cost =
      flowCost < Infinity
        ? flowCost
        : task.ceiling + task.penalty * (1 + router.shortfall / cflp.totalDemand);
    if (router.isStopped || cost >= limit - 1e-13 * Math.abs(cost)) return false;
    this.level = cost;
    if (cost >= this.upper - 1e-13 * Math.abs(cost)) return true;
    const settled = yield* this.settle();
    if (settled && settled.cost < this.upper) {
      this.upper = settled.cost;
      result.better = { plan: walk.open.slice(), ...settled };
    }
    return true;
  }

  private *settle(): Pausing<Routed | undefined> {
    const { router, task, upper } = this;
    if (!this.workspace.shape.isSingle) return router.flowPlan();
    const { drawn } = REACHES;
    const reach = upper < task.ceiling ? drawn[this.workspace.random.below(drawn.length)] : Infinity;
    return yield* router.assignWhole(upper, task.passes, reach);
  }
}

export function relocate(workspace: CapacitatedWorkspace, task: RelocateTask): Pausing<Relocated> {
  return new Relocation(workspace, task).run();
}
