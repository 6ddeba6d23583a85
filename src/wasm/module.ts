import { instantiateSync } from "@assemblyscript/loader";
import type { Kernels } from "./kernels.generated.js";

const compiled = new Map<boolean, WebAssembly.Module>();
let compile: (isShared: boolean) => WebAssembly.Module;

/** Each entry of the package says where its kernels come from, so that a worker can do without a copy. */
export function provideKernels(compiler: typeof compile): void {
  compile = compiler;
}

/** The kernels, compiled on first use, for a memory of one thread or of several. */
export function kernelModule(isShared: boolean): WebAssembly.Module {
  const module = compiled.get(isShared) ?? compile(isShared);
  compiled.set(isShared, module);
  return module;
}

/** A worker carries no binary: it is sent the module that its parent compiled. */
export function adoptModule(isShared: boolean, module: WebAssembly.Module): void {
  compiled.set(isShared, module);
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  // The raw exports: the loader's wrappers would add a JavaScript call to each kernel call.
  return instantiateSync(module, { env: { memory } }).instance.exports as unknown as Kernels;
}

export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer === "function" && globalThis.crossOriginIsolated !== false;
}
