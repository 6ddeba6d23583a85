// The warning that each guess about a column gets.
import { listed, show } from "../../problem/phrases.js";
import type { HeadedTable, Used } from "./headed.js";
import { columnsOption } from "./reading.js";
import { NONE, ROLE_NAMES, type Role } from "./roles.js";

/** Says each guess among the columns that are used, and each choice between two that could have one role. */
export function sayGuesses(headed: HeadedTable, used: Used): void {
  for (const [role, column] of Object.entries(used) as [Role, number | undefined][]) {
    const candidates = headed.header.candidates.get(role) ?? [];
    const own = candidates.find((it) => it.column === column);
    if (!own) continue;
    const rival = role === "site" || role === "customer" ? undefined : candidates.find((it) => it !== own);
    const heading = headed.heading(own.column);
    const taken = `${show(heading)} in ${headed.table.file} is taken for the ${ROLE_NAMES[role]}`;
    if (!own.isCertain) {
      const fix = `Give ${columnsOption({ [role]: heading })} if it is, or ${columnsOption({ [role]: NONE })}`;
      headed.reading.warnings.push(`${taken}, which is a guess. ${fix}`);
    }
    // A shapefile keeps ten letters of a heading, and numbers a second that begins the same.
    const twin = headed.others([column]).find((it) => {
      const [other, stem] = /^(.+)_\d+$/.exec(headed.heading(it)) ?? [];
      return other?.length === 10 && heading.length === 10 && heading.startsWith(stem) && stem.length > 6;
    });
    if (twin !== undefined && own.rank >= 0) sayPassedOver(headed, { [role]: twin }, taken);
    // Nothing rivals a role's own name.
    if (rival && !(own.isUsual && (own.rank <= 0 || !rival.isCertain)))
      sayPassedOver(headed, { [role]: rival.column }, taken);
  }
}

/** Names columns that could have these roles, had `taken` not been decided. */
export function sayPassedOver(headed: HeadedTable, rivals: Used, taken: string): void {
  const entries = Object.entries(rivals).map(([role, column]) => [role, headed.heading(column)]);
  const [headings, fix] = [listed(entries.map(([, it]) => it)), columnsOption(Object.fromEntries(entries))];
  headed.reading.warnings.push(`${taken}, but ${headings} could be it too. For that, give ${fix}`);
}
