import type { TableFile } from "../../formats/tables/open.js";
import type { JoinedTableOptions, TableResult } from "../../formats/tables/read-tables.js";
import { sliceableFile } from "../../node/files.js";
import { useNodeThreads } from "../../node/threads.js";
import { type RoadOptions, readRoads } from "../../roads/read-roads.js";
import { defaultThreads } from "./flags.js";

export async function loadRoads(
  path: string,
  file: Omit<TableFile, "content">,
  tables: JoinedTableOptions,
  flags: Pick<RoadOptions, "travel" | "by" | "within" | "maxDistance" | "threads"> & { spacing?: number },
): Promise<TableResult> {
  const { travel, by, within, maxDistance, spacing = 0, threads = defaultThreads() } = flags;
  // The trips between sites that the spacing rules out are needed too.
  const reach = Math.max(within ?? 0, maxDistance ?? within ?? Infinity, spacing);
  useNodeThreads();
  return readRoads({
    ...tables,
    roads: { ...file, content: await sliceableFile(path) },
    travel,
    by,
    threads,
    maxDistance: reach,
  });
}
