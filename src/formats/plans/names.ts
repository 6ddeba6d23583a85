import { InputError, type Place } from "../../problem/errors.js";
import { show, suggestion } from "../../problem/phrases.js";
import { guardFormula } from "../csv-text.js";
import { idFinder } from "../tables/ids.js";

/** The ids of sites or customers, under the spellings that a saved plan may have for them. */
export interface Names {
  has(name: unknown): boolean;
  /** The id that a name stands for; an error if there is none. */
  find(name: unknown, place: Place): string;
}

export function namesOf(known: readonly string[], noun: "site" | "customer"): Names {
  const spellings = [guardFormula, (id: string) => id].flatMap((spell) =>
    known.map((id) => [spell(id).trim(), id] as const),
  );
  const ids = new Map([...spellings, ...known.map((id) => [id, id] as const)]);
  const folded = idFinder(known);
  const idOf = (name: string): string | undefined =>
    ids.get(name) ?? ids.get(name.normalize()) ?? known[folded(name) ?? -1];
  return {
    has: (name) => idOf(String(name)) !== undefined,
    find(name, place) {
      const text = String(name);
      const id = idOf(text);
      if (id !== undefined) return id;
      throw new InputError(
        `The plan has the unknown ${noun} ${show(text)}. ${suggestion(text, known)}`,
        place,
      );
    },
  };
}
