import { InputError } from "../../problem/errors.js";
import { positionIds } from "../../problem/facility.js";
import { show } from "../../problem/phrases.js";
import { type Cell, isFilled, isWord } from "./grid/cells.js";
import { columnOf } from "./grid/table.js";
import type { HeadedTable } from "./headed.js";
import { foldId } from "./ids.js";
import { columnsOption, type Reading } from "./reading.js";
import { NONE, type Side } from "./roles.js";
import { plainHeading } from "./words.js";

/** Which column of a table of places names them. */
export class PlaceIds {
  /** Undefined where the rows are numbered. */
  column: number | undefined;
  /** Only the columns that are asked for are held, as a table may have a million rows. */
  private readonly held = new Map<number, Cell[]>();
  private readonly folded = new Map<number, Set<string>>();

  /** `spare` columns have no other role. The caller fills `first` as it reads the records. */
  constructor(
    private readonly headed: HeadedTable,
    private readonly side: Side,
    private readonly spare: number[],
    first: Cell[],
    private readonly reading: Reading,
  ) {
    this.column = this.usual[0];
    if (this.column !== undefined) this.held.set(this.column, first);
  }

  private get usual(): number[] {
    return this.headed.candidates(this.side).filter((column) => this.spare.includes(column));
  }

  /** How many of the labels the best column has. Where no usual heading has any, any column may be it. */
  matches(labels: readonly string[]): { count: number; column: number | undefined } {
    const wanted = new Set(labels.map(foldId));
    const others = this.headed.isNamed(this.side) ? [] : this.spare;
    const best = { count: 0, column: this.column };
    for (const columns of [this.usual, others]) {
      if (best.count > 0) break;
      for (const column of columns) {
        if (best.count === wanted.size) break;
        const own = this.foldedIn(column, columns);
        const count = [...wanted].filter((label) => own.has(label)).length;
        // An amount may equal a few numbered labels by chance.
        const counts =
          columns === others && this.usual.length > 0 ? count === wanted.size : count > best.count;
        if (counts) Object.assign(best, { count, column });
      }
    }
    return best;
  }

  /** The ids that a cost table's labels refer to. */
  matching(labels: readonly string[]): string[] {
    const { count, column } = this.matches(labels);
    if (count === 0) return this.own();
    this.column = column;
    return this.checked(column as number);
  }

  /** The likeliest column in which no id repeats. With none, the rows are numbered. */
  own(): string[] {
    const { headed, side, usual } = this;
    if (headed.isNamed(side)) return this.checked(headed.columnOf(side) as number);
    const unheaded = this.spare.filter(
      (column) => column === 0 && headed.heading(0) === "" && this.holdsWords(0),
    );
    for (const column of [...usual, ...unheaded]) {
      const ids = this.distinctIn(column);
      if (!ids) continue;
      if (column !== (usual[0] ?? column)) this.warn(`so ${show(headed.heading(column))} names the ${side}s`);
      this.column = column;
      return ids;
    }
    // A name may repeat, but an id that does is a mistake in the table.
    const strict = headed.header.candidates
      .get(side)
      ?.find((it) => it.isUsual && plainHeading(headed.heading(it.column)).endsWith("id"));
    // One that is the same in every row was never filled in.
    const isUnfilled = (cells: Cell[]) =>
      new Set(cells.map(String)).size === 1 && (cells.length > 2 || (!Number(cells[0]) && !isWord(cells[0])));
    if (strict && !isUnfilled(this.cellsIn(strict.column, [strict.column])))
      return this.checked(strict.column);
    this.column = undefined;
    if (usual.length > 0) this.warn(`so the ${side}s are numbered by position, from 1`);
    else if (this.reading.columns[side] !== NONE) this.offerNames();
    return positionIds(headed.rows.length);
  }

  private holdsWords(column: number): boolean {
    return columnOf(this.headed.header.sample, column).every(isWord);
  }

  /** For a site that repeats. */
  private get sizesHint(): string {
    const heading = this.spare.map((it) => this.headed.heading(it)).find((it) => plainHeading(it) === "size");
    return heading && this.side === "site"
      ? ` If a site's rows are its sizes, give ${columnsOption({ size: heading })}`
      : "";
  }

  private warn(outcome: string): void {
    const { headed } = this;
    this.reading.warnings.push(
      `${show(headed.heading(this.usual[0]))} in ${headed.table.file} has repeats or blanks, ${outcome}.${this.sizesHint}`,
    );
  }

  private offerNames(): void {
    const { headed, side } = this;
    const column = this.spare.find(
      (it) => headed.heading(it) !== "" && this.holdsWords(it) && this.distinctIn(it),
    );
    if (column === undefined) return;
    const fix = `To name them by ${show(headed.heading(column))}, give ${columnsOption({ [side]: headed.heading(column) })}`;
    this.reading.warnings.push(
      `The ${side}s of ${headed.table.file} are numbered by position, from 1. ${fix}`,
    );
  }

  private distinctIn(column: number): string[] | undefined {
    const cells = this.cellsIn(column, [column]);
    if (!cells.every(isFilled)) return undefined;
    const ids = this.idsIn(column);
    return new Set(ids).size === ids.length ? ids : undefined;
  }

  private idsIn(column: number): string[] {
    const { headed } = this;
    return this.cellsIn(column, [column]).map((cell, index) =>
      headed.idAt(cell, headed.rows.data[index], column),
    );
  }

  private checked(column: number): string[] {
    const ids = this.idsIn(column);
    const rows = this.headed.rows.data;
    const firstRows = new Map<string, number>();
    for (const [index, id] of ids.entries()) {
      if (firstRows.has(id)) {
        const message = `The ${this.side} ${show(id)} is a duplicate of row ${firstRows.get(id)}. Rename one or, to number the rows, give ${columnsOption({ [this.side]: NONE })}`;
        throw new InputError(
          message + (this.sizesHint && `.${this.sizesHint}`),
          this.headed.place(rows[index], column),
        );
      }
      firstRows.set(id, rows[index]);
    }
    return ids;
  }

  private foldedIn(column: number, likely: number[]): Set<string> {
    const ids =
      this.folded.get(column) ?? new Set(this.cellsIn(column, likely).map((cell) => foldId(String(cell))));
    this.folded.set(column, ids);
    return ids;
  }

  /** Reads the table again if it must, and then takes the `likely` next columns in the same pass. */
  private cellsIn(column: number, likely: number[]): Cell[] {
    if (!this.held.has(column)) {
      const wanted = likely.filter((it) => !this.held.has(it)).map((it): [number, Cell[]] => [it, []]);
      this.headed.eachRecord((cells) => {
        for (const [at, list] of wanted) list.push(cells[at] ?? "");
      });
      for (const [at, list] of wanted) this.held.set(at, list);
    }
    return this.held.get(column) as Cell[];
  }
}
