import TinyQueue from "tinyqueue";

/** For each node, its neighbours and the length of the edge to each. */
export type Graph = Map<number, number>[];

/** Dijkstra's method from every node. The matrix has Infinity where there is no path. */
export function shortestPaths(graph: Graph): Float64Array {
  const edges = graph.map((own) => ({
    ends: Int32Array.from(own.keys()),
    lengths: Float64Array.from(own.values()),
  }));
  const matrix = new Float64Array(graph.length ** 2).fill(Infinity);
  for (let start = 0; start < graph.length; start++) {
    const row = matrix.subarray(start * graph.length, (start + 1) * graph.length);
    const queue = new TinyQueue([{ node: start, distance: 0 }], (a, b) => a.distance - b.distance);
    row[start] = 0;
    for (let next = queue.pop(); next; next = queue.pop()) {
      if (next.distance > row[next.node]) continue;
      const { ends, lengths } = edges[next.node];
      for (let edge = 0; edge < ends.length; edge++) {
        const distance = next.distance + lengths[edge];
        if (distance >= row[ends[edge]]) continue;
        row[ends[edge]] = distance;
        queue.push({ node: ends[edge], distance });
      }
    }
  }
  return matrix;
}
