import { show } from "../../problem/phrases.js";

/** An id without its letter case or the zeros that a number's format adds, for matching one table to another. */
export function foldId(id: string): string {
  if (id.length < 16 && /^\d+(\.\d+)?$/.test(id)) return String(Number(id));
  return (/[^ -~]/.test(id) ? id.normalize("NFKC") : id).toLowerCase();
}

/** The first two ids that differ only in case or a closing point. */
function findLookalikes(ids: readonly string[]): [string, string] | undefined {
  const seen = new Map<string, string>();
  for (const id of ids) {
    const key = foldId(id).replace(/\.$/, "");
    const other = seen.get(key);
    if (other !== undefined) return [other, id];
    seen.set(key, id);
  }
  return undefined;
}

/** For ids that no table lists, so that a slip in one makes another place. */
export function doubtLookalikes(ids: readonly string[], file: string, noun: string): string[] {
  const alike = findLookalikes(ids);
  return alike ? [`${file} has ${alike.map(show).join(" and ")}, which count as two ${noun}s.`] : [];
}

/** Finds an id's position: to the letter, or else folded, unless that would confuse two ids. */
export function idFinder(ids: readonly string[]): (id: string) => number | undefined {
  const exact = new Map<string, number>();
  for (let position = 0; position < ids.length; position++) exact.set(ids[position], position);
  let folded: Map<string, number> | undefined;
  return (id) => {
    if (exact.has(id)) return exact.get(id);
    folded ??= new Map(findLookalikes(ids) ? [] : ids.map((known, position) => [foldId(known), position]));
    return folded.get(foldId(id));
  };
}

/** Whether these are the labels that R, Julia, pandas or Excel makes up for a matrix with none: V1, V2, … */
export function arePlaceholders(labels: readonly string[]): boolean {
  const [, stem, first] = /^(|x|v|var|col|column|field|unnamed:)[ _]?([01])$/i.exec(labels[0]) ?? [];
  const fits = (label: string, index: number) =>
    label.replace(/[ _]/, "") === `${stem}${Number(first) + index}`;
  return stem !== undefined && labels.every(fits);
}
