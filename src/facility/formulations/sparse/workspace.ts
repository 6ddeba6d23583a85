import type { Arena, Block } from "../../../wasm/arena.js";
import type { Kernels } from "../../../wasm/kernels.generated.js";
import type { Pointer } from "../../../wasm/pointer.js";
import { PartWorkspace } from "../../decomposition/workspace.js";
import { Relaxation } from "../../lagrangian/dual.js";
import { Instance } from "../../lagrangian/instance.js";
import { MatrixWorkspace } from "../dense/workspace.js";
import { Assignment } from "./assignment.js";
import { Core } from "./core.js";
import { type Network, planFound, Selection } from "./costs.js";
import { Region, type RegionData } from "./region.js";

/** All that one thread writes to while it works on a network. */
export class NetworkWorkspace {
  readonly found: { pointer: Pointer };
  readonly assignment: Assignment;
  readonly relaxation: Relaxation;
  readonly core: Core;
  readonly plan: Block<Uint8Array>;
  readonly region: Region;
  /** The matrix of one region at a time. */
  readonly local: MatrixWorkspace;
  readonly part: PartWorkspace | undefined;
  private readonly regionSites: Selection;
  private readonly columns: Block<Int32Array>;

  constructor(
    private readonly arena: Arena,
    readonly network: Network,
  ) {
    const { shape } = network;
    this.found = planFound(arena, Math.max(shape.sites, shape.customers));
    this.assignment = new Assignment(arena, network, this.found);
    this.relaxation = new Relaxation(arena, network.instance);
    this.core = new Core(arena, network, this.relaxation, this.found);
    this.plan = arena.block(Uint8Array, shape.sites);
    this.region = new Region(arena, shape);
    this.regionSites = new Selection(arena, shape);
    this.columns = arena.block(Int32Array, shape.sites);
    this.local = new MatrixWorkspace(
      arena,
      new Instance(arena, { ...shape.region, minOpen: 0, maxOpen: 0, purpose: "walk" }),
    );
    if (shape.partEntries > 0) this.part = new PartWorkspace(arena, shape);
  }

  get kernels(): Kernels {
    return this.arena.kernels;
  }

  /** Makes a region the instance of `local`, and returns the work that took. */
  loadRegion(data: RegionData): number {
    const { network, region, local, regionSites, columns, found } = this;
    region.write(data);
    Object.assign(local.instance.shape, { sites: data.sites.length, customers: data.customers.length });
    local.walk.forgetCustomers();
    return this.kernels.loadRegion(
      network.pointer,
      region.pointer,
      local.instance.pointer,
      regionSites.pointer,
      columns.pointer,
      found.pointer,
    );
  }
}
