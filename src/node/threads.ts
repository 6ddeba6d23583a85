import { createRequire } from "node:module";
import type { MessagePort, Worker, WorkerOptions } from "node:worker_threads";
import { platform } from "../parallel/platform.js";
import type { Port, Thread } from "../parallel/protocol.js";
import { freeAddressSpace, RESERVED } from "./address-space.js";

export function nodePort(target: MessagePort | Worker): Port {
  return {
    post: (message) => target.postMessage(message),
    listen: (onMessage) => target.on("message", onMessage),
  };
}

export function startThread(entry: string | URL, options?: WorkerOptions): Thread {
  // Loaded on demand: most solves start no thread, and the import costs milliseconds at start-up.
  const threads: typeof import("node:worker_threads") = createRequire(process.execPath)(
    "node:worker_threads",
  );
  const worker = new threads.Worker(entry, options);
  return {
    ...nodePort(worker),
    onDeath(listener) {
      worker.on("error", listener).on("exit", (code) => listener(`it exited with code ${code}`));
    },
    terminate: () => void worker.terminate(),
  };
}

const PREAMBLE = `const { parentPort } = require("node:worker_threads");
const parentThread = { post: (message) => parentPort.postMessage(message), listen: (to) => parentPort.on("message", to) };`;

/** Makes `solve` start its helpers as Node threads. */
export function useNodeThreads(): void {
  platform.spareThreads = () => Math.max(0, Math.floor(freeAddressSpace() / RESERVED.thread));
  // The parent's flags, such as --input-type=module, would change how the script is read.
  platform.spawn = (source) => startThread(`${PREAMBLE}\n${source}`, { eval: true, execArgv: [] });
}
