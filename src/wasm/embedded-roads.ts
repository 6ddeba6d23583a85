import { BINARY } from "./binary-roads.generated.js";
import { compile } from "./compile.js";
import { KernelBuild } from "./module.js";

/** Only the exports of assembly/roads.ts. */
export const ROAD_KERNELS = /* @__PURE__ */ new KernelBuild((isShared) => compile(BINARY, isShared));
