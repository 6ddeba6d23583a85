import { format, getFormatInfo, isValidFormat } from "numfmt";
import type { ShownNumber } from "../grid/cells.js";
import { readXml } from "./xml.js";

export type Style = ShownNumber["style"] & { isDuration: boolean };

/** The built-in formats that show something other than the number. Number 14 follows the reader's locale. */
function builtIn(id: number): string | undefined {
  if (id === 2) return "0.00";
  if (id === 14 || (id >= 27 && id <= 31) || id === 36 || (id >= 50 && id <= 58)) return "yyyy-mm-dd";
  const times = [
    "d-mmm-yy",
    "d-mmm",
    "mmm-yy",
    "h:mm AM/PM",
    "h:mm:ss AM/PM",
    "h:mm",
    "h:mm:ss",
    "yyyy-mm-dd h:mm",
  ];
  return times[id - 15] ?? ["mm:ss", "[h]:mm:ss", "mm:ss.0"][id - 45];
}

const DAYS_FROM_1900_TO_1904 = 1462;

function styleOf(pattern: string | undefined, countsFrom1904: boolean): Style | undefined {
  if (pattern === undefined || !isValidFormat(pattern)) return undefined;
  const { type } = getFormatInfo(pattern);
  const isDate = type === "date" || type === "datetime";
  // Grouping, currency and the like dress up an amount, and are no part of an id.
  if (!isDate && type !== "time" && (type !== "number" || pattern === "0")) return undefined;
  const shift = isDate && countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0;
  return {
    isDate,
    isDuration: type === "time",
    show: (value) => format(pattern, value + shift, { nbsp: false }).trim(),
  };
}

/** For each of the cells' styles, how it shows a number; undefined where that is the plain number. */
export function readStyles(
  file: string,
  xml: Uint8Array | undefined,
  countsFrom1904: boolean,
): (Style | undefined)[] {
  const patterns = new Map<number, string | undefined>();
  const ids: number[] = [];
  let section = "";
  readXml(file, xml, {
    open(name, attribute) {
      if (name === "numFmt" && section === "numFmts")
        patterns.set(Number(attribute("numFmtId")), attribute("formatCode"));
      else if (name === "xf" && section === "cellXfs") ids.push(Number(attribute("numFmtId")));
      else if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(name)) section = name;
    },
  });
  return ids.map((id) => styleOf(patterns.get(id) ?? builtIn(id), countsFrom1904));
}
