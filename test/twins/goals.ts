// The standard formulations of the goals, in the LP file format that `highs` reads.

/** For each customer, the sites within a radius of it. */
export function reachOf(distances: readonly ArrayLike<number>[], radius: number): number[][] {
  return distances.map((row) => Array.from(row, (_, site) => site).filter((site) => row[site] <= radius));
}

const sumOf = (sites: number[]): string => sites.map((site) => `y${site}`).join(" + ");

function modelOf(objective: string, rows: string[], sites: number[], bounds: string[] = []): string {
  const constraints = rows.map((row, index) => `c${index}: ${row}`);
  const binaries = sites.map((site) => `y${site}`);
  return [
    objective,
    "Subject To",
    ...constraints,
    "Bounds",
    ...bounds,
    "Binary",
    ...binaries,
    "End",
    "",
  ].join("\n");
}

/** Set covering, after Toregas and others (1971). */
export function fewestModel(reach: number[][]): string {
  const sites = [...new Set(reach.flat())];
  return modelOf(
    `Minimize\nobj: ${sumOf(sites)}`,
    reach.map((own) => `${sumOf(own)} >= 1`),
    sites,
  );
}

/** Maximal covering, after Church and ReVelle (1974). */
export function coverageModel(reach: number[][], demands: ArrayLike<number>, maxOpen: number): string {
  const sites = [...new Set(reach.flat())];
  const objective = reach.map((_, customer) => `${demands[customer]} z${customer}`).join(" + ");
  const rows = reach.map((own, customer) => `${sumOf(own)} - z${customer} >= 0`);
  const bounds = reach.map((_, customer) => `0 <= z${customer} <= 1`);
  return modelOf(`Maximize\nobj: ${objective}`, [...rows, `${sumOf(sites)} <= ${maxOpen}`], sites, bounds);
}

/**
 * The least greatest distance, by halving over the distances that occur, after Minieka (1970). `fits` says whether few
 * enough sites cover within a radius, or undefined to give up; the result is then the least radius that fitted.
 */
export function leastRadius(
  distances: readonly ArrayLike<number>[],
  fits: (radius: number) => boolean | undefined,
): { radius: number; isProven: boolean } {
  const rows = distances.map((row) => Array.from(row));
  const floor = rows.reduce((most, row) => Math.max(most, Math.min(...row)), -Infinity);
  const radii = Float64Array.from(new Set(rows.flat().filter((distance) => distance >= floor))).sort();
  let [low, high] = [0, radii.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    const answer = fits(radii[middle]);
    if (answer === undefined) break;
    if (answer) high = middle;
    else low = middle + 1;
  }
  return { radius: radii[high], isProven: low === high };
}
