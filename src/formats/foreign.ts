// Formats as their first bytes show them, and those that people bring and no reader takes.
import { InputError } from "../problem/errors.js";

const AS_TABLE = "Save the data as CSV or xlsx";

const FOREIGN: [pattern: RegExp, what: string, fix?: string][] = [
  [/^\xd0\xcf/, "an old .xls workbook, or one with a password", "Save it as xlsx or CSV"],
  [/^%PDF-/, "a PDF document"],
  [/^PAR1/, "a Parquet file"],
  [/^\s*<(\?xml|!doctype|kml|html|gpx)/i, "XML or HTML", "Save the data as CSV, xlsx or GeoJSON"],
  [/^\s*(param\b[^;=]*|set\s+\w+\s*):=/m, "AMPL data"],
  [/^\s*(minimi[sz]e|maximi[sz]e)\b[\s\S]*^\s*(subject to|s\.t\.)|^ROWS\s+N\s/im, "a solver's model"],
  [/^\s*\w+\s*=\s*(\d+\s*;|\[)[\s\S]*^\s*\w+\s*=\s*(\[|array\dd)/m, "MiniZinc or OPL data"],
];

export const HEAD_BYTES = 8192;

export const looksLikeJson = (text: string): boolean => /^\s*(\{\s*["}]|\[\s*[[{\]])/.test(text);

export const headOf = (bytes: Uint8Array): string =>
  Reflect.apply(String.fromCharCode, null, bytes.subarray(0, HEAD_BYTES));

const beginsWith = (mark: string) => (bytes: Uint8Array) =>
  [...mark].every((sign, at) => bytes[at] === sign.charCodeAt(0));

/** A workbook is one too. */
export const isZip = beginsWith("PK\x03");
export const isShapefile = beginsWith("\0\0'\n");
export const isSqlite = beginsWith("SQLite format 3\0");

export function refuseForeign(bytes: Uint8Array, file: string | undefined): void {
  const head = headOf(bytes);
  // No foreign file begins with a line of numbers or as a plan of ours, and the patterns take milliseconds to compile.
  if (/^([\d \t.]+\r?\n|(\xef\xbb\xbf)?customer,site,)/.test(head)) return;
  const [, what, fix = AS_TABLE] = FOREIGN.find(([pattern]) => pattern.test(head)) ?? [];
  if (what) throw new InputError(`This is ${what}, which swarmloc does not read. ${fix}.`, { file });
}

/** Whether it is an OpenStreetMap `.osm.pbf`. */
export const isExtract = (head: Uint8Array): boolean =>
  new TextDecoder().decode(head.subarray(4, 32)).includes("OSMHeader");

/** The endings of the files that go with a shapefile. */
export const SIDECARS = ["dbf", "prj", "cpg", "shx"] as const;
