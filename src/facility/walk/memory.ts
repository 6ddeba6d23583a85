import type { LimitRow } from "../../problem/limit-options.js";
import { Arena } from "../../wasm/arena.js";
import { BUILDS } from "../../wasm/builds.js";
import { INDEX_SET, LIMIT_TABLE, SITE_WALK } from "../../wasm/kernels.generated.js";
import { Random } from "../../wasm/random.js";
import { planLists } from "../lagrangian/instance.js";
import { loadTable, planTable, tableShape } from "../limits/table.js";

/** Opens the memory of a walk. Its arena must be closed. */
export function openWalk(sites: number, rows: number, pairs: number, limits: readonly LimitRow[]) {
  const arena = new Arena(BUILDS.walk);
  const setOf = (size: number) => arena.struct(INDEX_SET, arena.blocks(Int32Array, size, "items", "places"));
  const table = planTable(arena, { sites, ...tableShape(limits) });
  const state = arena.struct(SITE_WALK, {
    ...{ sites, rows, random: new Random(arena) },
    ...{ byRow: planLists(arena, rows, pairs), bySite: planLists(arena, sites, pairs) },
    ...{ openSites: setOf(sites), missed: setOf(rows), far: setOf(rows), shifted: setOf(rows) },
    limits: arena.struct(LIMIT_TABLE, { ...table, loads: arena.block(Float64Array, limits.length) }),
    limitWeights: arena.block(Float64Array, limits.length),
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
  loadTable(arena, table, limits);
  state.limitWeights.data.fill(1);
  return { arena, state };
}

export type WalkMemory = ReturnType<typeof openWalk>;
