import type { Arena, Block } from "./arena.js";
import { SCORES } from "./kernels.generated.js";
import type { Pointer } from "./pointer.js";

/** What the particles scored, now and at their best. */
export class Scores {
  readonly pointer: Pointer;
  readonly values: Block<Float64Array>;
  readonly violations: Block<Float64Array>;
  /** These two have one more entry, for the swarm's best. */
  readonly bestValues: Block<Float64Array>;
  readonly bestViolations: Block<Float64Array>;
  readonly improved: Block<Uint8Array>;

  constructor(arena: Arena, particles: number) {
    this.values = arena.block(Float64Array, particles);
    this.violations = arena.block(Float64Array, particles);
    this.bestValues = arena.block(Float64Array, particles + 1);
    this.bestViolations = arena.block(Float64Array, particles + 1);
    this.improved = arena.block(Uint8Array, particles);
    const { values, violations, bestValues, bestViolations, improved } = this;
    this.pointer = arena.struct(SCORES, { values, violations, bestValues, bestViolations, improved }).pointer;
  }
}
