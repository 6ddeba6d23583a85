import type { Place } from "../../problem/errors.js";
import type { SiteColumns } from "../../problem/limit-options.js";
import { MAX_PLACES } from "../../problem/limits.js";
import { counted, show } from "../../problem/phrases.js";
import { isYes } from "./answers.js";
import { Coordinates, type Position } from "./coordinates.js";
import { areYesOrNo } from "./evidence.js";
import { areNumbers, type Cell } from "./grid/cells.js";
import type { Table } from "./grid/table.js";
import { sayGuesses } from "./guesses.js";
import { HeadedTable, type Used } from "./headed.js";
import { quantityOf } from "./headings.js";
import { amountsAmong, likeliestAmount } from "./hints.js";
import { PlaceIds } from "./place-ids.js";
import { withSplitPosition } from "./position-cell.js";
import { columnsOption, type Reading } from "./reading.js";
import { CUSTOMER_TABLE, NONE, ROLE_NAMES, type Role, SITE_TABLE, type Side, words } from "./roles.js";
import { columnsOf } from "./site-columns.js";
import { findSum, refuseTotals } from "./sums.js";
import { isIn, isTranslated, wordsOf } from "./words.js";

const AMOUNTS = { site: ["fixed", "capacity"], customer: ["demand"] } as const;
/** Over ones and zeros, these suggest sites that must stay open. */
const STAYING = words(
  "existing exists exist current required mandatory must forced keep open built active operating",
);

/** The sites or the customers, from one table or from several. */
export type Places = Pick<
  PlaceTable,
  | "side"
  | "file"
  | "count"
  | "columns"
  | "numbers"
  | "required"
  | "numberedIn"
  | "matched"
  | "ids"
  | "placeOf"
  | "positions"
  | "placesFrom"
>;

/** How well a cost table's labels match the ids, from 0 to 1. */
export const fitOf = (places: Places, labels: readonly string[]): number =>
  places.matched(labels) / Math.max(labels.length, places.count);

export const hasAll = (places: Places, labels: readonly string[]): boolean =>
  places.matched(labels) === labels.length;

export class PlaceTable {
  readonly count: number;
  readonly numbers: Partial<Record<Role, Float64Array>>;
  /** The positions of the sites that are marked as required; undefined with no such column. */
  readonly required: number[] | undefined;
  readonly file: string;
  readonly columns: SiteColumns;
  /** Once `ids` is known: how many releases passed over their column, and numbered the rows. */
  numberedIn = 0;
  private readonly headed: HeadedTable;
  private readonly used: Used;
  private readonly coordinates: Coordinates;
  private readonly naming: PlaceIds;

  constructor(
    table: Table,
    readonly side: Side,
    private readonly reading: Reading,
    givesDistances: boolean,
    needsPosition = givesDistances,
  ) {
    const vocabulary = side === "site" ? SITE_TABLE : CUSTOMER_TABLE;
    let headed = new HeadedTable(table, vocabulary, reading);
    const split = Object.keys(new Coordinates(headed).columns).length === 0 && withSplitPosition(headed);
    if (split) headed = new HeadedTable(split, vocabulary, reading);
    this.headed = headed;
    this.file = table.file;
    this.columns = columnsOf(headed);
    headed.noteLayout(side, {});
    this.coordinates = new Coordinates(headed);
    headed.checkLength(MAX_PLACES, side);
    const amounts = Object.fromEntries(AMOUNTS[side].map((role) => [role, headed.columnOf(role)]));
    const numeric = { ...amounts, ...this.coordinates.columns };
    const marks = headed.isNamed("required") ? headed.columnOf("required") : undefined;
    const named = (["size", "handling"] as const).filter((role) => headed.isNamed(role));
    this.used = {
      ...numeric,
      required: marks,
      ...Object.fromEntries(named.map((role) => [role, headed.columnOf(role)])),
    };
    this.required = marks === undefined ? undefined : [];
    const taken = Object.values(this.used).filter((column) => column !== undefined);
    headed.noteLayout(side, { [side]: headed.candidates(side)[0], ...this.used });
    this.refuseUnknown(taken, needsPosition);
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
    sayGuesses(headed, amounts);
    if (givesDistances) this.coordinates.vouch(this.numbers);
  }

  get isNumbered(): boolean {
    return this.naming.column === undefined;
  }

  /** How many of a cost table's labels are ids. */
  matched(labels: readonly string[]): number {
    return this.naming.matches(labels).count;
  }

