export { createEvaluator, type Evaluator, type EvaluatorOptions } from "../core/evaluator.js";
export { createLocalSearch, type LocalSearch, type LocalSearchOptions } from "../core/local-search.js";
export { InputError, SwarmlocError } from "../problem/errors.js";
export type { FacilityProblem } from "../problem/facility.js";
export { facilityProblem } from "../problem/make.js";
