// Streaming parsers make each value in JavaScript, several times slower than JSON.parse. This only finds where to cut.
import { tooLarge } from "../bytes.js";
import { MAX_TABLE_BYTES } from "../tables/grid/table.js";
import { parseJson } from "../tables/json.js";

const [LINE_FEED, QUOTE, COMMA, OPEN_LIST, BACKSLASH, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [
  10, 34, 44, 91, 92, 93, 123, 125,
];

/** For each field of the outer object that is a long list, what takes its items, some at a time. */
export type ListTakers = Map<string, (items: unknown[]) => void>;

class ListSplitter {
  /** The text outside the long lists, and that of a list's items that are not yet taken. */
  private outer = "";
  private items = "";
  private take: ((items: unknown[]) => void) | undefined;
  private depth = 0;
  private isQuoted = false;
  /** How far into the next text an escape reaches. */
  private skip = 0;
  private line = 1;
  private listLine = 1;
  private itemsLine = 1;

  constructor(
    private readonly file: string,
    private readonly takers: ListTakers,
  ) {}

  write(text: string): void {
    let { depth, isQuoted, line } = this;
    let [start, comma, commaLine, at] = [0, -1, 0, this.skip];
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) isQuoted = !isQuoted;
      else if (isQuoted) at += Number(code === BACKSLASH);
      else if (code === LINE_FEED) line++;
      else if (code === COMMA && depth === 2) [comma, commaLine] = [at, line];
      else if (code === OPEN_LIST || code === OPEN_OBJECT) {
        if (++depth !== 2 || code !== OPEN_LIST) continue;
        this.outer += text.slice(start, at + 1);
        this.take = this.takers.get(/"(\w+)"\s*:\s*\[$/.exec(this.outer.slice(-200))?.[1] ?? "");
        [start, comma, this.listLine, this.itemsLine] = [at + 1, -1, line, line];
      } else if ((code === CLOSE_LIST || code === CLOSE_OBJECT) && --depth === 1 && this.take) {
        this.hand(text.slice(start, at));
        // The line breaks stay, so that a later fault is found on its own line.
        this.outer += "\n".repeat(line - this.listLine);
        [start, this.take] = [at, undefined];
      }
    }
    Object.assign(this, { depth, isQuoted, line, skip: at - text.length });
    if (this.take && comma >= start) {
      this.hand(text.slice(start, comma));
      [start, this.itemsLine] = [comma + 1, commaLine];
    }
    const kept = this.take ? "items" : "outer";
    if (this[kept].length + text.length > MAX_TABLE_BYTES)
      throw tooLarge(MAX_TABLE_BYTES, { file: this.file });
    this[kept] += text.slice(start);
  }

  end(): unknown {
    return parseJson(this.outer, this.file);
  }

  private hand(last: string): void {
    this.take?.(parseJson(`[${this.items}${last}]`, this.file, this.itemsLine) as unknown[]);
    this.items = "";
  }
}

/** Parses JSON that comes in pieces. The lists that have a taker go to it, and are empty in the result. */
export function parseJsonLists(texts: Iterable<string>, file: string, takers: ListTakers): unknown {
  const splitter = new ListSplitter(file, takers);
  for (const text of texts) splitter.write(text);
  return splitter.end();
}
