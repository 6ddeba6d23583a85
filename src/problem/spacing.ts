// How far apart the sites are.
import type { Costs } from "./costs/costs.js";
import { PositionCosts, type Positions } from "./costs/positions.js";
import { optionError } from "./errors.js";
import { type FacilityProblem, lengthsOf, sourceOf } from "./facility.js";

/** Distances from the first site to others. */
export type Apart = Pick<Costs, "among">;

/** A distance that is the spacing but for rounding keeps to it. */
export const nearerThan = (spacing: number): number => spacing * (1 - 1e-12);

/** In the problem's own distances where those are from positions, or each site is a customer too; or else as the crow flies. */
export function distancesApart(problem: FacilityProblem, warnings: string[]): Apart {
  const source = problem.lengths ?? sourceOf(problem);
  const between = ({ geometry, ...rest }: Positions) =>
    new PositionCosts({ ...rest, geometry: { ...geometry, customers: geometry.sites } });
  if (source.kind === "positions") return between(source);
  const [lengths, customers] = [lengthsOf(problem), new Map(problem.customerIds.map((id, at) => [id, at]))];
  const own = problem.siteIds.map((id, site) => customers.get(problem.sizes?.[site].site ?? id) ?? -1);
  if (own.every((customer, site) => customer >= 0 && lengths.distance(customer, site) === 0))
    return {
      among(sites) {
        const neighbours = lengths.among(sites);
        return (site, limit, visit) => neighbours(own[site], limit, visit);
      },
    };
  const { geometry } = problem;
  if (!geometry)
    throw optionError(
      "`spacing` needs the sites' positions, or costs between them: each site among the customers too, at 0 from itself.",
    );
  const unit = geometry.kind === "geographic" ? "km" : (geometry.length?.name ?? "the unit of x and y");
  warnings.push(
    `The costs do not say how far apart the sites are, so \`spacing\` is a straight line, in ${unit}.`,
  );
  return between({ kind: "positions", geometry });
}

/** The two of these sites that are nearest each other, either way. Undefined if no two have a distance. */
export function nearestPair(apart: Apart, sites: readonly number[]) {
  const neighbours = apart.among(sites);
  let nearest: { sites: number[]; distance: number } | undefined;
  for (const site of sites)
    neighbours(site, nearest?.distance ?? Number.MAX_VALUE, (other, distance) => {
      if (other !== site && !(nearest && nearest.distance <= distance))
        nearest = { sites: [site, other], distance };
      return nearest?.distance ?? Number.MAX_VALUE;
    });
  return nearest;
}
