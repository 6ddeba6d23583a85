// The options that limit the open sites, as one list.
import { checkOptions, FINITE, LIST, OBJECT, TEXT } from "./checks.js";
import { InputError, messageOf, optionError } from "./errors.js";
import { type FacilityProblem, findSites, type SiteId } from "./facility.js";
import { type LimitOptions, SITE_COLUMNS, type SiteColumns, type SiteLimit } from "./limit-options.js";
import type { Limit } from "./limit-rows.js";
import { MAX_MAGNITUDE } from "./limits.js";
import { counted, grouped, listed, show, suggestion } from "./phrases.js";
import { ARRAY, checkNumbers, isInRange, outOfRange } from "./soundness.js";

/** The most limits, and weights in all of them. */
export const MOST_LIMITS = { count: 100_000, weights: 20_000_000 };
const WEIGHT = { min: -MAX_MAGNITUDE, rule: "A weight is a number within ±1e100" };
const FIELDS = { name: TEXT, weights: OBJECT, sites: LIST, min: FINITE, max: FINITE };

/** Gives the positions that an id stands for: its own, or those of all a site's sizes. */
export function siteFinder(problem: FacilityProblem): (id: SiteId, option: string) => number[] {
  const sizes = sizesOf(problem);
  const known = new Map([...sizes, ...problem.siteIds.map((id, site): [string, number[]] => [id, [site]])]);
  return (id, option) => known.get(String(id)) ?? findSites(problem, [id], option);
}

function groupsOf(keys: readonly string[]): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const [site, key] of keys.entries()) groups.get(key)?.push(site) ?? groups.set(key, [site]);
  return groups;
}

const sizesOf = ({ sizes = [] }: FacilityProblem) => groupsOf(sizes.map(({ site }) => site));

export function countOf(name: string, sites: number[], min: number, max: number): Limit {
  return { name, sites, weights: sites.map(() => 1), min, max };
}

function sumOf(name: string, all: ArrayLike<number>, min: number, max: number): Limit {
  const sites = Array.from(all, (_, site) => site).filter((site) => all[site] !== 0);
  return { name, sites, weights: sites.map((site) => all[site]), min, max };
}

function stated(
  problem: FacilityProblem,
  given: SiteLimit,
  option: string,
  find: ReturnType<typeof siteFinder>,
): Limit {
  try {
    checkOptions(given, FIELDS);
  } catch (error) {
    throw optionError(`${option}: ${messageOf(error)}`);
  }
  const { name = option.replaceAll("`", ""), weights, sites, min = -Infinity, max = Infinity } = given;
  if (!(weights ?? sites)) throw optionError(`${option} needs \`weights\` or \`sites\`.`);
  if (max - min === Infinity && (given.min ?? given.max) === undefined)
    throw optionError(`${option} needs \`min\` or \`max\`.`);
  const isList = ARRAY[1](weights);
  const list = weights as ArrayLike<number>;
  if (isList) checkNumbers(list, `${option}.weights`, WEIGHT, (sites ?? problem.siteIds).length, "site");
  if (isList && !sites) return sumOf(name, list, min, max);
  if (weights && sites && !isList)
    throw optionError(`${option} has \`sites\`, so its \`weights\` must be a list.`);
  const own = new Map<number, number>();
  for (const [id, weight] of sites?.map((site, at) => [site, list?.[at] ?? 1]) ?? Object.entries(list)) {
    if (!isInRange(weight, WEIGHT)) throw outOfRange(`${option}.weights[${show(id)}]`, weight, WEIGHT);
    for (const site of find(id, option.replaceAll("`", ""))) {
      if ((own.get(site) ?? weight) !== weight) throw optionError(`${option} gives ${show(id)} two weights.`);
      own.set(site, weight);
    }
  }
  const counting = [...own].filter(([, weight]) => weight !== 0);
  return { name, sites: counting.map(([site]) => site), weights: counting.map(([, it]) => it), min, max };
}

