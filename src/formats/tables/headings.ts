// The one rule by which a heading finds its role. A known name, perhaps with a unit, is certain. A known name among
// other words is a guess, which the column's values must bear out. Anything else is unknown.
import { areYesOrNo, bearsOut, mayBeNumbers } from "./evidence.js";
import { areNumbers, type Cell } from "./grid/cells.js";
import { ANY_LABEL, ENDS, NOUNS, QUANTITIES, type Role, type Side, type Vocabulary, words } from "./roles.js";
import { areUnits, bracketed, isIn, isTranslated, makeAnother, plainHeading, wordsOf } from "./words.js";

/** A role that a heading has. The lower rank is likelier, and no guess outranks what is certain. */
export interface Match {
  role: Role;
  rank: number;
  isCertain: boolean;
  /** Whether the heading is a known English name and nothing else. */
  isUsual: boolean;
}

const TIERS = { withUnit: 1000, translated: 2000, guess: 3000 };

function matchOf(role: Role, rank: number, isCertain: boolean, heading: Cell): Match {
  const tier = !isCertain ? TIERS.guess : isTranslated(heading) ? TIERS.translated : TIERS.withUnit;
  return { role, rank: tier + rank, isCertain, isUsual: false };
}

/** Each of the words, alone and with one or two beside it, and the words that are then left over. */
function runsOf(parts: string[]): Map<string, string[]> {
  const runs = new Map<string, string[]>();
  for (let from = 0; from < parts.length; from++) {
    for (let to = from + 1; to <= Math.min(parts.length, from + 3); to++) {
      const [run, rest] = [parts.slice(from, to), parts.toSpliced(from, to - from)];
      runs.set(run.join(""), rest).set(run.toReversed().join(""), rest);
    }
  }
  return runs;
}

/** Which of `terms` comes first among the runs. */
function findTerm(
  runs: Map<string, string[]>,
  terms: string[],
): { rank: number; rest: string[] } | undefined {
  const restOf = (term: string) => runs.get(term) ?? runs.get(`${term}s`);
  const rank = terms.findIndex(restOf);
  return rank < 0 ? undefined : { rank, rest: restOf(terms[rank]) as string[] };
}

const IDS = words("id ids geoid objectid fid uid");
const ID_WORDS = [...IDS, ...words("key code name label")];
const NUMBERING = words("no nr num number index");
const AMOUNTS: Role[] = ["fixed", "demand", "capacity"];

export function isIdHeading(heading: Cell): boolean {
  return wordsOf(heading).some(isIn(ID_WORDS));
}

/** The side that a heading's words name, and whether they name it outright and not as the end of a trip. */
export function sideOfHeading(heading: Cell): { side: Side; isSure: boolean } | undefined {
  const runs = runsOf(wordsOf(heading));
  for (const nouns of [NOUNS, ENDS]) {
    const sides = (["site", "customer"] as const).filter((side) =>
      findTerm(runs, [...nouns[side], ...nouns[side].map((noun) => `${noun}id`)]),
    );
    if (sides.length === 1) return { side: sides[0], isSure: nouns === NOUNS };
  }
  return undefined;
}

/** Brackets are taken to hold a unit, unless they say otherwise: `rent ($/sq ft)` is no fixed cost. */
function bracketsAllow(role: Role, heading: Cell): "certain" | "guess" | undefined {
  if (![...AMOUNTS, "cost"].includes(role) || !makeAnother(role, bracketed(heading))) return "certain";
  return role === "fixed" ? undefined : "guess";
}

export function quantityOf(heading: Cell, vocabulary: Vocabulary = {}): Match | undefined {
  const parts = wordsOf(heading);
  if (parts.some(isIn(ID_WORDS))) return undefined;
  const runs = runsOf(parts);
  for (const role of Object.keys(QUANTITIES) as Role[]) {
    const terms = vocabulary[role] ?? QUANTITIES[role] ?? [];
    const found = findTerm(runs, terms);
    const allowed = found && bracketsAllow(role, heading);
    if (!found || !allowed) continue;
    const isCertain = allowed === "certain" && areUnits(role, found.rest);
    // A site's plain "cost" is fixed, but its "handling cost" is not.
    const isAnother = terms[found.rank] === "cost" ? !isCertain : makeAnother(role, found.rest);
    if (!(isAnother && AMOUNTS.includes(role))) return matchOf(role, found.rank, isCertain, heading);
  }
  return undefined;
}

