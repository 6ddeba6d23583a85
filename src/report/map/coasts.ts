import { type GeoPermissibleObjects, type GeoProjection, geoArea, geoDistance, geoPath } from "d3-geo";
import { strFromU8 } from "fflate";
import { feature, mesh } from "topojson-client";
import type { GeometryCollection, Topology, Transform } from "topojson-specification";
import { unpackEmbedded } from "../../formats/embedded.js";
import { RADIANS } from "../../problem/costs/positions.js";
import { ATLAS } from "./atlas.generated.js";
import { type Line, pathOf } from "./paths.js";
import type { Projected } from "./projection.js";

/** SVG paths, in the units of a drawing. */
export interface Basemap {
  land: string;
  borders: string;
}

/** Detail under `finest` units of the drawing is dropped, and more until the paths fit in `characters`. */
const DETAIL = { finest: 0.4, characters: 350_000 };
/** The land is cut this far outside the drawing, so that the cut does not show as a coast. */
const BLEED = 4;

/** This many degrees beyond a drawing, points are thinned to steps of half as many. */
const FAR = 2;

type Atlas = Topology<{ land: GeometryCollection; countries: GeometryCollection }>;
type IsFar = (longitude: number, latitude: number) => boolean;

/** Natural Earth's countries at 1:10 million, which take a moment to unpack. */
let whole: Atlas | undefined;

function farFrom({ globe, width, height }: Required<Projected>): IsFar {
  if (globe.isWide) return () => false;
  const at = (x: number, y: number) => globe.projection.invert?.([x * width, y * height]) as [number, number];
  const middle = at(0.5, 0.5);
  const corners = [at(0, 0), at(0, 1), at(1, 0), at(1, 1)];
  const reach = FAR + Math.max(...corners.map((corner) => geoDistance(middle, corner))) / RADIANS;
  const shortest = Math.cos(Math.min(90, Math.abs(middle[1]) + reach) * RADIANS);
  return (longitude, latitude) =>
    Math.abs(latitude - middle[1]) > reach ||
    shortest * Math.abs(((longitude - middle[0] + 540) % 360) - 180) > reach;
}

/** To project all half a million points would take a second. A far coast must stay, since its land may hold the drawing. */
function thinned({ transform, arcs, ...rest }: Atlas, isFar: IsFar): Atlas {
  const { scale, translate } = transform as Transform;
  function thin(steps: number[][]): number[][] {
    const kept: number[][] = [];
    for (let index = 0, x = 0, y = 0, sinceKept = Infinity; index < steps.length; index++) {
      const next = steps[index + 1];
      const step = next ? Math.abs(next[0]) * scale[0] + Math.abs(next[1]) * scale[1] : Infinity;
      x += steps[index][0];
      y += steps[index][1];
      sinceKept += step;
      const [longitude, latitude] = [x * scale[0] + translate[0], y * scale[1] + translate[1]];
      if (sinceKept < FAR / 2 && isFar(longitude, latitude)) continue;
      kept.push([longitude, latitude]);
      sinceKept = step;
    }
    return kept;
  }
  return { ...rest, arcs: arcs.map(thin) };
}

function shapesOf(given: Atlas, isFar: IsFar): Record<keyof Basemap, GeoPermissibleObjects> {
  const atlas = thinned(given, isFar);
  const polygons = feature(atlas, atlas.objects.land).features.flatMap(({ geometry }) =>
    geometry.type === "MultiPolygon"
      ? geometry.coordinates
      : geometry.type === "Polygon"
        ? [geometry.coordinates]
        : [],
  );
  // A few islets are wound the wrong way, which on a sphere makes them everything else. So may be a far one, once thinned.
  const coordinates = polygons.filter((rings) => {
    const area = geoArea({ type: "Polygon", coordinates: rings });
    const mayHoldDrawing = area > (FAR * RADIANS) ** 2;
    return area < 2 * Math.PI && (mayHoldDrawing || rings[0].some(([x, y]) => !isFar(x, y)));
  });
  return {
    land: { type: "MultiPolygon", coordinates },
    borders: mesh(atlas, atlas.objects.countries, (a, b) => a !== b),
  };
}

function linesOf(shape: GeoPermissibleObjects, projection: GeoProjection): Line[] {
  const lines: Line[] = [];
  geoPath(projection, {
    moveTo: (x, y) => void lines.push([[x, y]]),
    lineTo: (x, y) => void lines[lines.length - 1].push([x, y]),
    beginPath() {},
    closePath() {},
    arc() {},
  })(shape);
  return lines;
}

/** The coasts and borders that lie within a drawing of the globe. */
export function basemapOf(projected: Projected): Basemap | undefined {
  const { globe, width, height } = projected;
  if (!globe) return undefined;
  whole ??= JSON.parse(strFromU8(unpackEmbedded(ATLAS))) as Atlas;
  const world = shapesOf(whole, farFrom({ ...projected, globe }));
  const clipped = globe.projection.clipExtent([
    [-BLEED, -BLEED],
    [width + BLEED, height + BLEED],
  ]);
  const [coasts, borders] = [linesOf(world.land, clipped), linesOf(world.borders, clipped)];
  for (let detail = DETAIL.finest; ; detail *= 1.5) {
    const basemap = { land: pathOf(coasts, detail, true), borders: pathOf(borders, detail, false) };
    if (basemap.land.length + basemap.borders.length <= DETAIL.characters) return basemap;
  }
}
