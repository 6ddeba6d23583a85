// Tarjan (1972), Depth-first search and linear graph algorithms, SIAM J. Computing 1(2).
import { adjacency, type Network } from "./network.js";

/** A strongly connected part is large with this `share` of the greatest one's cost, or with this number of `points`. */
const LARGE = { share: 0.1, points: 1000 };

/** Each point's part, which is named by one of its points. It keeps a stack of its own, since a road is far deeper than the runtime's. */
function strongParts({ starts, heads }: ReturnType<typeof adjacency>): Int32Array {
  const count = starts.length - 1;
  const [order, lows, path, waiting] = [0, 1, 2, 3].map(() => new Int32Array(count));
  const [parts, next] = [new Int32Array(count).fill(-1), starts.slice()];
  let [seen, waitingCount] = [0, 0];
  for (let root = 0; root < count; root++) {
    path[0] = root;
    for (let depth = order[root] ? -1 : 0; depth >= 0; ) {
      const point = path[depth];
      if (!order[point]) {
        order[point] = lows[point] = ++seen;
        waiting[waitingCount++] = point;
      }
      if (next[point] < starts[point + 1]) {
        const head = heads[next[point]++];
        if (!order[head]) path[++depth] = head;
        else if (parts[head] < 0) lows[point] = Math.min(lows[point], order[head]);
        continue;
      }
      while (lows[point] === order[point] && parts[point] < 0) parts[waiting[--waitingCount]] = point;
      if (--depth >= 0) lows[path[depth]] = Math.min(lows[path[depth]], lows[point]);
    }
  }
  return parts;
}

/** The segments that a place may join: those within a large part or, where one-way roads leave none, all of them. */
export function joinableSegments({ segments, pointCount }: Network): Int32Array {
  const [from, to, costs, kinds] = [
    segments.from.data,
    segments.to.data,
    segments.costs.data,
    segments.kinds.data,
  ];
  const parts = strongParts(
    adjacency(
      pointCount,
      (visit) => {
        for (let own = 0; own < segments.count; own++) {
          visit(from[own], to[own], 0);
          if (!(kinds[own] & 1)) visit(to[own], from[own], 0);
        }
      },
      false,
    ),
  );
  const [sizes, totals] = [new Int32Array(pointCount), new Float64Array(pointCount)];
  for (let point = 0; point < pointCount; point++) sizes[parts[point]]++;
  const partOf = (own: number) => (parts[from[own]] === parts[to[own]] ? parts[from[own]] : -1);
  for (let own = 0; own < segments.count; own++) if (partOf(own) >= 0) totals[partOf(own)] += costs[own];
  const least = LARGE.share * totals.reduce((most, total) => Math.max(most, total));
  const joinable = new Int32Array(segments.count);
  let count = 0;
  for (let own = 0; own < segments.count; own++)
    if (least === 0 || totals[partOf(own)] >= least || sizes[partOf(own)] >= LARGE.points)
      joinable[count++] = own;
  return joinable.subarray(0, count);
}
