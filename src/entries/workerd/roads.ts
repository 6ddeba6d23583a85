import { adoptKernels } from "./kernels.js";

export * from "../roads.js";

adoptKernels();
