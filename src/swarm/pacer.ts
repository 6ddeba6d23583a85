const SLICE_MS = 8;

function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") {
      setImmediate(resolve);
      return;
    }
    if (typeof MessageChannel !== "function") {
      setTimeout(resolve);
      return;
    }
    // Browsers delay nested timers by 4 ms; a message comes back at once.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Cuts long work into slices, so that the event loop gets a turn between them. */
export class Pacer {
  private sliceEnd = performance.now() + SLICE_MS;

  get isDue(): boolean {
    return performance.now() >= this.sliceEnd;
  }

  async pause(): Promise<void> {
    await nextTurn();
    this.sliceEnd = performance.now() + SLICE_MS;
  }
}

/** Does work that pauses now and then, and that nothing can stop. */
export async function runPaced(steps: Generator<void>): Promise<void> {
  const pacer = new Pacer();
  for (const _pause of steps) if (pacer.isDue) await pacer.pause();
}
