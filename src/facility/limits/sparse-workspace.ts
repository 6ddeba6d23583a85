import type { Arena } from "../../wasm/arena.js";
import { LIMITED_SEARCH } from "../../wasm/kernels.generated.js";
import {
  planSelection,
  planSparseCosts,
  type SparseCosts,
  type SparseShape,
} from "../formulations/sparse/costs.js";
import { SparseWorkspace } from "../formulations/sparse/workspace.js";
import { type Limits, planLimits, type TableShape } from "./table.js";

export class LimitedWorkspace extends SparseWorkspace {
  readonly limits: Limits;
  readonly search;
  readonly candidates;

  constructor(
    arena: Arena,
    [sparse, every]: [SparseCosts, ReturnType<typeof planSelection>],
    planOwn: ReturnType<typeof planLimits>,
    shape: SparseShape & TableShape,
  ) {
    super(arena, sparse, every, shape);
    this.limits = planOwn(this.dual);
    this.candidates = arena.block(Int32Array, shape.sites);
    this.search = arena.struct(LIMITED_SEARCH, {
      plan: this.assignment.state,
      limits: this.limits,
      penalties: arena.block(Float64Array, shape.rows),
      openSites: arena.block(Int32Array, shape.sites),
      best: arena.block(Uint8Array, shape.sites),
      random: this.random,
    });
  }

  override enter(states: Uint8Array, multipliers: Float64Array): boolean {
    return super.enter(states, multipliers, () => this.kernels.enterLimited(this.limits.pointer));
  }

  override settledBound(): number {
    const alongRay = this.kernels.boundAlongRay(this.limits.pointer);
    return Math.max(super.settledBound(), alongRay || -Infinity);
  }

  project(): void {
    this.kernels.projectFractions(this.limits.pointer, this.ascent.pointer);
  }
}

export function planLimitedWorkspace(arena: Arena, given: SparseShape): () => LimitedWorkspace {
  const shape = given as SparseShape & TableShape;
  const [sparse, every, planOwn] = [
    planSparseCosts(arena, shape),
    planSelection(arena, shape),
    planLimits(arena, shape),
  ];
  return () => new LimitedWorkspace(arena, [sparse, every], planOwn, shape);
}
