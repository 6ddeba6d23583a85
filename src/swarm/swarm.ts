import type { Space } from "../problem/space.js";
import type { Arena, ArrayType, Block, Numbers } from "../wasm/arena.js";
import type { Kernels } from "../wasm/kernels.generated.js";
import { Particles } from "../wasm/particles.js";
import { type Indices, Points } from "../wasm/points.js";
import { Random } from "../wasm/random.js";
import { planScores, type Scores } from "../wasm/scores.js";
import { drawPoints } from "./first-swarm.js";
import { localSearch } from "./local-search.js";
import { iterate, type Search, type Steps } from "./loop.js";
import type { Batch, Mover } from "./mover.js";
import { chooseGuides, type Topology } from "./neighbourhood.js";
import { beats } from "./ranking.js";
import type { ParameterValue, Run } from "./run.js";

/** The key of an option that no caller outside the package has, by which a study watches its swarms. */
export const OBSERVER = /* @__PURE__ */ Symbol("observer");
export type Observer = (swarm: Swarm) => void;

export interface SwarmSetup {
  space: Space;
  variant: {
    name: string;
    acceptsTies?: boolean;
    create(swarm: Swarm, params: Record<string, ParameterValue>): Mover;
  };
  params: Record<string, ParameterValue>;
  particles: number;
  seed: number;
  /** Points to begin from, as value indices. */
  starts: readonly (readonly number[])[];
  /** Whether `violationOf` takes less than scoring, so that a search may call it freely. */
  hasConstraints?: boolean;
  /** Whether a point may score otherwise the next time. */
  isNoisy?: boolean | "unknown";
  /** Is shown the swarm after each iteration. */
  observer?: Observer;
  /** How far a point breaks the constraints, without scoring it. */
  violationOf(point: Numbers): number;
}

/** What every variant shares: points, scores, personal and swarm bests, and the best point seen. */
export class Swarm implements Search<Batch> {
  readonly space: Space;
  readonly size: number;
  readonly random: Random;
  /** Each variable's greatest index. */
  readonly highest: Block<Float64Array>;
  readonly points: Points;
  /** Points that are scored but are no particle's own. */
  readonly probes: Points;
  readonly scores: Scores;
  readonly mover: Mover;
  /** The best point scored so far. */
  readonly best: { point: Float64Array; value: number; violation: number };
  private readonly batch: Batch;
  private readonly cutoff: Block<Float64Array>;

  constructor(
    readonly arena: Arena,
    readonly run: Run,
    readonly setup: SwarmSetup,
  ) {
    const { space, particles, variant, params } = setup;
    this.space = space;
    this.size = particles;
    this.random = new Random(arena);
    this.highest = arena.block(Float64Array, space.sizes.length);
    this.points = new Points(arena, space, particles, this.highest);
    this.probes = new Points(arena, space, particles, this.highest);
    this.scores = planScores(arena, particles);
    this.best = { point: new Float64Array(space.sizes.length), value: NaN, violation: NaN };
    this.batch = { points: this.points.values, count: 0, cutoffs: undefined };
    this.cutoff = arena.block(Float64Array, 1);
    this.mover = variant.create(this, params);
  }

  get kernels(): Kernels {
    return this.arena.kernels;
  }

  /** Particles whose positions are a block of their own. */
  particles<T extends Numbers>(type: ArrayType<T>, length = this.space.sizes.length): Particles<T> {
    return new Particles(this.arena, this.random, this.arena.block(type, length, this.size));
  }

  /** Particles whose positions are the points themselves. */
  pointParticles(haveVelocities: boolean): Particles<Indices> {
    return new Particles(this.arena, this.random, this.points.values, haveVelocities);
  }

  batches(): Steps<Batch> {
    return iterate(this, this.run);
  }

  request(points: Points, count = this.size, cutoffs?: Block<Float64Array>): Batch {
    this.batch.points = points.values;
    this.batch.count = Math.min(count, this.run.evaluationsLeft);
    this.batch.cutoffs = cutoffs;
    return this.batch;
  }

  /** Asks for the first of the probes, which will only be compared with `cutoff`. */
  probe(cutoff: number): Batch {
    this.cutoff.data[0] = cutoff;
    return this.request(this.probes, 1, this.cutoff);
  }

