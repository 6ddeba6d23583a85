// workerd forbids compiling Wasm from bytes. The build puts these two files beside the chunk that this becomes.

import { ALL_KERNELS, CORE_KERNELS } from "../../wasm/module.js";
import core from "./core.wasm";
import all from "./kernels.wasm";

ALL_KERNELS.adopt(false, all);
CORE_KERNELS.adopt(false, core);
