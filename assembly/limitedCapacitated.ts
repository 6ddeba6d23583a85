// The module of the capacitated formulation under limits on sites.

export * from "./capacitated";
export { countPairs, filePairs } from "./facility/lagrangian/lists";
export { loadPlan } from "./facility/limits/rows";
export { ascendLimited, enterLimitedCapacitated } from "./facility/limits/subgradient";
