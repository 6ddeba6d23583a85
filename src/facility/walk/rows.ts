import { GrowingArray } from "../../formats/growing.js";
import { allowedLengths } from "../../problem/allowed.js";
import type { Neighbours } from "../../problem/costs/costs.js";
import { unitOf } from "../../problem/limit-options.js";
import type { Pausing } from "../../swarm/pacer.js";
import { rowsIn } from "../limits/table.js";
import { withinRadius } from "../program/changes.js";
import type { Program } from "../program/program.js";
import { degreesOf } from "../program/structure.js";
import { LISTED, PIECE } from "./parameters.js";

/** The customers who are listed between two pauses. */
const BATCH = 512;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** A row is a customer or, where demand may be split, a piece of one. Those of row j run from starts[j] up to starts[j + 1]. */
export interface Rows {
  customers: Int32Array;
  demands: Float64Array;
  starts: Int32Array;
  sites: Int32Array;
  lengths: Float64Array;
  /** Whether more pairs would make the lists longer. */
  isThinned: boolean;
}

/** A power of two, so that the pieces add up exactly. */
function pieceSize({ capacities, free, forced, shape }: Program, total: number): number {
  if (capacities?.sourcing !== "split") return Infinity;
  const sizes = Float64Array.from([...free, ...forced], (site) => capacities.siteCapacities[site]).sort();
  const wanted = Math.max(PIECE * sizes[sizes.length >> 1], total / (4 * shape.customers + 64));
  return wanted > 0 ? 2 ** Math.floor(Math.log2(wanted)) : Infinity;
}

/**
 * The sites in levels, each as large as all before it, the largest first, and then those that take least of the limits. A customer lists one level after another
 * until it has enough, so that sites are thinned where they are many, in the same way for neighbours.
 */
function levelsOf(program: Program, start: readonly number[], wanted: number, total: number): number[][] {
  const { free, forced, capacities } = program;
  const [sizeOf, isStart] = [
    (site: number) => Math.min(total, capacities?.siteCapacities[site] ?? total),
    new Set(start),
  ];
  const burdens = new Float64Array(program.problem.siteIds.length);
  for (const row of rowsIn(program)) {
    const scale = Math.max(Math.abs(row.most), unitOf(row));
    for (const [at, site] of row.sites.entries()) burdens[site] += row.weights[at] / scale;
  }
  const ranked = free
    .filter((site) => !isStart.has(site))
    .sort(
      (a, b) => sizeOf(b) - sizeOf(a) || burdens[a] - burdens[b] || ((a * GOLDEN) % 1) - ((b * GOLDEN) % 1),
    );
  let count = 0;
  for (let held = 0; count < ranked.length && held < LISTED.capacity * total; )
    held += sizeOf(ranked[count++]);
  count = Math.max(count, Math.ceil((0.75 * ranked.length * wanted) / Math.max(1, ...degreesOf(program))));
  const levels = [[...forced, ...free.filter((site) => isStart.has(site)), ...ranked.slice(0, count)]];
  for (; count < ranked.length; count *= 2) levels.push(ranked.slice(count, 2 * count));
  return levels;
}

/**
 * Lists each customer's sites within `near`, and then those beyond it that the program allows. Unless it `servesAll`, a
 * customer with none, or with no demand, has no row. The sites of `start` are not thinned.
 */
export function* listRows(
  program: Program,
  demands: Float64Array,
  {
    near,
    servesAll,
    start,
    pairs,
  }: { near: number; servesAll: boolean; start: readonly number[]; pairs: number },
): Pausing<Rows> {
  const total = demands.reduce((sum, demand) => sum + demand);
  const wanted = Math.max(LISTED.least, Math.min(LISTED.most, pairs / demands.length));
  const piece = pieceSize(program, total);
  const tiers: { above: number; levels: Neighbours[] }[] = [];
  for (const own of near < program.maxDistance ? [withinRadius(program, near), program] : [program]) {
    const lengths = allowedLengths(own, own.maxDistance);
    const levels = levelsOf(own, start, wanted, total).map((sites) => lengths.among(sites));
    tiers.push({ above: tiers.length > 0 ? near : -Infinity, levels });
    yield;
  }
  const [customers, starts, sites] = [0, 1, 2].map(() => new GrowingArray(Int32Array));
  const [amounts, lengths] = [0, 1].map(() => new GrowingArray(Float64Array));
  let [above, end] = [0, 0];
  function list(site: number, length: number): number {
    if (length > above) {
      sites.push(site);
      lengths.push(length);
    }
    return sites.length < end ? Number.MAX_VALUE : -Infinity;
  }
  starts.push(0);
  for (let customer = 0; customer < demands.length; customer++) {
    if (customer % BATCH === 0) yield;
    if (!servesAll && demands[customer] === 0) continue;
    const first = sites.length;
    for (const tier of tiers) {
      const enough = sites.length + wanted / 2;
      [above, end] = [tier.above, sites.length + 2 * wanted];
      for (const level of tier.levels) if (sites.length < enough) level(customer, Number.MAX_VALUE, list);
    }
    const count = sites.length - first;
    if (count === 0 && !servesAll) continue;
    for (let left = demands[customer]; ; left -= piece) {
      customers.push(customer);
      amounts.push(Math.min(left, piece));
      starts.push(sites.length);
      if (left <= piece) break;
      for (let pair = first; pair < first + count; pair++) {
        sites.push(sites.data[pair]);
        lengths.push(lengths.data[pair]);
      }
    }
  }
  return {
    customers: customers.view(),
    demands: amounts.view(),
    starts: starts.view(),
    sites: sites.view(),
    lengths: lengths.view(),
    isThinned: wanted < LISTED.most && tiers.some(({ levels }) => levels.length > 1),
  };
}
