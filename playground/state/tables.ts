// The list of files: a row for each sheet or layer, with its own use and its own columns.
import { NONE } from "../../src/formats/tables/roles.js";

export const USES = {
  sites: "Sites",
  customers: "Customers",
  costs: "Costs",
  roads: "Roads",
  today: "Today’s sites",
  benchmark: "A benchmark",
  unused: "Not used",
};
export type Use = keyof typeof USES;

/** A file, or one of its sheets or layers, as a first look finds it. */
export interface Found {
  file: File;
  sidecars: File[];
  sheet?: string;
  headings: string[];
  /** What it may be for, the likeliest first. */
  fits: Use[];
  /** Why it cannot be read. */
  note?: string;
}

export interface Table extends Found {
  /** A file of the same name takes over the `id`, with a new `arrival`. */
  id: string;
  arrival: number;
  isSample: boolean;
  use: Use;
  isGuess: boolean;
  /** The heading that the visitor chose or confirmed for a role. */
  columns: Readonly<Record<string, string>>;
  /** The rows of which the visitor has yet to say whether this one replaces them. */
  rivals: string[];
}

export const nameOf = ({ file, sheet }: Found): string =>
  sheet === undefined ? file.name : `${file.name}#${sheet}`;

export const canJoin = (use: Use): boolean => use === "sites" || use === "customers" || use === "costs";
export const makesProblem = (use: Use): boolean => use !== "today" && use !== "unused";

/** A benchmark is a whole problem. */
const clash = (one: Use, other: Use): boolean =>
  one === other ? one !== "unused" : [one, other].every(makesProblem) && [one, other].includes("benchmark");

const clashing = (use: Use, tables: readonly Table[]): string[] =>
  tables.filter((table) => clash(use, table.use)).map(({ id }) => id);

export const rivalsOf = ({ use, rivals }: Table, tables: readonly Table[]): Table[] =>
  tables.filter((other) => rivals.includes(other.id) && clash(use, other.use));

const columnsAmong = (columns: Table["columns"], headings: string[]): Table["columns"] =>
  Object.fromEntries(Object.entries(columns).filter(([, it]) => it === NONE || headings.includes(it)));

export const SHAPEFILE_PART = /\.(shp|dbf|prj|cpg|shx|sbn|sbx|qix|qmd|shp\.xml)$/i;
export const stemOf = ({ name }: File): string => name.replace(SHAPEFILE_PART, "").toLowerCase();

/** The parts of a shapefile may come one at a time, so those that came before are looked at again. */
export function withEarlierParts(files: File[], tables: readonly Table[]): File[] {
  const parts = files.filter(({ name }) => SHAPEFILE_PART.test(name));
  const earlier = tables
    .flatMap(({ file, sidecars }) => [file, ...sidecars])
    .filter((file) => SHAPEFILE_PART.test(file.name) && parts.some((part) => stemOf(part) === stemOf(file)));
  return [...new Map([...earlier, ...files].map((file) => [file.name, file])).values()];
}

/** Gives a new row the likeliest use that is free. One that is taken is asked about, but tables that come together are joined. */
function placed(table: Table, tables: readonly Table[]): Table[] {
  const isFree = (use: Use) => tables.every((other) => other.use !== use);
  const isEarlier = (other: Table) => other.arrival !== table.arrival;
  // The same headings under a new name are most often a revision.
  const twin = tables.find(
    (other) =>
      isEarlier(other) && table.fits.includes(other.use) && String(other.headings) === String(table.headings),
  );
  const use = (table.fits.length > 1 && twin?.use) || (table.fits.find(isFree) ?? table.fits[0]);
  const giver = tables.find((other) => other.use === use && other.isGuess && other.fits.some(isFree));
  const others = tables.map((other) =>
    other === giver && (other !== twin || table.fits.length === 1)
      ? { ...other, use: other.fits.find(isFree) as Use, columns: {}, rivals: [] }
      : other,
  );
  const rivals = clashing(
    use,
    others.filter((other) => isEarlier(other) || !canJoin(use) || other.use !== use),
  );
  return [...others, { ...table, use, rivals }];
}

/** Only rows of the same name leave, and a sample's for the visitor's own. A sample sets the visitor's aside. */
export function withArrival(
  tables: readonly Table[],
  { id: arrival, isSample }: { id: number; isSample: boolean },
  found: Found[],
): Table[] {
  const endsSample = found.some(({ fits: [use] }) => canJoin(use) || use === "benchmark");
  const files = found.flatMap(({ file, sidecars }) => [file, ...sidecars]);
  const earlier = tables.filter((table) => !(table.isSample && endsSample));
  let all = earlier
    .filter(({ file }) => !files.some(({ name }) => name === file.name))
    .map((table): Table => (isSample ? { ...table, use: "unused", isGuess: true, columns: {} } : table));
  const fresh: Table[] = [];
  for (const own of found) {
    const id = nameOf(own);
    const table: Table = {
      ...own,
      id,
      arrival,
      isSample,
      use: "unused",
      isGuess: !isSample,
      columns: {},
      rivals: [],
    };
    const older = isSample ? undefined : earlier.find((other) => other.id === id && !other.isSample);
    if (!older || (older.isGuess && !own.fits.includes(older.use))) fresh.push(table);
    else {
      const { use, isGuess, rivals, columns } = older;
      all.push({ ...table, use, isGuess, rivals, columns: columnsAmong(columns, own.headings) });
    }
  }
  for (const table of fresh.sort((a, b) => a.fits.length - b.fits.length)) all = placed(table, all);
  const order = Object.keys(USES);
  return all.sort((a, b) => order.indexOf(a.use) - order.indexOf(b.use));
}

export function withUse(table: Table, use: Use, tables: readonly Table[]): Table {
  if (use === table.use) return { ...table, isGuess: false };
  const others = tables.filter((other) => other !== table && !(canJoin(use) && other.use === use));
  return { ...table, use, isGuess: false, columns: {}, rivals: clashing(use, others) };
}

/** The row takes the place of its rivals, and what was chosen of their columns. */
export function replacing(table: Table, tables: readonly Table[]): Table[] {
  const rivals = rivalsOf(table, tables);
  const chosen = Object.assign({}, ...rivals.map(({ columns }) => columnsAmong(columns, table.headings)));
  return tables
    .filter((other) => !rivals.includes(other))
    .map((other) =>
      other === table
        ? { ...table, isGuess: false, rivals: [], columns: { ...chosen, ...table.columns } }
        : other,
    );
}

const POSITIONS = [
  ["lat", "lon"],
  ["x", "y"],
];
const IDS = ["site", "customer"];

/** A position is of one kind, and a column has one role, but for that of naming both sides. "" takes a choice back. */
export function withColumn(table: Table, role: string, heading: string): Table {
  const kindOf = (own: string) => POSITIONS.findIndex((kind) => kind.includes(own));
  const yields = ([other, own]: [string, string]) =>
    other === role ||
    (heading !== NONE && kindOf(role) >= 0 && kindOf(other) === 1 - kindOf(role)) ||
    (heading !== NONE && own === heading && ![role, other].every((it) => IDS.includes(it)));
  const kept = Object.entries(table.columns).filter((choice) => !yields(choice));
  return { ...table, columns: Object.fromEntries(heading === "" ? kept : [...kept, [role, heading]]) };
}
