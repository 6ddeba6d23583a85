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
import { summaryFields } from "./summary.js";

/** A plan that kept to capacities has its assignment too, and the options that it was made under. */
export interface SavedPlan<Site extends string | null = string>
  extends Partial<
    Pick<Evaluation<Site>, "assignment" | "shares" | "capacities" | "capacity" | "unservedCost">
  > {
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
  const open = isFields(data) ? data.open : data;
  if (isFields(data) && Array.isArray(data.plans))
    throw new InputError('This is a sweep, which has many plans. Give one of those under "plans".', { file });
  if (Array.isArray(open) && open.every((name) => typeof name !== "object")) {
    return { open: open.map((name) => names.find(name, { file })) };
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

/** What a plan of ours says of itself: its cost, and the options that it was made under. */
function statedIn(data: unknown, file: string): Omit<SavedPlan, "open"> {
  const {
    formatVersion = 0,
    capacities,
    ...fields
  } = isFields(data) ? data : ({} as Record<string, unknown>);
  if (Number(formatVersion) > PLAN_FORMAT_VERSION)
    throw new InputError(`The plan has format version ${formatVersion}, which needs a newer swarmloc.`, {
      file,
    });
  const hasCapacities = capacities === "split" || capacities === "single";
  const numbers = ["cost", "unservedCost", ...(hasCapacities ? ["capacity"] : [])].filter(
    (name) => typeof fields[name] === "number",
  );
  return {
    ...Object.fromEntries(numbers.map((name) => [name, fields[name]])),
    ...(hasCapacities && { capacities }),
  };
}

/** A plan's open sites, and a way to read who serves whom, which is often not wanted. */
type Saved = [plan: SavedPlan, parts: () => StatedPart[]];

/** Undefined if the workbook is not one of ours. */
async function fromWorkbook(file: string, bytes: Uint8Array, names: Names): Promise<Saved | undefined> {
  const sheets = (await import("../tables/xlsx/workbook.js")).readSheets(file, bytes);
  const [summary, sites, customers] = ["Summary", "Sites", "Customers"].map((name) =>
    sheets.find((sheet) => sheet.name === name),
  );
  const fields = summary ? summaryFields(summary.open()) : {};
  if (!sites || fields.formatVersion === undefined) return undefined;
  return [
    { ...statedIn(fields, file), ...fromTable(sites.open(), names) },
    () => (customers ? partsInTable(customers.open()) : []),
  ];
}

async function readSaved(problem: FacilityProblem, source: TableSource): Promise<Saved> {
  const names = namesOf(problem.siteIds, "site");
  if (isList(source)) return [fromJson(source, "plan", names), () => []];
  const { content, name: file = "plan", sheet } = asFile(source);
  const bytes = await unpackWhole(content, MAX_TABLE_BYTES, { file });
  const own = isWorkbook(bytes) && sheet === undefined && (await fromWorkbook(file, bytes, names));
  if (own) return own;
  const text = isWorkbook(bytes) ? "" : decode(bytes, file).text.replace(/^\ufeff+/, "");
  if (/^\s*[[{]/.test(text)) {
    const data = parseJson(text, file);
    return [
      { ...statedIn(data, file), ...fromJson(data, file, names) },
      () => partsInJson(problem, data, file),
    ];
  }
  if (
    /\.(opt|bub)(\.gz)?$/i.test(file) ||
    (!/\.[ct]sv$/i.test(file) && /^\s*\d+\s+\d[\d\s.,e+-]*$/i.test(text))
  ) {
    const size = { sites: problem.siteIds.length, customers: problem.customerIds.length };
    const { sites, cost } = parseSolution(bytes, file, size);
    const assignment = sites.map((site) => problem.siteIds[site]);
    return [{ open: assignment, cost }, () => partsInJson(problem, { assignment }, file)];
  }
  const table = await openTable({ content: bytes, name: file, sheet }, ["plan", "sites"]);
  return [fromTable(table, names), () => partsInTable(table)];
}

/**
 * A saved plan: JSON, GeoJSON, a workbook, a table with a column of sites, or the solution format. `assignment` says
 * whether to read who serves whom, where the file has that; by default it is read from a plan that kept to capacities.
 * It has null for a customer that the plan leaves unserved.
 */
export async function readPlan<Site extends string | null = string>(
  problem: FacilityProblem,
  source: TableSource,
  options: { assignment?: boolean } = {},
): Promise<SavedPlan<Site>> {
  checkOptions(options, { assignment: BOOLEAN });
  const [saved, readParts] = await readSaved(problem, source);
  const plan = { ...saved, open: [...new Set(saved.open)] } as SavedPlan<Site>;
  const parts = options.assignment === false ? [] : readParts();
  const isAllocated = saved.capacities !== undefined || parts.some(({ share }) => share !== undefined);
  // Only a plan for coverage leaves customers out with no price on it, and so at no cost.
  const isPartial =
    saved.unservedCost === undefined && saved.cost !== undefined && parts.some(({ site }) => site === null);
  if (parts.length === 0 || !(options.assignment ?? (isAllocated || isPartial))) return plan;
  const assigned = assignmentOf(problem, parts) as Pick<SavedPlan<Site>, "assignment" | "shares">;
  return {
    ...(isAllocated && { capacities: assigned.shares ? "split" : "single" }),
    ...(isPartial && { unservedCost: 0 }),
    ...plan,
    ...assigned,
  };
}
