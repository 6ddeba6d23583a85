import { BINARY } from "./binary-index.generated.js";
import { compile } from "./compile.js";
import { ALL_KERNELS } from "./module.js";

/** Each way into the solver calls this. The solver cannot hold the binary itself, or a worker's text would too. */
export function embedKernels(): void {
  ALL_KERNELS.provide((isShared) => compile(BINARY, isShared));
}
