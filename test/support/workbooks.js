import { strToU8, zipSync } from "fflate";

function cellXml(cell, formats) {
  if (typeof cell === "string") return `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  if (typeof cell === "number") return `<c><v>${cell}</v></c>`;
  if (cell.format) return `<c s="${formats.push(cell.format)}"><v>${cell.value}</v></c>`;
  return cell.xml;
}

/** A workbook with what writers' libraries cannot make. A cell is text, a number, `{ value, format }` or `{ xml }`. */
export function rawWorkbook(sheets) {
  const formats = [];
  const parts = {};
  let [index, links] = ["", '<Relationship Id="s" Type="x/styles" Target="styles.xml"/>'];
  for (const [
    at,
    { name = "Sheet", rows, state = "visible", hiddenRows = [], part = at },
  ] of sheets.entries()) {
    const xml = rows.map(
      (cells, row) =>
        `<row hidden="${+hiddenRows.includes(row)}">${cells.map((cell) => cellXml(cell, formats)).join("")}</row>`,
    );
    parts[`xl/${at}.xml`] = `<worksheet><sheetData>${xml.join("")}</sheetData></worksheet>`;
    index += `<sheet name="${name}" state="${state}" r:id="r${at}"/>`;
    links += `<Relationship Id="r${at}" Type="x/worksheet" Target="/xl/${part}.xml"/>`;
  }
  const idOf = (format, at) => (typeof format === "number" ? format : 200 + at);
  const codes = formats.map((format, at) => `<numFmt numFmtId="${200 + at}" formatCode="${format}"/>`);
  const styles = formats.map((format, at) => `<xf numFmtId="${idOf(format, at)}"/>`);
  parts["xl/styles.xml"] =
    `<styleSheet><numFmts>${codes.join("")}</numFmts><cellXfs><xf numFmtId="0"/>${styles.join("")}</cellXfs></styleSheet>`;
  parts["xl/workbook.xml"] = `<workbook><sheets>${index}</sheets></workbook>`;
  parts["xl/_rels/workbook.xml.rels"] = `<Relationships>${links}</Relationships>`;
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}
