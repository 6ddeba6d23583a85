import { UNSERVED } from "../../problem/allocation.js";
import type { Geometry } from "../../problem/costs/positions.js";
import type { FacilityProblem } from "../../problem/facility.js";
import type { AnyEvaluation } from "../../problem/plan.js";
import { isAllocated, loadsOf, services } from "./services.js";

type Position = [x: number, y: number];

/** RFC 7946 has a line cut in two where its shorter way crosses the antimeridian. */
function lineOnGlobe(
  [fromLon, fromLat]: Position,
  [toLon, toLat]: Position,
): [type: string, coordinates: unknown] {
  // An end on the antimeridian itself lies on the side of the other end.
  const from = Math.abs(fromLon) === 180 && Math.abs(toLon - fromLon) > 180 ? -fromLon : fromLon;
  const to = Math.abs(toLon) === 180 && Math.abs(toLon - from) > 180 ? -toLon : toLon;
  if (Math.abs(to - from) <= 180)
    return [
      "LineString",
      [
        [from, fromLat],
        [to, toLat],
      ],
    ];
  const edge = 180 * Math.sign(from);
  const latitude = fromLat + ((toLat - fromLat) * (edge - from)) / (to + 2 * edge - from);
  return [
    "MultiLineString",
    [
      [
        [from, fromLat],
        [edge, latitude],
      ],
      [
        [-edge, latitude],
        [to, toLat],
      ],
    ],
  ];
}

const feature = (type: string, coordinates: unknown, properties: object) => ({
  type: "Feature",
  geometry: { type, coordinates },
  properties,
});

export function geoJson(problem: FacilityProblem, plan: AnyEvaluation): string {
  const { kind, sites, customers, crs } = problem.geometry as Geometry;
  const isRound = kind === "geographic";
  function at(places: Float64Array, index: number): Position {
    const x = places[2 * index];
    return [isRound && x > 180 ? Number((x - 360).toPrecision(14)) : x, places[2 * index + 1]];
  }
  const open = new Set(plan.open);
  const loads = loadsOf(plan);
  const features = [
    ...problem.siteIds.map((id, site) =>
      feature("Point", at(sites, site), {
        kind: "site",
        id,
        open: open.has(id),
        fixedCost: problem.fixedCosts[site],
        ...loads.get(id),
      }),
    ),
    ...services(problem, plan).flatMap(({ customer, site, distance, cost, share }, index, all) => {
      const [from, to] = [at(customers, customer), at(sites, site)];
      // What goes unserved has no line to draw.
      const [type, line] =
        site === UNSERVED ? ["Point", from] : isRound ? lineOnGlobe(from, to) : ["LineString", [from, to]];
      const id = problem.customerIds[customer];
      const point = {
        kind: "customer",
        id,
        site: plan.assignment[customer],
        demand: problem.demands?.[customer] ?? 1,
      };
      const service = {
        kind: "assignment",
        customer: id,
        site: problem.siteIds[site] ?? null,
        distance,
        cost,
      };
      return [
        ...(all[index - 1]?.customer === customer ? [] : [feature("Point", from, point)]),
        feature(type, line, isAllocated(plan) ? { ...service, share } : service),
      ];
    }),
  ];
  const { formatVersion, cost, capacities, capacity, unservedCost } = plan;
  const system = crs && { crs: { type: "name", properties: { name: crs } } };
  return `${JSON.stringify({ type: "FeatureCollection", formatVersion, cost, open: plan.open, capacities, capacity, unservedCost, ...system, features })}\n`;
}
