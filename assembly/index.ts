export { relaxSupply } from "./facility/capacity/bound";
export { dualOfFlows, isCutShort } from "./facility/capacity/certificates";
export { chooseCustomers, listOpen, readFlows, startFlows } from "./facility/capacity/flows";
export {
  ascendSupply,
  chooseCustomer,
  enterSupply,
  fixSupply,
  likeliestEntry,
  priceFromRooms,
} from "./facility/capacity/node";
export { annealPacking, readPacking, startPacking } from "./facility/capacity/packing";
export { pushFlows } from "./facility/capacity/paths";
export { sortSupply } from "./facility/capacity/supply";
export { guessTolls } from "./facility/capacity/tolls";
export { ascendCover, startCoverAscent } from "./facility/cover/ascent";
export { chooseCoveringSite } from "./facility/cover/branch";
export { countMet, dropDominated, dropImplied, listMet, mirrorRows } from "./facility/cover/dominance";
export { annealCover, pressCover, resizeCover } from "./facility/cover/search";
export { startCoverWalk } from "./facility/cover/walk";
export { loadCustomers, sealLists } from "./facility/model/lists";
export { countPairs, filePairs, findLeast, sortPairs } from "./facility/network/load";
export { fitCustomers, fitSelection } from "./facility/network/selection";
export { ascend, priceFromPlan } from "./facility/proof/ascent";
export {
  chooseBranch,
  chooseBranchNearGap,
  chooseLikelySite,
  chooseNeededSite,
} from "./facility/proof/branch";
export { ascendCoarsely, chooseUnit } from "./facility/proof/coarse";
export {
  chooseCore,
  listCore,
  outsidersLoss,
  priceAllSites,
  priceFromAssignment,
} from "./facility/proof/core";
export { enterNode, fixByReducedCost, returnToBest, roundShares } from "./facility/proof/node";
export { listNode } from "./facility/proof/part";
export { startPrimalDual, stepPrimalDual } from "./facility/proof/primal-dual";
export { settle } from "./facility/proof/relaxation";
export { assign, recount, toggle } from "./facility/search/assignment";
export { countOpen, crossPlans, resizePlan } from "./facility/search/breed";
export { groupDifferences } from "./facility/search/differences";
export { evaluateSwarm } from "./facility/search/evaluate";
export { cutRegion, loadRegion } from "./facility/search/region";
export { sweep } from "./facility/search/sweep";
export { keepIfBest, searchFlips, searchSwaps } from "./facility/search/tabu";
export { countDependent, flip, readGains, startWalk } from "./facility/search/walk";
export { rememberBests } from "./moves/bests";
export { accelerateBits, drawBits, moveKhanesar } from "./moves/binary";
export { adjustLogits, biasBests, normalize, sample } from "./moves/distributions";
export { decodeBits, storeIntegers } from "./moves/points";
export {
  accelerateReals,
  advanceIntegers,
  advanceReals,
  advanceRestlessly,
  countNear,
  drawAroundSigmoid,
  interpolate,
  modulate,
} from "./moves/reals";
export { scatterBits, scatterIntegers, scatterReals } from "./moves/scatter";
export { moveSicBo } from "./moves/sicbo";
export { decodeParity, moveContinuous, moveDiscrete } from "./moves/thesis";
export { transfer } from "./moves/transfer";
export { fillUniform, nextBelow, nextExponential, nextUniform, seedRandom } from "./random";
