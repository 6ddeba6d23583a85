// A line of sums would pass for a place.
import { InputError, type Place } from "../../problem/errors.js";
import { show } from "../../problem/phrases.js";
import { roughNumber } from "./evidence.js";
import { type Cell, isWord } from "./grid/cells.js";
import { wordsOf } from "./words.js";

const FIX = "Delete it, or rename it if it is a place.";

const isTotal = (cell: Cell): boolean =>
  isWord(cell) &&
  (/^(grand )?totals?( gene?ral)?$/.test(wordsOf(cell).join(" ")) || /^sum:?$/i.test(String(cell)));

const isAbout = (value: number, sum: number): boolean => sum !== 0 && Math.abs(value / sum - 1) < 1e-9;

export function refuseTotals(ids: readonly string[], placeOf: (index: number) => Place): void {
  const last = ids.length - 1;
  if (last > 0 && isTotal(ids[last]))
    throw new InputError(`${show(ids[last])} looks like a line of sums. ${FIX}`, placeOf(last));
}

/** The error for a row that could not be read, if its label or its numbers in these columns show it to be sums. */
export function errorOfSums(
  eachRecord: (visit: (cells: Cell[], row: number) => unknown) => void,
  columns: number[],
  { file, row: faulty }: Place,
): InputError | undefined {
  const sums = columns.map(() => 0);
  let [above, label, isSums] = [0, "This row", false];
  eachRecord((cells, row) => {
    if (row !== faulty) {
      // Sums that no label names come last.
      isSums = false;
      for (const [index, column] of columns.entries()) sums[index] += Number(cells[column]);
      return row < (faulty ?? 0) && ++above > 0;
    }
    const total = cells.find(isTotal);
    isSums = above > 2 && columns.some((column, index) => isAbout(roughNumber(cells[column]), sums[index]));
    if (total === undefined) return true;
    [label, isSums] = [show(String(total)), true];
    return false;
  });
  return isSums
    ? new InputError(`${label} looks like a line of sums. Delete it.`, { file, row: faulty })
    : undefined;
}

/** The first or last of these amounts, if it is the sum of all the others. */
export function findSum(amounts: Float64Array): number | undefined {
  let [total, count] = [0, 0];
  for (const amount of amounts) {
    total += amount;
    count += Number(amount > 0);
  }
  return count > 4 ? [amounts.length - 1, 0].find((index) => isAbout(2 * amounts[index], total)) : undefined;
}
