import { show } from "../../problem/phrases.js";
import type { CostTable } from "./cost-table.js";
import type { Cell } from "./grid/cells.js";
import { columnsNamed, isOnlyQualified, plainHeading, quantityOf } from "./headings.js";
import type { Places } from "./places.js";
import { columnsOption, type Reading } from "./reading.js";
import { MATRIX_EXTRAS, type Role } from "./roles.js";

const EXTRAS = Object.entries(MATRIX_EXTRAS) as [Role, string[]][];
const HINT = /demand|fixed|capacity|cost|rent/i;

/** Tells a matrix's line of demands, fixed costs or capacities from a place, which may be called "Demand 7". */
export function extraFinder(
  tables: Places[],
  { columns }: Reading,
): (label: Cell | undefined) => Role | undefined {
  return (label = "") => {
    const named = EXTRAS.find(
      ([role]) => columns[role] !== undefined && columnsNamed([label], columns[role]).length > 0,
    );
    if (named || !HINT.test(String(label))) return named?.[0];
    const isQualified = (terms: string[]) =>
      isOnlyQualified(label, terms) && !tables.some((it) => it.has([String(label)]));
    return EXTRAS.find(([, terms]) => terms.includes(plainHeading(label)) || isQualified(terms))?.[0];
  };
}

/** Warns of a lone label that reads like an amount, where no table of places vouches for it. */
export function warnOfAmountLabels(costs: CostTable, tables: Places[], reading: Reading): void {
  for (const [side, role] of [
    ["site", "demand"],
    ["customer", "fixed"],
  ] as const) {
    if (costs[role] || tables.some((places) => places.side === side)) continue;
    const suspects = costs[side].labels?.filter((label) => quantityOf(label)?.role === role) ?? [];
    if (suspects.length !== 1) continue;
    const fix = `If it holds the ${role} values, give ${columnsOption({ [role]: suspects[0] })}`;
    reading.warnings.push(`${show(suspects[0])} in ${costs.file} is read as a ${side}. ${fix}`);
  }
}
