// The pieces of the solver that load on demand, each with its own Wasm module but for the goals.
import { sourceOf } from "../problem/facility.js";
import { onDemand } from "../problem/on-demand.js";
import { HYBRID } from "../swarm/run.js";
import { FORMULATIONS } from "./formulations/index.js";
import { listingFor } from "./program/accepts.js";
import { withRules } from "./program/changes.js";
import type { SolveOptions } from "./program/options.js";
import { type Program, ruleOf } from "./program/program.js";
import { outgrowsMatrix } from "./program/structure.js";

const IMPORTS = {
  dense: async () => (await import("./formulations/dense/index.js")).dense,
  sparse: async () => (await import("./formulations/sparse/index.js")).sparse,
  capacitated: async () => (await import("./formulations/capacitated/index.js")).capacitated,
  covering: async () => (await import("./formulations/covering/index.js")).covering,
  limited: async () => (await import("./limits/sparse.js")).limited,
  limitedCapacitated: async () => (await import("./limits/capacitated.js")).limitedCapacitated,
  walk: async () => (await import("./walk/index.js")).findFeasible,
  published: async () => (await import("./published/index.js")).published,
  goals: async () => (await import("./goals/index.js")).goalSolver,
};

export type PartName = keyof typeof IMPORTS;
export type Parts = { [Name in PartName]?: Awaited<ReturnType<(typeof IMPORTS)[Name]>> };

export const loadParts: (names: readonly PartName[]) => Promise<Parts> = /* @__PURE__ */ onDemand(IMPORTS);

/** All that a solve of this program can come to need. It is given no others, so that one which is left out here fails at once. */
export function partsFor(
  program: Program,
  options: Omit<SolveOptions, "onProgress">,
  isRecounted: boolean,
): PartName[] {
  const { goal = "cost", algorithm = HYBRID, prove, bound } = options;
  const parts: PartName[] = algorithm === HYBRID ? [] : ["published"];
  const isLimited = ruleOf(program, "limit") !== undefined;
  // Under limits, the formulation also repairs a published variant's start.
  if (algorithm !== HYBRID && !prove && !bound && !isLimited) return parts;
  const isRelaxed = isLimited ? goal !== "cost" : program.capacities;
  const stages = isRelaxed ? [program, withRules(program, ["capacity", "limit"])] : [program];
  parts.push(...stages.map((stage) => listingFor(FORMULATIONS, stage, isRecounted).name));
  const hasFewPairs =
    program.maxDistance < Infinity || (isLimited && sourceOf(program.problem).kind === "pairs");
  if ((program.capacities || isLimited) && hasFewPairs && !program.penalties) parts.push("walk");
  if (goal !== "cost")
    parts.push("goals", "walk", "covering", "dense", outgrowsMatrix(program.problem) ? "sparse" : "dense");
  return [...new Set(parts)];
}
