import { statSync } from "node:fs";
import { instanceReader, type ParseOptions } from "../../formats/benchmarks/instance.js";
import { percent } from "../../formats/figures.js";
import { SIDECARS } from "../../formats/foreign.js";
import type { SavedPlan } from "../../formats/plans/reader.js";
import { MAX_TABLE_BYTES } from "../../formats/tables/grid/table.js";
import type { ReadProgress, TableFile } from "../../formats/tables/open.js";
import type { JoinedTableOptions, TableOptions, TableResult } from "../../formats/tables/read-tables.js";
import { TABLES } from "../../formats/tables/roles.js";
import { eachChunk, exists, nameOf, piecesOf, readWhole, STANDARD_INPUT } from "../../node/files.js";
import { optionError } from "../../problem/errors.js";
import { type FacilityProblem, withDoubts } from "../../problem/facility.js";
import { counted } from "../../problem/phrases.js";
import type { RoadOptions } from "../../roads/read-roads.js";
import { StatusLine, warn } from "./terminal.js";

const TABLE_ONLY = [
  "rate",
  "totals",
  "columns",
  "blank",
  "pairs",
  "encoding",
  "matrixRows",
  "matrixLabels",
] as const;
const COMMON = ["decimal", "fixedCost", "round", "unit", "detour", "speed"] as const;
const MAX_PIPED_PLAN_BYTES = 2e9;

export type InputFlags = Omit<TableOptions, (typeof TABLES)[number]> &
  Pick<ParseOptions, "format"> &
  Pick<RoadOptions, "travel" | "by" | "within" | "maxDistance" | "threads"> & {
    roads?: string;
    spacing?: number;
  } & Partial<Record<(typeof TABLES)[number], string[]>>;

/** "book.xlsx#name" is a sheet or a layer, unless a file has that very name. */
function splitSheet(text: string): [path: string, sheet?: string] {
  for (let hash = text.indexOf("#"); hash >= 0 && !exists(text); hash = text.indexOf("#", hash + 1)) {
    if (exists(text.slice(0, hash))) return [text.slice(0, hash), text.slice(hash + 1)];
  }
  return [text];
}

/** Every file that a command reads, so that none is written over. */
export function inputPaths(file: string | undefined, flags: InputFlags, plan: string | undefined): string[] {
  const tables = [...TABLES, "roads" as const].flatMap((table) => flags[table] ?? []);
  return [...(tables.length > 0 ? tables : [file ?? STANDARD_INPUT]), ...(plan ? [plan] : [])].map(
    (text) => splitSheet(text)[0],
  );
}

/** The files that go with a shapefile. A GeoPackage that is open in a GIS keeps its latest edits in one beside it. */
async function sidecarsOf(path: string): Promise<TableFile["sidecars"]> {
  if (exists(`${path}-wal`) && statSync(`${path}-wal`).size > 0)
    warn([`${path} is open in another program, and its latest edits may be missing. Close it there first.`]);
  if (!/\.shp$/i.test(path)) return undefined;
  const sidecars: TableFile["sidecars"] = {};
  for (const ending of SIDECARS) {
    const own = [ending, ending.toUpperCase()].map((it) => path.slice(0, -3) + it).find(exists);
    if (own) sidecars[ending] = await readWhole(own, MAX_TABLE_BYTES);
  }
  return sidecars;
}

/** Reads each file once, which lets one standard input serve as two tables. */
function tableLoader(): (text: string) => Promise<TableFile> {
  const contents = new Map<string, Uint8Array>();
  return async (text) => {
    const [path, sheet] = splitSheet(text);
    const content = contents.get(path) ?? (await readWhole(path, MAX_TABLE_BYTES));
    contents.set(path, content);
    return { content, name: nameOf(path), sheet, sidecars: await sidecarsOf(path) };
  };
}

const picked = (flags: InputFlags, keys: readonly (keyof InputFlags)[]) =>
  Object.fromEntries(keys.map((key) => [key, flags[key]]));

type ShowProgress = (progress: ReadProgress & { stage?: string }) => void;

