import { type Allocation, forEachPart, UNSERVED } from "../../problem/allocation.js";
import { scaleOf } from "../../problem/costs/positions.js";
import { type FacilityProblem, lengthsOf } from "../../problem/facility.js";
import { COLOURS } from "../markup.js";
import type { Projected } from "./projection.js";
import { type Scene, type Staged, shortNumber } from "./scene.js";

/** What a map shows of one plan, as plain data. Sites and dots go by their places in the scene. */
export interface Layer {
  open: number[];
  /** For each of those: its colour, and the customers and demand that it serves. */
  colours: number[];
  customers: number[];
  demands: number[];
  /** For each dot: its site's place in `open`, UNSERVED or UNSTAGED; and how far away that is. */
  served: number[];
  distances: (number | null)[];
  /** The other sites of the dots that are split, as pairs of a dot and a place in `open`. */
  splits: number[];
  /** The goal's radius, and the same in the drawing where distances are those of the map. */
  within?: number;
  reach?: number;
  /** The sites that are open here and not in the plan that this one is compared with, and the other way round. */
  opens?: number[];
  closes?: number[];
}

/** In place of a dot's site: one that the scene had no room for. */
export const UNSTAGED = -2;

/** A site keeps its colour from the plan `before`. Any other gets the one whose nearest site is farthest, so that neighbours differ. */
function colourApart({ sites: { positions } }: Scene, open: number[], before: Layer | undefined): number[] {
  const colours = open.map((site) => before?.colours[before.open.indexOf(site)] ?? -1);
  for (const [place, site] of open.entries()) {
    if (colours[place] >= 0) continue;
    const nearest = new Array<number>(COLOURS).fill(Infinity);
    for (const [index, colour] of colours.entries()) {
      const across = positions[2 * site] - positions[2 * open[index]];
      const down = positions[2 * site + 1] - positions[2 * open[index] + 1];
      if (colour >= 0) nearest[colour] = Math.min(nearest[colour], across * across + down * down);
    }
    colours[place] = nearest.indexOf(Math.max(...nearest));
  }
  return colours;
}

/** A plan on a scene. */
export function layerOf(
  problem: FacilityProblem,
  staged: Staged,
  openSites: readonly number[],
  allocation: Allocation,
  before?: Layer,
): Layer {
  const { scene, sites, customers } = staged;
  const isOpen = new Set(openSites);
  const open = [...sites.keys()].filter((index) => isOpen.has(sites[index]));
  const places = new Int32Array(problem.siteIds.length).fill(UNSTAGED);
  for (const [place, index] of open.entries()) places[sites[index]] = place;
  const placeOf = (site: number) => places[site] ?? UNSERVED;
  const [counts, demands] = [0, 0].map(() => open.map(() => 0));
  forEachPart(allocation, (customer, site, share) => {
    if (placeOf(site) < 0) return;
    counts[places[site]]++;
    demands[places[site]] += share * (problem.demands?.[customer] ?? 1);
  });
  const lengths = lengthsOf(problem);
  const distanceOf = (customer: number, site: number) =>
    site === UNSERVED ? NaN : lengths.distance(customer, site);
  const distances = customers.map((customer) => distanceOf(customer, allocation.sites[customer]));
  return {
    open,
    colours: colourApart(scene, open, before),
    customers: counts,
    demands: demands.map(shortNumber),
    served: customers.map((customer) => placeOf(allocation.sites[customer])),
    distances: distances.map((distance) => (Number.isFinite(distance) ? shortNumber(distance) : null)),
    splits: customers.flatMap((customer, dot) =>
      (allocation.splits.get(customer) ?? [])
        .filter(({ site }) => site !== allocation.sites[customer] && placeOf(site) >= 0)
        .flatMap(({ site }) => [dot, placeOf(site)]),
    ),
  };
}

/** Adds a goal's radius. It is drawn only where it is a circle: distances are the map's own, at one scale. */
export function withReach(
  { source }: FacilityProblem,
  { unit, globe }: Projected,
  layer: Layer,
  within: number | undefined,
): Layer {
  if (within === undefined) return layer;
  if (source?.kind !== "positions" || globe?.isWide) return { ...layer, within };
  const [times, over] = scaleOf(source.measure);
  return { ...layer, within, reach: (within * over) / times / unit };
}
