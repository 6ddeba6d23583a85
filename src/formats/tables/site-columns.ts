// The further columns of the sites: their sizes, their handling costs, and those that a limit may name.
import { TO_DEGREES } from "../../problem/costs/positions.js";
import { InputError, optionError, type Place } from "../../problem/errors.js";
import type { ProblemParts } from "../../problem/facility.js";
import { SITE_COLUMNS, type SiteColumns } from "../../problem/limit-options.js";
import { counted, show } from "../../problem/phrases.js";
import { atOrigins, sizedIds, withHandling } from "../../problem/sizes.js";
import type { Table } from "./grid/table.js";
import { HeadedTable } from "./headed.js";
import { columnsNamed } from "./headings.js";
import { doubtLookalikes } from "./ids.js";
import { NumberColumn } from "./number-column.js";
import type { Parts, Reading } from "./reading.js";
import { NONE, SITE_TABLE } from "./roles.js";
import { plainHeading } from "./words.js";

/** Each is read anew from the table, in the order of its rows. */
export function columnsOf(headed: HeadedTable): SiteColumns {
  const { table, header } = headed;
  const find = (heading: string): number | undefined => columnsNamed(header.cells, heading)[0];
  return {
    headings: () => headed.others([]).map((column) => headed.heading(column)),
    numbers(heading) {
      const [column, numbers] = [find(heading), new NumberColumn(table, header.cells, {})];
      if (column === undefined) return undefined;
      headed.eachRecord((cells, row) => void numbers.add(cells[column], row, column));
      return numbers.settle([numbers], headed.reading.decimal);
    },
    texts(heading) {
      const [column, texts] = [find(heading), [] as string[]];
      if (column === undefined) return undefined;
      headed.eachRecord((cells) => texts.push(String(cells[column] ?? "")));
      return texts;
    },
  };
}

export const isNamed = ({ columns }: Reading, role: "size" | "handling"): boolean =>
  (columns[role] ?? NONE) !== NONE;

/** A table with a row for each size of a site. The other readers see the first row of each site. */
export class SizedTable {
  readonly firstRows: Table;
  readonly columns: SiteColumns;
  private readonly headed: HeadedTable;
  private readonly numbers;
  /** For each row, its site among the first rows. */
  private readonly origins: number[] = [];

  constructor(table: Table, reading: Reading) {
    const headed = new HeadedTable(table, SITE_TABLE, { ...reading, headings: [] });
    const [id, size] = [headed.columnOf("site"), headed.columnOf("size")];
    if (size === undefined) throw headed.missing("the sizes", "Name it with `columns` size=HEADING");
    if (id === undefined)
      throw headed.missing(
        "the sites' ids, by which their sizes go together",
        "Name it with `columns` site=HEADING",
      );
    const [firsts, later] = [new Map<string, { origin: number; spot: string }>(), new Set<number>()];
    const axes = (["lat", "lon", "x", "y"] as const).flatMap((role) => headed.candidates(role).slice(0, 1));
    const amounts = { fixed: headed.columnOf("fixed"), capacity: headed.columnOf("capacity") };
    this.numbers = headed.read(amounts, (cells, row) => {
      const [name, spot] = [headed.idAt(cells[id], row, id), axes.map((axis) => cells[axis] ?? "").join("|")];
      const first = firsts.get(name) ?? { origin: firsts.size, spot };
      if (firsts.has(name)) later.add(row);
      if (spot !== first.spot && /[^|]/.test(spot))
        throw new InputError(
          `The sizes of ${show(name)} are in different places. If they are two sites, rename one.`,
          headed.place(row, axes[0]),
        );
      firsts.set(name, first);
      this.origins.push(first.origin);
    });
    reading.warnings.push(...doubtLookalikes([...firsts.keys()], table.file, "site"));
    this.headed = headed;
    this.columns = columnsOf(headed);
    this.firstRows = {
      ...table,
      eachLine: undefined,
      each: (visit) => table.each((cells, row) => later.has(row) || visit(cells, row)),
    };
  }

  /** Each row becomes a site of its own. A site that is required may have any of its sizes. */
  expand(parts: Parts, { columns, notes }: Reading): Parts {
    const { headed, origins, numbers } = this;
    const { siteIds, source, lengths, geometry } = parts;
    const placeOf = (row: number): Place =>
      headed.place(headed.rows.data[row], headed.columnOf("size") as number);
    const spread = (values?: Float64Array) =>
      values && Float64Array.from(origins, (origin) => values[origin]);
    const [own, drawn] = [source, geometry && ({ kind: "positions", geometry } as const)].map(
      (it) => it && atOrigins(it, origins, siteIds.length),
    );
    const onGlobe = geometry && TO_DEGREES.get(geometry);
    if (onGlobe && drawn?.kind === "positions") TO_DEGREES.set(drawn.geometry, onGlobe);
    notes.push(`${counted(origins.length, "size")} of those sites, of which each opens in at most one`);
    return {
      ...parts,
      ...sizedIds(
        origins.map((origin) => siteIds[origin]),
        this.columns.texts(columns.size as string) ?? [],
        placeOf,
      ),
      fixedCosts: numbers.fixed ?? spread(parts.fixedCosts),
      capacities: numbers.capacity ?? spread(parts.capacities),
      source: own ?? source,
      lengths: lengths && atOrigins(lengths, origins, siteIds.length),
      geometry: drawn?.kind === "positions" ? drawn.geometry : undefined,
    };
  }
}

/** Keeps the columns for the limits, and adds any handling cost. */
export function withSiteColumns(
  parts: ProblemParts,
  columns: SiteColumns | undefined,
  reading: Reading,
): ProblemParts {
  if (columns) SITE_COLUMNS.set(parts.siteIds, columns);
  const heading = reading.columns.handling;
  if (heading === undefined) {
    const named = Object.values(reading.columns);
    const likely = columns
      ?.headings()
      .find((own) => plainHeading(own).startsWith("handling") && !named.includes(own));
    if (likely)
      reading.warnings.push(
        `${show(likely)} is not used as a handling cost. If it is one for each unit of demand, give \`columns\` handling=${likely}`,
      );
  }
  if (!isNamed(reading, "handling")) return parts;
  const handling = columns?.numbers(heading as string);
  if (!handling)
    throw optionError(
      `\`columns\` names ${show(heading)} as the handling cost, which must be a column of the table of \`sites\`.`,
    );
  reading.notes.push(`Handling = ${show(heading)} × demand`);
  return withHandling(parts, Float64Array.from(handling));
}
