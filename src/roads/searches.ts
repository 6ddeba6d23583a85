// A search from each site, on this thread and its helpers.
import { platform } from "../parallel/platform.js";
import { Remote } from "../parallel/protocol.js";
import { Arena } from "../wasm/arena.js";
import { ROAD_KERNELS } from "../wasm/embedded-roads.js";
import { canShareMemory } from "../wasm/module.js";
import type { Graph } from "./graph.js";
import { HELPER } from "./helper.generated.js";
import type { HelperMethods } from "./helper.js";
import { planSearches, type Reached, type Source, searcherOf } from "./searcher.js";
import type { Terms } from "./terms.js";

/** Helpers start after `startMs` of searching, if more than `worthMs` is left, and get about `batchMs` at a time. */
const HELPERS = { startMs: 10, worthMs: 150, batchMs: 40 };
/** Threads past this much memory are left out. Each takes about `perArc` bytes. */
const MEMORY = { bytes: 2e9, perArc: 24 };

/** `targets` says which target each node is, or −1. The results come to `take` in any order. */
export async function searchAll(
  graph: Graph,
  targets: Int32Array,
  sources: Source[],
  { threads: wanted, report }: Pick<Terms, "threads" | "report">,
  take: (reached: Reached) => void,
): Promise<void> {
  const arcs = graph.heads.length;
  const threads = Math.max(
    1,
    Math.min(wanted, 1 + platform.spareThreads(), Math.floor(MEMORY.bytes / MEMORY.perArc / arcs)),
  );
  const shape = {
    nodes: targets.length,
    arcs,
    targets: targets.reduce((count, own) => count + Number(own >= 0), 0),
    threads,
  };
  const arena = new Arena(ROAD_KERNELS);
  const [own] = planSearches(arena, shape);
  const [left, arrived, helpers] = [sources.toReversed(), [] as Reached[], [] as Remote<HelperMethods>[]];
  const busy = new Set<Promise<unknown>>();

  /** What a helper leaves undone goes back on the list. */
  async function help(seat: number, batchSize: number): Promise<void> {
    const [helper, image] = [new Remote<HelperMethods>(platform.spawn(HELPER)), arena.image()];
    helpers.push(helper);
    await helper.call("join", {
      module: ROAD_KERNELS.module(!(image instanceof Uint8Array)),
      image,
      shape,
      seat,
    });
    while (left.length > 0) {
      const batch = left.splice(-Math.min(batchSize, Math.ceil(left.length / threads / 2)));
      const call = helper.call("search", batch).then(
        (results) => arrived.push(...results),
        (cause) => Promise.reject(left.push(...batch) && cause),
      );
      busy.add(call);
      await call.finally(() => busy.delete(call));
    }
  }

  arena.open(threads > 1 && canShareMemory());
  try {
    for (const name of ["starts", "heads", "costs"] as const) own[name].write(graph[name]);
    own.targets.write(targets);
    const [search, startedAt] = [searcherOf(arena, own), performance.now()];
    for (
      let done = 0, hasHelpers = false;
      done < sources.length;
      await report("searching", done / sources.length)
    ) {
      const source = left.pop();
      if (source) arrived.push(search(source));
      else if (arrived.length === 0) await Promise.race(busy).catch(() => {});
      done += arrived.length;
      for (const reached of arrived.splice(0)) take(reached);
      const ms = performance.now() - startedAt;
      if (hasHelpers || ms < HELPERS.startMs || (left.length * ms) / done < HELPERS.worthMs) continue;
      hasHelpers = true;
      // Where a host has no threads, this one does it all.
      for (let seat = 1; seat < threads; seat++)
        help(seat, Math.ceil((HELPERS.batchMs * done) / ms)).catch(() => {});
    }
  } finally {
    left.length = 0;
    for (const helper of helpers) helper.close();
    arena.close();
  }
}
