import type { Host } from "../facility/solve.js";
import type { Port, Thread } from "./protocol.js";

/** How this runtime starts a thread from source text. Node's entry puts its own in place. */
export const platform: {
  /** How many more threads there is memory for. */
  spareThreads(): number;
  spawn(source: string): Thread;
  /** Only Node has files and a queue. */
  openLongProof?: Host["openLongProof"];
} = {
  spareThreads: () => Infinity,
  spawn(source) {
    // A blob needs no file to serve, and no bundler has to know of it.
    const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(url);
    return {
      ...webPort(worker),
      onDeath(listener) {
        worker.onerror = worker.onmessageerror = (event: Event) =>
          listener((event as ErrorEvent).message ?? event.type);
      },
      terminate() {
        worker.terminate();
        URL.revokeObjectURL(url);
      },
    };
  },
};

/** Node's spawner defines this ahead of a thread's script. */
declare const parentThread: Port | undefined;

/** A thread's own end. */
export const parentPort = (): Port =>
  typeof parentThread === "undefined" ? webPort(globalThis as unknown as Worker) : parentThread;

function webPort(target: Pick<Worker, "postMessage" | "addEventListener">): Port {
  return {
    post: (message) => target.postMessage(message),
    listen: (onMessage) => target.addEventListener("message", (event) => onMessage(event.data)),
  };
}
