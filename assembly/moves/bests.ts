import { copyRow, get, put } from "../inline/memory";
import { Particles } from "./particles";

/** What the particles scored, now and at their best. */
@unmanaged
export class Scores {
  values: usize;
  violations: usize;
  bestValues: usize;
  bestViolations: usize;
  improved: usize;
}

/** Takes each position that beats its personal best: the smaller violation first, then the value. */
export function rememberBests(particles: Particles, scores: Scores, rowBytes: i32, acceptsTies: bool): void {
  for (let particle = particles.first; particle < particles.count; particle++) {
    const value = get<f64>(scores.values, particle);
    const violation = get<f64>(scores.violations, particle);
    const bestValue = get<f64>(scores.bestValues, particle);
    const bestViolation = get<f64>(scores.bestViolations, particle);
    const isBetter =
      violation === bestViolation
        ? value < bestValue || (acceptsTies && value === bestValue)
        : violation < bestViolation;
    put<u8>(scores.improved, particle, u8(isBetter));
    if (!isBetter) continue;
    put<f64>(scores.bestValues, particle, value);
    put<f64>(scores.bestViolations, particle, violation);
    copyRow(particles.bests + particle * rowBytes, particles.positions + particle * rowBytes, rowBytes);
  }
}
