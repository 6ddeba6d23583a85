import { Arena } from "./arena.js";
import { SWARM_KERNELS } from "./embedded-swarm.js";
import { Random } from "./random.js";

/** A generator for code that has no arena of its own. Closing it gives its memory back. */
export class OwnRandom extends Random {
  constructor(seed: number) {
    super(new Arena(SWARM_KERNELS));
    this.arena.open();
    this.seed(seed);
  }

  close(): void {
    this.arena.close();
  }
}
