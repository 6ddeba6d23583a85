import type { DrawnRoads } from "../problem/costs/positions.js";
import type { Network } from "./network.js";

/** A map gets the roads of as many ranks as have this number of segments. */
const MOST_DRAWN = 60_000;

/** The main roads, as lines that run on where their segments do. */
export function drawnRoads({ segments, points, credit }: Network): DrawnRoads {
  const [from, to, kinds] = [segments.from.data, segments.to.data, segments.kinds.view()];
  const counts: number[] = [];
  for (const kind of kinds) counts[kind >> 1] = (counts[kind >> 1] ?? 0) + 1;
  let [last, total] = [0, 0];
  for (; last + 1 < counts.length && (total === 0 || total + (counts[last + 1] ?? 0) <= MOST_DRAWN); )
    total += counts[++last] ?? 0;
  const lines: number[][] = [];
  for (let own = 0, end = -1, left = 4 * MOST_DRAWN; own < kinds.length && left > 0; own++) {
    if (kinds[own] >> 1 > last) continue;
    for (const point of from[own] === end ? [to[own]] : [from[own], to[own]]) {
      if (point === from[own]) lines.push([]);
      lines[lines.length - 1].push(points[2 * point] as number, points[2 * point + 1] as number);
    }
    [end, left] = [to[own], left - 1];
  }
  return { lines, credit };
}
