import type { Arena, Block } from "../../wasm/arena.js";
import { CLOSED, FREE, OPEN, RELAXATION } from "../../wasm/kernels.generated.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { BareInstance } from "./instance.js";

export const SITE_STATE = { closed: CLOSED, open: OPEN, free: FREE } as const;

/** One thread's Lagrangian relaxation. */
export class Relaxation {
  readonly pointer: Pointer;
  readonly states: Block<Uint8Array>;
  readonly chosen: Block<Uint8Array>;
  readonly shares: Block<Float64Array>;
  readonly scratch: Block;
  readonly prices: Block<Float64Array>;
  readonly bestPrices: Block<Float64Array>;
  readonly reducedCosts: Block<Float64Array>;
  readonly scales: Block<Float64Array>;
  readonly state;

  constructor(
    arena: Arena,
    readonly instance: BareInstance,
  ) {
    const { sites, customers } = instance.shape;
    const perSite = () => arena.block(Float64Array, sites);
    const perCustomer = () => arena.block(Float64Array, customers);
    this.states = arena.block(Uint8Array, sites);
    this.chosen = arena.block(Uint8Array, sites);
    this.shares = perSite();
    this.scratch = arena.block(Float64Array, 3 * sites);
    this.prices = perCustomer();
    this.bestPrices = perCustomer();
    this.reducedCosts = perSite();
    this.scales = perCustomer();
    this.state = arena.struct(RELAXATION, {
      instance,
      states: this.states,
      freeSites: arena.block(Int32Array, sites),
      reducedCosts: this.reducedCosts,
      chosen: this.chosen,
      shares: this.shares,
      prices: this.prices,
      bestPrices: this.bestPrices,
      ceilings: perCustomer(),
      scales: this.scales,
      gradient: perCustomer(),
      direction: perCustomer(),
      sortKeys: perSite(),
      scratch: this.scratch,
    });
    this.pointer = this.state.pointer;
  }
}
