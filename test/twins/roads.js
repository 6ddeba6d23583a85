// Trips over a made-up map by the book: every node in the graph, every segment tried for the nearest, and no heap.
const RADIANS = Math.PI / 180;
const SPEEDS = { primary: 65, tertiary: 40, residential: 25, motorway: 90 };

export function kmBetween([lon, lat], [otherLon, otherLat]) {
  const along = Math.sin(((otherLat - lat) * RADIANS) / 2) ** 2;
  const across =
    Math.cos(lat * RADIANS) * Math.cos(otherLat * RADIANS) * Math.sin(((otherLon - lon) * RADIANS) / 2) ** 2;
  return 2 * 6371.0088 * Math.asin(Math.sqrt(along + across));
}

/** Each as its ends, its minutes by car, and whether it may be taken each way. */
export function segmentsOf({ points, ways }) {
  return ways.flatMap(
    ({ nodes, tags: { highway, junction, oneway = junction || highway === "motorway" ? "yes" : "no" } }) =>
      nodes.slice(1).map((to, at) => ({
        ...{ from: nodes[at], to, forward: oneway !== "-1", back: oneway !== "yes" },
        minutes: (60 * kmBetween(points[nodes[at]], points[to])) / SPEEDS[highway],
      })),
  );
}

/** From some nodes, each with the minutes that it takes to get there, to every node. */
export function dijkstra(segments, count, starts) {
  const [minutes, isDone] = [new Array(count).fill(Infinity), new Array(count).fill(false)];
  for (const [node, own] of starts) minutes[node] = Math.min(minutes[node], own);
  for (;;) {
    const node = minutes.reduce(
      (best, own, at) => (!isDone[at] && own < (minutes[best] ?? Infinity) ? at : best),
      -1,
    );
    if (node < 0) return minutes;
    isDone[node] = true;
    for (const { from, to, forward, back, minutes: own } of segments) {
      if (from === node && forward) minutes[to] = Math.min(minutes[to], minutes[node] + own);
      if (to === node && back) minutes[from] = Math.min(minutes[from], minutes[node] + own);
    }
  }
}

/** From a spot, at a `share` of the way along a `segment`, to each of some others. */
export function tripsFrom(segments, count, { segment, share }, spots) {
  const starts = [
    segment.forward && [segment.to, (1 - share) * segment.minutes],
    segment.back && [segment.from, share * segment.minutes],
  ];
  const minutes = dijkstra(segments, count, starts.filter(Boolean));
  return spots.map(({ segment: own, share: end }) =>
    Math.min(
      own.forward ? minutes[own.from] + end * own.minutes : Infinity,
      own.back ? minutes[own.to] + (1 - end) * own.minutes : Infinity,
      own === segment && (end === share || (end > share ? own.forward : own.back))
        ? Math.abs(end - share) * own.minutes
        : Infinity,
    ),
  );
}
