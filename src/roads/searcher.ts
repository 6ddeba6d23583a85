// A graph in Wasm memory, and one thread's searches of it.
import type { Arena } from "../wasm/arena.js";
import { HEAP_ENTRY_BYTES, ROAD_SEARCH } from "../wasm/kernels.generated.js";

export interface GraphShape {
  nodes: number;
  arcs: number;
  targets: number;
  threads: number;
}

export interface Source {
  site: number;
  node: number;
  reach: number;
}

/** The targets that a site reaches, the nearest first. */
export interface Reached {
  site: number;
  targets: Int32Array;
  distances: Float64Array;
}

/** Every thread makes this same plan, and so finds the same addresses. */
export function planSearches(arena: Arena, { nodes, arcs, targets, threads }: GraphShape) {
  const graph = {
    starts: arena.block(Int32Array, nodes + 1),
    heads: arena.block(Int32Array, arcs),
    costs: arena.block(Float64Array, arcs),
    targets: arena.block(Int32Array, nodes),
  };
  return Array.from({ length: threads }, () =>
    arena.struct(ROAD_SEARCH, {
      ...graph,
      targetCount: targets,
      distances: arena.block(Float64Array, nodes),
      touched: arena.block(Int32Array, nodes + 1),
      heap: arena.block(Float64Array, (HEAP_ENTRY_BYTES / 8) * (arcs + 5)),
      found: arena.block(Int32Array, targets + 1),
      foundDistances: arena.block(Float64Array, targets + 1),
    }),
  );
}

export type Search = ReturnType<typeof planSearches>[number];

export function searcherOf({ kernels }: Arena, search: Search): (source: Source) => Reached {
  for (const block of [search.distances, search.heap]) block.data.fill(Infinity);
  return ({ site, node, reach }) => {
    const count = kernels.searchFrom(search.pointer, node, reach);
    return {
      site,
      targets: search.found.data.slice(0, count),
      distances: search.foundDistances.data.slice(0, count),
    };
  };
}
