import { quantity } from "../../formats/figures.js";
import { counted } from "../../problem/phrases.js";
import type { Layer } from "./layer.js";
import type { Scene } from "./scene.js";

function nearest(
  positions: number[],
  among: Iterable<number>,
  x: number,
  y: number,
): { index: number; distance: number } {
  let found = { index: -1, distance: Infinity };
  for (const index of among) {
    const distance = Math.hypot(positions[2 * index] - x, positions[2 * index + 1] - y);
    if (distance < found.distance) found = { index, distance };
  }
  return found;
}

function siteTip({ sites }: Scene, layer: Layer, site: number): string[] {
  const place = layer.open.indexOf(site);
  const state = layer.opens?.includes(site)
    ? "Opens"
    : layer.closes?.includes(site)
      ? "Closes"
      : place < 0
        ? "Closed"
        : "Open";
  const served =
    place < 0
      ? []
      : [`${counted(layer.customers[place], "customer")}, demand ${quantity(layer.demands[place])}`];
  return [sites.names[site], `${state}, fixed cost ${quantity(sites.fixedCosts[site])}`, ...served];
}

function dotTip({ dots, sites, distanceUnit }: Scene, layer: Layer, dot: number): string[] {
  const [others, place, distance] = [(dots.counts[dot] ?? 1) - 1, layer.served[dot], layer.distances[dot]];
  const away = distance === null ? "" : `, ${`${quantity(distance)} ${distanceUnit}`.trim()} away`;
  return [
    `${dots.names[dot]}${others > 0 ? ` and ${counted(others, "other")}` : ""}`,
    `Demand ${quantity(dots.demands[dot])}`,
    place === -1
      ? "Unserved"
      : `Served by ${sites.names[layer.open[place]] ?? "a site that is not drawn"}${away}`,
  ];
}

/** A name and figures for whatever is within `reach` of a point of the drawing. An open site comes before a customer. */
export function tipAt(scene: Scene, layer: Layer, x: number, y: number, reach: number): string[] | undefined {
  const { sites, dots } = scene;
  const open = nearest(sites.positions, [...layer.open, ...(layer.closes ?? [])], x, y);
  const dot = nearest(dots.positions, dots.names.keys(), x, y);
  const any = nearest(sites.positions, sites.names.keys(), x, y);
  if (open.distance < 0.7 * reach) return siteTip(scene, layer, open.index);
  if (dot.distance < reach && dot.distance <= any.distance) return dotTip(scene, layer, dot.index);
  return any.distance < reach ? siteTip(scene, layer, any.index) : undefined;
}
