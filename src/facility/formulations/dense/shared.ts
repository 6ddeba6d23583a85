// What another formulation may use: tabu search on a small matrix, for a region of a large problem.
export { ROW_WEIGHTING } from "./parameters.js";
export { aimedAtCover, type ImproveTask, improve } from "./tabu.js";
export { type DenseWorkspace, planDenseWorkspace } from "./workspace.js";
