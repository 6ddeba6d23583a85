// Reads the files under the visitor's choices.
import { parseInstance } from "../../src/formats/benchmarks/instance.js";
import { readPlan } from "../../src/formats/plans/reader.js";
import {
  type JoinedTableOptions,
  readTables,
  type TableResult,
} from "../../src/formats/tables/read-tables.js";
import type { Layouts } from "../../src/formats/tables/reading.js";
import { TABLES } from "../../src/formats/tables/roles.js";
import type { Sources } from "../state/asked.js";
import type { Values } from "../state/state.js";
import type { Table } from "../state/tables.js";
import { bytesOf, contentOf } from "./inspect.js";
import { scalesOf } from "./scales.js";

type Report = (value: Values["reading"]) => void;

/** As the option `columns` has them. */
export const columnsOf = (tables: Table[]): Record<string, string> =>
  Object.fromEntries(
    tables.flatMap(({ use, columns }) =>
      Object.entries(columns).map(([role, heading]) => [`${use}.${role}`, heading]),
    ),
  );

async function readProblem(
  { tables, settings }: Sources,
  layouts: Map<string, Layouts>,
  signal: AbortSignal,
  report: Report,
): Promise<TableResult> {
  const [benchmark, roads] = ["benchmark", "roads"].map((use) => tables.find((table) => table.use === use));
  if (benchmark) {
    const problem = parseInstance(await bytesOf(benchmark.file), { name: benchmark.file.name });
    return { problem, notes: [], warnings: [...(problem.doubts ?? [])] };
  }
  const options = Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
  const given: JoinedTableOptions = { ...options, columns: columnsOf(tables) };
  for (const use of TABLES) {
    const files = tables
      .filter((table) => table.use === use)
      .map(async (table) => ({
        ...(await contentOf(table)),
        own: { columns: table.columns, layouts: layouts.get(table.id) },
      }));
    if (files.length > 0) given[use] = { tables: await Promise.all(files) };
  }
  if (!roads) return readTables(given);
  const { readRoads } = await import("../../src/roads/read-roads.js");
  // An extract is read a block at a time.
  await bytesOf(roads.file, 1);
  const source =
    roads.sidecars.length > 0 ? await contentOf(roads) : { content: roads.file, sheet: roads.sheet };
  return readRoads({
    ...given,
    roads: source,
    signal,
    onProgress: ({ share }) => report({ layouts, share }),
  });
}

export async function read(
  sources: Sources,
  signal: AbortSignal,
  report: Report,
): Promise<Values["reading"]> {
  const layouts = new Map(sources.tables.map(({ id }): [string, Layouts] => [id, new Map()]));
  try {
    const { problem, notes, warnings } = await readProblem(sources, layouts, signal, report);
    const today = sources.tables.find(({ use }) => use === "today");
    const saved = today && (await readPlan(problem, await contentOf(today), { assignment: false }));
    const scales = scalesOf(problem, sources.settings.maxDistance as number | undefined);
    return {
      layouts,
      input: {
        problem,
        notes,
        warnings: [...warnings, ...(saved?.warnings ?? [])],
        scales,
        today: saved?.open,
      },
    };
  } catch (error) {
    report({ layouts });
    throw error;
  }
}
