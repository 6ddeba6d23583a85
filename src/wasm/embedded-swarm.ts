import { BINARY } from "./binary-swarm.generated.js";
import { compile } from "./compile.js";
import { KernelBuild } from "./module.js";

/** Only the exports of assembly/swarm.ts. */
export const SWARM_KERNELS = /* @__PURE__ */ new KernelBuild((isShared) => compile(BINARY, isShared));
