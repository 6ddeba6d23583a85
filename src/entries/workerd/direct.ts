import { adoptKernels } from "./kernels.js";

export * from "../direct.js";

adoptKernels();
