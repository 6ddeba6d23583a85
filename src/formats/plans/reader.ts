import { InputError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { show, suggestion } from "../../problem/phrases.js";
import { PLAN_FORMAT_VERSION } from "../../problem/plan.js";
import { parseSolution } from "../benchmarks/solution.js";
import { unpackWhole } from "../bytes.js";
import { guardFormula } from "../csv-text.js";
import { isWorkbook } from "../foreign.js";
import { idFinder } from "../tables/ids.js";
import { jsonTable, parseJson } from "../tables/json.js";
import { asFile, isList, openTable, type TableSource } from "../tables/open.js";
import { isFields } from "../tables/records.js";
import { MAX_TABLE_BYTES, type Table } from "../tables/table.js";
import { decode } from "../text.js";
import { type SiteNames, sitesIn } from "./site-list.js";

export interface SavedPlan {
  open: string[];
  /** The cost that the file states, if it does. */
  cost?: number;
  /** Doubts about how a table was read, if there are any. */
  warnings?: string[];
}

function siteNames({ siteIds }: FacilityProblem): SiteNames {
  const spellings = [guardFormula, (id: string) => id].flatMap((spell) =>
    siteIds.map((id) => [spell(id).trim(), id] as const),
  );
  const ids = new Map([...spellings, ...siteIds.map((id) => [id, id] as const)]);
  const folded = idFinder(siteIds);
  const idOf = (name: string): string | undefined =>
    ids.get(name) ?? ids.get(name.normalize()) ?? siteIds[folded(name) ?? -1];
  return {
    has: (name) => idOf(String(name)) !== undefined,
    find(name, place) {
      const text = String(name);
      const id = idOf(text);
      if (id !== undefined) return id;
      throw new InputError(
        `The plan has the unknown site ${show(text)}. ${suggestion(text, siteIds)}`,
        place,
      );
    },
  };
}

function fromTable(table: Table, names: SiteNames): SavedPlan {
  const open = sitesIn(table, names);
  return table.warnings.size > 0 ? { open, warnings: [...table.warnings] } : { open };
}

/** A plan of ours, a list of ids, or any JSON that is a table of sites. */
function fromJson(data: unknown, file: string, names: SiteNames): SavedPlan {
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

async function readSaved(problem: FacilityProblem, source: TableSource): Promise<SavedPlan> {
  if (isList(source)) return fromJson(source, "plan", siteNames(problem));
  const { content, name: file = "plan", sheet } = asFile(source);
  const bytes = await unpackWhole(content, MAX_TABLE_BYTES, { file });
  const text = isWorkbook(bytes) ? "" : decode(bytes, file).text.replace(/^\ufeff+/, "");
  if (/^\s*[[{]/.test(text)) return fromJson(parseJson(text, file), file, siteNames(problem));
  if (
    /\.(opt|bub)(\.gz)?$/i.test(file) ||
    (!/\.[ct]sv$/i.test(file) && /^\s*\d+\s+\d[\d\s.,e+-]*$/i.test(text))
  ) {
    const size = { sites: problem.siteIds.length, customers: problem.customerIds.length };
    const { sites, cost } = parseSolution(bytes, file, size);
    return { open: sites.map((site) => problem.siteIds[site]), cost };
  }
  return fromTable(
    await openTable({ content: bytes, name: file, sheet }, ["plan", "sites"]),
    siteNames(problem),
  );
}

/** The open sites of a saved plan: JSON, GeoJSON, a table with a column of sites, or the solution format. */
export async function readPlan(problem: FacilityProblem, source: TableSource): Promise<SavedPlan> {
  const saved = await readSaved(problem, source);
  return { ...saved, open: [...new Set(saved.open)] };
}
