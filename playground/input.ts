// Reads the files under the visitor's settings.
import { parseInstance } from "../src/formats/benchmarks/instance.js";
import { readPlan } from "../src/formats/plans/reader.js";
import { readWithLayouts, type TableOptions, type TableResult } from "../src/formats/tables/read-tables.js";
import type { Layouts } from "../src/formats/tables/reading.js";
import type { Columns } from "../src/formats/tables/roles.js";
import { InputError } from "../src/problem/errors.js";
import { type Flags, listFlag } from "./command.js";
import { byId, numberIn, textIn, use } from "./dom.js";
import { contentOf, type Entry } from "./files.js";

export interface Input extends TableResult {
  /** How the command would be given the same. */
  file?: string;
  flags: Flags;
  today?: string[];
}

export async function readInput(entries: Entry[], columns: Columns, layouts: Layouts): Promise<Input> {
  const sources = entries.filter((entry) => entry.use !== "today");
  const uses = entries.map((entry) => entry.use);
  const isBenchmark = uses.includes("benchmark");
  if (sources.length === 0)
    throw new InputError("Drop a table of sites, customers or costs, or pick a sample.");
  if (new Set(uses).size < uses.length || (isBenchmark && sources.length > 1))
    throw new InputError("Give one benchmark file, or at most one table each of sites, customers and costs.");
  for (const element of document.querySelectorAll("[data-tables]")) use(element, !isBenchmark);
  use(byId("units"), !isBenchmark && !uses.includes("costs"));
  for (const element of document.querySelectorAll("[data-costs]")) use(element, uses.includes("costs"));
  const settings = {
    ...Object.fromEntries(
      ["unit", "decimal", "blank", "pairs", "matrixRows", "matrixLabels"].map((id) => [id, textIn(id)]),
    ),
    ...{ detour: numberIn("detour"), speed: numberIn("speed"), totals: textIn("totals") ? true : undefined },
  };
  const files = await Promise.all(sources.map(contentOf));
  const byUse = <Value>(values: Value[]) =>
    Object.fromEntries(sources.map((entry, index) => [entry.use, values[index]]));
  const names = files.map(({ name, sheet }) => (sheet ? `${name}#${sheet}` : `${name}`));
  const named = listFlag(Object.entries(columns).map(([role, heading]) => [role, heading]));
  const input: Input = isBenchmark
    ? {
        problem: parseInstance(files[0].content, { name: names[0] }),
        notes: [],
        warnings: [],
        file: names[0],
        flags: {},
      }
    : {
        ...(await readWithLayouts({ ...byUse(files), ...settings, columns } as TableOptions, layouts)),
        flags: { ...byUse(names), columns: named, ...settings },
      };
  const today = entries.find((entry) => entry.use === "today");
  if (!today) return input;
  const saved = await readPlan(input.problem, await contentOf(today), { assignment: false });
  return { ...input, today: saved.open, warnings: [...input.warnings, ...(saved.warnings ?? [])] };
}
