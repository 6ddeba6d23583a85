import { adoptKernels } from "./kernels.js";

export * from "../problems.js";

adoptKernels();
