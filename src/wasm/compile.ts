import { SwarmlocError } from "../problem/errors.js";

/** A build of the kernels as the bundle holds it. */
export interface Binary {
  /** Twice the size, but gzip finds its repeats, which base64 would hide. */
  hex: string;
  /** Where its import says whether the memory is shared. */
  memoryFlags: number;
}

const SHARED_FLAG = 2;

function decode(hex: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === "function") return new Uint8Array(Buffer.from(hex, "hex"));
  const digit = (at: number) => (hex.charCodeAt(at) & 15) + 9 * (hex.charCodeAt(at) >> 6);
  const bytes = new Uint8Array(hex.length / 2);
  for (let index = 0; index < bytes.length; index++)
    bytes[index] = 16 * digit(2 * index) + digit(2 * index + 1);
  return bytes;
}

export function compile({ hex, memoryFlags }: Binary, isShared: boolean): WebAssembly.Module {
  const bytes = decode(hex);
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
