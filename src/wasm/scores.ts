import type { Arena } from "./arena.js";
import { SCORES } from "./kernels.generated.js";

/** What the particles scored, now and at their best. The bests have one more entry, for the swarm's. */
export function planScores(arena: Arena, particles: number) {
  return arena.struct(SCORES, {
    ...arena.blocks(Float64Array, particles, "values", "violations"),
    ...arena.blocks(Float64Array, particles + 1, "bestValues", "bestViolations"),
    improved: arena.block(Uint8Array, particles),
  });
}

export type Scores = ReturnType<typeof planScores>;