/** Each heading that a pair of options names, with its column, its least and its most. */
function byColumn<Column>(
  problem: FacilityProblem,
  options: LimitOptions,
  names: ["atLeast", "atMost"] | ["atLeastPer", "atMostPer"],
  read: (columns: SiteColumns, heading: string) => Column | undefined,
): [heading: string, column: Column, min: number, max: number][] {
  const [least, most] = names.map((name) => new Map(Object.entries(options[name] ?? {})));
  const columns = SITE_COLUMNS.get(problem.siteIds);
  return [...new Set([...most.keys(), ...least.keys()])].map((heading) => {
    const option = names[Number(most.has(heading))];
    for (const [side, own] of [least, most].entries()) {
      const [value, isCount] = [own.get(heading), names[side].endsWith("Per")];
      if (
        own.has(heading) &&
        !(isCount ? Number.isInteger(value) && Number(value) >= 0 : Number.isFinite(value))
      )
        throw optionError(
          `\`${names[side]}\` needs a ${isCount ? "whole number of sites" : "number"} for ${show(heading)}, not ${show(value)}.`,
        );
    }
    const column = columns && read(columns, heading);
    if (column) return [heading, column, least.get(heading) ?? -Infinity, most.get(heading) ?? Infinity];
    const hint = columns ? suggestion(heading, columns.headings()) : "This problem has no table of sites.";
    throw optionError(`\`${option}\` names ${show(heading)}, which is no column of the sites. ${hint}`);
  });
}

function perValue({ siteIds }: FacilityProblem, heading: string, texts: string[], warnings: string[]) {
  const groups = groupsOf(texts.map((text) => text.toLowerCase().replace(/\s+/g, " ")));
  const blanks = groups.get("")?.map((site) => siteIds[site]);
  if (blanks)
    warnings.push(`${show(heading)} is blank for ${listed(blanks)}, so no limit on it counts them.`);
  groups.delete("");
  return [...groups.values()].map((sites) => {
    const spellings = [...new Set(sites.map((site) => texts[site]))];
    if (spellings.length > 1)
      warnings.push(`${listed(spellings)} under ${show(heading)} are taken to be one.`);
    return { name: `${heading} ${spellings[0]}`, sites };
  });
}

export function checkSize(count: number, weights: number, what: string): void {
  if (count <= MOST_LIMITS.count && weights <= MOST_LIMITS.weights) return;
  const most = `${counted(MOST_LIMITS.count, "limit")} with ${grouped(MOST_LIMITS.weights)} weights in all`;
  throw new InputError(`${what} more than can be had: ${most}.`, {}, "limit");
}

/** All but the spacing. */
export function limitsOf(problem: FacilityProblem, options: LimitOptions, warnings: string[]): Limit[] {
  const { budget, limits = [] } = options;
  checkSize(limits.length, 0, "`limits` has");
  const find = siteFinder(problem);
  const all: Limit[] = [
    ...(budget === undefined ? [] : [sumOf("budget", problem.fixedCosts, -Infinity, budget)]),
    ...byColumn(problem, options, ["atLeast", "atMost"], (columns, heading) => columns.numbers(heading)).map(
      (terms) => sumOf(...terms),
    ),
    ...byColumn(problem, options, ["atLeastPer", "atMostPer"], (columns, heading) =>
      columns.texts(heading),
    ).flatMap(([heading, texts, min, max]) =>
      perValue(problem, heading, texts, warnings).map(({ name, sites }) => countOf(name, sites, min, max)),
    ),
    ...limits.map((limit, index) => stated(problem, limit, `\`limits\`[${index}]`, find)),
    ...[...sizesOf(problem)]
      .filter(([, sites]) => sites.length > 1)
      .map(
        ([site, sites]): Limit => ({ ...countOf(`sizes of ${site}`, sites, -Infinity, 1), isImplied: true }),
      ),
  ];
  if (budget !== undefined && all[0].sites.length === 0)
    warnings.push("No site has a fixed cost, so `budget` limits nothing.");
  const crossed = all.find(({ min, max }) => min > max);
  if (crossed)
    throw optionError(
      `The least for ${show(crossed.name)}, ${crossed.min}, is above its most, ${crossed.max}.`,
    );
  checkSize(
    all.length,
    all.reduce((sum, { sites }) => sum + sites.length, 0),
    "The limits come to",
  );
  return all;
}
