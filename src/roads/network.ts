// Roads as straight segments between numbered points, whatever file they are from.

import { GrowingArray } from "../formats/growing.js";
import { EARTH_RADIUS_KM, RADIANS } from "../problem/costs/positions.js";
import { InputError } from "../problem/errors.js";
import { grouped } from "../problem/phrases.js";

export const MOST_SEGMENTS = 20_000_000;

/** Along a segment's own direction, against it, or both. */
export type Direction = 1 | -1 | 0;

export function checkSegments(count: number, file: string): void {
  if (count <= MOST_SEGMENTS) return;
  const fix = "Cut out the region that the places are in";
  throw new InputError(
    `The network has more than the limit of ${grouped(MOST_SEGMENTS)} stretches of road. ${fix}.`,
    { file },
    "limit",
  );
}

export class Segments {
  readonly from = new GrowingArray(Int32Array);
  readonly to = new GrowingArray(Int32Array);
  readonly costs = new GrowingArray(Float64Array);
  /** Twice the rank by which a map draws it, and 1 more if it is one-way. */
  readonly kinds = new GrowingArray(Int32Array);

  get count(): number {
    return this.from.length;
  }

  reserve(count: number): void {
    for (const list of [this.from, this.to, this.costs, this.kinds]) list.resize(count + 1);
  }

  add(from: number, to: number, cost: number, direction: Direction, rank: number): void {
    if (from === to) return;
    this.from.push(direction < 0 ? to : from);
    this.to.push(direction < 0 ? from : to);
    this.costs.push(cost);
    this.kinds.push(2 * rank + Math.abs(direction));
  }
}

export interface Network {
  file: string;
  pointCount: number;
  segments: Segments;
  /** x, y pairs, or longitudes and latitudes; or else the points' names. */
  points: Float64Array | string[];
  /** The kilometres in a unit of a plane, NaN if that is unknown. Undefined on the globe. */
  kmPerUnit?: number;
  /** Whether the costs are minutes, and else lengths in the `unit`. */
  isTimed: boolean;
  unit: string | undefined;
  /** What a kilometre between a place and its road costs. */
  offRoad: number;
  credit?: string;
}

/** By the haversine formula. */
export function greatCircle(points: Float64Array, from: number, to: number): number {
  const [lat, otherLat] = [points[2 * from + 1] * RADIANS, points[2 * to + 1] * RADIANS];
  const across = Math.sin(((points[2 * to] - points[2 * from]) * RADIANS) / 2);
  const square = Math.sin((otherLat - lat) / 2) ** 2 + Math.cos(lat) * Math.cos(otherLat) * across ** 2;
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(square)));
}

/** The arcs from point v are those from starts[v] up to starts[v + 1]. `each` must visit the same arcs both times. */
export function adjacency(
  count: number,
  each: (visit: (from: number, to: number, cost: number) => void) => void,
  hasCosts = true,
) {
  const starts = new Int32Array(count + 2);
  each((from) => starts[from + 2]++);
  for (let point = 2; point < count + 2; point++) starts[point] += starts[point - 1];
  const [heads, costs] = [
    new Int32Array(starts[count + 1]),
    new Float64Array(hasCosts ? starts[count + 1] : 0),
  ];
  each((from, to, cost) => {
    if (hasCosts) costs[starts[from + 1]] = cost;
    heads[starts[from + 1]++] = to;
  });
  return { starts: starts.subarray(0, count + 1), heads, costs };
}
