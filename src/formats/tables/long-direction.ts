import { show } from "../../problem/phrases.js";
import type { HeadedTable } from "./headed.js";
import { sideOfHeading } from "./headings.js";
import { fitOf, type Places } from "./places.js";
import { columnsOption } from "./reading.js";
import type { Role } from "./roles.js";

interface IdColumn {
  column: number;
  labels: string[];
  firstClash(values: Float64Array): number;
}

/** Whether the first of a long table's columns of ids has the sites, and a warning if that is a guess. Each clue is a score; the first that is not 0 decides. */
export function sitesComeFirst(
  headed: HeadedTable,
  [first, second]: IdColumn[],
  numbers: Partial<Record<Role, Float64Array>>,
  tables: Places[],
): [isFirst: boolean, doubt?: string] {
  if (headed.isNamed("site") || headed.isNamed("customer")) return [true];
  const lean = (score: (ids: IdColumn) => number) => score(first) - score(second);
  const byHeading = (wantsSure: boolean) =>
    lean(({ column }) => {
      const named = sideOfHeading(headed.heading(column));
      return named?.isSure === wantsSure ? (named.side === "site" ? 1 : -1) : 0;
    });
  const owns = (values: Float64Array | undefined) =>
    lean((ids) => Number(values && ids.firstClash(values) < 0) || 0);
  const verdict = [
    tables.reduce(
      (sum, places) => sum + (places.side === "site" ? 1 : -1) * lean(({ labels }) => fitOf(places, labels)),
      0,
    ),
    byHeading(true),
    owns(numbers.fixed) - owns(numbers.demand),
  ].find((score) => score !== 0);
  if (verdict) return [verdict > 0];
  const seconds = new Set(second.labels);
  const areSame = first.labels.length === seconds.size && first.labels.every((label) => seconds.has(label));
  const isUsual = headed.isUsual("site") && headed.isUsual("customer");
  const guess = areSame || (byHeading(false) || Number(isUsual) || -lean(({ labels }) => labels.length)) >= 0;
  const [site, customer] = (guess ? [first, second] : [second, first]).map(({ column }) =>
    headed.heading(column),
  );
  const taken = `${show(site)} in ${headed.table.file} is taken for the sites, and ${show(customer)} for the customers`;
  return [
    guess,
    `${taken}. For the other way round, give ${columnsOption({ site: customer, customer: site })}`,
  ];
}
