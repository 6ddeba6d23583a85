import type { Arena } from "../../../wasm/arena.js";
import { COARSE } from "../../../wasm/kernels.generated.js";
import type { Relaxation } from "../../lagrangian/dual.js";
import type { Instance } from "../../lagrangian/instance.js";

/** The levels of more customers would overflow a 32-bit sum. */
const MOST_CUSTOMERS = 2 ** 17;

/** One thread's room for an ascent in 16-bit lanes, on an instance that can have one. */
export function planCoarse(arena: Arena, relaxation: Relaxation, { shape, hasRows }: Instance) {
  const { sites, customers } = shape;
  if (!hasRows || customers > MOST_CUSTOMERS) return undefined;
  const perCustomer = () => arena.block(Float32Array, customers);
  const stride = relaxation.prices.stride;
  return arena.struct(COARSE, {
    relaxation,
    rows: arena.block(Uint8Array, 2 * stride, sites),
    hasRow: arena.block(Uint8Array, sites),
    bases: arena.block(Float64Array, customers),
    levels: arena.block(Uint8Array, 2 * stride),
    prices: perCustomer(),
    bestPrices: perCustomer(),
    ceilings: perCustomer(),
    scales: perCustomer(),
    direction: perCustomer(),
  });
}
