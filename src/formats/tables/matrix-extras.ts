import { show } from "../../problem/phrases.js";
import type { CostTable } from "./cost-table.js";
import type { Cell } from "./grid/cells.js";
import { columnsNamed, quantityOf, usualMatches } from "./headings.js";
import { mentions } from "./languages.js";
import type { Places } from "./places.js";
import { columnsOption, type Reading } from "./reading.js";
import { MATRIX_EXTRAS, NONE, QUANTITIES, type Role } from "./roles.js";

const EXTRAS = Object.keys(MATRIX_EXTRAS) as Role[];
const mayBeAmount = mentions([...(QUANTITIES.demand ?? []), "fixed", "cost", "rent"]);
const mayBeExtra = mentions(["demand", "fixed", "capacity", "cost", "rent"]);

/** Tells a matrix's line of demands, fixed costs or capacities from a place, which may be called "Demand 7". */
export function extraFinder(
  tables: Places[],
  { columns }: Reading,
): (label: Cell | undefined) => Role | undefined {
  return (label = "") => {
    const named = EXTRAS.find(
      (role) => columns[role] !== undefined && columnsNamed([label], columns[role]).length > 0,
    );
    if (named || !mayBeExtra(String(label))) return named;
    const { role, isCertain, isUsual } =
      usualMatches(label, MATRIX_EXTRAS)[0] ?? quantityOf(label, MATRIX_EXTRAS) ?? {};
    const isExtra = isCertain && role in MATRIX_EXTRAS && columns[role] !== NONE;
    return isExtra && (isUsual || !tables.some((it) => it.has([String(label)]))) ? role : undefined;
  };
}

/** Warns of a lone label that reads like an amount, where no table of places vouches for it. */
export function warnOfAmountLabels(costs: CostTable, tables: Places[], reading: Reading): void {
  for (const [side, role] of [
    ["site", "demand"],
    ["customer", "fixed"],
  ] as const) {
    if (costs[role] || reading.columns[role] === NONE || tables.some((places) => places.side === side))
      continue;
    const suspects: string[] = [];
    for (const label of costs[side].labels ?? [])
      if (mayBeAmount(label) && quantityOf(label)?.role === role && suspects.push(label) > 1) break;
    if (suspects.length !== 1) continue;
    const fix = `If it holds the ${role} values, give ${columnsOption({ [role]: suspects[0] })}`;
    reading.warnings.push(`${show(suspects[0])} in ${costs.file} is read as a ${side}. ${fix}`);
  }
}
