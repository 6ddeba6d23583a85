import type { Arena, Block } from "../arena.js";
import { CLOSED, FREE, OPEN, RELAXATION } from "../kernels.generated.js";
import type { Pointer } from "../pointer.js";
import type { Instance } from "./instance.js";

export const SITE_STATE = { closed: CLOSED, open: OPEN, free: FREE } as const;

/** One thread's Lagrangian relaxation. */
export class Relaxation {
  readonly pointer: Pointer;
  readonly states: Block<Uint8Array>;
  readonly chosen: Block<Uint8Array>;
  readonly prices: Block<Float64Array>;
  readonly scales: Block<Float64Array>;
  readonly state;

  constructor(arena: Arena, instance: Instance) {
    const { sites, customers } = instance.shape;
    const perSite = () => arena.block(Float64Array, sites);
    const perCustomer = () => arena.block(Float64Array, customers);
    this.states = arena.block(Uint8Array, sites);
    this.chosen = arena.block(Uint8Array, sites);
    this.prices = perCustomer();
    this.scales = perCustomer();
    this.state = arena.struct(RELAXATION, {
      instance,
      states: this.states,
      freeSites: arena.block(Int32Array, sites),
      reducedCosts: perSite(),
      chosen: this.chosen,
      shares: perSite(),
      prices: this.prices,
      bestPrices: perCustomer(),
      ceilings: perCustomer(),
      scales: this.scales,
      gradient: perCustomer(),
      direction: perCustomer(),
      sortKeys: perSite(),
      scratch: arena.block(Float64Array, 3 * sites),
    });
    this.pointer = this.state.pointer;
  }
}
