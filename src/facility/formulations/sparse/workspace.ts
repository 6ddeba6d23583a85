import type { Arena, Block } from "../../../wasm/arena.js";
import type { Kernels } from "../../../wasm/kernels.generated.js";
import type { Pointer } from "../../../wasm/pointer.js";
import { SubproblemWorkspace } from "../../decomposition/workspace.js";
import { Dual } from "../../lagrangian/dual.js";
import { DenseCosts } from "../../lagrangian/instance.js";
import { DenseWorkspace } from "../dense/workspace.js";
import { Assignment } from "./assignment.js";
import { Core } from "./core.js";
import { planFound, Selection, type SparseCosts } from "./costs.js";
import { Region, type RegionData } from "./region.js";

/** All that one thread writes to while it works on a network. */
export class SparseWorkspace {
  readonly found: { pointer: Pointer };
  readonly assignment: Assignment;
  readonly dual: Dual;
  readonly core: Core;
  readonly plan: Block<Uint8Array>;
  readonly region: Region;
  /** The matrix of one region at a time. */
  readonly local: DenseWorkspace;
  readonly subproblem: SubproblemWorkspace | undefined;
  private readonly regionSites: Selection;
  private readonly columns: Block<Int32Array>;

  constructor(
    private readonly arena: Arena,
    readonly sparse: SparseCosts,
  ) {
    const { shape } = sparse;
    this.found = planFound(arena, Math.max(shape.sites, shape.customers));
    this.assignment = new Assignment(arena, sparse, this.found);
    this.dual = new Dual(arena, sparse.instance);
    this.core = new Core(arena, sparse, this.dual, this.found);
    this.plan = arena.block(Uint8Array, shape.sites);
    this.region = new Region(arena, shape);
    this.regionSites = new Selection(arena, shape);
    this.columns = arena.block(Int32Array, shape.sites);
    this.local = new DenseWorkspace(
      arena,
      new DenseCosts(arena, { ...shape.region, minOpen: 0, maxOpen: 0, purpose: "walk" }),
    );
    if (shape.subproblemEntries > 0) this.subproblem = new SubproblemWorkspace(arena, shape);
  }

  get kernels(): Kernels {
    return this.arena.kernels;
  }

  /** Makes a region the instance of `local`, and returns the work that took. */
  loadRegion(data: RegionData): number {
    const { sparse, region, local, regionSites, columns, found } = this;
    region.write(data);
    Object.assign(local.instance.shape, { sites: data.sites.length, customers: data.customers.length });
    local.walk.forgetCustomers();
    return this.kernels.loadRegion(
      sparse.pointer,
      region.pointer,
      local.instance.pointer,
      regionSites.pointer,
      columns.pointer,
      found.pointer,
    );
  }
}
