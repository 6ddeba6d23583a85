import { adoptKernels } from "./kernels.js";

export * from "../../index.js";

adoptKernels();
