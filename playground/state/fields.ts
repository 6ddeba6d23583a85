// Every control that holds a value: its label, where it applies, and what it takes.
import type { Use } from "./tables.js";

/** What decides whether a field applies. */
export interface Context {
  asked: string;
  view: string;
  has(use: Use): boolean;
  hasCapacities: boolean;
  hasExtract: boolean;
}

type Rule = [words: string, holds: (value: number) => boolean];

export interface Field {
  label: string;
  /** By their values. The first is the usual one. */
  choices?: Record<string, string>;
  rule?: Rule;
  /** What an empty field means. Without this, a number is needed. */
  empty?: string;
  /** Whether it is in the problem's unit of distance. */
  isLength?: boolean;
  applies?(context: Context): boolean;
}

const whole = (least: number, most = 2 ** 32 - 1): Rule => [
  `a whole number ${most < 1000 ? `from ${least} to ${most}` : `of ${least} or more`}`,
  (value) => Number.isInteger(value) && value >= least && value <= most,
];
const ANY: Rule = ["a number, such as 1.5", () => true];
const AMOUNT: Rule = ["a number of 0 or more, such as 1.5", (value) => value >= 0];
const POSITIVE: Rule = ["a number above 0, such as 1.5", (value) => value > 0];
const PERCENT: Rule = ["a number above 0 and up to 100", (value) => value > 0 && value <= 100];

const under =
  (...questions: string[]) =>
  ({ asked }: Context) =>
    questions.includes(asked);
const priced = under("cost", "sweep");
const ofTables = ({ has }: Context) => !has("benchmark");
const ofCosts = ({ has }: Context) => has("costs");
const ofRoads = ({ has }: Context) => has("roads");
const measured = ({ has }: Context) => !has("benchmark") && !has("costs");
const AS_SHOWN = { "": "As the file shows" };

/** How tables are read. Each holds only for the files that it was chosen for. */
export const SETTINGS = {
  decimal: { label: "Decimal mark", choices: { ...AS_SHOWN, ".": "Point", ",": "Comma" }, applies: ofTables },
  encoding: { label: "Code page", empty: "UTF-8", applies: ofTables },
} satisfies Record<string, Field>;

export const COST_SETTINGS = {
  totals: {
    label: "Costs are for",
    choices: { "": "A unit of demand", yes: "The whole demand" },
    applies: ofCosts,
  },
  blank: { label: "A blank cost is", choices: { "": "An error", forbidden: "Forbidden" }, applies: ofCosts },
  pairs: {
    label: "Pairs hold",
    choices: { "": "As the ids show", "as-listed": "As listed", "both-ways": "Both ways" },
    applies: ofCosts,
  },
  matrixRows: {
    label: "Rows of a matrix",
    choices: { ...AS_SHOWN, sites: "Sites", customers: "Customers" },
    applies: ofCosts,
  },
  matrixLabels: {
    label: "Labels of a matrix",
    choices: { ...AS_SHOWN, both: "Both", rows: "Rows", columns: "Columns", none: "None" },
    applies: ofCosts,
  },
} satisfies Record<string, Field>;

export const MEASURES = {
  travel: { label: "Travel", choices: { "": "By car", foot: "On foot" }, applies: ofRoads },
  by: { label: "Trips are", choices: { "": "Quickest", distance: "Shortest" }, applies: ofRoads },
  unit: { label: "Unit", choices: { "": "Usual", km: "km", mi: "miles", m: "metres" }, applies: measured },
  detour: { label: "Detour", rule: POSITIVE, empty: "× 1", applies: (it) => measured(it) && !ofRoads(it) },
  speed: {
    label: "Speed",
    rule: POSITIVE,
    empty: "an hour",
    applies: (it) => measured(it) && !it.hasExtract,
  },
} satisfies Record<string, Field>;

