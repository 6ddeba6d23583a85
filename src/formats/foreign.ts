// Formats that people bring and that no reader takes, known by their first bytes.
import { InputError } from "../problem/errors.js";

const AS_TABLE = "Save the data as CSV or xlsx";

const FOREIGN: [pattern: RegExp, what: string, fix?: string][] = [
  [/^\xd0\xcf/, "an old .xls workbook, or one with a password", "Save it as xlsx or CSV"],
  [/^%PDF-/, "a PDF document"],
  [/^PAR1/, "a Parquet file"],
  [/^SQLite format/, "an SQLite database or a GeoPackage", "Export it as CSV or GeoJSON"],
  [/^\s*<(\?xml|!doctype|kml|html|gpx)/i, "XML or HTML", "Save the data as CSV, xlsx or GeoJSON"],
  [/^\s*(param\b[^;=]*|set\s+\w+\s*):=/m, "AMPL data"],
  [/^\s*(minimi[sz]e|maximi[sz]e)\b[\s\S]*^\s*(subject to|s\.t\.)|^ROWS\s+N\s/im, "a solver's model"],
  [/^\s*\w+\s*=\s*(\d+\s*;|\[)[\s\S]*^\s*\w+\s*=\s*(\[|array\dd)/m, "MiniZinc or OPL data"],
];

export const HEAD_BYTES = 8192;

export const looksLikeJson = (text: string): boolean => /^\s*(\{\s*["}]|\[\s*[[{\]])/.test(text);

export const headOf = (bytes: Uint8Array): string =>
  Reflect.apply(String.fromCharCode, null, bytes.subarray(0, HEAD_BYTES));

export function isWorkbook(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;
}

export function refuseForeign(bytes: Uint8Array, file: string | undefined): void {
  const head = headOf(bytes);
  // No foreign file begins with a line of numbers or as a plan of ours, and the patterns take milliseconds to compile.
  if (/^([\d \t.]+\r?\n|(\xef\xbb\xbf)?customer,site,)/.test(head)) return;
  const isShapefile = head.startsWith("\0\0'\n");
  const [, what, fix = AS_TABLE] = isShapefile
    ? [undefined, "a shapefile", "Export it as GeoJSON"]
    : (FOREIGN.find(([pattern]) => pattern.test(head)) ?? []);
  if (what) throw new InputError(`This is ${what}, which swarmloc does not read. ${fix}.`, { file });
}
