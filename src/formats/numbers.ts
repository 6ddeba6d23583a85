import { InputError, type Place } from "../problem/errors.js";
import { MAX_MAGNITUDE } from "../problem/limits.js";
import { show } from "../problem/phrases.js";

export type DecimalMark = "." | ",";

/** A number's text as each decimal mark would have it; NaN where that mark cannot have written it. */
export interface Readings {
  ".": number;
  ",": number;
}

const CURRENCY = /\p{Sc}|\b(?:USD|EUR|GBP|CHF|JPY|CAD|AUD|INR|CNY|SEK|NOK|DKK|PLN|US|R|kr)\b/u;
const SPELLINGS = {
  ".": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ",": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d+)?|,\d+)(?:e[+-]?\d+)?$/i,
};

function withoutDecoration(text: string): string {
  const spaced = text.replace(/\s+/g, " ").replace(/[−–]/, "-").trim();
  const bare = spaced
    .replace(/^(?:US|R)(?=\$)/, "")
    .replace(CURRENCY, "")
    .trim();
  // Accountants write a negative amount in brackets.
  return bare.replace(/^\( ?(.*?) ?\)$/, "-$1").replace(/^([+-]) /, "$1");
}

/** Those without a space could as well end an id. */
const UNIT =
  /(?<=\d)(?:\s?(km|mi|mins?|kg)|\s(miles?|m|ft|minutes?|h|hrs?|hours?|s|secs?|t|tons?|lbs?|units?|pallets?|pcs))\.?$/i;

/** Parts `15,5 km` into its number and its unit. */
export function splitUnit(text: string): [number: string, unit?: string] {
  const found = UNIT.exec(text);
  return found
    ? [text.slice(0, found.index), (found[1] ?? found[2]).toLowerCase().replace(/(?<=.)s$/, "")]
    : [text];
}

/** Reads a number as people write it: with a currency sign, thousands separators or a decimal comma. */
export function readNumber(text: string): Readings {
  const bare = text.length > 400 ? "" : withoutDecoration(text);
  const read = (mark: DecimalMark, separators: RegExp) => {
    const value = SPELLINGS[mark].test(bare) ? Number(bare.replace(separators, "").replace(",", ".")) : NaN;
    return Math.abs(value) <= MAX_MAGNITUDE ? value : NaN;
  };
  return { ".": read(".", /[, '’]/g), ",": read(",", /[. '’]/g) };
}

export function notANumber(text: string, place: Place): InputError {
  const isHuge = Math.abs(Number(text)) > MAX_MAGNITUDE && /\d/.test(text);
  return new InputError(`${show(text)} is ${isHuge ? "beyond the limit of ±1e100" : "not a number"}.`, place);
}

export function ambiguousNumber(text: string, place: Place): InputError {
  const readings = readNumber(text);
  const choices = `${readings["."]} with \`decimal\` ".", or ${readings[","]} with \`decimal\` ","`;
  return new InputError(
    `${show(text)} is ambiguous, and nothing else in the file settles it. It is ${choices}.`,
    place,
  );
}

export function wrongMark(text: string, mark: DecimalMark, place: Place): InputError {
  const name = mark === "." ? "point" : "comma";
  return new InputError(`${show(text)} does not fit the decimal ${name} that the other numbers have.`, place);
}
