import { InputError } from "../../problem/errors.js";
import { type Content, toBytes, unpackWhole } from "../bytes.js";
import { isZip, looksLikeJson, refuseForeign, type SIDECARS } from "../foreign.js";
import { decode, decoderFor, isUtf8, legacyWarning } from "../text.js";
import { declaredSystem } from "./gis/geojson.js";
import { holdsLayers, openLayer } from "./gis/open-layer.js";
import { MAX_TABLE_BYTES, type Table } from "./grid/table.js";
import { jsonTable, parseJson, tableOfList, withLongNumbersQuoted } from "./json.js";
import type { Reading } from "./reading.js";
import { firstTable } from "./side-by-side.js";

/** A CSV, TSV, JSON, GeoJSON or xlsx file, a GeoPackage, or a shapefile or a zip of them. The content tells which. */
export interface TableFile {
  content: Content;
  /** The file's name, for messages. */
  name?: string;
  /** A workbook's sheet, a layer, or the key of a list in a JSON object. */
  sheet?: string;
  /** The files that go with a .shp that is not zipped. */
  sidecars?: Partial<Record<(typeof SIDECARS)[number], Content>>;
  /** @internal For a page: this table's own `columns`, and the `layouts` that a reading fills, even if it fails. */
  own?: Pick<Reading, "columns" | "layouts">;
}

/** A file, or a list of records or of rows. */
export type TableSource = TableFile | Content | readonly object[];

export interface ReadProgress {
  file: string;
  /** How much of the file one pass has read, from 0 to 1. */
  share: number;
}

export const isList = (source: TableSource): source is readonly object[] => Array.isArray(source);

export function asFile(source: TableFile | Content): TableFile {
  return typeof source === "object" && "content" in source ? source : { content: source };
}

/** `purposes` are the sheets to look for when none is named, and the last names a nameless file. Each parser loads when it is first needed. */
export async function openTable(
  source: TableSource,
  purposes: string[],
  { onProgress, encoding }: { onProgress?(progress: ReadProgress): void; encoding?: string } = {},
): Promise<Table> {
  if (isList(source)) return tableOfList(purposes[purposes.length - 1], source);
  const { content, name: file = purposes[purposes.length - 1], sheet, sidecars = {} } = asFile(source);
  const bytes = await unpackWhole(content, MAX_TABLE_BYTES, { file });
  const names = sheet === undefined ? purposes : [sheet.trim().toLowerCase()];
  if (/\.(dbf|shx|prj|cpg)$/i.test(file))
    throw new InputError("This is only a part of a shapefile. Give the .shp, or a zip of all the parts.", {
      file,
    });
  if (holdsLayers(file, bytes)) {
    const given = Object.entries(sidecars).flatMap(([ending, own]) =>
      own === undefined ? [] : [[ending, toBytes(own, { file })]],
    );
    return openLayer(file, bytes, Object.fromEntries(given), { name: sheet, purposes, encoding });
  }
  if (isZip(bytes)) {
    return firstTable(
      (await import("./xlsx/workbook.js")).xlsxTable(file, bytes, names, sheet !== undefined),
    );
  }
  refuseForeign(bytes, file);
  const named = encoding !== undefined && !isUtf8(bytes) && (await decoderFor(encoding));
  const { text: saved, isLegacy } = named ? { text: named(bytes), isLegacy: false } : decode(bytes, file);
  const text = saved.replace(/^\ufeff+/, "");
  if (!/\S/.test(text)) throw new InputError("The file is empty.", { file });
  let table: Table;
  if (looksLikeJson(text) || /\.(geo)?json$/i.test(file)) {
    const data = parseJson(withLongNumbersQuoted(text), file);
    table = jsonTable(file, data, names, sheet !== undefined, await declaredSystem(data));
  } else {
    if (sheet !== undefined) throw new InputError("This is a text table, which has no sheets.", { file });
    table = firstTable(
      (await import("./csv.js")).csvTable(file, text, (share) => onProgress?.({ file, share })),
    );
  }
  if (isLegacy) table.encodingDoubt = legacyWarning(file);
  return table;
}
