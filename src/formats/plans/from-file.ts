import { parseSolution } from "../benchmarks/solution.js";
import { concat } from "../bytes.js";
import { isShapefile, isSqlite, isZip, refuseForeign } from "../foreign.js";
import { blocksOf, type Pieces } from "../pieces.js";
import { holdsLayers } from "../tables/gis/open-layer.js";
import { MAX_TABLE_BYTES } from "../tables/grid/table.js";
import { openTable, type TableFile } from "../tables/open.js";
import { firstTable } from "../tables/side-by-side.js";
import { decode, legacyWarning } from "../text.js";
import { fromJson } from "./from-json.js";
import { fromTable, fromWorkbook } from "./from-table.js";
import { StatedParts } from "./stated-parts.js";
import type { PlanReading, Statement } from "./statement.js";
import { mostBytes } from "./workbook.js";

export interface PlanFile extends Pick<TableFile, "sheet" | "sidecars"> {
  pieces: Pieces;
  name: string;
}

function fromSolution(bytes: Uint8Array, { problem, names, file }: PlanReading): Statement {
  const size = { sites: problem.siteIds.length, customers: problem.customerIds.length };
  const { sites, cost } = parseSolution(bytes, file, size);
  function parts(): StatedParts {
    const stated = new StatedParts(problem, names, file);
    for (const [customer, site] of sites.entries())
      stated.add({ customer: names.customers.ids[customer], site: names.sites.ids[site] });
    return stated;
  }
  return { totals: { cost }, open: new Set(sites), parts, warnings: [] };
}

/** Reads any format of plan, which its content tells. JSON and CSV are never held whole. */
export async function fromFile(
  { pieces, sheet, sidecars }: PlanFile,
  reading: PlanReading,
): Promise<Statement> {
  const { file, problem } = reading;
  const blocks = () => blocksOf(pieces, MAX_TABLE_BYTES + mostBytes(problem), { file });
  let isLegacy = false;
  function* texts(skipped: number): Generator<string> {
    let index = 0;
    for (const block of blocks()) {
      if (index++ < skipped) continue;
      const decoded = decode(block, file);
      isLegacy ||= decoded.isLegacy;
      yield index === 1 ? decoded.text.replace(/^\ufeff+/, "") : decoded.text;
    }
  }
  async function asTable(content: Uint8Array) {
    const table = await openTable({ content, name: file, sheet, sidecars }, ["plan", "sites"]);
    if (table.encodingDoubt) table.warnings.add(table.encodingDoubt);
    return fromTable(table, reading);
  }
  const [first, second] = blocks();
  if (isZip(first) || isShapefile(first) || isSqlite(first)) {
    const bytes = concat([...blocks()]);
    return (
      (sheet === undefined && !holdsLayers(file, bytes) && (await fromWorkbook(bytes, reading))) ||
      asTable(bytes)
    );
  }
  const [head] = texts(0);
  if (/^\s*[[{]/.test(head)) return fromJson(texts(0), reading);
  if (
    /\.(opt|bub)(\.gz)?$/i.test(file) ||
    (!/\.[ct]sv$/i.test(file) && /^\s*\d+\s+\d[\d\s.,e+-]*$/i.test(head))
  )
    return fromSolution(concat([...blocks()]), reading);
  if (!second || sheet !== undefined) return asTable(first);
  refuseForeign(first, file);
  const { csvTable } = await import("../tables/csv.js");
  const statement = fromTable(firstTable(csvTable(file, head, undefined, () => texts(1))), reading);
  if (isLegacy) statement.warnings.push(legacyWarning(file));
  return statement;
}
