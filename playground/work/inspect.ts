// A first look at files: their sheets or layers, and what each may be for.
import { parseInstance } from "../../src/formats/benchmarks/instance.js";
import { HEAD_BYTES, headOf, isExtract, isZip } from "../../src/formats/foreign.js";
import { CUSTOMER_HEADINGS } from "../../src/formats/plans/rows.js";
import { holdsLayers } from "../../src/formats/tables/gis/open-layer.js";
import { isNumeric } from "../../src/formats/tables/grid/cells.js";
import { firstRows, SeveralTables, type Table } from "../../src/formats/tables/grid/table.js";
import { HeadedTable } from "../../src/formats/tables/headed.js";
import { sideOfHeading } from "../../src/formats/tables/headings.js";
import { idColumnsOf } from "../../src/formats/tables/long-shape.js";
import { openTable, type TableFile } from "../../src/formats/tables/open.js";
import { CUSTOMER_TABLE, LONG_TABLE, type Role, SITE_TABLE } from "../../src/formats/tables/roles.js";
import { InputError, messageOf } from "../../src/problem/errors.js";
import { type Found, SHAPEFILE_PART, stemOf, type Use } from "../state/tables.js";

const TABLE_FILE = /\.(csv|tsv|json|geojson|xlsx?|shp|zip|gpkg)(\.gz)?$/i;

/** A browser refuses a file that is not as it was when it was chosen. */
export async function bytesOf(file: File, end?: number): Promise<Uint8Array> {
  const buffer = await (end === undefined ? file : file.slice(0, end)).arrayBuffer().catch(() => {
    throw new InputError("The file has changed or moved since it was chosen. Drop it again.", {
      file: file.name,
    });
  });
  return new Uint8Array(buffer);
}

export async function contentOf({
  file,
  sidecars,
  sheet,
}: Omit<Found, "fits" | "headings">): Promise<TableFile> {
  const parts = await Promise.all(
    sidecars.map(async (own) => [own.name.slice(-3).toLowerCase(), await bytesOf(own)]),
  );
  return { content: await bytesOf(file), name: file.name, sheet, sidecars: Object.fromEntries(parts) };
}

function useNamed(name: string): Use | undefined {
  const side = sideOfHeading(name.replace(TABLE_FILE, ""));
  if (/today|current|existing/i.test(name)) return "today";
  if (side?.isSure) return `${side.side}s`;
  if (/demand/i.test(name)) return "customers";
  if (/road|street|link/i.test(name)) return "roads";
  return /cost|distance|matrix|trip|pair/i.test(name) ? "costs" : undefined;
}

/** A plan of ours has the headings of a long table of costs, but most customers come only once. */
function isPlan(table: Table, headings: string[]): boolean {
  if (headings[0] !== "customer" || !CUSTOMER_HEADINGS.every((heading) => headings.includes(heading)))
    return false;
  const customers = new Set<unknown>();
  let rows = 0;
  table.each(([customer]) => {
    customers.add(customer);
    rows++;
  });
  return 2 * customers.size > rows + 1;
}

/** The headings come first. The `names`, of the sheet and the file, only settle what those leave open. */
function looked(table: Table, names: string[]): Pick<Found, "fits" | "headings"> {
  const [sites, customers, long] = [SITE_TABLE, CUSTOMER_TABLE, LONG_TABLE].map(
    (words) => new HeadedTable(table, words),
  );
  const headings = sites.others([]).map((column) => sites.heading(column));
  const named = names.map(useNamed).find(Boolean);
  const fitting = (...fits: (Use | false | undefined)[]) => ({
    headings,
    fits: [...new Set(fits.filter(Boolean))] as Use[],
  });
  const has = (headed: HeadedTable, role: Role) => headed.candidates(role).length > 0;
  const shape = table.shapes?.layer.geometryAt(0) as { type?: string } | undefined;
  if (shape?.type?.endsWith("LineString")) return fitting("roads");
  if (isPlan(table, headings)) return fitting("today");
  const hasPosition =
    table.position || (has(sites, "lat") && has(sites, "lon")) || (has(sites, "x") && has(sites, "y"));
  const amounts = Math.max(0, ...sites.header.sample.map(({ cells }) => cells.filter(isNumeric).length));
  const byName = (named === "sites" || named === "customers") && named;
  const roles =
    Number(has(sites, "fixed")) + Number(has(sites, "capacity")) + Number(has(customers, "demand"));
  if (!hasPosition) {
    if (idColumnsOf(long, [])) return fitting(named === "roads" ? named : "costs");
    if (amounts === 0)
      return fitting(named === "roads" || named === "costs" ? "unused" : (named ?? "unused"));
    // Unusual headings of a position take two columns. More unknown numbers are a matrix, unless the name says otherwise.
    const unknown = amounts - roles;
    if (named === "costs" ? unknown > 0 : !byName && (unknown > 2 || sites.heading(0) === ""))
      return fitting("costs");
  }
  const isSites = has(sites, "fixed") || has(sites, "capacity");
  const side = sideOfHeading(sites.heading(sites.candidates("site")[0]));
  const byAmounts = isSites !== has(customers, "demand") && (isSites ? "sites" : "customers");
  const byHeadings = byAmounts || (side?.isSure && (`${side.side}s` as const));
  if (byHeadings || byName) return fitting(byHeadings, byName, named === "today" && named);
  return fitting("sites", "customers", named === "today" && named);
}