  /** Takes in the scores of the batch's first `count` rows. Returns the row of a new best point, or -1. */
  accept(count: number): number {
    const { best, run } = this;
    const values = this.scores.values.data;
    const violations = this.scores.violations.data;
    let bestRow = -1;
    for (let row = 0; row < count; row++) {
      run.evaluations++;
      if (Number.isNaN(best.value) || beats(values[row], violations[row], best.value, best.violation)) {
        best.value = values[row];
        best.violation = violations[row];
        bestRow = row;
        run.improve(best.violation > 0 ? Infinity : best.value);
      }
    }
    const { data, stride } = this.batch.points;
    for (let variable = 0; bestRow >= 0 && variable < best.point.length; variable++)
      best.point[variable] = data[bestRow * stride + variable];
    return bestRow;
  }

  *start(): Steps<Batch> {
    const { mover, scores } = this;
    const { starts, seed, params } = this.setup;
    this.random.seed(seed);
    this.highest.write(this.space.sizes.map((size) => size - 1));
    scores.bestValues.data.fill(Infinity);
    scores.bestViolations.data.fill(Infinity);
    // Scored as given, since a position may only lean towards its point.
    for (let first = 0; first < starts.length; first += this.size) {
      const some = starts.slice(first, first + this.size);
      for (const [row, start] of some.entries()) this.probes.values.write(start, row);
      yield this.request(this.probes, some.length);
    }
    const shared = params.sameStart ? this.drawFirst() : [];
    // They are scored apart where positions cannot stand for them, or other points would come first.
    if (shared.length > 0 && (!mover.encode || mover.prepare)) yield this.request(this.probes);
    mover.scatter();
    if (mover.prepare) yield* mover.prepare();
    const given = mover.encode ? Object.assign(shared, starts.slice(0, this.size)) : [];
    for (const [row, point] of given.entries()) mover.encode?.(point, mover.particles.positions.row(row));
    mover.decode?.();
    if (params.sameStart) for (const [row, point] of given.entries()) this.points.values.write(point, row);
    if (mover.begin) yield* mover.begin();
    else {
      yield this.request(this.points);
      this.remember(true);
    }
    this.setup.observer?.(this);
  }

  /** The seed's first swarm, also in the probes. The generator is left as it was, so a variant that draws the same one runs the same. */
  private drawFirst(): ArrayLike<number>[] {
    drawPoints(this.space, this.random, this.probes.values);
    this.random.seed(this.setup.seed);
    return this.probes.values.eachRow().map((point) => point.slice());
  }

  *step(): Steps<Batch> {
    const { mover } = this;
    if (mover.step) {
      yield* mover.step();
    } else if (this.setup.params.update === "particle") {
      yield* this.stepInTurn();
    } else {
      this.aim();
      mover.move?.();
      mover.decode?.();
      yield this.request(this.points, this.size, this.scores.bestValues);
      this.remember();
    }
    if (this.setup.params.localSearch) yield* localSearch(this, this.setup.params);
    this.setup.observer?.(this);
  }

  /** Each particle moves, is scored and updates the bests before the next one moves. */
  private *stepInTurn(): Steps<Batch> {
    const { mover, scores, probes } = this;
    for (let particle = 0; particle < this.size; particle++) {
      mover.particles.focus(particle, particle + 1);
      this.aim();
      mover.move?.();
      mover.decode?.();
      probes.values.write(this.points.values.row(particle));
      yield this.probe(scores.bestValues.data[particle]);
      scores.values.data[particle] = scores.values.data[0];
      scores.violations.data[particle] = scores.violations.data[0];
      scores.improved.data.fill(0);
      this.remember();
    }
  }

  /** Gives each particle the best that it is to follow. */
  aim(): void {
    chooseGuides(this.mover.particles.guides.data, this.scores, this.size, this.setup.params as Topology);
  }

  /** Updates the personal bests from the latest scores, then the swarm's best. */
  remember(acceptsTies = this.setup.variant.acceptsTies ?? false): void {
    const { particles } = this.mover;
    this.kernels.rememberBests(particles.pointer, this.scores.pointer, particles.bests.rowBytes, acceptsTies);
    this.mover.remember?.();
    this.kernels.electBest(
      particles.pointer,
      this.scores.pointer,
      this.size,
      particles.bests.rowBytes,
      acceptsTies,
    );
  }

  scoreSwarmBest(value: number, violation: number): void {
    this.scores.bestValues.data[this.size] = value;
    this.scores.bestViolations.data[this.size] = violation;
  }

  /** Makes a point the swarm's best, where the variant's positions can stand for it. */
  follow(point: ArrayLike<number>, value: number, violation: number): void {
    if (!this.mover.encode) return;
    this.mover.encode(point, this.mover.particles.bests.row(this.size));
    this.scoreSwarmBest(value, violation);
  }
}
