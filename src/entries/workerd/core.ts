import { adoptKernels } from "./kernels.js";

export * from "../core.js";

adoptKernels();
