import { sigmoidPair } from "../inline/lanes";
import { add, at, get, put } from "../inline/memory";
import { nextUniform } from "../random";
import { Particles } from "./particles";
import { Points } from "./points";

// A position here is one f64 weight for each value of each variable, variable after variable.

function weight(entry: f64, isLogit: bool): f64 {
  return isLogit ? f64x2.extract_lane(sigmoidPair(f64x2.splat(entry)), 0) : entry;
}

function total(entries: usize, size: i32, isLogit: bool): f64 {
  let sum: f64 = 0;
  for (let value = 0; value < size; value++) sum += weight(get<f64>(entries, value), isLogit);
  return sum;
}

/** ICPSO: scales each distribution to sum to 1. One that is all zero becomes uniform. */
export function normalize(particles: Particles, points: Points): void {
  for (let particle = 0; particle < particles.count; particle++) {
    let entries = particles.position<f64>(particle);
    for (let variable = 0; variable < points.variables; variable++) {
      const size = points.size(variable);
      const sum = total(entries, size, false);
      for (let value = 0; value < size; value++) {
        put<f64>(entries, value, sum > 0 ? get<f64>(entries, value) / sum : 1.0 / size);
      }
      entries = at<f64>(entries, size);
    }
  }
}

/** The c at which Σ sigmoid(entry − c) = 1, by Newton's method inside a shrinking bracket. */
function commonFrame(entries: usize, size: i32): f64 {
  let largest = -Infinity;
  for (let value = 0; value < size; value++) largest = max(largest, get<f64>(entries, value));
  let low = largest - 20;
  let high = largest + 25;
  let shift = largest;
  for (let step = 0; step < 60; step++) {
    let excess: f64 = -1;
    let slope: f64 = 0;
    for (let value = 0; value < size; value++) {
      const chance = weight(get<f64>(entries, value) - shift, true);
      excess += chance;
      slope += chance * (1 - chance);
    }
    if (abs(excess) < 1e-5) break;
    if (excess > 0) low = shift;
    else high = shift;
    const next = shift + excess / slope;
    shift = next > low && next < high ? next : (low + high) / 2;
  }
  return shift;
}

/** PPSO: shifts each variable's entries so that their sigmoids sum to 1. */
export function adjustLogits(particles: Particles, points: Points): void {
  for (let particle = 0; particle < particles.count; particle++) {
    let entries = particles.position<f64>(particle);
    for (let variable = 0; variable < points.variables; variable++) {
      const size = points.size(variable);
      const shift = commonFrame(entries, size);
      for (let value = 0; value < size; value++) add(entries, value, -shift);
      entries = at<f64>(entries, size);
    }
  }
}

/** Draws one point from each particle's row of `rows`: its positions or its bests. */
export function sample(particles: Particles, rows: usize, points: Points, isLogit: bool): void {
  for (let particle = 0; particle < particles.count; particle++) {
    let entries = at<f64>(rows, particle * particles.stride);
    for (let variable = 0; variable < points.variables; variable++) {
      const size = points.size(variable);
      let left = nextUniform(particles.random) * total(entries, size, isLogit);
      let value = 0;
      for (; value < size - 1; value++) {
        left -= weight(get<f64>(entries, value), isLogit);
        if (left < 0) break;
      }
      points.write(particle, variable, value);
      entries = at<f64>(entries, size);
    }
  }
}

/** ICPSO: each new personal best keeps `scaling` of every chance and gives the rest to its sample. */
export function biasBests(particles: Particles, points: Points, improved: usize, scaling: f64): void {
  for (let particle = 0; particle < particles.count; particle++) {
    if (!get<u8>(improved, particle)) continue;
    let entries = particles.best<f64>(particle);
    for (let variable = 0; variable < points.variables; variable++) {
      const size = points.size(variable);
      for (let value = 0; value < size; value++) put<f64>(entries, value, get<f64>(entries, value) * scaling);
      add(entries, points.read(particle, variable), 1 - scaling);
      entries = at<f64>(entries, size);
    }
  }
}
