import { InputError, type Place } from "../../../problem/errors.js";
import { readNumber, splitUnit } from "../../numbers.js";

/** A workbook's number in a format of its own. As text it is what the sheet shows, such as 00501. */
export class ShownNumber {
  constructor(
    readonly value: number,
    readonly style: { isDate: boolean; show(value: number): string },
  ) {}

  toString(): string {
    return this.style.show(this.value);
  }
}

/** A workbook's cell that has no value to read. It is never a blank. */
export class FaultyCell {
  constructor(
    private readonly text: string,
    readonly complaint: string,
  ) {}

  toString(): string {
    return this.text;
  }
}

/** Text is trimmed, and a blank cell is "". */
export type Cell = string | number | ShownNumber | FaultyCell;

export const isFilled = (cell: Cell | undefined): boolean => cell !== "" && cell !== undefined;

/** What databases and routing tools write for no value. */
export const isNull = (cell: Cell): boolean =>
  typeof cell === "string" && /^(|null|none|nan|n\/?a|\\N|-|inf|infinity|unlimited)$/i.test(cell);

export function isNumeric(cell: Cell): boolean {
  if (typeof cell === "string")
    return (
      /^-?\d{1,30}(\.\d*|,\d+)?$/.test(cell) ||
      (/\d/.test(cell) && Object.values(readNumber(splitUnit(cell)[0])).some(Number.isFinite))
    );
  return typeof cell === "number" || (cell instanceof ShownNumber && !cell.style.isDate);
}

/** Text or a date. A fault or a null may stand where a number should, so it is neither word nor number. */
export const isWord = (cell: Cell): boolean =>
  !(isNumeric(cell) || cell instanceof FaultyCell || isNull(cell));

/** Mostly, so that one damaged cell does not hide a column of numbers. */
export function areNumbers(cells: Cell[]): boolean {
  const words = cells.filter(isWord).length;
  return cells.filter((cell) => !isNull(cell)).length > 2 * words;
}

/** A cell as an id or a label, which `what` says. */
export function labelOf(cell: Cell | undefined, what: string, place: () => Place): string {
  if (cell instanceof FaultyCell) throw new InputError(cell.complaint, place());
  const label = String(cell ?? "");
  if (label === "") throw new InputError(`The cell is blank, where ${what} is needed.`, place());
  return label.normalize();
}
