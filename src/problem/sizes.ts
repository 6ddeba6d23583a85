// Sizes and handling costs. Each is a change of the problem, of which no search knows.
import { type CostSource, costsFrom } from "./costs/source.js";
import { InputError, type Place } from "./errors.js";
import type { ProblemParts } from "./facility.js";
import { checkMatrixSize } from "./limits.js";
import { show } from "./phrases.js";

/** A site in one of its sizes goes by both, as in "Leeds (large)". */
export function sizedIds(
  sites: readonly string[],
  sizes: readonly string[],
  placeOf: (row: number) => Place,
) {
  const ids = sites.map((site, row) => (sizes[row] === "" ? site : `${site} (${sizes[row]})`));
  const [seen, sized] = [new Set<string>(), new Set(sites.filter((_, row) => sizes[row] !== ""))];
  for (const [row, id] of ids.entries()) {
    if (seen.has(id) || sized.has(id))
      throw new InputError(
        `${show(sites[row])} has several rows, and each needs a size of its own.`,
        placeOf(row),
      );
    seen.add(id);
  }
  return { siteIds: ids, sizes: sites.map((site, row) => ({ site, size: sizes[row] })) };
}

/** The costs of new sites, each of which is at the old one in `origins`. */
export function atOrigins(source: CostSource, origins: readonly number[], sites: number): CostSource {
  if (source.kind === "positions") {
    const { geometry } = source;
    const places = new Float64Array(2 * origins.length).map(
      (_, at) => geometry.sites[2 * origins[at >> 1] + (at & 1)],
    );
    return { ...source, geometry: { ...geometry, sites: places } };
  }
  if (source.kind === "matrix") {
    const [width, customers] = [origins.length, source.values.length / sites];
    checkMatrixSize(width, customers);
    const values = new Float64Array(width * customers);
    return {
      ...source,
      values: values.map((_, at) => source.values[Math.floor(at / width) * sites + origins[at % width]]),
    };
  }
  const copies = Array.from({ length: sites }, (): number[] => []);
  for (const [site, origin] of origins.entries()) copies[origin].push(site);
  const count = source.sites.reduce((sum, site) => sum + copies[site].length, 0);
  const [costs, starts, listed] = [costsFrom(source, sites), source.starts.slice(), new Int32Array(count)];
  const values = new Float64Array(count);
  for (let customer = 0, end = 0; customer + 1 < starts.length; starts[++customer] = end) {
    for (const origin of source.sites.subarray(source.starts[customer], source.starts[customer + 1]))
      for (const site of copies[origin]) listed[end++] = site;
    const own = listed.subarray(starts[customer], end).sort();
    values.set(
      Array.from(own, (site) => costs.distance(customer, origins[site])),
      starts[customer],
    );
  }
  return { ...source, siteCount: origins.length, starts, sites: listed, values };
}

/**
 * Adds h_i d_j to the cost of each pair, which then is one number for each, and keeps the distances beside it. Where the weights
 * are the demands at one rate they become the demands, and else 1.
 */
export function withHandling(parts: ProblemParts, handling: Float64Array): ProblemParts {
  const { source, weights, demands, rate, siteIds } = parts;
  const sites = siteIds.length;
  const priced = (customer: number, site: number, distance: number) =>
    distance === Infinity
      ? distance
      : rate === undefined
        ? weights[customer] * distance + handling[site] * (demands?.[customer] ?? 1)
        : rate * distance + handling[site];
  if (source.kind !== "pairs") checkMatrixSize(sites, weights.length, {}, "A handling cost's matrix");
  const values = source.kind === "pairs" ? source.values.slice() : new Float64Array(sites * weights.length);
  if (source.kind !== "pairs") costsFrom(source, sites).writeRows(0, weights.length, values);
  for (let customer = 0, pair = 0; customer < weights.length; customer++) {
    const end = source.kind === "pairs" ? source.starts[customer + 1] : pair + sites;
    for (; pair < end; pair++)
      values[pair] = priced(
        customer,
        source.kind === "pairs" ? source.sites[pair] : pair % sites,
        values[pair],
      );
  }
  return {
    ...parts,
    handling,
    source: source.kind === "pairs" ? { ...source, values } : { kind: "matrix", values },
    lengths: parts.lengths ?? source,
    weights: weights.map((_, customer) => (rate === undefined ? 1 : (demands?.[customer] ?? 1))),
    rate: rate === undefined ? undefined : 1,
  };
}
