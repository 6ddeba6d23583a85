import { checkOptions, oneOf, TEXT } from "../../problem/checks.js";
import { InputError } from "../../problem/errors.js";
import { type FacilityProblem, withDoubts } from "../../problem/facility.js";
import { measured } from "../../problem/measure.js";
import { soundProblem } from "../../problem/soundness.js";
import { type Content, type Sink, sniffing, toBytes, unpacking } from "../bytes.js";
import { COMMON_CHECKS, type CommonOptions } from "../common-options.js";
import {
  HEAD_BYTES,
  headOf,
  isShapefile,
  isSqlite,
  isZip,
  looksLikeJson,
  refuseForeign,
} from "../foreign.js";
import { LAYOUTS, type LayoutName } from "./layouts.js";
import { NumericScanner } from "./numeric.js";
import type { Parsed } from "./parsed.js";
import { isTsplib, TsplibScanner } from "./tsplib.js";

export interface ParseOptions extends CommonOptions {
  /** The file's name, for messages. */
  name?: string;
  /** The format, where the content does not show it. */
  format?: LayoutName | "tsplib";
}

export const FORMATS = [...Object.keys(LAYOUTS), "tsplib"];

function scannerFor(
  head: Uint8Array,
  { name: file, format, decimal }: ParseOptions,
): Sink & { parsed(): Parsed } {
  refuseForeign(head, file);
  const text = headOf(head);
  const what = Object.entries({
    "a workbook or another zip archive": isZip(head),
    "a shapefile": isShapefile(head),
    "a GeoPackage or another SQLite database": isSqlite(head),
    JSON: looksLikeJson(text),
  }).find(([, holds]) => holds)?.[0];
  if (what) {
    throw new InputError(
      `This is ${what}, and no benchmark file. A table goes in \`sites\`, \`customers\` or \`costs\`.`,
      { file },
    );
  }
  const isPoints = format === "tsplib" || (format === undefined && isTsplib(text));
  return isPoints
    ? new TsplibScanner(file, decimal, text)
    : new NumericScanner(file, decimal, format && LAYOUTS[format]);
}

/** Reads a benchmark file piece by piece, so that its text is never held whole. */
export function instanceReader(
  options: ParseOptions,
): Sink & { result(): Omit<Parsed, "parts"> & { problem: FacilityProblem } } {
  checkOptions(options, { ...COMMON_CHECKS, name: TEXT, format: oneOf(FORMATS) });
  let scanner: ReturnType<typeof scannerFor>;
  const sink = sniffing(HEAD_BYTES, (head) => {
    scanner = scannerFor(head, options);
    return scanner;
  });
  return {
    ...unpacking(sink, Infinity, { file: options.name }),
    result() {
      const { parts, ...reading } = scanner.parsed();
      if (options.fixedCost !== undefined) parts.fixedCosts.fill(options.fixedCost);
      const problem = soundProblem(measured(parts, options, "this file has none"));
      return { problem: withDoubts(problem, reading.warnings), ...reading };
    },
  };
}

/** Reads a benchmark file, gzipped or not. The content tells its format. */
export function parseInstance(content: Content, options: ParseOptions = {}): FacilityProblem {
  const reader = instanceReader(options);
  reader.write(toBytes(content, { file: options.name }));
  reader.end();
  return reader.result().problem;
}
