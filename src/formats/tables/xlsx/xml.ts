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

export function readXml(file: string, xml: string, listener: XmlListener): void {
  const parser = new Parser();
  parser.on("error", (error) => {
    throw unreadable(file, error);
  });
  parser.on("openTag", (name, attributes, decode) =>
    listener.open?.(local(name), (wanted) => {
      const all = attributes();
      const value =
        all[wanted] ??
        (wanted === "id" ? Object.entries(all).find(([key]) => local(key) === wanted)?.[1] : undefined);
      return value && decode(value);
    }),
  );
  parser.on("text", (text, decode) => listener.text?.(decode(text)));
  parser.on("cdata", (text) => listener.text?.(text));
  parser.on("closeTag", (name) => listener.close?.(local(name)) === false && parser.stop());
  parser.parse(xml);
}

export const isTrue = (value: string | undefined): boolean => value === "1" || value === "true";

/** Undoes the _x000D_ by which a workbook writes control codes. */
export function unescaped(text: string): string {
  return text
    .replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .trim();
}
