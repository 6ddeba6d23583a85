import type { LimitRow } from "../../problem/limit-options.js";
import { checkSize } from "../../problem/site-limits.js";
import { type Apart, nearerThan } from "../../problem/spacing.js";
import type { Pausing } from "../../swarm/pacer.js";

const TOO_MANY = "So many sites are within `spacing` of each other that it takes";

/**
 * Σ y_i ≤ 1 for maximal cliques of the sites that are too near each other, until every such pair is in one. Cliques give a far
 * better bound than pairs. Each grows from a pair that none has yet, by the sites that add another such pair first.
 */
export function* cliquesOf(
  apart: Apart,
  spacing: number,
  sites: readonly number[],
  count: number,
): Pausing<LimitRow[]> {
  const [reach, neighbours] = [nearerThan(spacing), apart.among(sites)];
  const [near, cliquesAt] = [0, 1].map(() => Array.from({ length: count }, (): number[] => []));
  let entries = 0;
  for (const site of sites) {
    neighbours(site, reach, (other, distance) => {
      // A table's distances may differ by direction, and the shorter counts.
      if (other !== site && distance < reach)
        entries += Math.sign(near[site].push(other) + near[other].push(site));
      return reach;
    });
    checkSize(0, entries, TOO_MANY);
    yield;
  }
  for (const site of sites) near[site] = [...new Set(near[site])];
  const rows: LimitRow[] = [];
  const [coveredBy, stamps] = [new Int32Array(count).fill(-1), new Int32Array(count)];
  let stamp = 0;
  entries = 0;
  for (const site of sites) {
    for (const row of cliquesAt[site]) for (const other of rows[row].sites) coveredBy[other] = site;
    for (const first of near[site]) {
      if (coveredBy[first] === site) continue;
      const clique = [site];
      for (let left = near[site], next = first; next >= 0; ) {
        clique.push(next);
        coveredBy[next] = site;
        stamp++;
        for (const other of near[next]) stamps[other] = stamp;
        left = left.filter((other) => stamps[other] === stamp);
        next = left.find((other) => coveredBy[other] !== site) ?? left[0] ?? -1;
      }
      for (const member of clique) cliquesAt[member].push(rows.length);
      entries += clique.length;
      checkSize(rows.push({ sites: clique, weights: clique.map(() => 1), most: 1 }), entries, TOO_MANY);
    }
    yield;
  }
  return rows;
}
