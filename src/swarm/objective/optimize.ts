import { checkOptions, FUNCTION } from "../../problem/checks.js";
import { optionError } from "../../problem/errors.js";
import type { AnyVariable, Point } from "../../problem/space.js";
import { Pacer } from "../pacer.js";
import { Alarm } from "./alarm.js";
import {
  type ErasedVariables,
  OPTIMIZER_CHECKS,
  type OptimizeOptions,
  type OptimizeResult,
} from "./options.js";
import { Stepper } from "./stepper.js";

/** Values for a batch's first points: all of them, unless a stop rule held or the objective threw. */
interface Scored {
  values: ArrayLike<number>;
  isPartial?: boolean;
  /** How many of them are NaN only because the run did not wait for them. */
  missing?: number;
  failure?: { cause: unknown };
}

type Pending = (number | PromiseLike<number>)[];

async function settled(pending: Pending, failure: Scored["failure"], alarm: Alarm): Promise<Scored> {
  const values = pending.map(() => NaN);
  const failures: Scored["failure"][] = [];
  let missing = pending.length;
  const noted = pending.map((own, index) =>
    Promise.resolve(own).then(
      (value) => {
        values[index] = value;
        missing--;
      },
      (cause) => {
        failures[index] = { cause };
      },
    ),
  );
  await alarm.during(Promise.all(noted));
  // An objective that heeds the signal rejects because of it.
  return { values, missing, failure: (alarm.isAborted ? undefined : failures.find(Boolean)) ?? failure };
}

/** Scores the points after those that are `pending`. It gives a promise only if it has to wait, which is slow beside a quick objective. */
function scoreEach<Variables extends readonly AnyVariable[]>(
  objective: (x: Point<Variables>) => number | PromiseLike<number>,
  stepper: Stepper<Variables>,
  pacer: Pacer,
  alarm: Alarm,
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
              : scoreEach(objective, stepper, pacer, alarm, points, pending),
          );
      }
      const value = objective(points[pending.length]);
      pending.push(value);
      hasPromises ||= typeof value === "object";
    }
  } catch (cause) {
    failure = { cause };
  }
  return hasPromises ? settled(pending, failure, alarm) : { values, failure };
}

async function scoreTogether<Variables extends readonly AnyVariable[]>(
  options: OptimizeOptions<Variables>,
  points: Point<Variables>[],
  alarm: Alarm,
): Promise<Scored> {
  let scored: Scored = { values: points.map(() => NaN), missing: points.length };
  const score = async () => {
    try {
      scored = {
        values: points.length > 0 ? ((await options.batchObjective?.(points)) as ArrayLike<number>) : [],
      };
    } catch (cause) {
      if (!alarm.isAborted) scored = { ...scored, failure: { cause } };
    }
  };
  await alarm.during(score());
  return scored;
}

/** Minimises or maximises an objective of your own over binary, integer, real, categorical and permutation variables. */
export function optimize<const Variables extends readonly AnyVariable[]>(
  options: OptimizeOptions<Variables>,
): Promise<OptimizeResult<Variables>>;
export function optimize(
  this: never,
  options: OptimizeOptions<ErasedVariables>,
): Promise<OptimizeResult<ErasedVariables>>;
export async function optimize<Variables extends readonly AnyVariable[]>(
  options: OptimizeOptions<Variables>,
): Promise<OptimizeResult<Variables>> {
  checkOptions(options, { ...OPTIMIZER_CHECKS, objective: FUNCTION, batchObjective: FUNCTION }, [
    "variables",
  ]);
  const { objective, batchObjective } = options;
  if (!objective === !batchObjective) throw optionError("Give either `objective` or `batchObjective`.");
  const stepper = new Stepper(options);
  const [pacer, alarm] = [new Pacer(), new Alarm(stepper.run)];
  try {
    while (!stepper.done) {
      const scoring = objective
        ? scoreEach(objective, stepper, pacer, alarm)
        : scoreTogether(options, stepper.ask(), alarm);
      const scored = scoring instanceof Promise ? await scoring : scoring;
      if (scored.failure || scored.isPartial || scored.missing)
        stepper.cutShort(scored.values, scored.missing);
      else stepper.tell(scored.values);
      if (scored.failure) throw stepper.failure(scored.failure.cause);
      if (pacer.isDue) await pacer.pause();
    }
    return stepper.result();
  } finally {
    alarm.close();
    if (!stepper.done) stepper.close();
  }
}
