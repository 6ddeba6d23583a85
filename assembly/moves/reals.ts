import { clamp, logarithm, sigmoidPair, sineOfTurns } from "../inline/lanes";
import { at, get, getLanes, put, putLanes } from "../inline/memory";
import { fillUniform, nextUniform } from "../random";
import { Particles } from "./particles";

// Moves on f64 positions. A value is an index from 0 to its variable's entry in `highest`.

function drawPair(draws: usize, index: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at<f32>(draws, index)));
}

/** v ← w·v + c1·r1·(p − x) + c2·r2·(g − x), with its own limit for each entry and, unless it `drawsOnce`, fresh r1 and r2. */
export function accelerateReals(
  particles: Particles,
  limits: usize,
  inertia: f64,
  cognitive: f64,
  social: f64,
  drawsOnce: bool,
): void {
  const length = particles.length;
  const lanes = (length + 3) & ~3;
  const draws = particles.draws;
  for (let particle = 0; particle < particles.count; particle++) {
    const position = particles.position<f64>(particle);
    const velocity = particles.velocity<f64>(particle);
    const best = particles.best<f64>(particle);
    const guide = particles.guide<f64>(particle);
    fillUniform(particles.random, draws, 2 * lanes);
    for (let index = 1; drawsOnce && index < lanes; index++) {
      put<f32>(draws, index, load<f32>(draws));
      put<f32>(draws, lanes + index, get<f32>(draws, lanes));
    }
    for (let index = 0; index < length; index += 2) {
      const x = getLanes<f64>(position, index);
      const c1 = f64x2.mul(f64x2.splat(cognitive), drawPair(draws, index));
      const c2 = f64x2.mul(f64x2.splat(social), drawPair(draws, lanes + index));
      let v = f64x2.mul(f64x2.splat(inertia), getLanes<f64>(velocity, index));
      v = f64x2.add(v, f64x2.mul(c1, f64x2.sub(getLanes<f64>(best, index), x)));
      v = f64x2.add(v, f64x2.mul(c2, f64x2.sub(getLanes<f64>(guide, index), x)));
      const limit = getLanes<f64>(limits, index);
      putLanes<f64>(velocity, index, clamp<f64>(v, f64x2.neg(limit), limit));
    }
  }
}

/** x ← x + v, kept within [low, high]. */
export function advanceReals(particles: Particles, low: f64, high: f64): void {
  const positions = particles.positions;
  const velocities = particles.velocities;
  for (let index = 0, count = particles.count * particles.stride; index < count; index += 2) {
    const x = f64x2.add(getLanes<f64>(positions, index), getLanes<f64>(velocities, index));
    putLanes<f64>(positions, index, clamp<f64>(x, f64x2.splat(low), f64x2.splat(high)));
  }
}

function roundInto(position: usize, highest: usize, index: i32, x: v128): void {
  putLanes<f64>(position, index, clamp<f64>(f64x2.nearest(x), f64x2.splat(0), getLanes<f64>(highest, index)));
}

/** x ← round(x + v), kept in range. */
export function advanceIntegers(particles: Particles, highest: usize): void {
  for (let particle = 0; particle < particles.count; particle++) {
    const position = particles.position<f64>(particle);
    const velocity = particles.velocity<f64>(particle);
    for (let index = 0; index < particles.length; index += 2) {
      roundInto(
        position,
        highest,
        index,
        f64x2.add(getLanes<f64>(position, index), getLanes<f64>(velocity, index)),
      );
    }
  }
}

