// Importing this gives the kernels as they are embedded in the bundle.
import { SwarmlocError } from "../problem/errors.js";
import { HEX, MEMORY_FLAGS_OFFSET } from "./binary.generated.js";
import { provideKernels } from "./module.js";

const SHARED_FLAG = 2;

function digitAt(index: number): number {
  const code = HEX.charCodeAt(index);
  return code - (code > 57 ? 87 : 48);
}

provideKernels((isShared) => {
  const bytes = new Uint8Array(HEX.length / 2);
  for (let index = 0; index < bytes.length; index++)
    bytes[index] = 16 * digitAt(2 * index) + digitAt(2 * index + 1);
  // A module for shared memory differs in one flag of its import.
  if (isShared) bytes[MEMORY_FLAGS_OFFSET] |= SHARED_FLAG;
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    const needs =
      "Node 20, Chrome 115, Firefox 114, Safari 16.4 or later, and a page that allows 'wasm-unsafe-eval'";
    throw new SwarmlocError("runtime", `swarmloc needs WebAssembly with SIMD: ${needs}.`, { cause });
  }
});
