import { readFileSync } from "node:fs";
import { fewerThreads } from "../problem/limits.js";

/** What V8 reserves for a thread, with room for its heap to grow, and around each Wasm memory however small. */
export const RESERVED = { thread: 1e9, memory: 10.8e9 };

/**
 * The address space that is left under `ulimit -v`; Infinity where there is no limit, or no way to tell. A thread that
 * cannot reserve its share aborts the whole process, with no error to catch, so this is asked first.
 */
export function freeAddressSpace(): number {
  try {
    const limit = /^Max address space\s+(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"));
    const used = limit && /^VmSize:\s+(\d+)/m.exec(readFileSync("/proc/self/status", "latin1"));
    return used ? Number(limit[1]) - 1024 * Number(used[1]) : Infinity;
  } catch {
    return Infinity;
  }
}

/** How many of the wanted threads can each have a Wasm memory of their own. Fewer are told. */
export function threadsThatFit(wanted: number, warn: (warning: string) => void): number {
  const fitting = Math.max(0, Math.floor(freeAddressSpace() / (RESERVED.thread + RESERVED.memory)));
  if (Math.max(1, fitting) < wanted) warn(fewerThreads(Math.max(1, fitting), wanted));
  return Math.min(wanted, fitting);
}
