import { type GeoProjection, geoAzimuthalEqualArea, geoEqualEarth } from "d3-geo";
import { EARTH_RADIUS_KM, type Geometry, RADIANS, TO_DEGREES } from "../../problem/costs/positions.js";

/** Places in a drawing. */
export interface Projected {
  width: number;
  height: number;
  /** x, y pairs, y running down. */
  sites: Float64Array;
  customers: Float64Array;
  /** The distance that a unit of the drawing stands for at its middle: kilometres, or the plane's own unit. */
  unit: number;
  /** Puts other places, in degrees on the globe, in the drawing. */
  place(places: ArrayLike<number>): Float64Array;
  /** On the globe: what puts any other place in the drawing, and whether its scale varies much. */
  globe?: { projection: GeoProjection; isWide: boolean };
}

export const WIDTH = 1000;
const HEIGHT = { least: 420, most: 720 };
const MARGIN = 60;
/** Places that span more degrees than this get a map of the world. */
const WIDE = 110;
/** A drawing some 10 m wide. Any closer, the coasts would be resampled without end, and places count as one spot. */
const MOST_SCALE = 1e5 * EARTH_RADIUS_KM;

function extent(both: Float64Array[], axis: number): { middle: number; span: number } {
  let [low, high] = [Infinity, -Infinity];
  for (const places of both) {
    for (let index = axis; index < places.length; index += 2) {
      low = Math.min(low, places[index]);
      high = Math.max(high, places[index]);
    }
  }
  return { middle: low / 2 + high / 2, span: high - low };
}

/** The narrowest run of longitudes that has every place, to a degree. It may cross the antimeridian. */
function longitudes(both: Float64Array[]): { middle: number; span: number } {
  const isTaken = new Uint8Array(360);
  for (const places of both)
    for (let index = 0; index < places.length; index += 2) isTaken[Math.floor(places[index] + 360) % 360] = 1;
  let [widest, end] = [0, 180];
  for (let degree = 0, gap = 0; degree < 720; degree++) {
    gap = isTaken[degree % 360] ? 0 : gap + 1;
    if (gap > widest) [widest, end] = [gap, degree + 1];
  }
  return { middle: (end + (360 - widest) / 2) % 360, span: 360 - widest };
}

/** An equal-area projection about the places' middle, for a sphere of radius 1. */
function projectionFor(both: Float64Array[]): NonNullable<Projected["globe"]> {
  const [across, up] = [longitudes(both), extent(both, 1)];
  const isPolar = across.span > 180 && Math.abs(up.middle) - up.span / 2 > 45;
  const isWide = !isPolar && Math.hypot(across.span * Math.cos(up.middle * RADIANS), up.span) > WIDE;
  const projection = isWide
    ? geoEqualEarth().rotate([-across.middle, 0])
    : geoAzimuthalEqualArea()
        .clipAngle(90)
        .rotate([-across.middle, isPolar ? -90 * Math.sign(up.middle) : -up.middle]);
  return { projection: projection.scale(1).translate([0, 0]), isWide };
}

function flattened(places: ArrayLike<number>, projection: GeoProjection | undefined): Float64Array {
  const flat = new Float64Array(places.length);
  for (let index = 0; index < places.length; index += 2) {
    const [x, y] = projection?.([places[index], places[index + 1]]) ?? [places[index], -places[index + 1]];
    flat[index] = x;
    flat[index + 1] = y;
  }
  return flat;
}

/** Fits the places into a drawing. */
export function project(geometry: Geometry): Projected {
  const own = [geometry.sites, geometry.customers];
  const degrees = own.map((places) => TO_DEGREES.get(geometry)?.(places)).filter((it) => it !== undefined);
  const given = degrees.length === 2 ? degrees : own;
  const globe = geometry.kind === "geographic" || given === degrees ? projectionFor(given) : undefined;
  const radius =
    given === degrees ? (1000 * EARTH_RADIUS_KM) / (geometry.length?.metres ?? 1) : EARTH_RADIUS_KM;
  const [sites, customers] = given.map((places) => flattened(places, globe?.projection));
  const [across, up] = [0, 1].map((axis) => extent([sites, customers], axis));
  const fit = Math.min((WIDTH - 2 * MARGIN) / across.span, (HEIGHT.most - 2 * MARGIN) / up.span);
  // Places on one spot get a map of some 100 km.
  const scale = fit <= (globe ? MOST_SCALE : Number.MAX_VALUE) ? fit : globe ? 10 * EARTH_RADIUS_KM : 1;
  const height = Math.round(Math.max(HEIGHT.least, up.span * scale + 2 * MARGIN));
  const shift: [number, number] = [WIDTH / 2 - across.middle * scale, height / 2 - up.middle * scale];
  for (const places of [sites, customers]) {
    for (let index = 0; index < places.length; index++)
      places[index] = places[index] * scale + shift[index & 1];
  }
  globe?.projection.scale(scale).translate(shift);
  const place: Projected["place"] = (others) =>
    flattened(others, globe?.projection).map((value, index) =>
      globe ? value : value * scale + shift[index & 1],
    );
  return { width: WIDTH, height, sites, customers, place, unit: (globe ? radius : 1) / scale, globe };
}
