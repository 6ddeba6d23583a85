import { InputError, type Place } from "../../problem/errors.js";
import { show, suggestion } from "../../problem/phrases.js";
import { guardFormula, unwrap } from "../csv-text.js";
import { idFinder } from "../tables/ids.js";

/** An id with none of these comes back from a table's cell as it went in. */
const MAY_CHANGE = /^[\s=+\-@]|[\s"]$|[^\x20-\x7e]/;
/** No CSV holds a NUL or half of a surrogate pair, and a blank cell is no id. */
const IS_LOST = /[\0\p{Cs}]|^\s*$/u;

/** What the readers of tables make of a cell's text. */
const asRead = (text: string): string => unwrap(text.replace(/\r\n?/g, "\n")).normalize();

const asLiteral = (id: string): string =>
  JSON.stringify(id).replace(
    /[^\x20-\x7e]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/**
 * How ids come back from a table, whose readers trim and normalise cells. `changed` has the position for each form that is
 * not the id itself. An id that would come back as another's, or not at all, has a JSON literal to be written in its place.
 */
export function spellingsOf(ids: readonly string[]): {
  changed: Map<string, number>;
  literals: Map<number, string>;
} {
  const changed = new Map<string, number>();
  const clashing = new Set<number>();
  for (const [position, id] of ids.entries()) {
    if (!MAY_CHANGE.test(id)) continue;
    // A CSV guards a formula, and a workbook trims a cell before anything else.
    for (const form of [id, guardFormula(id), id.trim()].map(asRead)) {
      if (IS_LOST.test(id) || form === "") clashing.add(position);
      const rival = changed.get(form) ?? position;
      if (rival !== position) clashing.add(rival).add(position);
      if (form !== id) changed.set(form, position);
    }
  }
  for (const id of changed.size > 0 ? ids : []) if (changed.has(id)) clashing.add(changed.get(id) as number);
  const literals = new Map<number, string>();
  const taken = new Set(clashing.size > 0 ? ids : []);
  for (const position of clashing) {
    let literal = asLiteral(ids[position]);
    while (taken.has(literal) || changed.has(literal)) literal += "'";
    literals.set(position, literal);
    changed.set(literal, position);
  }
  return { changed, literals };
}

/** The text for each id in a table. */
export function cellsOf(ids: readonly string[]): (position: number) => string {
  const { literals } = spellingsOf(ids);
  return (position) => literals.get(position) ?? ids[position];
}

/** The ids of sites or customers, under the spellings that a saved plan may have for them. */
export class Names {
  private last = 0;
  private exact: Map<string, number> | undefined;
  private changed: Map<string, number> | undefined;
  private folded: ReturnType<typeof idFinder> | undefined;

  constructor(
    readonly ids: readonly string[],
    private readonly noun: "site" | "customer",
  ) {}

  /** Our files list customers in order, so millions of them need no index. */
  positionOf(name: unknown): number | undefined {
    const text = String(name);
    const { ids, last } = this;
    const position = ids[last] === text ? last : ids[last + 1] === text ? last + 1 : this.lookUp(text);
    this.last = position ?? last;
    return position;
  }

  /** The position that a name stands for; an error if there is none. */
  find(name: unknown, place: Place): number {
    const position = this.positionOf(name);
    if (position === undefined) throw this.unknown(name, place);
    return position;
  }

  unknown(name: unknown, place: Place): InputError {
    const text = String(name);
    return new InputError(
      `The plan has the unknown ${this.noun} ${show(text)}. ${suggestion(text, this.ids)}`,
      place,
    );
  }

  private lookUp(text: string): number | undefined {
    if (!this.exact) {
      this.exact = new Map();
      for (const [position, id] of this.ids.entries()) this.exact.set(id, position);
    }
    if (this.exact.has(text)) return this.exact.get(text);
    this.changed ??= spellingsOf(this.ids).changed;
    const form = asRead(text);
    const position = this.changed.get(text) ?? this.changed.get(form) ?? this.exact.get(form);
    if (position !== undefined) return position;
    this.folded ??= idFinder(this.ids);
    return this.folded(text);
  }
}
