// Each move as its paper writes it, for one particle. The tests feed these the kernels' own draws;
// the benchmarks feed them Math.random.

export interface Particle {
  x: number[];
  v: number[];
  p: number[];
  g: number[];
}

export interface Pulls {
  w: number;
  c1: number;
  c2: number;
  limit: number;
}

/** The named random number of an equation, for entry k. */
export type Draw = (name: string, k: number) => number;

export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));
export const sigmoid = (value: number): number => 1 / (1 + Math.exp(-value));

/** By its Maclaurin series, which converges well enough up to 4. */
function erf(x: number): number {
  if (x > 4) return 1;
  let [sum, term] = [0, x];
  for (let n = 0; n < 90; n++) {
    sum += term / (2 * n + 1);
    term *= (-x * x) / (n + 1);
  }
  return (2 * sum) / Math.sqrt(Math.PI);
}

const normalBelow = (x: number): number => (1 + Math.sign(x) * erf(Math.abs(x) / Math.SQRT2)) / 2;

export const TRANSFER_TWINS: Record<string, (v: number, limit: number) => number> = {
  sigmoid,
  tanh: (v) => normalBelow((Math.tanh(v) - 0.5) / 0.2),
  normal: (v) => normalBelow(sigmoid(v)),
  linear: (v, limit) => (v + limit) / (2 * limit),
  s1: (v) => sigmoid(2 * v),
  s2: sigmoid,
  s3: (v) => sigmoid(v / 2),
  s4: (v) => sigmoid(v / 3),
  v1: (v) => erf(Math.abs((Math.sqrt(Math.PI) / 2) * v)),
  v2: (v) => Math.abs(Math.tanh(v)),
  v3: (v) => Math.abs(v / Math.sqrt(1 + v * v)),
  v4: (v) => Math.abs((2 / Math.PI) * Math.atan((Math.PI / 2) * v)),
};

export function accelerate({ x, v, p, g }: Particle, { w, c1, c2, limit }: Pulls, draw: Draw): void {
  for (let k = 0; k < x.length; k++) {
    v[k] = clamp(
      w * v[k] + c1 * draw("r1", k) * (p[k] - x[k]) + c2 * draw("r2", k) * (g[k] - x[k]),
      -limit,
      limit,
    );
  }
}

export function cpso(
  { x, v, p, g }: Particle,
  bits: number[],
  { w, c1, c2, limit }: Pulls,
  draw: Draw,
): void {
  const [r1, r2] = [draw("r1", 0), draw("r2", 0)];
  for (let k = 0; k < x.length; k++) {
    v[k] = clamp(w * v[k] + c1 * r1 * (p[k] - x[k]) + c2 * r2 * (g[k] - x[k]), -limit, limit);
    x[k] = clamp(x[k] + v[k], -10, 10);
    bits[k] = Math.floor(Math.abs(x[k] % 2));
  }
}

export function dpso({ x, p, g }: Particle, { w, c1, c2 }: Pulls, draw: Draw): void {
  const n = x.length;
  const pick = (name: string, count: number) => Math.floor(Math.fround(draw(name, 0) * count));
  if (draw("swap", 0) < w && n > 1) {
    const a = pick("a", n);
    let b = pick("b", n - 1);
    if (b >= a) b++;
    [x[a], x[b]] = [x[b], x[a]];
  }
  if (draw("best", 0) < c1) {
    const cut = 1 + pick("cut", n - 1);
    const takesHead = draw("bestChild", 0) < 0.5;
    for (let k = 0; k < n; k++) if (k < cut === takesHead) x[k] = p[k];
  }
  if (draw("guide", 0) < c2) {
    const a = pick("cutA", n + 1);
    let b = pick("cutB", n);
    if (b >= a) b++;
    const takesMiddle = draw("guideChild", 0) < 0.5;
    for (let k = 0; k < n; k++) if ((k >= Math.min(a, b) && k < Math.max(a, b)) === takesMiddle) x[k] = g[k];
  }
}

export function bpso(particle: Particle, pulls: Pulls, draw: Draw, transfer = "sigmoid"): void {
  const { x, v } = particle;
  const [chanceOf, flips] = [TRANSFER_TWINS[transfer], transfer.startsWith("v")];
  accelerate(particle, pulls, draw);
  for (let k = 0; k < x.length; k++) {
    const hit = draw("r", k) < chanceOf(v[k], pulls.limit) ? 1 : 0;
    x[k] = flips ? x[k] ^ hit : hit;
  }
}

export function gbpso(particle: Particle, pulls: Pulls, draw: Draw, width = 1, rule = "clear"): void {
  const { x, v } = particle;
  accelerate(particle, pulls, draw);
  for (let k = 0; k < x.length; k++) {
    const scaled = v[k] / width;
    const miss = draw("r", k) < Math.exp(-scaled * scaled) ? 0 : 1;
    x[k] = miss ^ (rule === "flip" ? x[k] : Number(rule === "set"));
  }
}

/** `v` is V1. */
export function khanesar(
  { x, v, p, g }: Particle,
  v0: number[],
  { w, c1, c2, limit }: Pulls,
  draw: Draw,
): void {
  const [d1, d2] = [c1 * draw("r1", 0), c2 * draw("r2", 0)];
  for (let k = 0; k < x.length; k++) {
    const towardsOne = (p[k] === 1 ? d1 : -d1) + (g[k] === 1 ? d2 : -d2);
    v[k] = clamp(w * v[k] + towardsOne, -limit, limit);
    v0[k] = clamp(w * v0[k] - towardsOne, -limit, limit);
    if (draw("r", k) < sigmoid(x[k] === 0 ? v[k] : v0[k])) x[k] = 1 - x[k];
  }
}

function die(bit: number, r: number): number {
  const face = r <= 0.1 ? 3 : r <= 0.4 ? 4 : r <= 0.7 ? 5 : 6;
  return bit === 1 ? face : 7 - face;
}

export function sicbo({ x, p, g }: Particle, draw: Draw): void {
  for (let k = 0; k < x.length; k++) {
    const total = die(x[k], draw("x", k)) + die(p[k], draw("p", k)) + die(g[k], draw("g", k));
    if (total !== 11) x[k] = total > 11 ? 1 : 0;
  }
}
