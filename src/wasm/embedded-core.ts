import { BINARY } from "./binary-core.generated.js";
import { compile } from "./compile.js";
import { KernelBuild } from "./module.js";

/** Only the exports of assembly/core.ts. */
export const CORE_KERNELS = /* @__PURE__ */ new KernelBuild((isShared) => compile(BINARY, isShared));
