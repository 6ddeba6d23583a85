// A matrix has millions of cells, and making a string of each would take most of the time.
import { unwrap } from "../csv-text.js";
import { EXACT_DIGITS, longDecimal, POWERS_OF_TEN } from "../decimals.js";
import { type Line, type Scanned, SPELLING } from "./grid/table.js";

/** An enum, so that the bundle has the numbers themselves in the hot loop. */
enum Byte {
  Space = 32,
  Quote = 34,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Point = 46,
  Zero = 48,
  Nine = 57,
  LetterE = 101,
}

/** One line of a text after another: where its cells are, and the numbers of those that are plain ones. */
export class TextLine implements Line, Scanned {
  readonly scanned = this;
  numbers = new Float64Array(0);
  spellings = new Uint8Array(0);
  count = 0;
  linesLeft = 1;
  private line = "";
  private bytes = new Uint8Array(0);
  private length = 0;
  /** Where each cell begins, and then where one more would. */
  private starts = new Int32Array(0);
  private readonly encoder = new TextEncoder();
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  constructor(
    private readonly text: string,
    private readonly delimiter: number,
  ) {}

  /** Returns where the next line begins; -1 if a quoted cell holds a quote or a line break, or runs on after its quotes. */
  read(first: number): number {
    const found = this.text.indexOf("\n", first);
    const last = found < 0 ? this.text.length : found;
    this.line = this.text.slice(first, last);
    if (this.starts.length < this.line.length + 2) this.makeRoom(Math.ceil(1.25 * this.line.length) + 2);
    this.length = this.encoder.encodeInto(this.line, this.bytes).written;
    this.bytes[this.length] = this.delimiter;
    this.linesLeft = Math.ceil((this.text.length - first) / (last + 1 - first));
    return this.scan() ? last + 1 : -1;
  }

  cell(column: number): string {
    if (column >= this.count) return "";
    const quotes = Number(this.bytes[this.starts[column]] === Byte.Quote);
    const [start, end] = [this.starts[column] + quotes, this.starts[column + 1] - 1 - quotes];
    const isAscii = this.length === this.line.length;
    return unwrap(
      isAscii ? this.line.slice(start, end) : this.decoder.decode(this.bytes.subarray(start, end)),
    );
  }

  private makeRoom(characters: number): void {
    this.bytes = new Uint8Array(3 * characters);
    this.starts = new Int32Array(characters);
    this.numbers = new Float64Array(characters);
    this.spellings = new Uint8Array(characters);
  }

  /** The hot loop. The delimiter after the line ends every inner one. */
  private scan(): boolean {
    const { bytes, starts, numbers, spellings, length, delimiter } = this;
    const { whole, point, comma, doubtful, other } = SPELLING;
    const [exact, powers] = [EXACT_DIGITS, POWERS_OF_TEN];
    let count = 0;
    for (let at = 0; at <= length; at++, count++) {
      starts[count] = at;
      const isQuoted = bytes[at] === Byte.Quote;
      const closer = isQuoted ? Byte.Quote : delimiter;
      if (isQuoted) at++;
      while (bytes[at] === Byte.Space && closer !== Byte.Space) at++;
      const sign = bytes[at] === Byte.Minus ? -1 : 1;
      if (sign < 0) at++;
      const first = at;
      let high = 0;
      let low = 0;
      let digits = 0;
      let markAt = -1;
      let byte = bytes[at];
      for (; ; byte = bytes[++at]) {
        if (byte >= Byte.Zero && byte <= Byte.Nine) {
          if (digits++ < exact) high = 10 * high + (byte - Byte.Zero);
          else low = 10 * low + (byte - Byte.Zero);
        } else if (
          markAt < 0 &&
          (byte === Byte.Point || byte === Byte.Comma) &&
          byte !== closer &&
          at < length
        )
          markAt = at;
        else break;
      }
      let decimals = markAt < 0 ? 0 : at - markAt - 1;
      let spelling: number = markAt < 0 ? whole : bytes[markAt] === Byte.Point ? point : comma;
      if (digits === 0 || markAt === first || markAt === at - 1) spelling = other;
      else if (
        (byte | Byte.Space) === Byte.LetterE &&
        (bytes[at + 1] === Byte.Plus || bytes[at + 1] === Byte.Minus)
      ) {
        // Only as printf writes it, with a sign and two digits.
        const [tens, ones] = [bytes[at + 2] - Byte.Zero, bytes[at + 3] - Byte.Zero];
        if (tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9) {
          decimals += (bytes[at + 1] === Byte.Plus ? -1 : 1) * (10 * tens + ones);
          at += 4;
        }
      } else if (decimals === 3 && markAt - first <= 3 && bytes[first] !== Byte.Zero) spelling += doubtful;
      const value =
        digits <= exact ? high / powers[decimals] : longDecimal(high, low, digits - exact, decimals);
      numbers[count] = sign * value;
      spellings[count] = bytes[at] === closer && value >= 0 ? spelling : other;
      while (at < length && bytes[at] !== closer) at++;
      if (isQuoted && (at >= length || bytes[++at] !== delimiter)) return false;
    }
    starts[count] = length + 1;
    this.count = count;
    return true;
  }
}
