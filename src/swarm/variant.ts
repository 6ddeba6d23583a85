import type { Space } from "../problem/space.js";
import type { Numbers } from "../wasm/arena.js";
import type { Mover } from "./mover.js";
import type { Parameters, ValuesOf } from "./parameters.js";
import type { Swarm } from "./swarm.js";

/** "integer" takes binary variables too, but no unordered values. None of them takes reals or permutations, unless a variant says so. */
export type VariableKind = "binary" | "integer" | "any";

export interface Variant<Specs extends Parameters = Parameters> {
  name: string;
  description: string;
  source: string;
  variables: VariableKind;
  takesReals?: boolean;
  takesOrders?: boolean;
  /** The source's settings. "variables" is one particle for each variable. */
  defaults: { particles: number | "variables"; iterations?: number; stall?: number };
  /** Where the default `stall` depends on the space. */
  stallFor?(space: Space): number;
  parameters: Specs;
  /** Whether an equal score replaces a best. */
  acceptsTies?: boolean;
  create(swarm: Swarm, params: ValuesOf<Specs>): Mover;
}

export function defineVariant<Specs extends Parameters>(variant: Variant<Specs>): Variant {
  return variant as unknown as Variant;
}

/** For a position that holds the point's own indices. */
export function copyPoint(point: ArrayLike<number>, position: Numbers): void {
  position.set(point);
}
