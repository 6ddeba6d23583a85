// The graph that is searched: junctions and places, with an arc for each chain of segments between them.
import { GrowingArray } from "../formats/growing.js";
import { adjacency, type Network } from "./network.js";

export type Graph = ReturnType<typeof adjacency> & {
  /** Each point's node; −1 inside a chain. */
  nodes: Int32Array;
};

/** Keeps the points in `kept`. A ring with none of those and no junction is left out. */
export function contract({ segments, pointCount }: Network, kept: Int32Array): Graph {
  const [from, to, costs, kinds] = [
    segments.from.data,
    segments.to.data,
    segments.costs.data,
    segments.kinds.data,
  ];
  // With two segments, each is the XOR of both and the other. `flows` is the one-way ones that arrive less those that leave.
  const [degrees, both, flows] = [0, 1, 2].map(() => new Int32Array(pointCount));
  for (let own = 0; own < segments.count; own++) {
    for (let end = 0, point = from[own]; end < 2; end++, point = to[own]) {
      degrees[point]++;
      both[point] ^= own;
      flows[point] += (kinds[own] & 1) * (2 * end - 1);
    }
  }
  for (const point of kept) if (point >= 0) degrees[point] = -1;
  let count = 0;
  const nodes = degrees.map((degree, point) =>
    degree === 0 || (degree === 2 && flows[point] === 0) ? -1 : count++,
  );
  const [tails, heads, totals] = [
    new GrowingArray(Int32Array),
    new GrowingArray(Int32Array),
    new GrowingArray(Float64Array),
  ];
  function follow(start: number, first: number): void {
    let [point, total] = [start, 0];
    for (let own = first; ; own ^= both[point]) {
      point ^= from[own] ^ to[own];
      total += costs[own];
      if (nodes[point] >= 0) break;
    }
    if (point === start) return;
    tails.push(nodes[start]);
    heads.push(nodes[point]);
    totals.push(total);
  }
  for (let own = 0; own < segments.count; own++) {
    if (nodes[from[own]] >= 0) follow(from[own], own);
    if (nodes[to[own]] >= 0 && !(kinds[own] & 1)) follow(to[own], own);
  }
  const each: Parameters<typeof adjacency>[1] = (visit) => {
    for (let arc = 0; arc < tails.length; arc++) visit(tails.data[arc], heads.data[arc], totals.data[arc]);
  };
  return { ...adjacency(count, each), nodes };
}
