import { at, get } from "../inline/memory";

/** A swarm's arrays. */
@unmanaged
export class Particles {
  /** The moves of bits, and the update of the bests, begin at this particle. */
  first: i32;
  count: i32;
  length: i32;
  stride: i32;
  positions: usize;
  velocities: usize;
  /** One row for each personal best, then the swarm's best. */
  bests: usize;
  /** For each particle, the row of `bests` that it follows. */
  guides: usize;
  random: usize;
  /** Room for two rows of random draws. */
  draws: usize;

  @inline position<T>(particle: i32): usize {
    return at<T>(this.positions, particle * this.stride);
  }

  @inline velocity<T>(particle: i32): usize {
    return at<T>(this.velocities, particle * this.stride);
  }

  @inline best<T>(particle: i32): usize {
    return at<T>(this.bests, particle * this.stride);
  }

  @inline guide<T>(particle: i32): usize {
    return this.best<T>(get<i32>(this.guides, particle));
  }
}
