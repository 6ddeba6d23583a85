// write-excel-file holds a sheet as one string, and zips a large one in a Web Worker, which Node lacks.
import { strToU8, Zip, ZipDeflate } from "fflate";
import type { CsvCell } from "../csv-text.js";
import { gathered } from "../pieces.js";

const WIDTH = { least: 11, most: 60 };
/** The rows by which the widths of the columns are set. */
const SAMPLE = 200;
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
/** Format 49 is text, which keeps an id such as 007 or =A1 as it is, even when its cell is edited. */
const STYLE = { text: 1, heading: 2 };
const STYLES = `<styleSheet ${MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="3"><xf xfId="0"/><xf numFmtId="49" xfId="0" applyNumberFormat="1"/><xf numFmtId="49" fontId="1" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;
const FROZEN_HEADING =
  '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';

/** A workbook writes as _xHHHH_ what XML cannot hold, so text that begins as that does has its underscore written so too. */
function cellText(text: string): string {
  return text.replace(
    /_(?=x[\da-f]{4})|(?![\t\n])\p{Cc}|[\p{Cs}\p{Noncharacter_Code_Point}\ufffd]/giu,
    (sign) =>
      sign.replace(
        /[\s\S]/g,
        (unit) => `_x${unit.charCodeAt(0).toString(16).padStart(4, "0").toUpperCase()}_`,
      ),
  );
}

/** No sheet here has over 26 columns. */
function cellXml(cell: CsvCell, column: number, row: number): string {
  const place = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
  if (cell === null || cell === undefined) return "";
  if (Number.isFinite(cell)) return `<c ${place}><v>${cell}</v></c>`;
  const text = cellText(String(cell)).replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const style = row === 0 ? STYLE.heading : STYLE.text;
  return `<c ${place} s="${style}" t="inlineStr"><is><t xml:space="preserve">${text}</t></is></c>`;
}

function rowXml(cells: CsvCell[], row: number): string {
  return `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, column, row)).join("")}</row>`;
}

function* sheetXml(given: Iterable<CsvCell[]>): Generator<string> {
  const rows = given[Symbol.iterator]();
  const sample: CsvCell[][] = [];
  let next = rows.next();
  for (; !next.done && sample.length < SAMPLE; next = rows.next()) sample.push(next.value);
  const columns = sample[0].map((_, column) => {
    const lengths = sample.map(({ [column]: cell }) =>
      typeof cell === "string" ? cell.length : cell ? 12 : 0,
    );
    const width = Math.min(WIDTH.most, 2 + Math.max(WIDTH.least, ...lengths));
    return `<col min="${column + 1}" max="${column + 1}" width="${width}" customWidth="1"/>`;
  });
  yield `<worksheet ${MAIN}>${FROZEN_HEADING}<cols>${columns.join("")}</cols><sheetData>`;
  yield* sample.map(rowXml);
  for (let row = SAMPLE; !next.done; next = rows.next()) yield rowXml(next.value, row++);
  yield "</sheetData></worksheet>";
}

function relationsXml(targets: [kind: string, path: string][]): string {
  const links = targets.map(
    ([kind, path], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links.join("")}</Relationships>`;
}

/** Each file of the archive, in pieces. */
function partsOf(sheets: Record<string, Iterable<CsvCell[]>>): Record<string, Iterable<string>> {
  const names = Object.keys(sheets);
  const paths = names.map((_, at) => `worksheets/sheet${at + 1}.xml`);
  const linked = [...paths.map((path) => ["worksheet", path]), ["styles", "styles.xml"]] as [
    string,
    string,
  ][];
  const types = [["sheet.main", "workbook.xml"], ...linked].map(
    ([kind, path]) =>
      `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`,
  );
  const listed = names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`);
  return {
    "[Content_Types].xml": [
      `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${types.join("")}</Types>`,
    ],
    "_rels/.rels": [relationsXml([["officeDocument", "xl/workbook.xml"]])],
    "xl/workbook.xml": [
      `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${listed.join("")}</sheets></workbook>`,
    ],
    "xl/_rels/workbook.xml.rels": [relationsXml(linked)],
    "xl/styles.xml": [STYLES],
    ...Object.fromEntries(names.map((name, at) => [`xl/${paths[at]}`, sheetXml(sheets[name])])),
  };
}

/** Each sheet's first row is its heading. */
export async function xlsxBytes(sheets: Record<string, Iterable<CsvCell[]>>): Promise<Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const archive = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk as Uint8Array<ArrayBuffer>);
  });
  for (const [path, pieces] of Object.entries(partsOf(sheets))) {
    const file = new ZipDeflate(path, { level: 3 });
    archive.add(file);
    file.push(strToU8('<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'));
    for (const piece of gathered(pieces)) file.push(strToU8(piece));
    file.push(new Uint8Array(), true);
  }
  archive.end();
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
