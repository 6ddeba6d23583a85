// Importing this gives all the kernels, as they are embedded in the bundle.
import { BINARY } from "./binary-index.generated.js";
import { compile } from "./compile.js";
import { ALL_KERNELS } from "./module.js";

ALL_KERNELS.provide((isShared) => compile(BINARY, isShared));
