// Importing this gives the kernels of swarmloc/core, as they are embedded in the bundle.
import { BINARY } from "./binary-core.generated.js";
import { compile } from "./compile.js";
import { CORE_KERNELS } from "./module.js";

CORE_KERNELS.provide((isShared) => compile(BINARY, isShared));
