// The option `columns`, whose names are for all tables or for those of one purpose.
import { optionError } from "../../problem/errors.js";
import { show, suggestion } from "../../problem/phrases.js";
import { columnsNamed } from "./headings.js";
import { type Columns, NONE, ROLES, type Role, TABLES, type TableName } from "./roles.js";

/** `headings` are those of each purpose's tables, once they are read. */
export function checkColumns(columns: Columns, headings?: Record<TableName, string[]>): void {
  const keys = [...ROLES, ...TABLES.flatMap((table) => ROLES.map((role) => `${table}.${role}`))];
  for (const [key, name] of Object.entries(columns)) {
    if (!keys.includes(key))
      throw optionError(
        `\`columns\` has the unknown role ${show(key)}. ${suggestion(key, key.includes(".") ? keys : ROLES)}`,
      );
    if (typeof name !== "string")
      throw optionError(`\`columns\` must give a heading for ${key}, not ${show(name)}.`);
    const table = TABLES.find((own) => key.startsWith(`${own}.`));
    const known = headings && (table ? headings[table] : Object.values(headings).flat());
    if (known && name !== NONE && columnsNamed(known, name).length === 0) {
      const lack = table ? `no table of \`${table}\` has` : "no table has";
      throw optionError(
        `\`columns\` names ${show(name)}, which ${lack}. ${suggestion(name, [...new Set(known)])}`,
      );
    }
  }
}

/** The plain names, and over them those for each of these purposes in turn. */
export function columnsFor(columns: Columns, tables: readonly TableName[]): Columns {
  const within = (prefix: string) =>
    ROLES.flatMap((role) => (prefix + role in columns ? [[role, columns[(prefix + role) as Role]]] : []));
  return Object.fromEntries(["", ...tables.map((table) => `${table}.`)].flatMap(within));
}
