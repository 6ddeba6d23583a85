// The limits in a region of the capacitated heuristic.
import type { LimitRow } from "../../problem/limit-options.js";
import type { RegionMap } from "../formulations/capacitated/extract.js";
import { REGION_ROWS } from "./parameters.js";
import { restricted } from "./table.js";

/** What the rest of a plan leaves of each row that the region's sites can break. */
export function regionRows(all: readonly LimitRow[], { sites, draft }: RegionMap): LimitRow[] {
  const columns = new Map(sites.map((site, column) => [site, column]));
  const outside = new Set(draft.open.filter((site) => !columns.has(site)));
  const kept = new Map<string, LimitRow>();
  let entries = 0;
  for (const given of all) {
    if (!given.sites.some((site) => columns.has(site))) continue;
    const row = restricted(given, columns, outside);
    const [key, greatest] = [JSON.stringify(row), row.weights.reduce((sum, it) => sum + Math.max(0, it), 0)];
    if (greatest <= row.most || kept.has(key)) continue;
    entries += row.sites.length;
    if (kept.size === REGION_ROWS.rows || entries > REGION_ROWS.entries) break;
    kept.set(key, row);
  }
  return [...kept.values()];
}
