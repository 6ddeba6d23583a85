import { Arena } from "../../wasm/arena.js";
import { BUILDS } from "../../wasm/builds.js";
import { INDEX_SET, SITE_WALK } from "../../wasm/kernels.generated.js";
import { Random } from "../../wasm/random.js";
import { planLists } from "../lagrangian/instance.js";

/** Opens the memory of a walk. Its arena must be closed. */
export function openWalk(sites: number, rows: number, pairs: number) {
  const arena = new Arena(BUILDS.walk);
  const setOf = (size: number) => arena.struct(INDEX_SET, arena.blocks(Int32Array, size, "items", "places"));
  const state = arena.struct(SITE_WALK, {
    ...{ sites, rows, random: new Random(arena) },
    ...{ byRow: planLists(arena, rows, pairs), bySite: planLists(arena, sites, pairs) },
    ...{ openSites: setOf(sites), missed: setOf(rows), far: setOf(rows), shifted: setOf(rows) },
    options: arena.block(Int32Array, pairs),
    pending: arena.block(Int32Array, 2 * rows),
    ...arena.blocks(Float64Array, rows, "demands", "values", "weights", "fallbacks"),
    ...arena.blocks(Int32Array, rows, "optionCounts", "holders", "bestHolders", "nexts", "priors"),
    ...arena.blocks(Int32Array, rows, "formers", "shiftedAt"),
    ...arena.blocks(Uint8Array, sites, "open", "bestOpen"),
    ...arena.blocks(Float64Array, sites, "capacities", "spare", "needs", "failedDemands"),
    ...arena.blocks(Float64Array, sites, "losses", "savings", "takeovers"),
    ...arena.blocks(Int32Array, sites, "stamps", "heads", "queue", "reachedAt", "entrants", "entries"),
    ...arena.blocks(Int32Array, sites, "failedAt", "appraisedAt"),
  });
  arena.open();
  return { arena, state };
}

export type WalkMemory = ReturnType<typeof openWalk>;
