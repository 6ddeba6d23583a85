// The module of the sparse formulation under limits on sites.

export { assign, recount } from "./facility/formulations/sparse/assignment";
export {
  chooseCore,
  chooseSparseNearGap,
  listCore,
  multipliersFromAssignment,
  outsidersLoss,
  priceAllSites,
} from "./facility/formulations/sparse/core";
export { findLeast } from "./facility/formulations/sparse/load";
export { fitCustomers, fitSelection } from "./facility/formulations/sparse/selection";
export { chooseBranch } from "./facility/lagrangian/branch";
export { settle } from "./facility/lagrangian/dual";
export { countPairs, filePairs, sortLists } from "./facility/lagrangian/lists";
export { fixByReducedCost, roundFractions } from "./facility/lagrangian/node";
export { startPrimalDual, stepPrimalDual } from "./facility/lagrangian/primal-dual";
export { boundAlongRay, projectFractions } from "./facility/limits/projection";
export { enterLimited, loadPlan } from "./facility/limits/rows";
export { searchLimited, startLimitedSearch } from "./facility/limits/search";
export { nextBelow, nextExponential, nextUniform, seedRandom } from "./random";
