// Where each place joins the roads.

import Flatbush from "flatbush";
import { idFinder } from "../formats/tables/ids.js";
import { EARTH_RADIUS_KM, RADIANS } from "../problem/costs/positions.js";
import { InputError } from "../problem/errors.js";
import { listed } from "../problem/phrases.js";
import type { Network } from "./network.js";
import { joinableSegments } from "./parts.js";
import type { Terms } from "./terms.js";

/** In kilometres: a joint this near a point of the road is that point; a place is `far` from its road; it is `outside` the roads' bounds. */
const KM = { atPoint: 0.001, far: 1, outside: 5 };
/** Where a plane's unit is unknown, the same as shares of the network's size. */
const SHARES = { atPoint: 1e-9, far: Infinity, outside: 0.25 };
const BATCH = 4096;

/** For each site and then each customer: its point, or −1 if it has none, and the cost of the way there. */
export interface Joints {
  points: Int32Array;
  offRoad: Float64Array;
}

export function namedJoints(
  { points: names, file }: Network,
  ids: readonly string[],
  { warnings }: Terms,
): Joints {
  const find = idFinder(names as string[]);
  const points = Int32Array.from(ids, (id) => find(id) ?? -1);
  const missing = [...new Set(ids.filter((_, place) => points[place] < 0))];
  if (points.every((point) => point < 0))
    throw new InputError(
      `The links name none of the places, such as ${listed(missing, 3)}, but ${listed(names as string[], 3)}.`,
      { file },
    );
  if (missing.length > 0) warnings.push(`No link of ${file} ends at ${listed(missing)}, so no trip does.`);
  return { points, offRoad: new Float64Array(ids.length) };
}

/** Cuts the segments at new points, each at its share of the way along one. Returns each one's point. */
function cutAt(network: Network, segmentOf: Int32Array, shares: Float64Array): Int32Array {
  const { from, to, costs, kinds } = network.segments;
  const points = segmentOf.map((own, place) =>
    own < 0 ? -1 : shares[place] < 1 ? from.data[own] : to.data[own],
  );
  const inner = [...segmentOf.keys()].filter(
    (place) => segmentOf[place] >= 0 && shares[place] > 0 && shares[place] < 1,
  );
  // From its far end, so that a segment keeps its start.
  inner.sort((a, b) => segmentOf[a] - segmentOf[b] || shares[b] - shares[a]);
  for (const [at, place] of inner.entries()) {
    const [own, share] = [segmentOf[place], shares[place]];
    const left = segmentOf[inner[at - 1]] === own ? shares[inner[at - 1]] : 1;
    if (share < left) {
      const [point, kind, cost] = [network.pointCount++, kinds.data[own], costs.data[own]];
      network.segments.add(point, to.data[own], cost * (1 - share / left), kind & 1 ? 1 : 0, kind >> 1);
      to.data[own] = point;
      costs.data[own] = (cost * share) / left;
    }
    points[place] = to.data[own];
  }
  return points;
}

/** Joins each place to the nearest point of a large part of the network, which it cuts there. */
export async function nearestJoints(
  network: Network,
  places: Float64Array,
  ids: readonly string[],
  terms: Terms,
): Promise<Joints> {
  const { file, kmPerUnit } = network;
  const [points, from, to] = [
    network.points as Float64Array,
    network.segments.from.data,
    network.segments.to.data,
  ];
  const joinable = joinableSegments(network);
  await terms.report("reading", 1);
  // Longitudes count from the roads' own, so that the antimeridian is no edge.
  const middle = points[2 * from[joinable[0]]];
  const east = (x: number) =>
    kmPerUnit === undefined ? x - middle - 360 * Math.round((x - middle) / 360) : x;
  const index = new Flatbush(joinable.length);
  for (const own of joinable) {
    const [x, y, otherX, otherY] = [
      east(points[2 * from[own]]),
      points[2 * from[own] + 1],
      east(points[2 * to[own]]),
      points[2 * to[own] + 1],
    ];
    index.add(Math.min(x, otherX), Math.min(y, otherY), Math.max(x, otherX), Math.max(y, otherY));
  }
  index.finish();
  const { minX, minY, maxX, maxY } = index;
  const size = Math.hypot(maxX - minX, maxY - minY);
  const limit = (name: keyof typeof KM) => (Number.isNaN(kmPerUnit) ? SHARES[name] * size : KM[name]);
  const up = kmPerUnit === undefined ? EARTH_RADIUS_KM * RADIANS : kmPerUnit || 1;
  const [segmentOf, shares, lengths] = [
    new Int32Array(ids.length).fill(-1),
    new Float64Array(ids.length),
    new Float64Array(ids.length),
  ];
  for (let place = 0; place < ids.length; place++) {
    const [x, y] = [east(places[2 * place]), places[2 * place + 1]];
    const across = kmPerUnit === undefined ? up * Math.cos(y * RADIANS) : up;
    if (
      Math.hypot(across * Math.max(0, minX - x, x - maxX), up * Math.max(0, minY - y, y - maxY)) >
      limit("outside")
    )
      continue;
    let least = Infinity;
    function measure(item: number): boolean {
      const own = joinable[item];
      const [startX, startY] = [
        across * (east(points[2 * from[own]]) - x),
        up * (points[2 * from[own] + 1] - y),
      ];
      const [alongX, alongY] = [
        across * (east(points[2 * to[own]]) - x) - startX,
        up * (points[2 * to[own] + 1] - y) - startY,
      ];
      const length = Math.sqrt(alongX ** 2 + alongY ** 2);
      const share = Math.max(0, Math.min(1, -(startX * alongX + startY * alongY) / length ** 2 || 0));
      const distance = Math.sqrt((startX + share * alongX) ** 2 + (startY + share * alongY) ** 2);
      if (distance >= least) return false;
      least = lengths[place] = distance;
      segmentOf[place] = own;
      // A hair past a junction, a one-way street would mean a long way round.
      shares[place] = Math.min(share, 1 - share) * length < limit("atPoint") ? Math.round(share) : share;
      return false;
    }
    // The nearest box gives a distance, within which the nearest segment must be.
    measure(index.neighbors(x, y, 1)[0]);
    index.search(x - least / across, y - least / up, x + least / across, y + least / up, measure);
    if (place % BATCH === 0) await terms.report("reading", 1);
  }
  const named = (holds: (place: number) => boolean) => [...new Set(ids.filter((_, place) => holds(place)))];
  const [outside, far] = [
    named((place) => segmentOf[place] < 0),
    named((place) => lengths[place] > limit("far")),
  ];
  if (segmentOf.every((own) => own < 0))
    throw new InputError(
      `All the places are outside these roads, as ${listed(outside, 3)} are. Check the file, and which column is the latitude.`,
      { file },
    );
  if (outside.length > 0)
    terms.warnings.push(`${listed(outside)}: outside the roads of ${file}, so no trip goes there.`);
  if (far.length > 0)
    terms.warnings.push(
      `${listed(far)}: over a kilometre from any road of ${file}. The way there counts as a straight line.`,
    );
  return { points: cutAt(network, segmentOf, shares), offRoad: lengths.map((km) => km * network.offRoad) };
}
