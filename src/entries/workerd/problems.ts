import "./kernels.js";

export * from "../problems.js";
