import type { Pointer } from "./pointer.js";

/** Where the fields of an `@unmanaged` class of the kernels are. The build derives one for each. */
export interface Layout<Float extends string, Word extends string, Link extends string> {
  bytes: number;
  floats: Record<Float, number>;
  words: Record<Word, number>;
  pointers: Record<Link, number>;
}

/** A pointer is given as what it points to, or as 0 for nothing. */
export type Fields<Word extends string, Link extends string> = Partial<Record<Word, number>> &
  Record<Link, { pointer: Pointer } | 0>;

/** One such class in Wasm memory. */
export class Struct<Name extends string> {
  private floats!: Float64Array;
  private words!: Int32Array;

  constructor(
    readonly pointer: Pointer,
    private readonly layout: Layout<string, string, string>,
    private readonly fields: Record<string, number | { pointer: Pointer } | undefined>,
  ) {}

  bind(buffer: ArrayBuffer, isFresh: boolean): void {
    this.floats = new Float64Array(buffer, this.pointer, this.layout.bytes >> 3);
    this.words = new Int32Array(buffer, this.pointer, this.layout.bytes >> 2);
    if (!isFresh) return;
    for (const name in this.fields) {
      const value = this.fields[name] ?? 0;
      this.set(name as Name, typeof value === "number" ? value : value.pointer);
    }
  }

  get(name: Name): number {
    const { floats, words } = this.layout;
    return floats[name] === undefined ? this.words[words[name]] : this.floats[floats[name]];
  }

  set(name: Name, value: number): void {
    const { floats, words, pointers } = this.layout;
    if (floats[name] === undefined) this.words[words[name] ?? pointers[name]] = value;
    else this.floats[floats[name]] = value;
  }
}
