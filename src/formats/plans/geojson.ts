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

function* featuresOf(problem: FacilityProblem, plan: AnyEvaluation): Generator<object> {
  const { kind, sites, customers } = problem.geometry as Geometry;
  const isRound = kind === "geographic";
  function at(places: Float64Array, index: number): Position {
    const x = places[2 * index];
    return [isRound && x > 180 ? Number((x - 360).toPrecision(14)) : x, places[2 * index + 1]];
  }
  const open = new Set(plan.open);
  const loads = loadsOf(plan);
  for (const [site, id] of problem.siteIds.entries()) {
    const properties = { kind: "site", id, open: open.has(id), fixedCost: problem.fixedCosts[site] };
    yield feature("Point", at(sites, site), loads.has(id) ? { ...properties, ...loads.get(id) } : properties);
  }
  let last = -1;
  for (const { customer, site, distance, cost, share } of services(problem, plan)) {
    const [id, from, to] = [problem.customerIds[customer], at(customers, customer), at(sites, site)];
    const demand = problem.demands?.[customer] ?? 1;
    if (customer > last)
      yield feature("Point", from, { kind: "customer", id, site: plan.assignment[customer], demand });
    last = customer;
    // What goes unserved has no line to draw.
    const [type, line] =
      site === UNSERVED ? ["Point", from] : isRound ? lineOnGlobe(from, to) : ["LineString", [from, to]];
    yield feature(type, line, {
      kind: "assignment",
      customer: id,
      site: problem.siteIds[site] ?? null,
      distance,
      cost,
      share: isAllocated(plan) ? share : undefined,
    });
  }
}

/** A FeatureCollection, whose features are made as they are written. */
export function geoJson(problem: FacilityProblem, plan: AnyEvaluation): object {
  const { formatVersion, cost, open, namedBy, capacities, capacity, unservedCost, unit } = plan;
  const name = problem.geometry?.crs;
  return {
    type: "FeatureCollection",
    ...{ formatVersion, cost, open, namedBy, capacities, capacity, unservedCost, unit },
    crs: name ? { type: "name", properties: { name } } : undefined,
    features: featuresOf(problem, plan),
  };
}
