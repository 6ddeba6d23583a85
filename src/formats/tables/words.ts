// A heading as words, and which of them leave a known name certain.
import type { Cell } from "./grid/cells.js";
import { inEnglish, isForeign, withoutAccents } from "./languages.js";
import { NOUNS, type Role, words } from "./roles.js";

const BRACKETS = /(?<=\S.*)(\([^()]*\)|\[[^[\]]*\]|（[^（）]*）)/g;
const WORD = /\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\p{N}+/gu;

const textOf = (heading: Cell): string => String(heading).slice(0, 200);
const withoutUnit = (heading: Cell): string => textOf(heading).replace(BRACKETS, "");
const split = (text: string): string[] =>
  (withoutAccents(text).match(WORD) ?? []).map((word) => word.toLowerCase());

/** A heading without case, spacing, punctuation or a unit in brackets. */
export function plainHeading(heading: Cell): string {
  return withoutUnit(heading)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** In English, and split at punctuation, capitals and digits: `POP2000_totalUnits` is pop, 2000, total, units. */
export const wordsOf = (heading: Cell): string[] => inEnglish(split(withoutUnit(heading)));

export const isTranslated = (heading: Cell): boolean => split(withoutUnit(heading)).some(isForeign);

/** The words in a heading's brackets: `($/m²)` is per, m, 2. */
export function bracketed(heading: Cell): string[] {
  const text = textOf(heading).match(BRACKETS)?.join(" ") ?? "";
  return inEnglish(split(text.replaceAll("/", " per ").replaceAll("%", " percent ")));
}

export const isIn = (list: string[]) => (word: string) => list.includes(word);

const PERIODS = words("year yr annum a y month mo week wk day");
/** An amount may be for each of these, and stay what it is. */
const WHOLES = [...PERIODS, ...NOUNS.site, ...NOUNS.customer];
const MONEY = words("eur euro euros usd dollars gbp chf cad aud brl mxn cny rmb inr jpy");
const GOODS = words("unit units kg t ton tons tonne tonnes lb lbs pallet pallets case cases pcs");
const AREAS = words("sqft sqm sq sf psf acre acres ha hectare");
const ANY = [
  ...words("in total k m thousand thousands million millions annual yearly monthly weekly daily"),
  ...NOUNS.site,
  ...NOUNS.customer,
];
const COORDINATE = [
  ...words("deg degrees decimal dd rad radians wgs 84 utm coord coords coordinate point centroid geo gps"),
  ...words("m km"),
  ...NOUNS.site,
  ...NOUNS.customer,
];
const TRIP = words("travel trip route road drive driving");

/** The name of each unit of distance, and how it is written. */
export const DISTANCE_UNITS: Record<string, string[]> = {
  km: words("km kilometers kilometres"),
  mi: words("mi mile miles"),
  m: words("m meters metres"),
  ft: words("ft feet"),
  min: words("min mins minutes"),
  h: words("h hr hrs hours"),
  s: words("s sec secs seconds"),
};

/** The words that may stand beside a role's known name, which then is still certain. */
const UNITS: Partial<Record<Role, string[]>> = {
  fixed: [...ANY, ...MONEY, ...words("cost costs opening setup")],
  demand: [...ANY, ...MONEY, ...GOODS, ...words("number count")],
  capacity: [...ANY, ...GOODS, ...words("max maximum")],
  cost: [
    ...[ANY, MONEY, GOODS, TRIP].flat(),
    ...words(
      "transport transportation shipping shipment freight delivery haulage trucking distribution lane",
    ),
    ...words("service serving supply assignment allocation connection"),
  ],
  distance: [
    ...[ANY, TRIP, Object.values(DISTANCE_UNITS).flat()].flat(),
    ...words("network walk walking euclidean haversine"),
  ],
};

/** Words that make an amount another: the density of a population is no demand, and `is_fixed` no cost. */
const DERIVED = words(
  "density share percent pct rate ratio growth change std sd variance variable rank type is has",
);

const divisorOf = (rest: string[]): string | undefined =>
  rest.includes("per") ? (rest[rest.indexOf("per") + 1] ?? "") : undefined;

function dividesRightly(role: Role, rest: string[]): boolean {
  const divisor = divisorOf(rest);
  return divisor === undefined || WHOLES.includes(divisor) || (role === "cost" && GOODS.includes(divisor));
}

/** Whether these words beside a role's name are only units and years, as in `Fixed cost 2025 EUR per month`. */
export function areUnits(role: Role, rest: string[]): boolean {
  const units = UNITS[role] ?? COORDINATE;
  const isUnit = (word: string, index: number) =>
    word === "per" || rest[index - 1] === "per" || units.includes(word) || /^(19|20)\d\d$/.test(word);
  return dividesRightly(role, rest) && rest.every(isUnit);
}

/** Whether these words beside a role's name make it another quantity: a share, or a rent for each square foot. */
export function makeAnother(role: Role, rest: string[]): boolean {
  const isByMeasure = role === "fixed" && rest.some(isIn(AREAS));
  return isByMeasure || rest.some(isIn(DERIVED)) || !dividesRightly(role, rest);
}

/** The unit of distance that a heading names, if it names just one. */
export function distanceUnitOf(heading: Cell): string | undefined {
  const parts = [...wordsOf(heading), ...bracketed(heading)];
  const found = Object.keys(DISTANCE_UNITS).filter((unit) => parts.some(isIn(DISTANCE_UNITS[unit])));
  // The m of a time may be minutes, and the min of a distance its least.
  const isOdd = found[0] === "m" ? parts.some(isIn(["time", "duration"])) : parts[0] === "min";
  return found.length === 1 && !isOdd ? found[0] : undefined;
}
