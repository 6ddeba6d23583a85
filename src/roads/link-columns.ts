// The columns of a layer of lines, or of a table of links.
import type { DecimalMark } from "../formats/numbers.js";
import { type Cell, isFilled } from "../formats/tables/grid/cells.js";
import { firstRows, placeOfCell, type Table } from "../formats/tables/grid/table.js";
import { HEAD_ROWS } from "../formats/tables/header.js";
import { columnsNamed } from "../formats/tables/headings.js";
import { NumberColumn } from "../formats/tables/number-column.js";
import { NONE } from "../formats/tables/roles.js";
import { distanceUnitOf, wordsOf } from "../formats/tables/words.js";
import { InputError, optionError, type Place } from "../problem/errors.js";
import { show, suggestion } from "../problem/phrases.js";
import { checkSegments, type Direction } from "./network.js";
import type { LinkRole, Terms } from "./terms.js";

/** The words of a heading, the likeliest first. */
const HEADINGS: Record<LinkRole, RegExp> = {
  oneway: /^(one ?way|direction|dir)$/,
  speed: /speed|^(kph|kmh|mph)$/,
  minutes: /\b(minutes|mins?|time|duration|seconds|hours)\b/,
  length: /\b(length|len|distance|dist|km|miles|metres|meters)\b/,
  from: /^(from|origin|source|start|u|a)( ?(node|id|place|name))*$/,
  to: /^(to|destination|target|end|v|b)( ?(node|id|place|name))*$/,
};
export const LINK_ROLES = Object.keys(HEADINGS) as LinkRole[];
const WAYS = { 0: "no false 0 n b both", 1: "yes true 1 y x ft forward", [-1]: "-1 tf reverse backward" };

export class LinkColumns {
  /** The table's row for each link. */
  readonly rows: number[] = [];
  readonly columns: Partial<Record<LinkRole, number>> = {};
  private readonly headings: Cell[];
  private readonly cells = new Map<number, Cell[]>();

  constructor(
    private readonly table: Table,
    terms: Terms,
    private readonly decimal: DecimalMark | undefined,
  ) {
    const header = firstRows(table, HEAD_ROWS).find(
      ({ cells }) => table.shapes || cells.filter(isFilled).length > 2,
    );
    if (!header)
      throw new InputError("A table of links needs columns for from, to, and a length or minutes.", {
        file: table.file,
      });
    this.headings = header.cells;
    const named = LINK_ROLES.filter((role) => terms.columns[role] !== undefined);
    for (const role of new Set([...named, ...LINK_ROLES])) {
      const column =
        table.shapes && (role === "from" || role === "to") ? undefined : this.find(role, terms.columns[role]);
      if (column === undefined) continue;
      this.columns[role] = column;
      this.cells.set(column, []);
    }
    table.each((cells, row) => {
      if (row <= header.row) return;
      checkSegments(this.rows.push(row), table.file);
      for (const [column, own] of this.cells) own.push(cells[column] ?? "");
    });
    const used = Object.entries(this.columns).map(
      ([role, column]) => `${role} = ${show(String(this.headings[column]))}`,
    );
    terms.notes.push(`Roads from ${table.file}${used.length > 0 ? `: ${used.join(", ")}` : ""}`);
  }

  heading(role: LinkRole): string {
    return String(this.headings[this.columns[role] ?? -1] ?? "");
  }

  place(role: LinkRole, link: number): Place {
    return placeOfCell(this.table, this.rows[link], this.columns[role] ?? 0, this.heading(role));
  }

  texts(role: LinkRole): string[] | undefined {
    return this.cells.get(this.columns[role] ?? -1)?.map(String);
  }

  /** A blank is NaN. The unit is the one that the cells or the heading name. */
  numbers(role: LinkRole): { values: Float64Array; unit: string | undefined } | undefined {
    const column = this.columns[role];
    if (column === undefined) return undefined;
    const numbers = new NumberColumn(this.table, this.headings, { blank: NaN });
    for (const [link, cell] of (this.cells.get(column) ?? []).entries())
      numbers.add(cell, this.rows[link], column);
    const values = numbers.settle([numbers], this.decimal);
    const wrong = values.findIndex((value) => value < 0);
    if (wrong >= 0) throw new InputError(`A link's ${role} cannot be negative.`, this.place(role, wrong));
    return { values, unit: distanceUnitOf(`in ${numbers.unit?.name ?? this.heading(role)}`) };
  }

  /** Beside B for both, F and T are from and to, as Geofabrik writes them. Otherwise they are false and true. */
  directions(): Direction[] | undefined {
    const texts = this.texts("oneway")?.map((text) => text.toLowerCase());
    const letters = texts?.includes("b") ? { f: 1, t: -1 } : { f: 0, t: 1 };
    const words = Object.entries(WAYS).flatMap(([way, own]) =>
      own.split(" ").map((word) => [word, Number(way)]),
    );
    const known = new Map<string, Direction>([["", 0], ...Object.entries(letters), ...words] as [
      string,
      Direction,
    ][]);
    return texts?.map((text, link) => {
      const way = known.get(text);
      if (way !== undefined) return way;
      throw new InputError(
        `${show(text)} does not say whether a link is one-way. Write yes, no, or -1 for the other way.`,
        this.place("oneway", link),
      );
    });
  }

  private find(role: LinkRole, name: string | undefined): number | undefined {
    const { headings } = this;
    if (name === NONE) return undefined;
    const fits = (column: number) =>
      !this.cells.has(column) && HEADINGS[role].test(wordsOf(headings[column]).join(" "));
    const column = name === undefined ? [...headings.keys()].find(fits) : columnsNamed(headings, name)[0];
    if (column !== undefined || name === undefined) return column;
    throw optionError(
      `\`columns\` names ${show(name)}, which ${this.table.file} lacks. ${suggestion(name, headings.map(String))}`,
    );
  }
}
