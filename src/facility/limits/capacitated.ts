// The capacitated formulation under limits. See docs/site-limits.md.
import { type Pausing, toEnd } from "../../swarm/pacer.js";
import { type Arena, padded } from "../../wasm/arena.js";
import { BUILDS } from "../../wasm/builds.js";
import type { Formulation, Layout } from "../engine/formulation.js";
import type { Staged } from "../engine/searchers.js";
import type { Rounds } from "../engine/tasks.js";
import { appraise } from "../formulations/capacitated/draft.js";
import { firstSites } from "../formulations/capacitated/first-sites.js";
import { placeAll } from "../formulations/capacitated/greedy.js";
import { type CapacitatedContext, CapacitatedHeuristic } from "../formulations/capacitated/heuristic.js";
import { capacitated } from "../formulations/capacitated/index.js";
import { CapacitatedModel } from "../formulations/capacitated/model.js";
import type { RelocateTask } from "../formulations/capacitated/relocate.js";
import {
  type CapacitatedShape,
  CapacitatedWorkspace,
  planShared,
} from "../formulations/capacitated/workspace.js";
import type { WithCapacities } from "../program/capacity.js";
import { withLimits } from "../program/changes.js";
import type { Choice, Hints } from "../program/hints.js";
import type { Program } from "../program/program.js";
import { afterWalk } from "./first-plan.js";
import { ROW_SCALE, TREE_BIAS } from "./parameters.js";
import { Repairer } from "./repair.js";
import { type Limits, loadLimits, planLimits, rowsIn, type TableShape, tableShape } from "./table.js";

class LimitedWorkspace extends CapacitatedWorkspace {
  readonly limits: Limits;

  constructor(
    arena: Arena,
    shared: ReturnType<typeof planShared>,
    planOwn: ReturnType<typeof planLimits>,
    shape: CapacitatedShape,
  ) {
    super(arena, shared, shape);
    this.limits = planOwn(this.dual);
  }

  override enter(states: Uint8Array, multipliers: Float64Array): boolean {
    return super.enter(states, multipliers, () => this.kernels.enterLimitedCapacitated(this.limits.pointer));
  }

  override startMultipliers(): void {
    const { dual, cflp, shape } = this;
    super.startMultipliers();
    const meanCapacity = cflp.capacities.row(0).reduce((sum, capacity) => sum + capacity) / shape.sites;
    const open = Math.min(
      this.instance.maxOpen,
      Math.max(cflp.totalDemand / meanCapacity, Math.sqrt(shape.sites)),
    );
    dual.multipliers.data.fill(0, padded(shape.customers));
    dual.scales.data.fill((ROW_SCALE * shape.customers) / Math.max(1, open), padded(shape.customers));
  }

  override ascend(upper: number, cutoff: number, workLimit: number): number {
    return this.kernels.ascendLimited(this.limits.pointer, this.bound.pointer, upper, cutoff, workLimit);
  }

  override admits(plan: ArrayLike<number>): boolean {
    this.plan.write(plan);
    return Boolean(this.kernels.loadPlan(this.limits.pointer, this.plan.pointer));
  }
}

function planWorkspace(arena: Arena, shape: CapacitatedShape): () => LimitedWorkspace {
  const [shared, planOwn] = [
    planShared(arena, shape),
    planLimits(arena, shape as CapacitatedShape & TableShape),
  ];
  return () => new LimitedWorkspace(arena, shared, planOwn, shape);
}

export class LimitedModel extends CapacitatedModel {
  declare readonly workspace: LimitedWorkspace;

  constructor(program: WithCapacities, layout: Layout) {
    const table = tableShape(rowsIn(program));
    const shape = { ...table, moreMultipliers: table.rows };
    super(program, layout, { shape, plan: planWorkspace, build: BUILDS.limitedCapacitated });
  }

  override *load(): Pausing {
    loadLimits(this.arena, this.workspace.limits, this.program);
    yield* super.load();
  }
}

/** The same program, in which placing customers opens no further site. */
const heldTo = (program: Program, open: readonly number[]) =>
  withLimits(program, 0, open.length - program.forced.length) as WithCapacities;

/** Repairs each set of sites that the capacitated heuristic begins from. */
class LimitedHeuristic extends CapacitatedHeuristic {
  private repairer: Repairer | undefined;

  override get treeBias(): number {
    return this.hasExactPlans ? TREE_BIAS : super.treeBias;
  }

  /** Regions know nothing of the rows, so where flows cost a plan exactly they have nothing to add. */
  protected override priors(count: number) {
    return this.hasExactPlans ? { relocate: 1, anneal: 0, resolve: 0 } : super.priors(count);
  }

  private get hasExactPlans(): boolean {
    return !this.loaded.shape.isSingle && !this.loaded.shape.isLarge;
  }

  protected override *tryWhole(sites: number[]): Rounds<boolean> {
    const open = this.repaired(sites);
    return open !== undefined && (yield* super.tryWhole(open, heldTo(this.loaded.given, open)));
  }

  protected override walkFrom(plan: Uint8Array, passes: number): RelocateTask {
    const open = this.repaired(this.loaded.choiceOf(plan).open);
    return super.walkFrom(open ? this.loaded.planOf(open) : plan, passes);
  }

  private repaired(sites: number[]): number[] | undefined {
    const { loaded, atRoot, context } = this;
    const wishes = new Float64Array(loaded.program.problem.siteIds.length);
    for (const [place, site] of loaded.program.free.entries())
      wishes[site] = 0.8 * atRoot.fractions[place] + 0.2 * context.random.uniform();
    this.repairer ??= new Repairer(loaded.given);
    return this.repairer.repair(sites, (site) => wishes[site]);
  }
}

function fallbackPlan(given: Program, { incumbent, start }: Hints): Choice | undefined {
  const program = given as WithCapacities;
  const open = !incumbent && new Repairer(program).repair(toEnd(firstSites(program, start ?? [])));
  const draft = open && appraise(program, toEnd(placeAll(heldTo(program, open), open)));
  return incumbent ?? (draft && draft.shortfall === 0 ? draft : undefined);
}

export const limitedCapacitated: Formulation<LimitedModel> & Pick<Staged, "staged"> = {
  name: "limitedCapacitated",
  staged: afterWalk,
  layOut: (program, layout) => new LimitedModel(program as WithCapacities, layout),
  planWorkspace,
  relaxation: capacitated.relaxation,
  tasks: capacitated.tasks,
  heuristic: (loaded, context: CapacitatedContext) => new LimitedHeuristic(loaded, context),
  choosesAssignment: true,
  searchesEmpty: true,
  fallbackPlan,
  explainInfeasible(program, mostOpen) {
    const { limits, reason } = capacitated.explainInfeasible(program, mostOpen);
    return { limits: `${limits} and the limits on sites`, reason };
  },
};
