import { SwarmlocError } from "../problem/errors.js";

/** A build of the kernels as the bundle holds it. */
export interface Binary {
  base64: string;
  /** Where its import says whether the memory is shared. */
  memoryFlags: number;
}

const SHARED_FLAG = 2;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === "function") return new Uint8Array(Buffer.from(base64, "base64"));
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function compile({ base64, memoryFlags }: Binary, isShared: boolean): WebAssembly.Module {
  const bytes = decode(base64);
  if (isShared) bytes[memoryFlags] |= SHARED_FLAG;
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    const message = globalThis.WebAssembly?.validate(bytes)
      ? "This host forbids compiling WebAssembly. A page must allow 'wasm-unsafe-eval', and a bundler for Cloudflare must set the export condition workerd."
      : "swarmloc needs WebAssembly with SIMD: Node 20, Chrome 115, Firefox 114, Safari 16.4 or later.";
    throw new SwarmlocError("runtime", message, { cause });
  }
}