async function loadTables(flags: InputFlags, onProgress: ShowProgress): Promise<TableResult> {
  if (flags.format !== undefined)
    throw optionError("`format` is for a benchmark file. A table's content shows its format.");
  const load = tableLoader();
  const options: JoinedTableOptions = { ...picked(flags, [...TABLE_ONLY, ...COMMON]), onProgress };
  for (const table of TABLES) {
    const tables: TableFile[] = [];
    for (const text of flags[table] ?? []) tables.push(await load(text));
    if (tables.length > 0) options[table] = { tables };
  }
  if (flags.roads !== undefined) {
    const [path, sheet] = splitSheet(flags.roads);
    const file = { name: nameOf(path), sheet, sidecars: await sidecarsOf(path) };
    return (await import("./road-input.js")).loadRoads(path, file, options, flags);
  }
  return (await import("../../formats/tables/read-tables.js")).readTables(options);
}

async function loadBenchmark(
  file: string | undefined,
  flags: InputFlags,
  onProgress: ShowProgress,
): Promise<TableResult> {
  const stray = TABLE_ONLY.find((key) => flags[key] !== undefined);
  if (stray) throw optionError(`\`${stray}\` goes with \`sites\`, \`customers\` or \`costs\`.`);
  if (file === undefined && process.stdin.isTTY)
    throw optionError("Give a benchmark file, or `sites`, `customers` or `costs`.");
  const path = file ?? STANDARD_INPUT;
  const name = nameOf(path);
  const reader = instanceReader({ name, ...picked(flags, [...COMMON, "format"]) });
  const bytes = path !== STANDARD_INPUT && exists(path) ? statSync(path).size : 0;
  let read = 0;
  await eachChunk(path, (chunk) => {
    reader.write(chunk);
    read += chunk.length;
    onProgress({ file: name, share: read / bytes });
  });
  reader.end();
  const { problem, format, warnings } = reader.result();
  const size = `${counted(problem.siteIds.length, "site")} and ${counted(problem.customerIds.length, "customer")}`;
  const limit = problem.maxOpen === undefined ? "" : `, with p = ${problem.maxOpen}`;
  return { problem, notes: [`${size} from ${name}, in the ${format} format${limit}`], warnings };
}

export function loadProblem(file: string | undefined, flags: InputFlags): Promise<TableResult> {
  const table = [...TABLES, "roads" as const].find((it) => flags[it] !== undefined);
  const stray = (["travel", "by"] as const).find((it) => flags[it] !== undefined);
  if (stray && flags.roads === undefined) throw optionError(`\`${stray}\` goes with \`roads\`.`);
  if (table && file !== undefined)
    throw optionError(`Give either a benchmark file or \`${table}\`, not both.`);
  const status = new StatusLine();
  const show: ShowProgress = ({ file, share, stage }) =>
    status.update(
      () =>
        `${stage === "searching" ? "Finding trips over" : "Reading"} ${file}  ${share <= 1 ? percent(share) : ""}`,
    );
  return (table ? loadTables(flags, show) : loadBenchmark(file, flags, show)).finally(() => status.clear());
}

export async function loadPlan(
  problem: FacilityProblem,
  text: string,
  assignment?: boolean,
): Promise<SavedPlan<string | null>> {
  const [path, sheet] = splitSheet(text);
  const file = {
    pieces: await piecesOf(path, MAX_PIPED_PLAN_BYTES),
    name: nameOf(path),
    sheet,
    sidecars: await sidecarsOf(path),
  };
  const saved = await (await import("../../formats/plans/reader.js")).readPlanFile(problem, file, assignment);
  warn(saved.warnings ?? []);
  withDoubts(problem, [...(problem.doubts ?? []), ...(saved.warnings ?? [])]);
  return saved;
}

/** The open sites of the plan that `--start` names, if it names one. */
export async function loadStart(
  problem: FacilityProblem,
  path: string | undefined,
): Promise<string[] | undefined> {
  return path === undefined ? undefined : (await loadPlan(problem, path, false)).open;
}
