// The capacitated formulation under limits. See docs/site-limits.md.

import type { LimitRow } from "../../problem/limit-options.js";
import { type Pausing, toEnd } from "../../swarm/pacer.js";
import { Arena, padded } from "../../wasm/arena.js";
import { BUILDS } from "../../wasm/builds.js";
import type { Formulation, Layout } from "../engine/formulation.js";
import type { Staged } from "../engine/searchers.js";
import type { Rounds } from "../engine/tasks.js";
import { appraise } from "../formulations/capacitated/draft.js";
import type { RegionMap } from "../formulations/capacitated/extract.js";
import { firstSites } from "../formulations/capacitated/first-sites.js";
import { placeAll } from "../formulations/capacitated/greedy.js";
import { type CapacitatedContext, CapacitatedHeuristic } from "../formulations/capacitated/heuristic.js";
import { capacitated } from "../formulations/capacitated/index.js";
import { CapacitatedModel } from "../formulations/capacitated/model.js";
import { REGION_SIZE } from "../formulations/capacitated/parameters.js";
import { regionBytes, regionShape } from "../formulations/capacitated/region.js";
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
import { REGION_ROWS, ROW_SCALE, TREE_BIAS } from "./parameters.js";
import { regionRows } from "./regions.js";
import { Repairer } from "./repair.js";
import {
  type Limits,
  loadLimits,
  loadTable,
  planLimits,
  rowsIn,
  type TableShape,
  tableShape,
} from "./table.js";

/** Each row has a multiplier, after those of the customers. */
const shapeOf = (rows: readonly LimitRow[]) => ({ ...tableShape(rows), moreMultipliers: rows.length });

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

  override layOutRegion(shape: CapacitatedShape, rows: readonly LimitRow[] = []): CapacitatedWorkspace {
    const own = this.arena.inside(this.regionBlock, (inner) =>
      planWorkspace(inner, { ...shape, ...shapeOf(rows) })(),
    );
    loadTable(own.arena, own.limits, rows);
    return own;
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

/** Those of a plain region, and of one with all the rows and no customer. */
function limitedRegionBytes(program: WithCapacities): number {
  const [all, arena] = [tableShape(rowsIn(program)), new Arena()];
  const [rows, rowEntries] = [
    Math.min(all.rows, REGION_ROWS.rows),
    Math.min(all.rowEntries, REGION_ROWS.entries),
  ];
  const table = { rows, rowEntries, moreMultipliers: rows };
  planWorkspace(arena, { ...regionShape(REGION_SIZE.columns, 0, 0, false), ...table })();
  const { problem, shape, capacities } = program;
  return arena.bytes + regionBytes(problem.siteIds.length, shape.customers, capacities.sourcing === "single");
}

export class LimitedModel extends CapacitatedModel {
  declare readonly workspace: LimitedWorkspace;

  constructor(program: WithCapacities, layout: Layout) {
    const shape = { ...shapeOf(rowsIn(program)), regionBytes: limitedRegionBytes(program) };
    super(program, layout, { shape, plan: planWorkspace, build: BUILDS.limitedCapacitated });
  }

  override rowsOfRegion(map: RegionMap): LimitRow[] {
    return regionRows(rowsIn(this.given), map);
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

  /** The annealing of a region knows nothing of the rows. Where flows cost a plan exactly, no region has anything to add. */
  protected override priors(count: number) {
    const { relocate, anneal, resolve } = super.priors(count);
    return this.hasExactPlans
      ? { relocate: 1, anneal: 0, resolve: 0 }
      : { relocate, anneal: 0, resolve: anneal + resolve };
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
