import type { ProblemParts } from "../../problem/facility.js";
import { listed } from "../../problem/phrases.js";
import type { DecimalMark } from "../numbers.js";
import { type Columns, NONE, type Role, type Side, type TableName } from "./roles.js";

/** A problem before it is priced. */
export type Parts = Omit<ProblemParts, "fixedCosts" | "weights"> & { fixedCosts?: Float64Array };

export const PAIRS = ["as-listed", "both-ways"] as const;
export type Pairs = (typeof PAIRS)[number];

/** Which column of a table has which role, for a page to show and let the user change. */
export interface Layout {
  headings: string[];
  roles: Partial<Record<Role, { heading: string; isGuess: boolean }>>;
}

/** A table of places has its side's, and a long table that of "pair". A matrix has none. */
export type Layouts = Map<Side | "pair", Layout>;

/** What every table of one problem is read with, and where the reader says what it understood. */
export interface Reading {
  columns: Columns;
  decimal: DecimalMark | undefined;
  /** Whether a blank cost forbids its pair. Otherwise it is an error. */
  forbidsBlanks: boolean;
  pairs?: Pairs;
  /** Whether each cost covers a customer's whole demand. */
  hasTotals?: boolean;
  layouts?: Layouts;
  notes: string[];
  warnings: string[];
  /** Every heading seen, so that a name in `columns` that no table has can be refused. */
  headings: string[];
  /** Columns of numbers that nothing read, by the role that they could have had. */
  unused: Record<"fixed" | "demand", { file: string; headings: string[]; likeliest: string | undefined }[]>;
}

export function newReading(columns: Columns = {}, decimal?: DecimalMark, forbidsBlanks = false): Reading {
  return {
    columns,
    decimal,
    forbidsBlanks,
    notes: [],
    warnings: [],
    headings: [],
    unused: { fixed: [], demand: [] },
  };
}

/** The `columns` option that gives these roles these headings, in one `table` or in all, as it can be typed in a shell. */
export function columnsOption(columns: Columns, table?: TableName): string {
  const pairs = Object.entries(columns).map(
    ([role, name]) => `${table ? `${table}.` : ""}${role}=${name.includes(",") ? `"${name}"` : name}`,
  );
  const text = pairs.join(",");
  return `\`columns\` ${/^[\p{L}\p{N}_.=,-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`}`;
}

const DEFAULTS = {
  fixed: ["No fixed costs were found, so opening a site is free", "fixed cost"],
  demand: ["No demands were found, so each customer counts as 1", "demand"],
};

/** A role has fallen back on its default, which is suspect beside numbers that went unread. */
export function warnOfUnused(reading: Reading, role: "fixed" | "demand"): void {
  const [fallback, what] = DEFAULTS[role];
  for (const { file, headings, likeliest = "HEADING" } of reading.unused[role]) {
    if (headings.length === 0 || reading.columns[role] === NONE) continue;
    const fix = `If ${headings.length > 1 ? "one" : "that"} is the ${what}, give ${columnsOption({ [role]: likeliest })}`;
    reading.warnings.push(`${fallback}, but ${file} has unused numbers under ${listed(headings)}. ${fix}`);
  }
}
