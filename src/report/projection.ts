import type { Geometry } from "../problem/costs/positions.js";

export interface Projected {
  width: number;
  height: number;
  /** x, y pairs in the drawing, y running down. */
  sites: Float64Array;
  customers: Float64Array;
}

/** Fits the places into a drawing. Degrees of longitude shrink with the middle latitude, so shapes hold. */
export function project(geometry: Geometry, width: number, maxHeight: number, margin: number): Projected {
  const both = [geometry.sites, geometry.customers];
  const extent = (axis: number, read = (value: number) => value) => {
    let [low, high] = [Infinity, -Infinity];
    for (const places of both) {
      for (let index = axis; index < places.length; index += 2) {
        [low, high] = [Math.min(low, read(places[index])), Math.max(high, read(places[index]))];
      }
    }
    return { low, span: high - low, read };
  };
  const isRound = geometry.kind === "geographic";
  const [plain, wrapped] = [extent(0), extent(0, (longitude) => (longitude + 360) % 360)];
  // Places on both sides of the date line lie closer together when longitudes run from 0 to 360.
  const across = isRound && wrapped.span < plain.span - 1e-6 ? wrapped : plain;
  const up = extent(1);
  const squeeze = isRound ? Math.max(0.05, Math.cos(((up.low + up.span / 2) * Math.PI) / 180)) : 1;
  const fit = Math.min((width - 2 * margin) / (across.span * squeeze), (maxHeight - 2 * margin) / up.span);
  const scale = Number.isFinite(fit) ? fit : 1;
  const height = up.span * scale + 2 * margin;
  const left = (width - across.span * squeeze * scale) / 2;
  const [sites, customers] = both.map((places) =>
    places.map((value, index) =>
      index & 1
        ? height - margin - (value - up.low) * scale
        : left + (across.read(value) - across.low) * squeeze * scale,
    ),
  );
  return { width, height, sites, customers };
}
