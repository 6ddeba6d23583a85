import writeXlsxFile from "write-excel-file/universal";
import type { CsvCell } from "../csv-text.js";

const WIDTH = { least: 11, most: 60 };

/** A workbook writes as _xHHHH_ what XML cannot hold, so text of that very shape has its underscore written so too. */
function cellText(text: string): string {
  return text.replace(
    /_(?=x[\da-f]{4}_)|(?![\t\n])\p{Cc}|[\p{Cs}\p{Noncharacter_Code_Point}\ufffd]/giu,
    (sign) =>
      sign.replace(
        /[\s\S]/g,
        (unit) => `_x${unit.charCodeAt(0).toString(16).padStart(4, "0").toUpperCase()}_`,
      ),
  );
}

function sheetOf(name: string, rows: CsvCell[][]) {
  const sample = rows.slice(0, 200);
  const widthOf = (column: number) =>
    Math.max(
      WIDTH.least,
      ...sample.map(({ [column]: cell }) => (typeof cell === "string" ? cell.length : cell ? 12 : 0)),
    );
  const data = rows.map((cells, row) =>
    cells.map((cell) => {
      if (typeof cell !== "string") return cell ?? null;
      // The text format keeps an id such as 007 or =A1 as it is, even when its cell is edited.
      return {
        value: cellText(cell),
        type: String,
        format: "@",
        fontWeight: row === 0 ? ("bold" as const) : undefined,
      };
    }),
  );
  const columns = rows[0].map((_, column) => ({ width: Math.min(WIDTH.most, 2 + widthOf(column)) }));
  return { sheet: name, data, columns, stickyRowsCount: 1 };
}

/** Each sheet's first row is its heading. */
export async function xlsxBytes(sheets: Record<string, CsvCell[][]>): Promise<Uint8Array> {
  const file = writeXlsxFile(Object.entries(sheets).map(([name, rows]) => sheetOf(name, rows)));
  return new Uint8Array(await (await file.toBlob()).arrayBuffer());
}
