// The command that gives the plan on show.
import { NONE } from "../../src/formats/tables/roles.js";
import type { Question, Sources } from "../state/asked.js";
import { makesProblem, nameOf, type Table } from "../state/tables.js";
import { columnsOf } from "./read.js";

/** For a POSIX shell. */
const quoted = (text: string): string =>
  /^[\p{L}\p{N}_.=,:/+-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** Ids, or pairs of a role and a heading, with commas between. Undefined if there are none. */
function listFlag(items: readonly (string | string[])[] = []): string | undefined {
  const guarded = (text: string) => (text.includes(",") ? `"${text}"` : text);
  return items.map((item) => [item].flat().map(guarded).join("=")).join(",") || undefined;
}

function wordsOf([name, value]: [string, unknown]): string[] {
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (value === undefined) return [];
  if (value === true) return [flag];
  if (typeof value === "object")
    return Object.entries(value as object).flatMap((pair) => wordsOf([name, pair.join("=")]));
  return String(value).startsWith("-") ? [quoted(`${flag}=${value}`)] : [flag, quoted(String(value))];
}

/** A flag names a heading for all the tables of one use. */
const canShareColumns = (one: Table, other: Table): boolean =>
  one.use !== other.use ||
  Object.entries(one.columns).every(([role, heading]) =>
    role in other.columns
      ? other.columns[role] === heading
      : heading !== NONE && !other.headings.includes(heading),
  );

/** `start` names a file of today's sites. Undefined where no flags can say what the page was told. */
export function commandLine(
  { tables, settings }: Sources,
  { prices, options: { open, closed, start: _, ...options }, sweep }: Question,
  more: { start?: string; algorithm?: string },
): string | undefined {
  if (!tables.every((one) => tables.every((other) => canShareColumns(one, other)))) return undefined;
  const files = tables
    .filter(({ use }) => makesProblem(use))
    .flatMap((table) =>
      table.use === "benchmark"
        ? quoted(table.file.name.replace(/^-/, "./-"))
        : wordsOf([table.use, nameOf(table)]),
    );
  const flags = {
    columns: listFlag(Object.entries(columnsOf(tables))),
    ...{ ...settings, fixedCost: prices.fixedCost, rate: prices.rate ?? settings.rate, ...options, ...sweep },
    ...{ open: listFlag(open), closed: listFlag(closed), ...more },
  };
  return ["swarmloc", sweep ? "sweep" : "solve", ...files, ...Object.entries(flags).flatMap(wordsOf)].join(
    " ",
  );
}
