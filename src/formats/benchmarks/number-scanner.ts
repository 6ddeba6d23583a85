import { InputError } from "../../problem/errors.js";
import { GrowingArray } from "../growing.js";
import { ambiguousNumber, type DecimalMark, notANumber, readNumber, wrongMark } from "../numbers.js";
import { Scanner } from "./scanner.js";

/** A scanner that also takes decimal commas and thousands separators, where the file shows which they are. */
export abstract class NumberScanner extends Scanner {
  /** Numbers such as 1,234, stored as decimals until the end shows what they are. */
  private readonly doubtful = new GrowingArray(Int32Array);
  private firstDoubt = "";

  constructor(
    file: string | undefined,
    private readonly decimal: DecimalMark | undefined,
  ) {
    super(file);
  }

  /** Takes a token that is no number. */
  protected readWord(word: string): void {
    throw notANumber(word, this.placeOf());
  }

  protected override readOther(token: string): void {
    // A comma after a number, as in "12, 13", only separates.
    const text = token.replace(/^"(.*)"$/, "$1").replace(/,+$/, "");
    if (text === "") return;
    const { ".": withPoint, ",": withComma } = readNumber(text);
    if (Number.isNaN(withPoint) && Number.isNaN(withComma)) {
      this.readWord(text);
    } else if (Number.isNaN(withPoint)) {
      if (this.firstComma < 0) this.firstComma = this.count;
      this.push(withComma);
    } else if (text.includes(",") && !Number.isNaN(withComma)) {
      this.firstDoubt ||= text;
      this.doubtful.push(this.count);
      this.push(withComma);
    } else {
      if (Number.isNaN(withComma) && this.firstPoint < 0) this.firstPoint = this.count;
      this.push(withPoint);
    }
  }

  override end(): void {
    super.end();
    const { firstComma, firstPoint, values } = this;
    const mark = this.decimal ?? (firstPoint >= 0 ? "." : firstComma >= 0 ? "," : undefined);
    if (mark === "." && firstComma >= 0) {
      throw wrongMark(String(values[firstComma]).replace(".", ","), mark, this.placeOf(firstComma));
    }
    if (mark === "," && this.firstDot >= 0) {
      throw new InputError(
        "A file with decimal commas cannot have points in its numbers.",
        this.placeOf(this.firstDot),
      );
    }
    const doubtful = this.doubtful.view();
    if (!mark && doubtful.length > 0) throw ambiguousNumber(this.firstDoubt, this.placeOf(doubtful[0]));
    if (mark === ".") for (const index of doubtful) values[index] = Math.round(values[index] * 1000);
  }
}