export const QUESTION = {
  asked: {
    label: "Question",
    choices: {
      cost: "Which sites cost least?",
      coverage: "Which sites reach the most demand?",
      sites: "How few sites reach everyone, or most?",
      farthest: "How far is the worst off?",
      sweep: "What does one more site buy?",
    },
  },
  maxOpen: { label: "Most sites", rule: whole(1), empty: "any", applies: under("cost") },
  count: { label: "Number of sites", rule: whole(1), applies: under("coverage", "farthest") },
  within: { label: "Reach", rule: AMOUNT, isLength: true, applies: under("coverage", "sites") },
  share: { label: "Demand to reach (%)", rule: PERCENT, empty: "everyone", applies: under("sites") },
  from: { label: "From", rule: whole(1), applies: under("sweep") },
  to: { label: "To", rule: whole(1), applies: under("sweep") },
  fixedCost: { label: "Cost of opening a site", rule: ANY, empty: "as read", applies: priced },
  rate: {
    label: "Cost of service, times",
    rule: AMOUNT,
    empty: "1",
    applies: (it) => priced(it) && ofTables(it),
  },
  capacities: {
    label: "Capacities",
    choices: { "": "Ignored", split: "May split", single: "One site each" },
  },
  capacity: {
    label: "Capacity where none",
    rule: AMOUNT,
    empty: "no limit",
    applies: (it) => it.hasCapacities,
  },
  maxDistance: { label: "Greatest distance", rule: AMOUNT, empty: "any", isLength: true },
  unservedCost: { label: "Cost of a unit unserved", rule: AMOUNT, empty: "all served", applies: priced },
  budget: { label: "Budget for opening", rule: AMOUNT, empty: "any" },
  spacing: { label: "Least spacing", rule: AMOUNT, empty: "any", isLength: true },
  alternatives: {
    label: "Best plans to list",
    rule: whole(1, 20),
    empty: "1",
    applies: (it) => it.view === "plan" && it.asked !== "sweep",
  },
} satisfies Record<string, Field>;

export const RACE = {
  evaluations: { label: "Evaluations", rule: whole(1) },
  seed: { label: "Seed", rule: whole(0) },
  threads: { label: "Threads", rule: whole(1, 16) },
} satisfies Record<string, Field>;

const ALL = {
  ...{ ...SETTINGS, ...COST_SETTINGS, ...MEASURES, ...QUESTION, ...RACE },
  format: {
    label: "Format to download",
    choices: { csv: "CSV", xlsx: "Workbook", json: "JSON", geojson: "GeoJSON", html: "Report" },
  },
};
export type FieldName = keyof typeof ALL;
export const FIELDS: Record<FieldName, Field> = ALL;
export const namesOf = (group: Partial<Record<FieldName, Field>>) => Object.keys(group) as FieldName[];

/** Texts, as they were typed. A field that is absent has its usual value. */
export type Typed = Readonly<Partial<Record<FieldName, string>>>;

export const USUAL: Typed = { asked: "cost", evaluations: "10000", seed: "1", threads: "1", format: "csv" };

/** What is wrong with a text, in words for the visitor. */
export function faultOf(text: string, { rule, empty }: Pick<Field, "rule" | "empty">): string | undefined {
  if (!rule || (text.trim() === "" && empty !== undefined)) return undefined;
  const isNumber = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) && Number.isFinite(Number(text));
  return isNumber && rule[1](Number(text)) ? undefined : `Type ${rule[0]}.`;
}

export const LIMIT_KINDS = {
  atMostPer: "Most sites in each",
  atLeastPer: "Fewest sites in each",
  atMost: "Greatest sum of",
  atLeast: "Least sum of",
};

/** A limit on a column of the sites. */
export interface ColumnLimit {
  kind: keyof typeof LIMIT_KINDS;
  heading: string;
  value: string;
}

export function faultOfLimit(limit: ColumnLimit, limits: readonly ColumnLimit[]): string | undefined {
  const { kind, heading, value } = limit;
  if (heading === "") return "Choose a column.";
  if (limits.find((other) => other.kind === kind && other.heading === heading) !== limit)
    return "This column has such a limit already.";
  return faultOf(value, { rule: kind.endsWith("Per") ? whole(0) : ANY });
}
