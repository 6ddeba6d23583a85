import type { Arena, Block } from "../../../wasm/arena.js";
import { REGION } from "../../../wasm/kernels.generated.js";
import type { Pointer } from "../../../wasm/pointer.js";
import type { SparseShape } from "./costs.js";

/** A small problem cut out of a network, as a task carries it. The first `openCount` sites are open. */
export interface RegionData {
  sites: Int32Array;
  openCount: number;
  customers: Int32Array;
  /** What each customer pays outside the region. */
  fallbacks: Float64Array;
  /** Each listed customer stands for this many. */
  sampling: number;
}

/** Where a region is cut out, or taken in. */
export class Region {
  readonly pointer: Pointer;
  readonly scratch: Block;
  private readonly state;
  private readonly sites: Block<Int32Array>;
  private readonly customers: Block<Int32Array>;
  private readonly fallbacks: Block<Float64Array>;

  constructor(arena: Arena, { sites, customers, region }: SparseShape) {
    this.sites = arena.block(Int32Array, sites);
    this.customers = arena.block(Int32Array, customers);
    this.fallbacks = arena.block(Float64Array, region.customers);
    this.scratch = arena.block(Float64Array, 3 * sites);
    this.state = arena.struct(REGION, {
      sites: this.sites,
      customers: this.customers,
      fallbacks: this.fallbacks,
      isSiteIn: arena.block(Uint8Array, sites + 1),
      isCustomerIn: arena.block(Uint8Array, customers),
      keys: arena.block(Float64Array, sites),
      scratch: this.scratch,
    });
    this.pointer = this.state.pointer;
  }

  read(): RegionData {
    const { state } = this;
    return {
      sites: this.sites.data.slice(0, state.get("siteCount")),
      openCount: state.get("openCount"),
      customers: this.customers.data.slice(0, state.get("customerCount")),
      fallbacks: this.fallbacks.data.slice(0, state.get("customerCount")),
      sampling: state.get("sampling"),
    };
  }

  write({ sites, customers, fallbacks, sampling }: RegionData): void {
    this.sites.write(sites);
    this.customers.write(customers);
    this.fallbacks.write(fallbacks);
    this.state.set("siteCount", sites.length);
    this.state.set("customerCount", customers.length);
    this.state.set("sampling", sampling);
  }
}
