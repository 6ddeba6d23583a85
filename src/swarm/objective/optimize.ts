import { checkOptions, FUNCTION } from "../../problem/checks.js";
import { optionError } from "../../problem/errors.js";
import type { Point, Variable } from "../../problem/space.js";
import { Pacer } from "../pacer.js";
import { OPTIMIZER_CHECKS, type OptimizeOptions, type OptimizeResult } from "./options.js";
import { Stepper } from "./stepper.js";

/** Values for a batch's first points: all of them, unless a stop rule held or the objective threw. */
interface Scored {
  values: ArrayLike<number>;
  isPartial?: boolean;
  failure?: { cause: unknown };
}

type Pending = (number | PromiseLike<number>)[];

async function settled(pending: Pending, failure: Scored["failure"]): Promise<Scored> {
  const values: number[] = [];
  for (const outcome of await Promise.allSettled(pending)) {
    if (outcome.status === "rejected") return { values, failure: { cause: outcome.reason } };
    values.push(outcome.value);
  }
  return { values, failure };
}

/** Scores the points after those that are `pending`. It gives a promise only if it has to wait, which is slow beside a quick objective. */
function scoreEach<Variables extends readonly Variable[]>(
  objective: (x: Point<Variables>) => number | PromiseLike<number>,
  stepper: Stepper<Variables>,
  pacer: Pacer,
  points = stepper.ask(),
  pending: Pending = [],
): Scored | Promise<Scored> {
  const values = pending as number[];
  let failure: Scored["failure"];
  let hasPromises = false;
  try {
    while (pending.length < points.length) {
      // A slow objective must not hold the event loop, or overrun the time limit, for a whole batch.
      if (pending.length > 0 && !hasPromises && pacer.isDue) {
        return pacer
          .pause()
          .then(() =>
            stepper.run.check()
              ? { values, isPartial: true }
              : scoreEach(objective, stepper, pacer, points, pending),
          );
      }
      const value = objective(points[pending.length]);
      pending.push(value);
      hasPromises ||= typeof value === "object";
    }
  } catch (cause) {
    failure = { cause };
  }
  return hasPromises ? settled(pending, failure) : { values, failure };
}

async function scoreTogether<Variables extends readonly Variable[]>(
  options: OptimizeOptions<Variables>,
  points: Point<Variables>[],
): Promise<Scored> {
  try {
    return {
      values: points.length > 0 ? ((await options.batchObjective?.(points)) as ArrayLike<number>) : [],
    };
  } catch (cause) {
    return { values: [], failure: { cause } };
  }
}

/** Minimises or maximises an objective of your own over binary, integer, real and categorical variables. */
export async function optimize<const Variables extends readonly Variable[]>(
  options: OptimizeOptions<Variables>,
): Promise<OptimizeResult<Variables>> {
  checkOptions(options, { ...OPTIMIZER_CHECKS, objective: FUNCTION, batchObjective: FUNCTION }, [
    "variables",
  ]);
  const { objective, batchObjective } = options;
  if (!objective === !batchObjective) throw optionError("Give either `objective` or `batchObjective`.");
  const stepper = new Stepper(options);
  const pacer = new Pacer();
  try {
    while (!stepper.done) {
      const scoring = objective
        ? scoreEach(objective, stepper, pacer)
        : scoreTogether(options, stepper.ask());
      const scored = scoring instanceof Promise ? await scoring : scoring;
      if (scored.failure || scored.isPartial) stepper.cutShort(scored.values);
      else stepper.tell(scored.values);
      if (scored.failure) throw stepper.failure(scored.failure.cause);
      if (pacer.isDue) await pacer.pause();
    }
    return stepper.result();
  } finally {
    if (!stepper.done) stepper.close();
  }
}
