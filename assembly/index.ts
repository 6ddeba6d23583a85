export { loadCustomers, sealLists } from "./facility/model/lists";
export { ascend, priceFromPlan } from "./facility/proof/ascent";
export { chooseBranch, chooseBranchNearGap } from "./facility/proof/branch";
export { enterNode, fixByReducedCost, roundShares } from "./facility/proof/node";
export { countOpen, crossPlans, resizePlan } from "./facility/search/breed";
export { evaluateSwarm } from "./facility/search/evaluate";
export { keepIfBest, searchFlips, searchSwaps } from "./facility/search/tabu";
export { countDependent, flip, startWalk } from "./facility/search/walk";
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
export { fillUniform, nextBelow, nextUniform, seedRandom } from "./random";
