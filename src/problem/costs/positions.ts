import type { Costs, Neighbours } from "./costs.js";
import { stepped } from "./floats.js";
import { PointTree, pickPoints } from "./point-tree.js";

/** Positions as x, y pairs; longitude is x and latitude y. */
export interface Geometry {
  readonly kind: "geographic" | "planar";
  readonly sites: Float64Array;
  readonly customers: Float64Array;
  /** The projection that a file declared, as GeoJSON would name it. */
  readonly crs?: string;
  /** @internal The unit of that projection, which distances keep even where they are measured on the globe. */
  readonly length?: Length;
}

/** What puts the places of a projected layer on the globe, for a map. A geometry itself is plain data. */
export const TO_DEGREES = /* @__PURE__ */ new WeakMap<
  Geometry,
  (places: Float64Array) => Float64Array | undefined
>();

/** Each line is x, y pairs, in degrees wherever the places can be. */
export interface DrawnRoads {
  lines: number[][];
  credit: string | undefined;
}

/** The roads that a map draws, by a geometry's `customers`. */
export const ROADS = /* @__PURE__ */ new WeakMap<Float64Array, DrawnRoads>();

export interface Length {
  readonly name: string;
  readonly metres: number;
}

/** What turns a straight line or a great circle into a distance. */
export interface Measure {
  /** The name of the unit of length, and the fraction that turns the geometry's own into it. */
  readonly length: string | undefined;
  readonly ratio: readonly [times: number, over: number];
  readonly detour?: number;
  readonly speed?: number;
}

/** As a fraction, so that 9 km at 36 km an hour are exactly 15 minutes. */
export function scaleOf({ ratio, detour = 1, speed }: Partial<Measure> = {}): [times: number, over: number] {
  const [times, over] = ratio ?? [1, 1];
  return speed ? [times * detour * 60, over * speed] : [times * detour, over];
}

export const ROUNDINGS = ["floor", "nearest"] as const;
export type Rounding = (typeof ROUNDINGS)[number];

/** Distances that are worked out as needed: straight lines, or great-circle kilometres. */
export interface Positions {
  readonly kind: "positions";
  readonly geometry: Geometry;
  readonly round?: Rounding;
  readonly measure?: Measure;
}

export const EARTH_RADIUS_KM = 6371.0088;
/** An arcsine is right to its last digit, and so in order over more steps than these. */
const DOUBTFUL_STEPS = 16;
export const RADIANS = Math.PI / 180;

/** x, y, z triples: in a plane, or on the unit sphere, where chords rank places as great circles do. */
function inSpace(places: Float64Array, isRound: boolean): Float64Array {
  const points = new Float64Array(1.5 * places.length);
  for (let place = 0; 2 * place < places.length; place++) {
    const x = places[2 * place];
    const y = places[2 * place + 1];
    // A pole is one spot, whatever its longitude.
    const radius = isRound && Math.abs(y) < 90 ? Math.cos(y * RADIANS) : 0;
    points[3 * place] = isRound ? radius * Math.cos(x * RADIANS) : x;
    points[3 * place + 1] = isRound ? radius * Math.sin(x * RADIANS) : y;
    points[3 * place + 2] = isRound ? Math.sin(y * RADIANS) : 0;
  }
  return points;
}

export class PositionCosts implements Costs {
  readonly sitePoints: Float64Array;
  readonly customerPoints: Float64Array;
  /** The sphere's; 0 in a plane. */
  readonly radius: number;
  /** A length is multiplied by the one and divided by the other. */
  readonly times: number;
  readonly over: number;
  /** What is added to a distance before its fraction is dropped; NaN where distances are not rounded. */
  readonly roundingShift: number;

  constructor({ geometry, round, measure }: Positions) {
    [this.times, this.over] = scaleOf(measure);
    const isRound = geometry.kind === "geographic";
    this.radius = isRound ? EARTH_RADIUS_KM : 0;
    this.roundingShift = round === undefined ? NaN : round === "nearest" ? 0.5 : 0;
    this.sitePoints = inSpace(geometry.sites, isRound);
    this.customerPoints =
      geometry.customers === geometry.sites ? this.sitePoints : inSpace(geometry.customers, isRound);
  }

  /** The distance for each unit of a short chord. A long one has more. */
  get perChord(): number {
    return ((this.radius || 1) * this.times) / this.over;
  }

  distance(customer: number, site: number): number {
    const { sitePoints, customerPoints } = this;
    const x = sitePoints[3 * site] - customerPoints[3 * customer];
    const y = sitePoints[3 * site + 1] - customerPoints[3 * customer + 1];
    const z = sitePoints[3 * site + 2] - customerPoints[3 * customer + 2];
    return this.distanceAt(x * x + y * y + z * z);
  }

  writeRows(first: number, end: number, out: Float64Array): void {
    const sites = this.sitePoints.length / 3;
    for (let customer = first, index = 0; customer < end; customer++) {
      for (let site = 0; site < sites; site++) out[index++] = this.distance(customer, site);
    }
  }

  among(sites: readonly number[]): Neighbours {
    const tree = new PointTree(pickPoints(this.sitePoints, sites));
    const points = this.customerPoints;
    return (customer, firstLimit, visit) => {
      let limit = firstLimit;
      const at = 3 * customer;
      tree.search(points[at], points[at + 1], points[at + 2], this.squareCovering(limit), (site, square) => {
        const distance = this.distanceAt(square);
        if (distance <= limit) limit = visit(site, distance);
        return this.squareCovering(limit);
      });
    };
  }

  /** A distance that no pair exceeds, which is whole if theirs are. */
  span(): number {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (const points of [this.sitePoints, this.customerPoints]) {
        for (let at = axis; at < points.length; at += 3) {
          low = Math.min(low, points[at]);
          high = Math.max(high, points[at]);
        }
      }
      square += (high - low) ** 2;
    }
    const span = 1.001 * this.distanceAt(square);
    return this.roundingShift >= 0 ? Math.ceil(span) + 1 : span;
  }

  /**
   * The greatest squared chord at which a pair is within a distance, so that a kernel need only compare squares.
   * Undefined if the last digits of an arcsine fall out of order there.
   */
  greatestSquareWithin(distance: number): number | undefined {
    const isWithin = (square: number) => this.distanceAt(square) <= distance;
    let [low, high] = [0, Number.MAX_VALUE];
    if (isWithin(high) || !isWithin(low)) return isWithin(high) ? high : -1;
    for (let middle = high / 2; middle > low && middle < high; middle = low + (high - low) / 2)
      if (isWithin(middle)) low = middle;
      else high = middle;
    for (let steps = 1; steps <= DOUBTFUL_STEPS && this.radius > 0 && low > 1e-300; steps++)
      if (isWithin(stepped(low, steps)) || !isWithin(stepped(low, -steps))) return undefined;
    return low;
  }

  /** The distance between two points from the square of their chord. The kernels repeat these steps, to the bit. */
  private distanceAt(square: number): number {
    const chord = Math.sqrt(square);
    const arc = this.radius > 0 ? 2 * this.radius * Math.asin(Math.min(1, chord / 2)) : chord;
    const length = this.times === this.over ? arc : (arc * this.times) / this.over;
    return this.roundingShift >= 0 ? Math.floor(length + this.roundingShift) : length;
  }

  /** A squared chord that no pair within `distance` exceeds. It stays finite, so that an empty box is beyond it. */
  private squareCovering(distance: number): number {
    const chord = (distance + (this.roundingShift >= 0 ? 1 : 0)) / this.perChord;
    return Math.min(Number.MAX_VALUE, chord * Math.abs(chord) * (1 + 1e-12));
  }
}
