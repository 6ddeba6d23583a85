import { InputError } from "../../problem/errors.js";
import type { Axis } from "./cost-table.js";
import { fitOf, type Places } from "./places.js";
import type { Reading } from "./reading.js";
import { NOUNS, type Side } from "./roles.js";
import { wordsOf } from "./words.js";

export interface MatrixClues {
  file: string;
  rows: Axis;
  columns: Axis;
  corner: string;
  /** What a row or column of demands or fixed costs says that the rows are. */
  byExtras: Side | undefined;
  isSymmetric(): boolean;
}

const SAMPLE = 100;

function sideNamed(text: string): Side | undefined {
  const plain = wordsOf(text).join("");
  if (NOUNS.site.some((noun) => plain.startsWith(noun))) return "site";
  return NOUNS.customer.some((noun) => plain.startsWith(noun)) ? "customer" : undefined;
}

/** Each clue is a score for "rows are sites" against "rows are customers"; the first that is not 0 decides. */
export function sideOfRows(clues: MatrixClues, tables: Places[], reading: Reading): Side {
  const { rows, columns, file } = clues;
  const sign = (side: Side | undefined) => (side === "site" ? 1 : side ? -1 : 0);
  const byTables = (fit: (axis: Axis, places: Places) => number) =>
    tables.reduce((sum, places) => sum + sign(places.side) * (fit(rows, places) - fit(columns, places)), 0);
  const byWords = ({ labels }: Axis) =>
    labels?.slice(0, SAMPLE).every((label) => sideNamed(label) === sideNamed(labels[0]))
      ? sign(sideNamed(labels[0]))
      : 0;
  const verdict = [
    byTables(({ labels }, places) => (labels ? fitOf(places, labels) : 0)),
    byTables(({ count }, places) => Number(count === places.count)),
    sign(clues.byExtras),
    sign(sideNamed(clues.corner)),
    byWords(rows) - byWords(columns),
  ].find((score) => score !== 0);
  if (verdict) return verdict > 0 ? "site" : "customer";
  if (rows.count !== columns.count) {
    const side = rows.count < columns.count ? "site" : "customer";
    const guess = `Nothing says which way round ${file} is, so its rows are taken as ${side}s, as customers outnumber sites`;
    reading.warnings.push(`${guess}. \`matrixRows\` settles it.`);
    return side;
  }
  // A size that fits neither way round is reported when the tables are matched.
  if (tables.some(({ count }) => count !== rows.count) || clues.isSymmetric()) return "customer";
  throw new InputError(
    "The matrix is square, and its direction is ambiguous. Set `matrixRows` to sites or to customers.",
    { file },
  );
}
