import { InputError, type Place } from "../../problem/errors.js";
import { concat, type Sink } from "../bytes.js";
import { POWERS_OF_TEN } from "../decimals.js";
import { GrowingArray } from "../growing.js";
import { decode } from "../text.js";

const MAX_TOKEN = 1000;
const [LF, CR, SPACE, HASH, COMMA, MINUS, POINT, SEMICOLON] = [10, 13, 32, 35, 44, 45, 46, 59];

const isSeparator = (byte: number): boolean => byte <= SPACE || byte === SEMICOLON;

/**
 * Splits a stream of bytes into numbers, straight into `values`. Plain decimals of up to 15 digits are
 * exact as an integer over a power of ten; every other token goes to `readOther`.
 */
export abstract class Scanner implements Sink {
  values: Float64Array = new Float64Array(0);
  count = 0;
  /** The first number with a decimal point that no thousands separator could be. */
  protected firstPoint = -1;
  /** The first plain decimal with a point of any kind. */
  protected firstDot = -1;
  /** The first number that only a decimal comma can have written. From it on, every comma is one, or the file is refused. */
  protected firstComma = -1;
  /** For each line, how many numbers came before it. */
  private readonly lineStarts = new GrowingArray(Int32Array);
  private carried: Uint8Array = new Uint8Array(0);
  protected skipsLine = false;

  constructor(readonly file: string | undefined) {
    this.lineStarts.push(0);
  }

  /** Takes a token that is no plain decimal. */
  protected abstract readOther(token: string): void;
  /** Makes room in `values`, or throws. */
  protected abstract onFull(): void;

  protected push(value: number): void {
    if (this.count === this.values.length) this.onFull();
    this.values[this.count++] = value;
  }

  /** Forgets the numbers so far: they were part of a title. */
  protected restart(): void {
    this.count = 0;
    this.firstPoint = this.firstDot = -1;
    this.lineStarts.data.fill(0);
  }

  /** Where the number with this index is; past the last, where the scanner is. */
  placeOf(index = this.count): Place {
    const line = this.lineStarts.view().findLastIndex((start) => start <= index) + 1;
    return { file: this.file, line };
  }

  /** How many numbers share a line with this one, from it on. */
  restOfLine(index: number): number {
    return (this.lineStarts.view().find((start) => start > index) ?? this.count) - index;
  }

  /** Whether each of these numbers, in rising order, is the first of its line. */
  beginLines(indices: number[]): boolean {
    const starts = this.lineStarts.view();
    let line = 0;
    return indices.every((index) => {
      while (starts[line] < index) line++;
      return starts[line] === index;
    });
  }

  write(chunk: Uint8Array): void {
    const bytes = this.carried.length > 0 ? concat([this.carried, chunk]) : chunk;
    let end = bytes.length;
    // The last token may go on in the next chunk, and a last CR may be half of a CRLF.
    if (bytes[end - 1] === CR) end--;
    while (end > 0 && !isSeparator(bytes[end - 1]) && bytes.length - end <= MAX_TOKEN) end--;
    if (bytes.length - end > MAX_TOKEN) {
      throw new InputError("This is no benchmark file: it has a word of over 1,000 characters.", {
        file: this.file,
      });
    }
    this.scan(bytes, end);
    this.carried = new Uint8Array(bytes.subarray(end));
  }

  end(): void {
    this.write(Uint8Array.of(SPACE));
  }

  private scan(bytes: Uint8Array, end: number): void {
    for (let at = 0; at < end; ) {
      if (!this.skipsLine) at = this.scanPlain(bytes, at, end);
      if (at === end) return;
      const start = at;
      const byte = bytes[at++];
      if (byte === LF || (byte === CR && bytes[at] !== LF)) {
        this.lineStarts.push(this.count);
        this.skipsLine = false;
      } else if (byte === HASH) {
        this.skipsLine = true;
      } else if (!isSeparator(byte) && !this.skipsLine) {
        while (!isSeparator(bytes[at])) at++;
        for (const token of this.textOf(bytes.subarray(start, at)).split(/\s/)) {
          if (token && !this.skipsLine) this.readOther(token);
        }
      }
    }
  }

  private textOf(token: Uint8Array): string {
    return token.some((byte) => byte > 127)
      ? decode(token, this.file).text
      : Reflect.apply(String.fromCharCode, null, token);
  }

  /** The hot loop. Returns the offset of the first thing that is not a space or a plain decimal. */
  private scanPlain(bytes: Uint8Array, from: number, end: number): number {
    const { values } = this;
    let { count } = this;
    let at = from;
    while (at < end) {
      let byte = bytes[at];
      if (byte === SPACE) {
        at++;
        continue;
      }
      if (byte === LF) {
        this.lineStarts.push(count);
        at++;
        continue;
      }
      const first = byte === MINUS ? at + 1 : at;
      let next = first;
      let whole = 0;
      byte = bytes[first];
      for (; byte >= 48 && byte <= 57; byte = bytes[++next]) whole = whole * 10 + (byte - 48);
      let digits = next - first;
      if (byte === POINT || (byte === COMMA && this.firstComma >= 0)) {
        const point = next;
        let fraction = 0;
        for (byte = bytes[++next]; byte >= 48 && byte <= 57; byte = bytes[++next])
          fraction = fraction * 10 + (byte - 48);
        const decimals = next - point - 1;
        if (bytes[point] === COMMA) {
          if (decimals === 0) break;
        } else if (this.firstPoint < 0 && isSeparator(byte)) {
          if (this.firstDot < 0) this.firstDot = count;
          if (decimals !== 3 || digits > 3) this.firstPoint = count;
        }
        digits += decimals;
        if (digits <= 15) whole = (whole * POWERS_OF_TEN[decimals] + fraction) / POWERS_OF_TEN[decimals];
      }
      if (digits === 0 || digits > 15 || !isSeparator(byte) || count === values.length) break;
      values[count++] = first > at ? -whole : whole;
      at = next;
    }
    this.count = count;
    return at;
  }
}
