// The module of the walk over sites that gives goals their first plans.

export { countPairs, filePairs } from "./facility/lagrangian/lists";
export { searchSites, startSiteWalk } from "./facility/walk/search";
export { nextBelow, nextExponential, nextUniform, seedRandom } from "./random";
