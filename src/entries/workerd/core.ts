import "./kernels.js";

export * from "../core.js";
