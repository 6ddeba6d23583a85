// The one rule by which a heading finds its role: it is a usual heading, or it has one among its words.
import type { Cell } from "./grid/cells.js";
import { ENDS, NOUNS, QUANTITIES, type Role, type Side, type Vocabulary, words } from "./roles.js";

const withoutUnit = (heading: Cell): string =>
  String(heading)
    .slice(0, 200)
    .replace(/(?<=\S.*)(\([^()]*\)|\[[^[\]]*\])/g, "");

/** A heading without case, spacing, punctuation or a unit in brackets. */
export function plainHeading(heading: Cell): string {
  return withoutUnit(heading)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

const WORD = /\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\p{N}+/gu;

/** Splits at punctuation, capitals and digits: `POP2000_totalUnits` is pop, 2000, total, units. */
export function wordsOf(heading: Cell): string[] {
  return (withoutUnit(heading).match(WORD) ?? []).map((word) => word.toLowerCase());
}

/** Which of `terms` comes first among the words, alone or as two or three in a row, and the words left over. */
function findTerm(parts: string[], terms: string[]): { rank: number; rest: string[] } | undefined {
  const runs = new Map<string, string[]>();
  for (let from = 0; from < parts.length; from++) {
    for (let to = from + 1; to <= Math.min(parts.length, from + 3); to++) {
      const [run, rest] = [parts.slice(from, to), parts.toSpliced(from, to - from)];
      runs.set(run.join(""), rest).set(run.toReversed().join(""), rest);
    }
  }
  const restOf = (term: string) => runs.get(term) ?? runs.get(`${term}s`);
  const rank = terms.findIndex(restOf);
  return rank < 0 ? undefined : { rank, rest: restOf(terms[rank]) as string[] };
}

const ID_WORDS = words("id ids key geoid objectid fid uid code name label");
const NUMBERING = words("no nr num number index");
const PERIODS = words("year yr annum annual yearly month monthly week weekly day daily");
/** Words that leave a quantity what it is. */
const UNITS = [
  ...PERIODS,
  ...NOUNS.site,
  ...NOUNS.customer,
  ...words(
    "per in of total units k m thousand thousands million millions eur euro usd gbp chf kg t tons tonnes",
  ),
];
/** Words that make it another: the density of a population is no demand. */
const DERIVED = words(
  "density share percent pct rate ratio growth change std sd variance variable rank type",
);

const isIn = (list: string[]) => (word: string) => list.includes(word);

export function isIdHeading(heading: Cell): boolean {
  return wordsOf(heading).some(isIn(ID_WORDS));
}

/** Whether the words beside a role's own are only units and years, as in `Fixed cost 2025 EUR`. */
export function isOnlyQualified(heading: Cell, terms: string[]): boolean {
  return areUnits(findTerm(wordsOf(heading), terms)?.rest);
}

function areUnits(rest: string[] | undefined): boolean {
  return rest?.every((word) => UNITS.includes(word) || /^(19|20)\d\d$/.test(word)) ?? false;
}

/** Whether a heading with these words left over still gives the amount itself. */
function isAmount(role: Role, term: string, rest: string[]): boolean {
  if (role !== "fixed" && role !== "demand" && role !== "capacity") return true;
  // A site's plain "cost" is fixed, but its "handling cost" is not.
  if (term === "cost") return areUnits(rest);
  const divisor = rest.includes("per") ? rest[rest.indexOf("per") + 1] : "year";
  return !rest.some(isIn(DERIVED)) && [PERIODS, NOUNS.site, NOUNS.customer].flat().includes(divisor);
}

/** The side that a heading's words name, and whether they name it outright and not as the end of a trip. */
export function sideOfHeading(heading: Cell): { side: Side; isSure: boolean } | undefined {
  const parts = wordsOf(heading);
  for (const nouns of [NOUNS, ENDS]) {
    const sides = (["site", "customer"] as const).filter((side) =>
      findTerm(parts, [...nouns[side], ...nouns[side].map((noun) => `${noun}id`)]),
    );
    if (sides.length === 1) return { side: sides[0], isSure: nouns === NOUNS };
  }
  return undefined;
}

/** A role that a heading has. The lower rank is likelier, and a usual heading outranks any other. */
export interface Match {
  role: Role;
  rank: number;
  isUsual: boolean;
}

const BY_WORDS = 1000;

export function quantityOf(heading: Cell, vocabulary: Vocabulary = {}): Match | undefined {
  const parts = wordsOf(heading);
  if (parts.some(isIn(ID_WORDS))) return undefined;
  for (const role of Object.keys(QUANTITIES) as Role[]) {
    const terms = vocabulary[role] ?? QUANTITIES[role] ?? [];
    const found = findTerm(parts, terms);
    if (!found || !isAmount(role, terms[found.rank], found.rest)) continue;
    return { role, rank: BY_WORDS * (areUnits(found.rest) ? 1 : 2) + found.rank, isUsual: false };
  }
  return undefined;
}

function idsOf(heading: Cell, vocabulary: Vocabulary, holdsNumbers: boolean): Match[] {
  const parts = wordsOf(heading);
  const isId = parts.some(isIn(ID_WORDS));
  const sides = (["site", "customer"] as const).filter((side) => vocabulary[side]);
  // "Store 12" is a place and "store size" a quantity, but "store no" heads ids.
  const isLabel = holdsNumbers ? parts.some(isIn(NUMBERING)) : !parts.some((word) => /\d/.test(word));
  if (!isId && !isLabel) return [];
  const named = sideOfHeading(heading)?.side;
  return sides.flatMap((role) => {
    // Where a table has ids of both sides, the heading must say which.
    const fits = sides.length > 1 ? named === role : isId || findTerm(parts, vocabulary[role] ?? []);
    const tier = named === role ? 0 : named ? 2 : 1;
    return fits
      ? [{ role, rank: BY_WORDS + 3 * tier + (parts.includes("id") ? 0 : isId ? 1 : 2), isUsual: false }]
      : [];
  });
}

export function usualMatches(heading: Cell, vocabulary: Vocabulary): Match[] {
  const plain = plainHeading(heading);
  return (Object.keys(vocabulary) as Role[]).flatMap((role) => {
    const rank = vocabulary[role]?.indexOf(plain) ?? -1;
    return rank < 0 ? [] : [{ role, rank, isUsual: true }];
  });
}

/** The roles of a heading. One that is not usual must also suit what its column holds. */
export function matchesOf(heading: Cell, vocabulary: Vocabulary, holdsNumbers: () => boolean): Match[] {
  const usual = usualMatches(heading, vocabulary);
  if (usual.length > 0) return usual;
  const quantity = holdsNumbers() ? quantityOf(heading, vocabulary) : undefined;
  if (quantity) return vocabulary[quantity.role] ? [quantity] : [];
  return idsOf(heading, vocabulary, holdsNumbers());
}

/** The columns that have a heading which the user gave: to the letter, or else but for case and punctuation. */
export function columnsNamed(headings: Cell[], name: string): number[] {
  const where = (holds: (heading: Cell) => boolean) =>
    headings.flatMap((it, column) => (holds(it) ? [column] : []));
  const [exact, plain] = [where((heading) => String(heading) === name), plainHeading(name)];
  return exact.length > 0 || plain === "" ? exact : where((heading) => plainHeading(heading) === plain);
}
