// What every solve must know of limits on sites: their names, and whether there are any.
import { type Check, LIST, numberFrom, OBJECT } from "./checks.js";
import type { FacilityProblem, SiteId } from "./facility.js";

/** `min` ≤ the sum of the open sites' weights ≤ `max`. */
export interface SiteLimit {
  name?: string;
  /** One for each site in order, or by their ids; with `sites`, one for each of those. */
  weights?: ArrayLike<number> | Readonly<Record<string, number>>;
  /** The sites that count, each as 1 unless it has a weight. */
  sites?: readonly SiteId[];
  min?: number;
  max?: number;
}

export interface LimitOptions {
  limits?: readonly SiteLimit[];
  /** The most that the fixed costs of the open sites add up to. */
  budget?: number;
  /** By a column of the sites: the most, or the least, that it adds up to over the open ones. */
  atMost?: Readonly<Record<string, number>>;
  atLeast?: Readonly<Record<string, number>>;
  /** By a column of the sites: the most, or the fewest, that open for each value in it. */
  atMostPer?: Readonly<Record<string, number>>;
  atLeastPer?: Readonly<Record<string, number>>;
  /** The least distance between any two open sites. */
  spacing?: number;
}

const BY_COLUMN: Check = [
  "a number for each heading, as in { region: 2 }",
  (value) => OBJECT[1](value) && !LIST[1](value),
];
const AMOUNT: Check = ["a number of at least 0", numberFrom(0, Number.MAX_VALUE)[1]];

export const LIMIT_CHECKS: Record<keyof LimitOptions, Check> = {
  limits: LIST,
  budget: AMOUNT,
  atMost: BY_COLUMN,
  atLeast: BY_COLUMN,
  atMostPer: BY_COLUMN,
  atLeastPer: BY_COLUMN,
  spacing: AMOUNT,
};

export const LIMIT_OPTIONS = /* @__PURE__ */ Object.keys(LIMIT_CHECKS) as (keyof LimitOptions)[];

export const statesLimits = (options: LimitOptions): boolean =>
  LIMIT_OPTIONS.some((name) => options[name] !== undefined);

export const hasLimits = (problem: FacilityProblem, options: LimitOptions): boolean =>
  problem.sizes !== undefined || statesLimits(options);

/** Σ weights_k · y_sites[k] ≤ most. Every sum of its weights is exact, in any order. */
export interface LimitRow {
  sites: readonly number[];
  weights: readonly number[];
  most: number;
}

/** By how much the sites with a 1 in `isOpen` pass it. */
export function excessOver({ sites, weights, most }: LimitRow, isOpen: ArrayLike<number>): number {
  return Math.max(0, sites.reduce((sum, site, at) => sum + weights[at] * isOpen[site], 0) - most);
}

/** The mean size of its weights, by which the excesses of different rows compare. */
export const unitOf = ({ weights }: LimitRow): number =>
  weights.reduce((sum, it) => sum + Math.abs(it), 0) / weights.length || 1;

/** A column of the sites' table or records, in the order of the problem's sites. A blank is "". */
export interface SiteColumns {
  headings(): string[];
  /** Undefined if no column has that heading. */
  numbers(heading: string): ArrayLike<number> | undefined;
  texts(heading: string): string[] | undefined;
}

/** By a problem's `siteIds`, which its changed copies share. A column is read only when a limit names it. */
export const SITE_COLUMNS = /* @__PURE__ */ new WeakMap<readonly string[], SiteColumns>();
