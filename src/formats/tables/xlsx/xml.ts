import { Parser } from "saxen";
import { InputError, messageOf } from "../../../problem/errors.js";

export function unreadable(file: string, cause: unknown): InputError {
  return new InputError(
    `This is not a readable xlsx workbook (${messageOf(cause).split("\n")[0].slice(0, 100)}).`,
    { file },
  );
}

/** Names come without a namespace's prefix, and an attribute that is absent is undefined. */
export interface XmlListener {
  open?(name: string, attribute: (name: string) => string | undefined): void;
  text?(text: string): void;
  /** Returns false to stop. */
  close?(name: string): unknown;
}

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** The parser's own decoding keeps only 16 bits of a character's number. */
function decode(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(\d+|x[\da-f]+)|(amp|lt|gt|quot|apos));/gi, (whole, number, name) => {
    if (name) return ENTITIES[name.toLowerCase()];
    const code = Number(`0${number}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

const PIECE_BYTES = 1 << 22;
const [OPEN_TAG, LETTER_R, LETTER_O] = [60, 114, 111];

/** A part's text in pieces, since a sheet may be too long for one string. Where it has rows, each piece begins at one. */
export function* xmlPieces(xml: Uint8Array): Generator<string> {
  const decoder = new TextDecoder();
  for (let start = 0; start < xml.length; ) {
    let end = Math.min(xml.length, start + PIECE_BYTES);
    const last = Math.min(xml.length, end + PIECE_BYTES);
    while (end < last && !(xml[end] === OPEN_TAG && xml[end + 1] === LETTER_R && xml[end + 2] === LETTER_O))
      end++;
    yield decoder.decode(xml.subarray(start, end), { stream: end < xml.length });
    start = end;
  }
}

/** Reads nothing of a part that is absent. */
export function readXml(file: string, xml: Uint8Array | undefined, listener: XmlListener): void {
  if (!xml) return;
  const parser = new Parser();
  let isStopped = false;
  parser.on("error", (error) => {
    throw unreadable(file, error);
  });
  parser.on("openTag", (name, attributes) =>
    listener.open?.(local(name), (wanted) => {
      const all = attributes();
      const value =
        all[wanted] ??
        (wanted === "id" ? Object.entries(all).find(([key]) => local(key) === wanted)?.[1] : undefined);
      return value && decode(value);
    }),
  );
  parser.on("text", (text) => listener.text?.(decode(text)));
  parser.on("cdata", (text) => listener.text?.(text));
  parser.on("closeTag", (name) => {
    isStopped = listener.close?.(local(name)) === false;
    if (isStopped) parser.stop();
  });
  for (const piece of xmlPieces(xml)) {
    parser.write(piece);
    if (isStopped) return;
  }
  parser.end();
}

export const isTrue = (value: string | undefined): boolean => value === "1" || value === "true";

/** Undoes the _x000D_ by which a workbook writes control codes. */
export function unescaped(text: string): string {
  return text
    .replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .trim();
}