/** A shapefile keeps ten letters of a heading. */
function cutShort(heading: Cell, vocabulary: Vocabulary): Match | undefined {
  if (String(heading).length !== 10) return undefined;
  const plain = plainHeading(heading);
  const role = (Object.keys(QUANTITIES) as Role[]).find((own) =>
    vocabulary[own]?.some((term) => plain.length >= 8 && term.startsWith(plain)),
  );
  return role && matchOf(role, 0, false, heading);
}

function idsOf(heading: Cell, vocabulary: Vocabulary, holdsNumbers: boolean): Match[] {
  const parts = wordsOf(heading);
  const isId = parts.some(isIn(ID_WORDS));
  const sides = (["site", "customer"] as const).filter((side) => vocabulary[side]);
  // "Store 12" is a place and "store size" a quantity, but "store no" heads ids.
  const isLabel = holdsNumbers
    ? parts.some(isIn(NUMBERING)) || (parts.length === 1 && isTranslated(heading))
    : !parts.some((word) => /\d/.test(word));
  if (!isId && !isLabel) return [];
  const named = sideOfHeading(heading)?.side;
  const known = [
    ID_WORDS,
    NUMBERING,
    ANY_LABEL,
    Object.values(NOUNS).flat(),
    Object.values(ENDS).flat(),
  ].flat();
  const isCertain =
    parts.some(isIn(IDS)) || parts.every((word) => known.includes(word) || /^\d+$/.test(word));
  return sides.flatMap((role) => {
    // Where a table has ids of both sides, the heading must say which.
    const fits = sides.length > 1 ? named === role : isId || findTerm(runsOf(parts), vocabulary[role] ?? []);
    const tier = named === role ? 0 : named ? 2 : 1;
    return fits
      ? [matchOf(role, 3 * tier + (parts.includes("id") ? 0 : isId ? 1 : 2), isCertain, heading)]
      : [];
  });
}

export function usualMatches(heading: Cell, vocabulary: Vocabulary): Match[] {
  const plain = plainHeading(heading);
  return (Object.keys(vocabulary) as Role[]).flatMap((role) => {
    const rank = vocabulary[role]?.indexOf(plain) ?? -1;
    const isUsual = rank >= 0 && bracketsAllow(role, heading) === "certain";
    return isUsual ? [{ role, rank, isCertain: true, isUsual }] : [];
  });
}

/** The roles of a heading over these first cells. */
export function matchesOf(heading: Cell, vocabulary: Vocabulary, cells: Cell[]): Match[] {
  const usual = usualMatches(heading, vocabulary);
  const holdsNumbers = areNumbers(cells);
  // A yes or no under "fixed" marks the sites that stay.
  if (usual[0]?.role === "fixed" && plainHeading(heading) === "fixed" && areYesOrNo(cells))
    return holdsNumbers ? [matchOf("fixed", usual[0].rank, false, heading)] : [];
  if (usual.length > 0) return usual;
  const named = quantityOf(heading, vocabulary) ?? cutShort(heading, vocabulary);
  // Numbers that are badly written under a certain name are an error, and must not pass for text.
  const quantity = holdsNumbers || (named?.isCertain && mayBeNumbers(cells)) ? named : undefined;
  if (!quantity) return idsOf(heading, vocabulary, holdsNumbers);
  const isBorneOut = quantity.isCertain || bearsOut(quantity.role, heading, cells);
  return vocabulary[quantity.role] && isBorneOut ? [quantity] : [];
}

/** The columns that have a heading which the user gave: to the letter, or else but for case and punctuation. */
export function columnsNamed(headings: Cell[], name: string): number[] {
  const where = (holds: (heading: Cell) => boolean) =>
    headings.flatMap((it, column) => (holds(it) ? [column] : []));
  const [exact, plain] = [where((heading) => String(heading) === name), plainHeading(name)];
  return exact.length > 0 || plain === "" ? exact : where((heading) => plainHeading(heading) === plain);
}
