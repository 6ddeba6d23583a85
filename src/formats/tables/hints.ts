// Which unknown columns a message may offer for a role, by their values.
import { bearsOut, mayBeDegrees, mayBeIds } from "./evidence.js";
import { areNumbers } from "./grid/cells.js";
import type { HeadedTable } from "./headed.js";
import { isIdHeading } from "./headings.js";
import { wordsOf } from "./words.js";

/** Those of the columns that hold amounts: numbers that are not ids. */
export function amountsAmong(headed: HeadedTable, columns: number[]): number[] {
  return columns.filter(
    (column) => !isIdHeading(headed.heading(column)) && areNumbers(headed.sample(column)),
  );
}

/** Two of the columns whose values may be a latitude and a longitude, in that order. */
export function degreesAmong(headed: HeadedTable, columns: number[]): number[] {
  const fine = amountsAmong(headed, columns).filter((column) => mayBeDegrees(headed.sample(column)));
  const lat = fine.find((column) => bearsOut("lat", "", headed.sample(column)));
  return lat === undefined || fine.length < 2 ? [] : [lat, fine.find((column) => column !== lat) as number];
}

/** The heading that a hint may offer as an amount: never that of a coordinate or an id. */
export function likeliestAmount(headed: HeadedTable, columns: number[]): string | undefined {
  const degrees = degreesAmong(headed, columns);
  const likely = amountsAmong(headed, columns).find((column) => {
    const heading = headed.heading(column);
    const isCoordinate =
      degrees.includes(column) ||
      /(^|[^a-z])(lat|lon|lng|coord)|lat$|lon$|^[xy]$/i.test(wordsOf(heading).join(" "));
    return !isCoordinate && !mayBeIds(heading, headed.sample(column));
  });
  return likely === undefined ? undefined : headed.heading(likely);
}
