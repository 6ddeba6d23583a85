import "./wasm/embedded.js";

export { type AlgorithmInfo, algorithms } from "./facility/algorithms.js";
export { type GenerateOptions, generateProblem } from "./facility/generate.js";
export type { SolveOptions, SolveProgress } from "./facility/options.js";
export { type ParseOptions, parseInstance } from "./formats/benchmarks/instance.js";
export { solve } from "./parallel/solve.js";
export { InfeasibleError, InputError, ObjectiveError, SwarmlocError } from "./problem/errors.js";
export { evaluate } from "./problem/evaluate.js";
export type { FacilityProblem } from "./problem/facility.js";
export type { FacilityData } from "./problem/from-costs.js";
export { facilityProblem } from "./problem/make.js";
export type { Evaluation, Plan, StopReason } from "./problem/plan.js";
export type { Point, Variable } from "./problem/space.js";
export { type CustomVariant, registerVariant } from "./swarm/custom-variant.js";
export { createOptimizer, type Optimizer } from "./swarm/objective/ask-tell.js";
export { optimize } from "./swarm/objective/optimize.js";
export type { OptimizeOptions, OptimizeResult, OptimizerOptions } from "./swarm/objective/options.js";
export { registerTransfer } from "./swarm/transfers.js";
