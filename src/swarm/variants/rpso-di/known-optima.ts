import type { Block } from "../../../wasm/arena.js";
import type { Particles } from "../../../wasm/particles.js";
import type { Swarm } from "../../swarm.js";

/** The oldest optimum makes way after this many. */
const CAPACITY = 64;

/** Equations 6 to 8: the local optima that the swarm has left, and the penalty for being near one. */
export class KnownOptima {
  private readonly optima: Block<Float64Array>;
  private added = 0;

  constructor(
    private readonly swarm: Swarm,
    private readonly particles: Particles<Float64Array>,
    private readonly penalty: number,
  ) {
    this.optima = swarm.arena.block(Float64Array, particles.positions.length, CAPACITY);
  }

  /** Bests near the new optimum are penalised too, or nothing could ever replace them. */
  addSwarmBest(): void {
    const { swarm, particles } = this;
    this.optima.write(particles.bests.row(swarm.size), this.added++ % CAPACITY);
    this.penalise(particles.bests, swarm.scores.bestValues);
  }

  penalise(rows: Block<Float64Array>, values: Block<Float64Array>): void {
    const { optima } = this;
    const count = Math.min(this.added, CAPACITY);
    for (let row = 0; row < rows.rows; row++) {
      const near = this.swarm.kernels.countNear(
        rows.at(row),
        optima.pointer,
        count,
        optima.length,
        optima.stride,
      );
      values.data[row] += near * this.penalty;
    }
  }
}
