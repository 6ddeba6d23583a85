import type { Arena } from "../../../wasm/arena.js";
import { COARSE } from "../../../wasm/kernels.generated.js";
import type { Dual } from "../../lagrangian/dual.js";
import type { DenseCosts } from "../../lagrangian/instance.js";

/** The levels of more customers would overflow a 32-bit sum. */
const MOST_CUSTOMERS = 2 ** 17;

/** One thread's room for an ascent in 16-bit lanes, on an instance that can have one. */
export function planCoarse(arena: Arena, dual: Dual, { shape, hasRows }: DenseCosts) {
  const { sites, customers } = shape;
  if (!hasRows || customers > MOST_CUSTOMERS) return undefined;
  const perCustomer = () => arena.block(Float32Array, customers);
  const stride = dual.multipliers.stride;
  return arena.struct(COARSE, {
    dual,
    rows: arena.block(Uint8Array, 2 * stride, sites),
    hasRow: arena.block(Uint8Array, sites),
    bases: arena.block(Float64Array, customers),
    levels: arena.block(Uint8Array, 2 * stride),
    multipliers: perCustomer(),
    bestMultipliers: perCustomer(),
    ceilings: perCustomer(),
    scales: perCustomer(),
    direction: perCustomer(),
  });
}
