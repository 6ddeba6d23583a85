// What a column's first values say of it.
import { readNumber, splitUnit } from "../numbers.js";
import { answerOf } from "./answers.js";
import { areNumbers, type Cell, isFilled, isNumeric, ShownNumber } from "./grid/cells.js";
import { columnOf, type Row } from "./grid/table.js";
import { type Role, words } from "./roles.js";
import { isIn, wordsOf } from "./words.js";

export const RANGES: Partial<Record<Role, [min: number, max: number, message: string]>> = {
  lat: [-90, 90, "A latitude lies between -90 and 90"],
  lon: [-180, 360, "A longitude lies between -180 and 360"],
  demand: [0, Infinity, "A demand cannot be negative"],
};

/** A cell's number, with any doubt about its mark settled for a decimal; NaN if it has none. */
export function roughNumber(cell: Cell | undefined): number {
  if (typeof cell !== "string") return cell instanceof ShownNumber ? cell.value : Number(cell);
  const readings = Object.values(readNumber(splitUnit(cell)[0])).filter(Number.isFinite);
  return readings.sort((a, b) => Math.abs(a) - Math.abs(b))[0] ?? NaN;
}

const numbersIn = (cells: Cell[]): number[] => cells.map(roughNumber).filter(Number.isFinite);
const isYear = (value: number): boolean => Number.isInteger(value) && value >= 1900 && value <= 2100;

/** Whether the values suit a role that the heading only suggests. */
export function bearsOut(role: Role, heading: Cell, cells: Cell[]): boolean {
  const [values, [min, max] = [-Infinity, Infinity]] = [numbersIn(cells), RANGES[role]];
  const areYears = wordsOf(heading).includes("year") && values.every(isYear);
  const fitting = values.filter((value) => value >= min && value <= max).length;
  return !areYears && 2 * fitting > cells.length;
}

export const mayBeNumbers = (cells: Cell[]): boolean =>
  2 * cells.filter((cell) => /^\P{L}*\p{N}/u.test(String(cell))).length >= cells.length;

/** Some of each, and nothing else. */
export function areYesOrNo(cells: Cell[]): boolean {
  const answers = new Set(cells.map(answerOf));
  return answers.size === 2 && !answers.has(undefined);
}

/** Fine fractions within the range of degrees. */
export function mayBeDegrees(cells: Cell[]): boolean {
  const values = numbersIn(cells);
  const fine = values.filter((value) => Math.abs(100 * value - Math.round(100 * value)) > 1e-6);
  return 2 * fine.length > values.length && values.every((value) => Math.abs(value) <= 180);
}

const NO_AMOUNTS = words("no nr num index zip zipcode postcode postal fips phone tel fax");

/** Numbers that count the rows, keep their leading zeros, are years, or are long and close together. */
export function mayBeIds(heading: Cell, cells: Cell[]): boolean {
  const values = numbersIn(cells);
  if (wordsOf(heading).some(isIn(NO_AMOUNTS)) || cells.some((cell) => /^0\d/.test(String(cell)))) return true;
  if (values.length < 3 || !values.every(Number.isInteger)) return false;
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const areClose = least >= 1e4 && most < 1.01 * least && values.some((value) => value % 10 !== 0);
  return areClose || values.every(isYear) || values.every((value, index) => value === values[0] + index);
}

/** Whether a row has numbers, other than years, just where the rows below it do. */
export function isData({ cells }: Row, below: Row[]): boolean {
  const isAlike = (cell: Cell, column: number) =>
    !isFilled(cell) || below.length === 0 || isNumeric(cell) === areNumbers(columnOf(below, column));
  return numbersIn(cells).some((value) => !isYear(value)) && cells.every(isAlike);
}
