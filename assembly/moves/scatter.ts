import { get, put } from "../inline/memory";
import { nextBelow, nextUniform } from "../random";
import { Particles } from "./particles";

// Random starting states.

export function scatterBits(particles: Particles): void {
  for (let particle = 0; particle < particles.count; particle++) {
    const position = particles.position<u8>(particle);
    for (let bit = 0; bit < particles.length; bit++)
      put<u8>(position, bit, <u8>nextBelow(particles.random, 2));
  }
}

/** Fills one row for each particle with uniform draws from [low, high): f64 if `isWide`, else f32. */
export function scatterReals(particles: Particles, rows: usize, isWide: bool, low: f64, high: f64): void {
  for (let particle = 0; particle < particles.count; particle++) {
    for (let index = 0; index < particles.length; index++) {
      const value = low + (high - low) * nextUniform(particles.random);
      if (isWide) put<f64>(rows, particle * particles.stride + index, value);
      else put<f32>(rows, particle * particles.stride + index, <f32>value);
    }
  }
}

/** Whole positions in range, and velocities within ± `limits`. */
export function scatterIntegers(particles: Particles, highest: usize, limits: usize): void {
  for (let particle = 0; particle < particles.count; particle++) {
    for (let index = 0; index < particles.length; index++) {
      put<f64>(
        particles.position<f64>(particle),
        index,
        nextBelow(particles.random, <i32>get<f64>(highest, index) + 1),
      );
      put<f64>(
        particles.velocity<f64>(particle),
        index,
        (2 * nextUniform(particles.random) - 1) * get<f64>(limits, index),
      );
    }
  }
}
