import "./kernels.js";

export * from "../../index.js";
