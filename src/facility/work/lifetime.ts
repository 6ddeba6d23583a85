import { Pacer } from "../../swarm/pacer.js";
import type { Run } from "../../swarm/run.js";
import { canShareMemory } from "../../wasm/module.js";
import type { LoadedModel } from "../model/loaded-model.js";
import { type Crew, soloCrew } from "./tasks.js";

/** Makes a crew of several threads. Threads are the business of src/parallel. */
export type CrewMaker = (loaded: LoadedModel, run: Run, pacer: Pacer) => Crew;

/** A load this short is finished whatever the stop rules say, so that the run has a searched plan to give. */
const BRIEF_LOAD_MS = 100;

/** Does work that comes before any plan, giving the event loop its turns. Undefined if the run stopped first. */
export async function prepare<Result>(
  steps: Generator<void, Result>,
  run: Run,
): Promise<{ result: Result } | undefined> {
  const pacer = new Pacer();
  for (let next = steps.next(); ; next = steps.next()) {
    if (next.done) return { result: next.value };
    if (!pacer.isDue) continue;
    await pacer.pause();
    if (run.effort().elapsedMs > BRIEF_LOAD_MS && run.check()) return undefined;
  }
}

/** Takes a model's memory, loads it, lends it a crew, and gives both back. Undefined if the run stopped while loading. */
export async function withLoaded<Result>(
  loaded: LoadedModel,
  run: Run,
  makeCrew: CrewMaker | undefined,
  use: (crew: Crew, pacer: Pacer) => Promise<Result>,
): Promise<Result | undefined> {
  const pacer = new Pacer();
  const isThreaded = loaded.threads > 1 && makeCrew;
  const crew = isThreaded ? makeCrew(loaded, run, pacer) : soloCrew(loaded.workspace, run, pacer);
  loaded.arena.open(Boolean(isThreaded) && canShareMemory());
  try {
    return (await prepare(loaded.load(), run)) && (await use(crew, pacer));
  } finally {
    crew.dismiss();
    loaded.arena.close();
  }
}
