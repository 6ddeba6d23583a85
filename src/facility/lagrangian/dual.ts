import type { Arena, Block } from "../../wasm/arena.js";
import { CLOSED, DUAL, FREE, OPEN } from "../../wasm/kernels.generated.js";
import type { Pointer } from "../../wasm/pointer.js";
import type { Instance } from "./instance.js";

export const SITE_STATE = { closed: CLOSED, open: OPEN, free: FREE } as const;

/** One thread's Lagrangian relaxation. */
export class Dual {
  readonly pointer: Pointer;
  readonly states: Block<Uint8Array>;
  readonly chosen: Block<Uint8Array>;
  readonly fractions: Block<Float64Array>;
  readonly scratch: Block;
  readonly multipliers: Block<Float64Array>;
  readonly bestMultipliers: Block<Float64Array>;
  readonly reducedCosts: Block<Float64Array>;
  readonly scales: Block<Float64Array>;
  readonly state;

  constructor(
    arena: Arena,
    readonly instance: Instance,
  ) {
    const { sites, customers } = instance.shape;
    const perSite = () => arena.block(Float64Array, sites);
    const perCustomer = () => arena.block(Float64Array, customers);
    this.states = arena.block(Uint8Array, sites);
    this.chosen = arena.block(Uint8Array, sites);
    this.fractions = perSite();
    this.scratch = arena.block(Float64Array, 3 * sites);
    this.multipliers = perCustomer();
    this.bestMultipliers = perCustomer();
    this.reducedCosts = perSite();
    this.scales = perCustomer();
    this.state = arena.struct(DUAL, {
      instance,
      states: this.states,
      freeSites: arena.block(Int32Array, sites),
      reducedCosts: this.reducedCosts,
      chosen: this.chosen,
      fractions: this.fractions,
      multipliers: this.multipliers,
      bestMultipliers: this.bestMultipliers,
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
