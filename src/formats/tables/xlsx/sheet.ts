import { InputError } from "../../../problem/errors.js";
import { counted } from "../../../problem/phrases.js";
import { type Cell, FaultyCell, ShownNumber } from "../grid/cells.js";
import type { Table } from "../grid/table.js";
import type { Style } from "./styles.js";
import { isTrue, readXml, unescaped, type XmlListener, xmlPieces } from "./xml.js";

/** What the sheets of a workbook share. */
export interface Book {
  strings: string[];
  styles: (Style | undefined)[];
  /** Whether its writer left the formulas to be calculated when it is opened. */
  wantsCalculation: boolean;
}

/** In the rows that have any value, up to each one's last. */
const MAX_CELLS = 30e6;
const MAX_COLUMNS = 16384;
const RECALCULATE = "Open the workbook in a spreadsheet program, recalculate and save it";
const UNCALCULATED = new FaultyCell(
  "=formula",
  `The cell has a formula that was never calculated. ${RECALCULATE}.`,
);

function columnIndex(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) number = 26 * number + reference.charCodeAt(at) - 64;
  return number - 1;
}

/** Some writers store 0 as every formula's result. Returns whether all, some or none of the results are 0. */
function zeroResults(xml: Uint8Array): "all" | "some" | "none" {
  let [formulas, zeros] = [0, 0];
  for (const piece of xmlPieces(xml)) {
    for (const [, value] of piece.matchAll(
      /(?:<\/(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*\/>)\s*<(?:\w+:)?v>([^<]*)/g,
    )) {
      formulas++;
      zeros += Number(value === "0");
    }
  }
  return zeros === 0 ? "none" : zeros === formulas ? "all" : "some";
}

/** Turns a sheet's XML into rows. */
class SheetReader implements XmlListener {
  private cells: Cell[] = [];
  private row = 0;
  private column = -1;
  private cellCount = 0;
  private isHidden = false;
  private hiddenRows = 0;
  private type: string | undefined;
  private style: Style | undefined;
  private hasFormula = false;
  private value: string | undefined;
  private isInValue = false;
  private isPhonetic = false;

  constructor(
    private readonly table: Table,
    private readonly book: Book,
    private readonly distrustsFormulas: boolean,
    private readonly visit: (cells: Cell[], row: number) => unknown,
  ) {}

  open(name: string, attribute: (name: string) => string | undefined): void {
    if (name === "c") {
      const reference = attribute("r");
      this.column = reference ? columnIndex(reference) : this.column + 1;
      this.type = attribute("t");
      this.style = this.book.styles[Number(attribute("s") ?? 0)];
      this.hasFormula = false;
      this.value = undefined;
    } else if (name === "v" || (name === "t" && !this.isPhonetic)) {
      this.isInValue = true;
      this.value ??= "";
    } else if (name === "row") {
      this.row = Number(attribute("r")) || this.row + 1;
      this.isHidden = isTrue(attribute("hidden"));
      this.cells = [];
      this.column = -1;
    } else if (name === "f") this.hasFormula = true;
    else if (name === "rPh") this.isPhonetic = true;
    else if (name === "col" && isTrue(attribute("hidden")))
      this.table.notes.add(`${this.table.file} has hidden columns, which are read too`);
  }

  text(text: string): void {
    if (this.isInValue) this.value += text;
  }

  close(name: string): unknown {
    this.isInValue = false;
    if (name === "c") this.addCell(this.cell());
    else if (name === "rPh") this.isPhonetic = false;
    else if (name === "row" && this.cells.length > 0) {
      this.hiddenRows += Number(this.isHidden);
      return this.visit(this.cells, this.row);
    } else if (name === "sheetData" && this.hiddenRows > 0) {
      this.table.notes.add(
        `${this.table.file} has ${counted(this.hiddenRows, "hidden row")}, read like the others`,
      );
    }
    return true;
  }

  private addCell(cell: Cell): void {
    const { cells, column, table } = this;
    if (cell === "" || column < 0) return;
    this.cellCount += Math.max(0, column + 1 - cells.length);
    if (this.cellCount > MAX_CELLS || column >= MAX_COLUMNS) {
      throw new InputError(
        `The sheet is past the limit of ${counted(MAX_CELLS, "cell")}.`,
        { file: table.file, row: this.row },
        "limit",
      );
    }
    while (cells.length < column) cells.push("");
    cells[column] = cell;
  }

  private cell(): Cell {
    const { type, value, style, table } = this;
    const isText = type === "str" || type === "inlineStr";
    if (this.hasFormula && (this.distrustsFormulas || value === undefined || (value === "" && !isText)))
      return UNCALCULATED;
    if (type === "e")
      return new FaultyCell(value ?? "#ERROR", `The cell has the error ${value}. Mend it in the workbook.`);
    if (!value) return "";
    if (type === "s")
      return (
        this.book.strings[Number(value)] ??
        new FaultyCell("#TEXT", "The cell's text is missing from the workbook.")
      );
    if (type === "b") return String(value === "1");
    if (type === "d") return value.replace(/T00:00:00.*/, "");
    if (isText || !Number.isFinite(Number(value))) return unescaped(value);
    if (style?.isDuration)
      table.notes.add(`Durations in ${table.file} are in days, as a workbook holds them`);
    return style ? new ShownNumber(Number(value), style) : Number(value);
  }
}

export function sheetTable(file: string, xml: Uint8Array, book: Book): Table {
  const zeros = book.wantsCalculation ? zeroResults(xml) : "none";
  const table: Table = {
    file,
    notes: new Set(),
    warnings: new Set(
      zeros === "some"
        ? [`Some formulas of ${file} are 0, and may not have been calculated. ${RECALCULATE}.`]
        : [],
    ),
    // A sheet has a million rows at most, and the limit on cells comes first.
    isLongerThan: () => false,
    each: (visit) => readXml(file, xml, new SheetReader(table, book, zeros === "all", visit)),
  };
  return table;
}
