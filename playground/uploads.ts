import { readTables, type TableResult } from "../src/entries/tables.js";
import { InputError, parseInstance } from "../src/index.js";
import { markup } from "../src/report/markup.js";
import { byId, fill } from "./dom.js";

const ROLES = { sites: "Sites", customers: "Customers", costs: "Costs", benchmark: "A benchmark file" };
type Role = keyof typeof ROLES;

/** A first guess from the name, which the visitor can change. */
function roleOf(name: string, position: number): Role {
  if (!/\.(csv|tsv|json|geojson|xlsx?|shp|zip|gpkg|dbf|shx|prj)(\.gz)?$/i.test(name)) return "benchmark";
  if (/cost|distance|matrix/i.test(name)) return "costs";
  if (/customer|client|demand/i.test(name)) return "customers";
  return position === 0 || /site|store|facilit|warehouse|depot/i.test(name) ? "sites" : "customers";
}

const isSidecar = ({ name }: File): boolean => /\.(dbf|prj|cpg|shx|sbn|sbx|qix|qmd|shp\.xml)$/i.test(name);

/** The files that are tables. A sidecar with no shapefile stays, for the reader to say what it lacks. */
function tablesAmong(files: File[]): File[] {
  return files.some(({ name }) => /\.shp$/i.test(name)) ? files.filter((file) => !isSidecar(file)) : files;
}

async function sidecarsOf(table: File, files: File[]): Promise<Record<string, ArrayBuffer>> {
  const stem = ({ name }: File) => name.slice(0, -4).toLowerCase();
  const own = files.filter((file) => isSidecar(file) && stem(file) === stem(table));
  return Object.fromEntries(
    await Promise.all(own.map(async (file) => [file.name.slice(-3).toLowerCase(), await file.arrayBuffer()])),
  );
}

export function listUploads(all: File[]): void {
  const files = tablesAmong(all);
  const rows = files.map(({ name }, position) => {
    const options = Object.entries(ROLES).map(
      ([role, label]) =>
        markup`<option value="${role}" ${role === roleOf(name, position) && "selected"}>${label}</option>`,
    );
    const hasParts = /\.(xlsx|zip|gpkg)$/i.test(name);
    return markup`<label>${name}<select>${options}</select><input aria-label="Sheet or layer of ${name}" placeholder="Sheet or layer" ${!hasParts && "hidden"}></label>`;
  });
  fill("roles", markup`${rows}`);
  byId("rate-field").hidden = files.every(({ name }, position) => roleOf(name, position) === "benchmark");
}

export async function readUploads(files: File[]): Promise<TableResult> {
  const roles = [...byId("roles").querySelectorAll("select")].map(({ value }) => value as Role);
  if (new Set(roles).size < roles.length || (roles.includes("benchmark") && roles.length > 1)) {
    throw new InputError("Give one benchmark file, or at most one table each of sites, customers and costs.");
  }
  const sources = await Promise.all(
    tablesAmong(files).map(async (file, index) => ({
      content: await file.arrayBuffer(),
      name: file.name,
      sheet: byId("roles").querySelectorAll("input")[index].value.trim() || undefined,
      sidecars: await sidecarsOf(file, files),
    })),
  );
  if (roles[0] === "benchmark") {
    const [{ content, name }] = sources;
    return { problem: parseInstance(content, { name }), notes: [`From ${name}`], warnings: [] };
  }
  return readTables({
    ...Object.fromEntries(roles.map((role, index) => [role, sources[index]])),
    rate: byId("rate").valueAsNumber,
  });
}
