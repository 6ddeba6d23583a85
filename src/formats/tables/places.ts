import type { Geometry } from "../../problem/costs/positions.js";
import type { InputError, Place } from "../../problem/errors.js";
import { MAX_PLACES } from "../../problem/limits.js";
import { counted } from "../../problem/phrases.js";
import { isYes } from "./answers.js";
import type { Cell } from "./grid/cells.js";
import type { Table } from "./grid/table.js";
import { HeadedTable, type Used } from "./headed.js";
import { quantityOf } from "./headings.js";
import { refuseTotals } from "./ids.js";
import { PlaceIds } from "./place-ids.js";
import { withSplitPosition } from "./position-cell.js";
import { columnsOption, type Reading } from "./reading.js";
import { CUSTOMER_TABLE, type Role, SITE_TABLE, type Side } from "./roles.js";

const AMOUNTS = { site: ["fixed", "capacity"], customer: ["demand"] } as const;
const [SPHERE, PLANE] = [
  ["lat", "lon"],
  ["x", "y"],
] as const;

/** The coordinates that the user named, else those of the file's format, else those that headings show. */
function positionColumns(headed: HeadedTable): Used {
  const columnsOf = (roles: readonly Role[]) =>
    Object.fromEntries(roles.map((role) => [role, headed.columnOf(role)]));
  const named = [SPHERE, PLANE].find((roles) => roles.some((role) => headed.isNamed(role)));
  if (named) return columnsOf(named);
  if (headed.table.position) return headed.table.position.columns;
  const whole = [SPHERE, PLANE].find((roles) => roles.every((role) => headed.candidates(role).length > 0));
  return whole ? columnsOf(whole) : {};
}

/** A table of sites or of customers. */
export class Places {
  readonly count: number;
  readonly numbers: Partial<Record<Role, Float64Array>>;
  /** The positions of the sites that are marked as required; undefined with no such column. */
  readonly required: number[] | undefined;
  readonly file: string;
  /** Once `ids` is known: whether they come from a column that the first release passed over. */
  wasNumbered = false;
  private readonly headed: HeadedTable;
  private readonly used: Used;
  private readonly naming: PlaceIds;

  constructor(
    table: Table,
    readonly side: Side,
    private readonly reading: Reading,
  ) {
    const vocabulary = side === "site" ? SITE_TABLE : CUSTOMER_TABLE;
    let headed = new HeadedTable(table, vocabulary, reading);
    const split = Object.keys(positionColumns(headed)).length === 0 && withSplitPosition(headed);
    if (split) headed = new HeadedTable(split, vocabulary, reading);
    this.headed = headed;
    this.file = table.file;
    headed.checkLength(MAX_PLACES, side);
    const amounts = Object.fromEntries(AMOUNTS[side].map((role) => [role, headed.columnOf(role)]));
    const numeric = { ...amounts, ...positionColumns(headed) };
    const marks = headed.isNamed("required") ? headed.columnOf("required") : undefined;
    this.used = { ...numeric, required: marks };
    this.required = marks === undefined ? undefined : [];
    const taken = Object.values(this.used).filter((column) => column !== undefined);
    if (taken.length + headed.candidates(side).length === 0) throw this.nothingFound();
    const spare = [...headed.header.cells.keys()].filter((column) => !taken.includes(column));
    const firstIds: Cell[] = [];
    this.naming = new PlaceIds(headed, side, spare, firstIds, reading);
    const { column } = this.naming;
    this.numbers = headed.read(numeric, (cells, row) => {
      if (column !== undefined) firstIds.push(cells[column] ?? "");
      if (marks !== undefined && isYes(cells[marks], () => headed.place(row, marks)))
        this.required?.push(headed.rows.length);
    });
    this.count = headed.rows.length;
  }

  /** How well a cost table's labels match the ids, from 0 to 1. */
  fit(labels: readonly string[]): number {
    return this.naming.matches(labels).count / Math.max(labels.length, this.count);
  }

