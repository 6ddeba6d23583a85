import { clamp, loadBits, sigmoid, storeBits } from "../inline/lanes";
import { at, getLanes, putLanes } from "../inline/memory";
import { fillUniform, nextUniform } from "../random";
import { Particles } from "./particles";

/** v ← w·v + c1·r1·(p − x) + c2·r2·(g − x) on bits, with fresh r1 and r2 for each bit. */
export function accelerateBits(
  particles: Particles,
  inertia: f32,
  cognitive: f32,
  social: f32,
  limit: f32,
): void {
  const length = particles.length;
  const lanes = (length + 3) & ~3;
  const firstDraws = particles.draws;
  const secondDraws = at<f32>(firstDraws, lanes);
  const w = f32x4.splat(inertia);
  const c1 = f32x4.splat(cognitive);
  const c2 = f32x4.splat(social);
  const high = f32x4.splat(limit);
  const low = f32x4.neg(high);
  for (let particle = particles.first; particle < particles.count; particle++) {
    const position = particles.position<u8>(particle);
    const velocity = particles.velocity<f32>(particle);
    const best = particles.best<u8>(particle);
    const guide = particles.guide<u8>(particle);
    fillUniform(particles.random, firstDraws, 2 * lanes);
    for (let bit = 0; bit < length; bit += 4) {
      const x = loadBits(position + bit);
      const toBest = f32x4.convert_i32x4_s(i32x4.sub(loadBits(best + bit), x));
      const toGuide = f32x4.convert_i32x4_s(i32x4.sub(loadBits(guide + bit), x));
      let v = f32x4.mul(w, getLanes<f32>(velocity, bit));
      v = f32x4.add(v, f32x4.mul(f32x4.mul(c1, getLanes<f32>(firstDraws, bit)), toBest));
      v = f32x4.add(v, f32x4.mul(f32x4.mul(c2, getLanes<f32>(secondDraws, bit)), toGuide));
      // A decaying velocity would turn subnormal, which costs a hundred cycles an operation.
      v = v128.and(v, f32x4.gt(f32x4.abs(v), f32x4.splat(1e-12)));
      putLanes<f32>(velocity, bit, clamp<f32>(v, low, high));
    }
  }
}

/**
 * Draws every bit: bit ← (draw < chance) xor `invert`, and with `relative` that result says whether
 * the old bit flips. The four combinations are the rules set, clear, flip and keep.
 */
export function drawBits(particles: Particles, chances: usize, invert: bool, relative: bool): void {
  const length = particles.length;
  const draws = particles.draws;
  const inverted = i32x4.splat(i32(invert));
  const kept = i32x4.splat(i32(relative));
  for (let particle = particles.first; particle < particles.count; particle++) {
    const position = particles.position<u8>(particle);
    const row = at<f32>(chances, particle * particles.stride);
    fillUniform(particles.random, draws, length);
    for (let bit = 0; bit < length; bit += 4) {
      const hit = i32x4.shr_u(f32x4.lt(getLanes<f32>(draws, bit), getLanes<f32>(row, bit)), 31);
      storeBits(position + bit, v128.xor(v128.xor(hit, inverted), v128.and(loadBits(position + bit), kept)));
    }
  }
}

/** Khanesar's rule. The particles's velocities are V1, towards one; `toZero` holds V0. */
export function moveKhanesar(
  particles: Particles,
  toZero: usize,
  inertia: f32,
  cognitive: f32,
  social: f32,
  limit: f32,
): void {
  const length = particles.length;
  const draws = particles.draws;
  const w = f32x4.splat(inertia);
  const high = f32x4.splat(limit);
  const low = f32x4.neg(high);
  for (let particle = particles.first; particle < particles.count; particle++) {
    const position = particles.position<u8>(particle);
    const best = particles.best<u8>(particle);
    const guide = particles.guide<u8>(particle);
    const up = particles.velocity<f32>(particle);
    const down = at<f32>(toZero, particle * particles.stride);
    const bestAtZero = f32x4.splat(-cognitive * <f32>nextUniform(particles.random));
    const guideAtZero = f32x4.splat(-social * <f32>nextUniform(particles.random));
    fillUniform(particles.random, draws, length);
    for (let bit = 0; bit < length; bit += 4) {
      // A one, shifted into the sign bit, turns the pull towards zero into a pull towards one.
      const pull = f32x4.add(
        v128.xor(bestAtZero, i32x4.shl(loadBits(best + bit), 31)),
        v128.xor(guideAtZero, i32x4.shl(loadBits(guide + bit), 31)),
      );
      const v1 = clamp<f32>(f32x4.add(f32x4.mul(w, getLanes<f32>(up, bit)), pull), low, high);
      const v0 = clamp<f32>(f32x4.sub(f32x4.mul(w, getLanes<f32>(down, bit)), pull), low, high);
      putLanes<f32>(up, bit, v1);
      putLanes<f32>(down, bit, v0);
      const x = loadBits(position + bit);
      const flips = f32x4.lt(getLanes<f32>(draws, bit), sigmoid(v128.bitselect(v0, v1, i32x4.neg(x))));
      storeBits(position + bit, v128.xor(x, i32x4.shr_u(flips, 31)));
    }
  }
}
