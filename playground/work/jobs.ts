// The work that a state waits for.
import { messageOf } from "../../src/problem/errors.js";
import type { FacilityProblem } from "../../src/problem/facility.js";
import { current, keyOf, lastInput, questionOf, sourcesOf } from "../state/asked.js";
import type { Dispatch } from "../state/reduce.js";
import type { Input, Slot, State, Values } from "../state/state.js";
import { withEarlierParts } from "../state/tables.js";
import { inspect } from "./inspect.js";
import { race } from "./race.js";
import { read } from "./read.js";
import { search } from "./search.js";

/** Short, since the page's own thread is held for a sixteenth of it at a time. */
const MEASURING_MS = 2000;

export const STOPPED = "It was stopped before the end.";

export interface Job {
  slot: Slot | "files";
  key: string;
  run(signal: AbortSignal, dispatch: Dispatch): Promise<void>;
}

type Work<Value> = (signal: AbortSignal, report: (value: Value) => void) => Promise<Value>;

/** Whatever the work reports, returns or throws goes out under its key. */
function jobOf<Name extends Slot>(slot: Name, key: string, work: Work<Values[Name]>): Job {
  async function run(signal: AbortSignal, dispatch: Dispatch): Promise<void> {
    let value: Values[Name] | undefined;
    const send = (isOver: boolean, error?: string) =>
      dispatch({ type: "result", slot, result: { key, isOver, value, error } });
    try {
      value = await work(signal, (own) => {
        value = own;
        send(false);
      });
    } catch (error) {
      return send(true, signal.aborted && error === signal.reason ? STOPPED : messageOf(error));
    }
    send(true);
  }
  return { slot, key, run };
}

async function measure(
  problem: FacilityProblem,
  signal: AbortSignal,
  report: (value: Values["rates"]) => void,
) {
  const { throughputs, timedPart } = await import("../../src/speed/throughput.js");
  const part = timedPart(problem);
  let value: Values["rates"] = { sites: part.siteIds.length, customers: part.customerIds.length, rates: [] };
  for await (const rate of throughputs(part, MEASURING_MS)) {
    if (signal.aborted) break;
    value = { ...value, rates: [...value.rates, rate] };
    report(value);
  }
  return value;
}

export function jobsOf(state: State): Job[] {
  const [{ view, tables }, [arrival], sources] = [state, state.arrivals, sourcesOf(state)];
  const [question, ratesKey] = [questionOf(state, view), view === "race" && keyOf(state, "rates")];
  const jobs: (Job | "" | false | undefined)[] = [
    arrival && {
      slot: "files",
      key: String(arrival.id),
      async run(_, dispatch) {
        dispatch({
          type: "found",
          arrival: arrival.id,
          found: await inspect(withEarlierParts(arrival.files, tables)),
        });
      },
    },
    sources && jobOf("reading", sources.key, (...rest) => read(sources, ...rest)),
    question && view === "plan" && jobOf(view, question.key, (...rest) => search(question, ...rest)),
    question && view === "race" && jobOf(view, question.key, (...rest) => race(question, ...rest)),
    // A race would take the processor from the measurement.
    ratesKey &&
      (!question || current(state, "race")?.isOver) &&
      jobOf("rates", ratesKey, (...rest) => measure((lastInput(state) as Input).problem, ...rest)),
  ];
  return jobs.filter((job): job is Job =>
    Boolean(job && (job.slot === "files" || !current(state, job.slot)?.isOver)),
  );
}
