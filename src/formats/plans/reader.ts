import { BOOLEAN, checkOptions } from "../../problem/checks.js";
import { InputError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { type Evaluation, PLAN_FORMAT_VERSION } from "../../problem/plan.js";
import { parseSolution } from "../benchmarks/solution.js";
import { unpackWhole } from "../bytes.js";
import { isWorkbook } from "../foreign.js";
import { jsonTable, parseJson } from "../tables/json.js";
import { asFile, isList, openTable, type TableSource } from "../tables/open.js";
import { isFields } from "../tables/records.js";
import { MAX_TABLE_BYTES, type Table } from "../tables/table.js";
import { decode } from "../text.js";
import { assignmentOf, partsInJson, partsInTable, type StatedPart } from "./assignments.js";
import { type Names, namesOf } from "./names.js";
import { sitesIn } from "./site-list.js";

/** A plan that kept to capacities has its assignment too, and the options that it was made under. */
export interface SavedPlan
  extends Partial<Pick<Evaluation, "assignment" | "shares" | "capacities" | "capacity">> {
  open: string[];
  /** The cost that the file states, if it does. */
  cost?: number;
  /** Doubts about how a table was read, if there are any. */
  warnings?: string[];
}

function fromTable(table: Table, names: Names): SavedPlan {
  const open = sitesIn(table, names);
  return table.warnings.size > 0 ? { open, warnings: [...table.warnings] } : { open };
}

/** A plan of ours, a list of ids, or any JSON that is a table of sites. */
function fromJson(data: unknown, file: string, names: Names): SavedPlan {
  const {
    formatVersion = 0,
    open,
    cost,
  } = isFields(data) ? data : { open: data, formatVersion: 0, cost: undefined };
  if (Number(formatVersion) > PLAN_FORMAT_VERSION) {
    throw new InputError(`The plan has format version ${formatVersion}, which needs a newer swarmloc.`, {
      file,
    });
  }
  if (Array.isArray(open) && open.every((name) => typeof name !== "object")) {
    return {
      open: open.map((name) => names.find(name, { file })),
      cost: typeof cost === "number" ? cost : undefined,
    };
  }
  const { features, sites } = isFields(data) ? data : { features: data, sites: undefined };
  if (!Array.isArray(features ?? sites))
    throw new InputError('Expected a plan, with a list of sites under "open".', { file });
  // A GIS program that saves our GeoJSON again keeps only its features, of which the sites are one kind.
  const isOther = (feature: unknown) =>
    isFields(feature) &&
    isFields(feature.properties) &&
    ["customer", "assignment"].includes(feature.properties.kind as string);
  const list = ((features ?? sites) as unknown[]).filter((feature) => !isOther(feature));
  return fromTable(jsonTable(file, list, [], false), names);
}

/** The options of a plan of ours that kept to capacities. */
function capacityOptionsIn(data: unknown): Pick<SavedPlan, "capacities" | "capacity"> {
  const { capacities, capacity } = isFields(data) ? data : ({} as Record<string, unknown>);
  if (capacities !== "split" && capacities !== "single") return {};
  return typeof capacity === "number" ? { capacities, capacity } : { capacities };
}

async function readSaved(problem: FacilityProblem, source: TableSource): Promise<[SavedPlan, StatedPart[]]> {
  const names = namesOf(problem.siteIds, "site");
  if (isList(source)) return [fromJson(source, "plan", names), []];
  const { content, name: file = "plan", sheet } = asFile(source);
  const bytes = await unpackWhole(content, MAX_TABLE_BYTES, { file });
  const text = isWorkbook(bytes) ? "" : decode(bytes, file).text.replace(/^\ufeff+/, "");
  if (/^\s*[[{]/.test(text)) {
    const data = parseJson(text, file);
    return [{ ...fromJson(data, file, names), ...capacityOptionsIn(data) }, partsInJson(problem, data, file)];
  }
  if (
    /\.(opt|bub)(\.gz)?$/i.test(file) ||
    (!/\.[ct]sv$/i.test(file) && /^\s*\d+\s+\d[\d\s.,e+-]*$/i.test(text))
  ) {
    const size = { sites: problem.siteIds.length, customers: problem.customerIds.length };
    const { sites, cost } = parseSolution(bytes, file, size);
    const assignment = sites.map((site) => problem.siteIds[site]);
    return [{ open: assignment, cost }, partsInJson(problem, { assignment }, file)];
  }
  const table = await openTable({ content: bytes, name: file, sheet }, ["plan", "sites"]);
  return [fromTable(table, names), partsInTable(table)];
}

/**
 * A saved plan: JSON, GeoJSON, a table with a column of sites, or the solution format. `assignment` says whether to
 * read who serves whom, where the file has that; by default it is read from a plan that kept to capacities.
 */
export async function readPlan(
  problem: FacilityProblem,
  source: TableSource,
  options: { assignment?: boolean } = {},
): Promise<SavedPlan> {
  checkOptions(options, { assignment: BOOLEAN });
  const [saved, parts] = await readSaved(problem, source);
  const plan = { ...saved, open: [...new Set(saved.open)] };
  const isAllocated = saved.capacities !== undefined || parts.some(({ share }) => share !== undefined);
  if (parts.length === 0 || !(options.assignment ?? isAllocated)) return plan;
  const assigned = assignmentOf(problem, parts);
  return { ...(isAllocated && { capacities: assigned.shares ? "split" : "single" }), ...plan, ...assigned };
}
