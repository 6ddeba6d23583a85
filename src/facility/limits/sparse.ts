// The sparse formulation under limits. See docs/site-limits.md.
import { nearestAmong } from "../../problem/costs/costs.js";
import type { Pausing } from "../../swarm/pacer.js";
import type { Block } from "../../wasm/arena.js";
import { BUILDS } from "../../wasm/builds.js";
import type { Formulation } from "../engine/formulation.js";
import type { TreeNode } from "../engine/relaxation.js";
import type { Staged } from "../engine/searchers.js";
import { arrangeProgram, type SparseLayout } from "../formulations/sparse/layout.js";
import { SparseModel } from "../formulations/sparse/model.js";
import { SparseRelaxation, type SparseStart } from "../formulations/sparse/relaxation.js";
import { withRules } from "../program/changes.js";
import type { Choice, Hints } from "../program/hints.js";
import type { Program } from "../program/program.js";
import { roughPlan } from "../program/rough-plan.js";
import { afterWalk } from "./first-plan.js";
import { OscillatingHeuristic, oscillate } from "./oscillation.js";
import { Repairer } from "./repair.js";
import { type LimitedWorkspace, planLimitedWorkspace } from "./sparse-workspace.js";
import { loadLimits, rowsIn, tableShape } from "./table.js";

type LimitedStart = SparseStart & { prices?: Float64Array };

export class LimitedModel extends SparseModel {
  declare readonly workspace: LimitedWorkspace;

  constructor(layout: SparseLayout, threads: number) {
    // It has no regions and no decomposition, which know nothing of the rows.
    const shape = {
      region: { sites: 1, customers: 1 },
      subproblemEntries: 0,
      ...tableShape(rowsIn(layout.program)),
    };
    super(layout, threads, { shape, plan: planLimitedWorkspace, build: BUILDS.limited });
  }

  override *load(): Pausing {
    loadLimits(this.arena, this.workspace.limits, this.program);
    yield* super.load();
  }
}

class LimitedRelaxation extends SparseRelaxation {
  declare protected readonly workspace: LimitedWorkspace;

  override enter(node: TreeNode<LimitedStart>): boolean {
    this.workspace.limits.multipliers.data.fill(0).set(node.warmStart.prices ?? []);
    return super.enter(node);
  }

  override *evaluate(plan: Block<Uint8Array>): Pausing<number | undefined> {
    const { kernels, limits } = this.workspace;
    return kernels.loadPlan(limits.pointer, plan.pointer) ? yield* super.evaluate(plan) : Infinity;
  }

  override warmStart(node: TreeNode<LimitedStart>): LimitedStart {
    return { ...super.warmStart(node), prices: this.workspace.limits.multipliers.read() };
  }
}

function fallbackPlan(program: Program, { start }: Hints): Choice | undefined {
  const open = new Repairer(program).repair(
    start ?? roughPlan(withRules(program, ["limit"]), undefined) ?? [],
  );
  const nearest = open && nearestAmong(program.costs, open);
  const servesAll =
    nearest && (program.penalties || program.problem.weights.every((_, customer) => nearest(customer) >= 0));
  return servesAll ? { open } : undefined;
}

export const limited: Formulation<LimitedModel> & Pick<Staged, "staged"> = {
  name: "limited",
  staged: afterWalk,
  *layOut(program, { threads }) {
    return new LimitedModel(yield* arrangeProgram(program), threads);
  },
  planWorkspace: planLimitedWorkspace,
  relaxation: (workspace, task) => new LimitedRelaxation(workspace, task),
  tasks: { oscillate },
  heuristic: (loaded, context) => new OscillatingHeuristic(loaded, context),
  choosesAssignment: false,
  fallbackPlan,
  explainInfeasible: ({ shape }, mostOpen) => ({
    limits: `within the limits on sites${shape.maxOpen < shape.sites ? ` and ${mostOpen}` : ""}`,
    reason: "the pairs that are allowed need more sites",
  }),
};
