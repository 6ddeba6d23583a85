// Which columns of a table of places hold their positions, and what the values say against that.

import type { Geometry } from "../../problem/costs/positions.js";
import { InputError } from "../../problem/errors.js";
import { listed, show } from "../../problem/phrases.js";
import type { Projection } from "./grid/table.js";
import { sayGuesses, sayPassedOver } from "./guesses.js";
import type { HeadedTable, Used } from "./headed.js";
import { degreesAmong } from "./hints.js";
import { columnsOption } from "./reading.js";
import type { Role, TableName } from "./roles.js";
import { bracketed, isIn, wordsOf } from "./words.js";

const [SPHERE, PLANE] = [
  ["lat", "lon"],
  ["x", "y"],
] as const;
const DEGREES = 180 / Math.PI;

const within = (values: Float64Array, limit: number) => values.every((value) => Math.abs(value) <= limit);
const isFine = (values: Float64Array) => values.some((value) => !Number.isInteger(value));

export interface Position {
  kind: Geometry["kind"];
  places: Float64Array;
  projection?: Projection;
  /** For messages: where it comes from, and the headings of x and y. */
  file: string;
  table: TableName;
  headings: string[];
  doubt?: string;
}

/** The coordinates that the user named, else those of the file's format, else those that headings show, the certain first. */
export class Coordinates {
  readonly columns: Used;
  /** The roles that `vouch` has warned of. */
  doubted: Role[] = [];
  /** It holds only if no other table has degrees. */
  private planeDoubt: string | undefined;
  private readonly source: "user" | "format" | "headings" | undefined;

  constructor(private readonly headed: HeadedTable) {
    const named = [SPHERE, PLANE].find((roles) => roles.some((role) => headed.isNamed(role)));
    const whole = [SPHERE, PLANE].filter((roles) =>
      roles.every((role) => headed.candidates(role).length > 0),
    );
    const roles = named ?? whole.find((own) => own.every((role) => headed.isCertain(role))) ?? whole[0];
    const { position } = headed.table;
    this.source = named ? "user" : position ? "format" : roles && "headings";
    this.columns = position && !named ? position.columns : this.columnsOf(roles ?? []);
  }

  get isWhole(): boolean {
    return Object.values(this.columns).filter((column) => column !== undefined).length === 2;
  }

  position(
    { lat, lon, x = lon, y = lat }: Partial<Record<Role, Float64Array>>,
    table: TableName,
  ): Position | undefined {
    if (!x || !y) return undefined;
    const scale = lat && this.areRadians ? DEGREES : 1;
    const places = new Float64Array(2 * x.length).map((_, index) => scale * (index & 1 ? y : x)[index >> 1]);
    if (scale !== 1 && !places.every((value, index) => Math.abs(value) <= (index & 1 ? 90 : 360) + 1e-3))
      throw new InputError("The headings say radians, but some coordinates are too large for that.", {
        file: this.headed.table.file,
      });
    const own = {
      places,
      table,
      file: this.headed.table.file,
      headings: this.headings,
      doubt: this.planeDoubt,
    };
    return lat
      ? { kind: "geographic", ...own }
      : { kind: "planar", ...own, projection: this.headed.table.position?.projection };
  }

  /** Refuses or doubts these positions as a source of distances. */
  vouch(numbers: Partial<Record<Role, Float64Array>>): void {
    const { headed, source, columns } = this;
    const { file, position, warnings } = headed.table;
    const before = warnings.size;
    if (source === "format") {
      if (position?.refusal) throw new InputError(position.refusal, { file });
      for (const doubt of position?.doubts ?? []) warnings.add(doubt);
    }
    if (source === "headings") {
      sayGuesses(headed, columns);
      const { lat, lon, x, y } = numbers;
      if (lat && lon) this.doubtDegrees(lat, lon);
      else if (x && y) this.doubtPlane(x, y);
    }
    if (warnings.size > before || this.planeDoubt) this.doubted = Object.keys(columns) as Role[];
  }

  missing(): InputError {
    const { headed } = this;
    const [lat, lon] = degreesAmong(headed, headed.others([])).map((column) => headed.heading(column));
    const fix = lat
      ? `If ${show(lat)} and ${show(lon)} are those, give ${columnsOption({ lat, lon })}`
      : "Name them with `columns` lat=HEADING,lon=HEADING or x=HEADING,y=HEADING";
    return headed.missing("latitude and longitude, or x and y,", `${fix}, or give a table of \`costs\``);
  }

  private columnsOf(roles: readonly Role[]): Used {
    return Object.fromEntries(roles.map((role) => [role, this.headed.columnOf(role)]));
  }

  private get headings(): string[] {
    return Object.values(this.columns).map((column) => this.headed.heading(column));
  }

  private get areRadians(): boolean {
    return this.headings.every((it) => [...wordsOf(it), ...bracketed(it)].some(isIn(["rad", "radians"])));
  }

  /** Degrees as small as radians are open sea, off West Africa. */
  private doubtDegrees(lat: Float64Array, lon: Float64Array): void {
    if (
      this.areRadians ||
      !within(lat, Math.PI / 2) ||
      !within(lon, 2 * Math.PI) ||
      !isFine(lat) ||
      !isFine(lon)
    )
      return;
    const { headings, headed } = this;
    headed.table.warnings.add(
      `${listed(headings)} in ${headed.table.file} are read as degrees, but are small enough to be radians. If they are, end both ` +
        `headings with (rad). If not, give ${columnsOption({ lat: headings[0], lon: headings[1] })}`,
    );
  }

  /** GIS programs export degrees under X and Y, and nothing in the file can prove that they are. */
  private doubtPlane(x: Float64Array, y: Float64Array): void {
    const { headed, headings } = this;
    const { file } = headed.table;
    const [lat, lon] = SPHERE.map((role) => headed.candidates(role)[0]);
    if (lat !== undefined && lon !== undefined) {
      sayPassedOver(headed, { lat, lon }, `${listed(headings)} in ${file} are taken for the position`);
      return;
    }
    const fitsGlobe = within(x, 180) && within(y, 180) && (within(y, 90) || within(x, 90));
    if (!fitsGlobe || !isFine(x) || !isFine(y) || (within(x, 1) && within(y, 1))) return;
    const [north, east] = within(y, 90) ? headings.toReversed() : headings;
    this.planeDoubt = `The x and y of ${file} are read as a plane. If they are degrees, give ${columnsOption({ lat: north, lon: east })}`;
  }
}
