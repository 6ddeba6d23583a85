import { ObjectiveError, optionError, SwarmlocError } from "../../problem/errors.js";
import { counted, show } from "../../problem/phrases.js";
import type { StopReason } from "../../problem/plan.js";
import { type AnyVariable, decoderFor, encodePoint, type Point, spaceOf } from "../../problem/space.js";
import { Arena } from "../../wasm/arena.js";
import { SWARM_KERNELS } from "../../wasm/embedded-swarm.js";
import type { Steps } from "../loop.js";
import type { Batch } from "../mover.js";
import { configure, findVariant } from "../registry/registry.js";
import { Run, withShare } from "../run.js";
import { Swarm } from "../swarm.js";
import { withAlgorithm } from "./defaults.js";
import type { OptimizeProgress, OptimizeResult, OptimizerOptions } from "./options.js";
import { Questions } from "./questions.js";

/** The state machine under both `createOptimizer` and `optimize`. */
export class Stepper<Variables extends readonly AnyVariable[]> {
  readonly run: Run;
  private readonly arena = new Arena(SWARM_KERNELS);
  private readonly swarm: Swarm;
  private readonly batches: Steps<Batch>;
  private readonly questions: Questions;
  private readonly sign: number;
  private readonly decode: (indices: ArrayLike<number>, first?: number) => Point<Variables>;
  private batch: Batch | undefined;
  private invalidEvaluations = 0;
  private readonly violations: number[] = [];
  /** The best point's own figures; the swarm ranks an invalid value as Infinity on both counts. */
  private best = { value: NaN, violation: NaN };

  constructor(private readonly options: OptimizerOptions<Variables>) {
    const { variables, start, starts = [], target } = options;
    if (options.noisy && options.cache)
      throw optionError(
        "`cache` scores each point once, which `noisy` says is not enough. Give one of them.",
      );
    const space = spaceOf(variables);
    const settings = withAlgorithm(options, space);
    const encoded = [
      ...(start === undefined ? [] : [encodePoint(variables, start, "start")]),
      ...starts.map((point, index) => encodePoint(variables, point, `starts[${index}]`)),
    ];
    this.decode = decoderFor(
      variables,
      start === undefined ? starts : [start, ...starts],
    ) as typeof this.decode;
    this.sign = options.direction === "maximize" ? -1 : 1;
    const variant = findVariant(settings.algorithm, space);
    const { rules, setup } = configure(variant, space, { ...settings, target: target && this.sign * target });
    this.run = new Run(rules, options.history);
    if (options.onProgress) this.run.onIteration = () => options.onProgress?.(this.report());
    this.swarm = new Swarm(this.arena, this.run, {
      ...setup,
      starts: encoded,
      isNoisy: options.noisy ?? "unknown",
      hasConstraints: Boolean(options.constraints?.length),
      violationOf: (point) => this.violationOf(point),
    });
    this.questions = new Questions(options.cache);
    this.arena.open();
    this.batches = this.swarm.batches();
    this.advance();
  }

  get done(): boolean {
    return !this.batch;
  }

  /** True for a batch that is empty, or that the cache answers in full. */
  get hasNothingToAsk(): boolean {
    return !this.done && this.questions.rows.length === 0;
  }

  ask(): Point<Variables>[] {
    const { batch } = this;
    if (!batch) return [];
    return this.questions.rows.map((row) => this.decode(batch.points.data, row * batch.points.stride));
  }

  tell(values: ArrayLike<number>): void {
    if (this.done) throw optionError("The run is done, and takes no more values.");
    const asked = this.questions.rows.length;
    if (values?.length !== asked) {
      throw optionError(
        `Expected one value for each of the ${counted(asked, "point")} asked, not ${values?.length}.`,
      );
    }
    this.absorb(values);
    this.advance();
  }

  /** Takes in the values of the first few points asked, and ends the run. Of these, `missing` were never scored, and are NaN. */
  cutShort(values: ArrayLike<number>, missing = 0): void {
    this.absorb(values);
    this.run.evaluations -= missing;
    this.invalidEvaluations -= missing;
    this.close();
  }

  close(): void {
    this.batch = undefined;
    this.run.check();
    this.arena.close();
  }

  result(): OptimizeResult<Variables> {
    const { run, swarm, sign } = this;
    if (Number.isNaN(swarm.best.value))
      throw new SwarmlocError("option", "There is no result before the first tell().");
    const stopReason: StopReason = run.stopReason ?? "aborted";
    return {
      ...this.progress(),
      algorithm: swarm.setup.variant.name,
      seed: swarm.setup.seed,
      stopReason,
      bestAtMs: run.bestAtMs,
      invalidEvaluations: this.invalidEvaluations,
      cacheHits: this.questions.hits,
      ...(run.history && {
        history: run.history.entries.map((entry) => ({ ...entry, value: sign * entry.value })),
      }),
    };
  }

  failure(cause: unknown): ObjectiveError<OptimizeResult<Variables>> {
    return new ObjectiveError(cause, this.run.evaluations > 0 ? this.result() : undefined);
  }

  private report(): OptimizeProgress<Variables> {
    const progress = this.progress();
    return Object.assign(progress, withShare(this.run.rules, progress));
  }

  private progress(): OptimizeProgress<Variables> {
    const { value, violation } = this.best;
    const { elapsedMs, iterations, evaluations } = this.run;
    const effort = this.done ? { iterations, evaluations, elapsedMs } : this.run.effort();
    return {
      best: this.decode(this.swarm.best.point),
      value,
      feasible: violation === 0,
      violation,
      ...effort,
    };
  }

  private advance(): void {
    this.batch = this.batches.next().value ?? undefined;
    if (this.batch) this.questions.pose(this.batch);
    else this.close();
  }

  private absorb(answers: ArrayLike<number>): void {
    const { points } = this.batch as Batch;
    const { scores } = this.swarm;
    const values = this.questions.answer(answers);
    const { violations } = this;
    for (let row = 0; row < values.length; row++) {
      const isValid = Number.isFinite(values[row]);
      violations[row] = this.violationOf(points.data, row * points.stride);
      scores.values.data[row] = isValid ? this.sign * values[row] : Infinity;
      scores.violations.data[row] = isValid ? Math.min(violations[row], Number.MAX_VALUE) : Infinity;
      if (!isValid) this.invalidEvaluations++;
    }
    const row = this.swarm.accept(values.length);
    if (row >= 0) this.best = { value: values[row], violation: violations[row] };
  }

  private violationOf(indices: ArrayLike<number>, first = 0): number {
    const { constraints } = this.options;
    if (!constraints?.length) return 0;
    const point = this.decode(indices, first);
    let violation = 0;
    for (let index = 0; index < constraints.length; index++) {
      let excess: unknown;
      try {
        excess = constraints[index](point);
      } catch (cause) {
        throw this.failure(cause);
      }
      if (typeof excess !== "number") {
        throw optionError(
          `constraints[${index}] returned ${show(excess)}. Return a number at once: 0 or less when met.`,
        );
      }
      violation += Number.isNaN(excess) ? Infinity : Math.max(0, excess);
    }
    return violation;
  }
}
