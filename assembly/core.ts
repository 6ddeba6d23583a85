// The few kernels of swarmloc/core, which is compiled apart to stay small. index.ts has them all.
export { loadCustomers, sealLists } from "./facility/model/lists";
export { evaluateSwarm } from "./facility/search/evaluate";
export { flip, readGains, startWalk } from "./facility/search/walk";