/** Undefined stands for the file as a whole. A saved plan is one row, whatever its sheets. */
async function sheetsOf({ content, name = "" }: TableFile): Promise<(string | undefined)[] | "plan"> {
  const bytes = content as Uint8Array;
  if (/^[^[]*"formatVersion"/.test(headOf(bytes))) return "plan";
  if (!isZip(bytes) || holdsLayers(name, bytes)) return [undefined];
  const sheets = (await import("../../src/formats/tables/xlsx/workbook.js")).readSheets(name, bytes);
  const summary = sheets.find((sheet) => sheet.name === "Summary");
  if (summary && firstRows(summary.open(), 100).some(({ cells }) => cells[0] === "Format version"))
    return "plan";
  const shown = sheets.filter(({ isHidden }) => !isHidden);
  return shown.length > 1 ? shown.map((sheet) => sheet.name) : [undefined];
}

async function inspectFile(file: File, sidecars: File[]): Promise<Found[]> {
  const row = (sheet: string | undefined, fits: Use[], error?: unknown): Found => ({
    ...{ file, sidecars, sheet, fits, headings: [] },
    note: error === undefined ? undefined : messageOf(error),
  });
  async function each(source: TableFile, sheets: (string | undefined)[]): Promise<Found[]> {
    const found: Found[] = [];
    for (const sheet of sheets) {
      try {
        const table = await openTable({ ...source, sheet }, [""]);
        found.push({ ...row(sheet, []), ...looked(table, [sheet ?? "", file.name]) });
      } catch (error) {
        const hasParts = error instanceof SeveralTables && sheet === undefined && error.names.length > 0;
        found.push(...(hasParts ? await each(source, error.names) : [row(sheet, ["unused"], error)]));
      }
    }
    return found;
  }
  try {
    if (isExtract(await bytesOf(file, HEAD_BYTES))) return [row(undefined, ["roads"])];
    const source = await contentOf({ file, sidecars });
    if (!TABLE_FILE.test(file.name) && !SHAPEFILE_PART.test(file.name) && isBenchmark(source))
      return [row(undefined, ["benchmark"])];
    const sheets = await sheetsOf(source);
    return sheets === "plan" ? [row(undefined, ["today"])] : await each(source, sheets);
  } catch (error) {
    return [row(undefined, ["unused"], error)];
  }
}

/** One that begins as a benchmark does is one, so that its reader says what is wrong with it. */
function isBenchmark({ content, name }: TableFile): boolean {
  if (/^\s*(\d+ +\d[\d ]*\r?\n|[A-Z_]+ *:)/.test(headOf(content as Uint8Array))) return true;
  try {
    return Boolean(parseInstance(content, { name }));
  } catch {
    return false;
  }
}

/** A part of a shapefile that has no .shp gets a row, which says what it lacks. */
export async function inspect(files: File[]): Promise<Found[]> {
  const shapes = files.filter(({ name }) => /\.shp$/i.test(name));
  const ownerOf = (file: File) =>
    SHAPEFILE_PART.test(file.name)
      ? shapes.find((shape) => shape !== file && stemOf(shape) === stemOf(file))
      : undefined;
  const found: Found[] = [];
  for (const file of files.filter((own) => !ownerOf(own)))
    found.push(
      ...(await inspectFile(
        file,
        files.filter((own) => ownerOf(own) === file),
      )),
    );
  return found;
}