/** Veeramachaneni's rule: x ← round(N(h · sigmoid(v), σ · h)), kept in range, where h = M − 1. */
export function drawAroundSigmoid(particles: Particles, highest: usize, sigma: f64): void {
  for (let particle = 0; particle < particles.count; particle++) {
    const position = particles.position<f64>(particle);
    const velocity = particles.velocity<f64>(particle);
    for (let index = 0; index < particles.length; index += 2) {
      // Box and Muller's pair of normal draws fills both lanes.
      const radius = sigma * Math.sqrt(-2 * logarithm(1 - nextUniform(particles.random)));
      const turn = nextUniform(particles.random);
      const noise = f64x2.mul(f64x2.splat(radius), sineOfTurns(f64x2(turn, turn + 0.25)));
      const share = f64x2.add(sigmoidPair(getLanes<f64>(velocity, index)), noise);
      roundInto(position, highest, index, f64x2.mul(share, getLanes<f64>(highest, index)));
    }
  }
}

/** Matsui's steps 3 to 5: a rounded move that always goes somewhere, and may wrap round one bound. */
export function advanceRestlessly(particles: Particles, highest: usize, wraps: bool): void {
  for (let particle = 0; particle < particles.count; particle++) {
    const position = particles.position<f64>(particle);
    const velocity = particles.velocity<f64>(particle);
    let fastest = 0;
    for (let index = 1; index < particles.length; index++) {
      if (abs(get<f64>(velocity, index)) > abs(get<f64>(velocity, fastest))) fastest = index;
    }
    let wrapped = -1;
    let hardestPush: f64 = 0;
    for (let index = 0; index < particles.length; index++) {
      const speed = get<f64>(velocity, index);
      let step = nearest(speed);
      if (index === fastest && step === 0) step = speed < 0 ? -1 : 1;
      const x = get<f64>(position, index);
      const high = get<f64>(highest, index);
      if (((x === 0 && step < 0) || (x === high && step > 0)) && abs(step) > hardestPush) {
        hardestPush = abs(step);
        wrapped = index;
      }
      put<f64>(velocity, index, step);
      put<f64>(position, index, max(0, min(high, x + step)));
    }
    if (wraps && wrapped >= 0)
      put<f64>(position, wrapped, get<f64>(highest, wrapped) - get<f64>(position, wrapped));
  }
}

/** out ← round(from + share · (to − from)). */
export function interpolate(out: usize, from: usize, to: usize, length: i32, share: f64): void {
  for (let index = 0; index < length; index += 2) {
    const start = getLanes<f64>(from, index);
    const way = f64x2.mul(f64x2.sub(getLanes<f64>(to, index), start), f64x2.splat(share));
    putLanes<f64>(out, index, f64x2.nearest(f64x2.add(start, way)));
  }
}

/** How many of `count` rows lie within Euclidean distance 1 of the point. */
export function countNear(point: usize, rows: usize, count: i32, length: i32, stride: i32): i32 {
  let near = 0;
  for (let row = 0; row < count; row++) {
    let squares: f64 = 0;
    for (let index = 0; index < length && squares <= 1; index++) {
      const apart = get<f64>(point, index) - get<f64>(rows, row * stride + index);
      squares += apart * apart;
    }
    near += i32(squares <= 1);
  }
  return near;
}

/** Angle modulation: bit k is 1 where sin(2π(k − a)·b·cos(2π·c·(k − a))) + d > 0. */
export function modulate(particles: Particles, bits: usize, count: i32, stride: i32): void {
  for (let particle = 0; particle < particles.count; particle++) {
    const position = particles.position<f64>(particle);
    const row = bits + particle * stride;
    for (let bit = 0; bit < count; bit += 2) {
      const x = f64x2.sub(f64x2(bit, bit + 1), v128.load64_splat(position));
      const cosine = sineOfTurns(f64x2.add(f64x2.mul(x, v128.load64_splat(position, 16)), f64x2.splat(0.25)));
      const sine = sineOfTurns(f64x2.mul(f64x2.mul(x, v128.load64_splat(position, 8)), cosine));
      const positive = i64x2.bitmask(
        f64x2.gt(f64x2.add(sine, v128.load64_splat(position, 24)), f64x2.splat(0)),
      );
      put<u8>(row, bit, <u8>(positive & 1));
      put<u8>(row, bit + 1, <u8>(positive >> 1));
    }
  }
}
