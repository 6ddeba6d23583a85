import { InputError, type Place } from "../../problem/errors.js";
import { show } from "../../problem/phrases.js";
import type { Cell } from "./grid/cells.js";
import { inEnglish, withoutAccents } from "./languages.js";
import { words } from "./roles.js";

const YES = words("yes y true x ✓ ✔ open opened selected chosen active built required existing mandatory");
const NO = words("no n false - closed close inactive candidate optional potential proposed new");

/** Whether a cell says yes; undefined if it says neither. A blank is a no, and a solver's 0.9999999 is a 1. */
export function answerOf(cell: Cell | undefined): boolean | undefined {
  const text = inEnglish([withoutAccents(String(cell ?? "").toLowerCase()).trim()]).join(" ");
  const number = Number(text.replace(",", "."));
  if (YES.includes(text) || Math.abs(number - 1) < 1e-4) return true;
  return NO.includes(text) || Math.abs(number) < 1e-4 ? false : undefined;
}

export function isYes(cell: Cell | undefined, place: () => Place): boolean {
  const answer = answerOf(cell);
  if (answer === undefined) throw new InputError(`Expected yes or no, not ${show(String(cell))}.`, place());
  return answer;
}