  has(labels: readonly string[]): boolean {
    return this.naming.matches(labels).count === labels.length;
  }

  /** The ids, from the column that best matches the cost table's labels where it has any. */
  ids(labels?: readonly string[]): string[] {
    const { headed, side, naming, file } = this;
    const ids = labels ? naming.matching(labels) : naming.own();
    refuseTotals(ids, (index) => this.placeOf(index));
    this.wasNumbered = !labels && !headed.isUsual(side) && ids.some((id, index) => id !== String(index + 1));
    const roles = { [side]: naming.column, ...this.used };
    const how = naming.column === undefined ? ", numbered by position" : "";
    this.reading.notes.push(`${counted(this.count, side)} from ${file}${how}: ${headed.describe(roles)}`);
    const [wanted] = AMOUNTS[side];
    const unused = headed
      .amountsAmong(headed.others(Object.values(roles)))
      .map((column) => headed.heading(column));
    // A column that has a role on the other side, or is a coordinate, is not this side's amount.
    const isSpare = (heading: string) =>
      [undefined, wanted, ...(side === "site" ? ["cost"] : [])].includes(quantityOf(heading)?.role);
    const isNamed = (heading: string) => Object.values(this.reading.columns).includes(heading);
    this.reading.unused[wanted].push({
      file,
      headings: unused.filter((heading) => isSpare(heading) && !isNamed(heading)),
    });
    return ids;
  }

  placeOf(index: number): Place {
    return this.headed.place(this.headed.rows.data[index], this.naming.column ?? 0);
  }

  position(): { kind: Geometry["kind"]; places: Float64Array; crs?: string } | undefined {
    const { lat, lon, x = lon, y = lat } = this.numbers;
    if (!x || !y) return undefined;
    const places = new Float64Array(2 * this.count).map((_, index) => (index & 1 ? y : x)[index >> 1]);
    return lat
      ? { kind: "geographic", places }
      : { kind: "planar", places, crs: this.headed.table.position?.crs };
  }

  /** GIS programs export degrees under X and Y, and nothing in the file can prove that they are. */
  warnOfDegrees(): void {
    const { headed, used } = this;
    const { x, y } = this.numbers;
    if (!x || !y || headed.isNamed("x") || headed.isNamed("y") || headed.table.position) return;
    const within = (values: Float64Array, limit: number) => values.every((value) => Math.abs(value) <= limit);
    const isFine = (values: Float64Array) => values.some((value) => !Number.isInteger(value));
    const [lat, lon] = within(y, 90) ? [used.y, used.x] : [used.x, used.y];
    const fitsGlobe = within(x, 180) && within(y, 180) && (within(y, 90) || within(x, 90));
    if (!fitsGlobe || !isFine(x) || !isFine(y) || (within(x, 1) && within(y, 1))) return;
    const fix = columnsOption({ lat: headed.heading(lat as number), lon: headed.heading(lon as number) });
    this.reading.warnings.push(
      `The x and y of ${this.file} are read as a plane. If they are degrees, give ${fix}`,
    );
  }

  missingPosition(): InputError {
    const fix =
      "Name them with `columns` lat=HEADING,lon=HEADING or x=HEADING,y=HEADING, or give a table of `costs`";
    return this.headed.missing("latitude and longitude, or x and y,", fix);
  }

  private nothingFound(): InputError {
    const { headed, side } = this;
    const [role, what] = side === "site" ? ["fixed", "fixed costs"] : ["demand", "demands"];
    const columns = headed.others([]);
    const [amount] = headed.amountsAmong(columns);
    const guess =
      amount === undefined ? { [side]: headed.heading(columns[0]) } : { [role]: headed.heading(amount) };
    return headed.missing(
      `the ${side}s' ${what}, positions or ids`,
      `Name one, as with ${columnsOption(guess)}`,
    );
  }
}
