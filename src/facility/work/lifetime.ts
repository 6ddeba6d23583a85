import { Pacer } from "../../swarm/pacer.js";
import type { Run } from "../../swarm/run.js";
import { canShareMemory } from "../../wasm/module.js";
import type { LoadedModel } from "../model/loaded-model.js";
import { type Crew, soloCrew } from "./tasks.js";

/** Makes a crew of several threads. Threads are the business of src/parallel. */
export type CrewMaker = (loaded: LoadedModel, run: Run, pacer: Pacer) => Crew;

/** Takes a model's memory, loads it, lends it a crew, and gives both back afterwards. */
export async function withLoaded<Result>(
  loaded: LoadedModel,
  run: Run,
  makeCrew: CrewMaker | undefined,
  use: (crew: Crew, pacer: Pacer) => Promise<Result>,
): Promise<Result> {
  const pacer = new Pacer();
  const isThreaded = loaded.threads > 1 && makeCrew;
  const crew = isThreaded ? makeCrew(loaded, run, pacer) : soloCrew(loaded.workspace, run, pacer);
  loaded.arena.open(Boolean(isThreaded) && canShareMemory());
  try {
    for (const _batch of loaded.load()) if (pacer.isDue) await pacer.pause();
    return await use(crew, pacer);
  } finally {
    crew.dismiss();
    loaded.arena.close();
  }
}
