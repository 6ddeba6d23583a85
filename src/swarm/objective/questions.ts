import { optionError } from "../../problem/errors.js";
import { show } from "../../problem/phrases.js";
import type { Batch } from "../mover.js";

/** Decides which points of a batch the objective must score. With a cache, that is each new point once. */
export class Questions {
  /** The batch's rows that need an answer. */
  rows: number[] = [];
  hits = 0;
  private keys: string[] = [];
  private known = new Map<string, number>();
  /** The cache is two generations: when the newer is full, the older is forgotten. */
  private older = new Map<string, number>();
  private readonly capacity: number;

  constructor(cache: boolean | number = false) {
    this.capacity = cache === true ? 100_000 : Number(cache);
  }

  pose({ points, count }: Batch): void {
    if (this.rows.length !== count) this.rows = Array.from({ length: count }, (_, row) => row);
    if (this.capacity === 0) return;
    if (this.known.size >= this.capacity) [this.older, this.known] = [this.known, new Map()];
    this.keys = this.rows.map((row) => points.row(row).join());
    const seen = new Set<string>();
    this.rows = this.rows.filter((row) => {
      const key = this.keys[row];
      return !this.known.has(key) && !this.older.has(key) && !seen.has(key) && seen.add(key);
    });
  }

  /** The values of the batch's rows, as far as the answers reach. */
  answer(answers: ArrayLike<number>): number[] {
    const given: number[] = Array.isArray(answers) ? answers : Array.from(answers);
    for (const value of given) {
      if (typeof value !== "number")
        throw optionError(`The objective must give a number, not ${show(value)}.`);
    }
    if (this.capacity === 0) return given;
    for (const [index, value] of given.entries()) this.known.set(this.keys[this.rows[index]], value);
    const answered = this.keys.slice(0, this.rows[given.length]);
    this.hits += answered.length - given.length;
    return answered.map((key) => (this.known.get(key) ?? this.older.get(key)) as number);
  }
}
