import type { Geometry } from "../../problem/costs/positions.js";
import { InputError, type Place } from "../../problem/errors.js";
import { positionIds } from "../../problem/facility.js";
import { counted, show } from "../../problem/phrases.js";
import { HeadedTable, type Reading } from "./headed.js";
import { foldId, refuseTotals } from "./ids.js";
import { CUSTOMER_TABLE, type Role, SITE_TABLE } from "./roles.js";
import type { Row, Table } from "./table.js";

export type Side = "site" | "customer";

/** A table of sites or of customers. */
export class Places {
  readonly count: number;
  readonly numbers: Partial<Record<Role, Float64Array>>;
  readonly file: string;
  private readonly headed: HeadedTable;
  private readonly records: Row[] = [];
  private idColumn: number | undefined;

  constructor(
    table: Table,
    readonly side: Side,
    private readonly reading: Reading,
  ) {
    this.file = table.file;
    this.headed = new HeadedTable(table, side === "site" ? SITE_TABLE : CUSTOMER_TABLE, reading);
    const has = (role: Role) => this.headed.candidates(role).length > 0;
    const namesPlane = reading.columns.x !== undefined && has("x");
    const position: Role[] = (has("lat") || has("lon")) && !namesPlane ? ["lat", "lon"] : ["x", "y"];
    const amounts: Role[] = side === "site" ? ["fixed", "capacity"] : ["demand"];
    if (![side, ...amounts, ...position].some(has))
      throw this.headed.missing(`the ${side}s' ids`, `${side}=Name`);
    this.idColumn = this.headed.columnOf(side);
    this.numbers = this.headed.read([...amounts, ...position], (cells, row) =>
      this.records.push({ cells, row }),
    );
    this.count = this.records.length;
  }

  /** How many of the labels the best column of ids has. Without a usual heading, any column may be it. */
  matches(labels: readonly string[]): { count: number; column: number | undefined } {
    const wanted = new Set(labels.map(foldId));
    const countIn = (column: number) =>
      new Set(this.textOf(column).filter((id) => wanted.has(foldId(id)))).size;
    const usual = this.headed.candidates(this.side);
    const columns = usual.length > 0 ? usual : this.otherColumns();
    const counts = columns.map(countIn);
    const count = counts.reduce((most, next) => Math.max(most, next), 0);
    return { count, column: count > 0 ? columns[counts.indexOf(count)] : this.idColumn };
  }

  /** The ids, from the column that best matches the cost table's labels where it has any. */
  ids(labels?: readonly string[]): string[] {
    if (labels) this.idColumn = this.matches(labels).column;
    const { idColumn: column, headed, side } = this;
    const naming = column === undefined ? ", numbered by position" : "";
    this.reading.notes.push(
      `${counted(this.count, side)} from ${this.file}${naming}: ${headed.describe({ [side]: column, ...this.numberColumns() })}`,
    );
    if (column === undefined) return positionIds(this.count);
    const firstRows = new Map<string, number>();
    const ids = this.records.map(({ cells, row }) => {
      const id = headed.idAt(cells, row, column);
      if (firstRows.has(id)) {
        throw new InputError(
          `The ${side} ${show(id)} is a duplicate of row ${firstRows.get(id)}.`,
          headed.place(row, column),
        );
      }
      firstRows.set(id, row);
      return id;
    });
    refuseTotals(ids, (index) => this.placeOf(index));
    return ids;
  }

  placeOf(index: number): Place {
    return this.headed.place(this.records[index].row, this.idColumn ?? 0);
  }

  position(): { kind: Geometry["kind"]; places: Float64Array } | undefined {
    const { lat, lon, x = lon, y = lat } = this.numbers;
    if (!x || !y) return undefined;
    const places = new Float64Array(2 * this.count).map((_, index) => (index & 1 ? y : x)[index >> 1]);
    return { kind: lat ? "geographic" : "planar", places };
  }

  missingPosition(): InputError {
    return this.headed.missing(
      "latitude and longitude, or x and y,",
      "lat=Y,lon=X; or give a table of `costs`",
    );
  }

  private numberColumns(): Partial<Record<Role, number>> {
    return Object.fromEntries(
      Object.keys(this.numbers).map((role) => [role, this.headed.columnOf(role as Role)]),
    );
  }

  private otherColumns(): number[] {
    const taken = Object.values(this.numberColumns());
    return [...this.headed.header.cells.keys()].filter((column) => !taken.includes(column));
  }

  private textOf(column: number): string[] {
    return this.records.map(({ cells }) => String(cells[column] ?? "").normalize());
  }
}
