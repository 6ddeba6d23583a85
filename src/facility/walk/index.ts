import type { Run } from "../../swarm/run.js";
import type { Choice } from "../program/hints.js";
import type { Program } from "../program/program.js";
import { Walk } from "./walk.js";

/** Some plan that serves everybody, whatever it costs. It may have fewer sites than `minOpen`. */
export async function findFeasible(
  program: Program,
  start: readonly number[] | undefined,
  run: Run,
  seed: number,
): Promise<Choice | undefined> {
  const walk = new Walk(program, { aim: "coverage" }, seed, start);
  return walk.first(run).finally(() => walk.close());
}