  /** The ids, from the column that best matches the cost table's labels where it has any. */
  ids(labels?: readonly string[]): string[] {
    const { headed, side, naming, file } = this;
    const ids = labels ? naming.matching(labels) : naming.own();
    refuseTotals(ids, (index) => this.placeOf(index));
    if (!labels && !headed.isUsual(side) && ids.some((id, index) => id !== String(index + 1)))
      this.numberedIn = isTranslated(headed.heading(naming.column ?? -1)) ? 2 : 1;
    // Labels that match bear out any column.
    if (!labels) sayGuesses(headed, { [side]: naming.column });
    const roles = { [side]: naming.column, ...this.used };
    headed.noteLayout(side, roles, this.coordinates.doubted);
    const how = naming.column === undefined ? ", numbered by position" : "";
    this.reading.notes.push(`${counted(this.count, side)} from ${file}${how}: ${headed.describe(roles)}`);
    const unused = headed.others([...Object.values(roles), headed.table.rowKey]);
    this.noteNumbers(unused);
    if (side === "site") this.doubtMarks(unused);
    this.doubtSums(ids);
    return ids;
  }

  placeOf(index: number): Place {
    return this.headed.place(this.headed.rows.data[index], this.naming.column ?? 0);
  }

  positions(): Position[] {
    return [this.coordinates.position(this.numbers, `${this.side}s`) ?? []].flat();
  }

  /** Its places, from those of its `positions` in another system. Undefined unless each has one. */
  placesFrom([places]: Float64Array[]): Float64Array | undefined {
    return places;
  }

  private refuseUnknown(taken: number[], needsPosition: boolean): void {
    const { headed, side } = this;
    const isAnyCertain = [...headed.header.candidates.keys()].some((role) => headed.isCertain(role));
    const missingHeader = isAnyCertain ? undefined : headed.missingHeader();
    if (missingHeader) throw missingHeader;
    if (needsPosition && !this.coordinates.isWhole) throw this.coordinates.missing();
    if (taken.length + headed.candidates(side).length > 0) return;
    const [role] = AMOUNTS[side];
    const columns = headed.others([]);
    const amount = likeliestAmount(headed, columns);
    const label = columns.find((column) => !areNumbers(headed.sample(column))) ?? columns[0];
    const guess = amount === undefined ? { [side]: headed.heading(label) } : { [role]: amount };
    throw headed.missing(
      `the ${side}s' ${ROLE_NAMES[role]}s, positions or ids`,
      `Name one, as with ${columnsOption(guess)}`,
    );
  }

  /** Keeps the unused columns of numbers, which are suspect should this side's amount fall back on its default. */
  private noteNumbers(unused: number[]): void {
    const { headed, side, reading, file } = this;
    const [wanted] = AMOUNTS[side];
    // A column that has a role on the other side, or is a coordinate, is not this side's amount.
    const spare = amountsAmong(headed, unused).filter((column) => {
      const heading = headed.heading(column);
      const isFree = [undefined, wanted, ...(side === "site" ? ["cost"] : [])].includes(
        quantityOf(heading)?.role,
      );
      return isFree && !Object.values(reading.columns).includes(heading);
    });
    const headings = spare.map((column) => headed.heading(column));
    reading.unused[wanted].push({ file, headings, likeliest: likeliestAmount(headed, spare) });
  }

  private doubtMarks(unused: number[]): void {
    const { headed, reading } = this;
    if (reading.columns.required !== undefined) return;
    const marks = unused.filter((column) => areYesOrNo(headed.sample(column)));
    const column =
      marks.find((it) => wordsOf(headed.heading(it)).some(isIn(STAYING))) ??
      marks.find((it) => !areNumbers(headed.sample(it)));
    if (column === undefined) return;
    const required = headed.heading(column);
    const fix = `If it marks sites that must stay open, give ${columnsOption({ required })}, or else ${columnsOption({ required: NONE })}`;
    reading.warnings.push(`${show(required)} in ${this.file} says yes or no, and is not used. ${fix}`);
  }

  private doubtSums(ids: string[]): void {
    const [role] = AMOUNTS[this.side];
    const index = this.numbers[role] && findSum(this.numbers[role]);
    if (index === undefined) return;
    const what = `The ${ROLE_NAMES[role]} of ${show(ids[index])} in ${this.file} is that of all the others together`;
    this.reading.warnings.push(`${what}. If it is a line of sums, delete it.`);
  }
}
