import { type GeoPermissibleObjects, type GeoProjection, geoArea, geoPath } from "d3-geo";
import { strFromU8 } from "fflate";
import { feature, mesh } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import { unpackEmbedded } from "../../formats/embedded.js";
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

let world: Record<keyof Basemap, GeoPermissibleObjects> | undefined;

/** Natural Earth's countries at 1:10 million, which take a moment to unpack. */
function unpackWorld(): NonNullable<typeof world> {
  const atlas: Topology<{ land: GeometryCollection; countries: GeometryCollection }> = JSON.parse(
    strFromU8(unpackEmbedded(ATLAS)),
  );
  const polygons = feature(atlas, atlas.objects.land).features.flatMap(({ geometry }) =>
    geometry.type === "MultiPolygon"
      ? geometry.coordinates
      : geometry.type === "Polygon"
        ? [geometry.coordinates]
        : [],
  );
  // A few islets are wound the wrong way, which on a sphere makes them everything else.
  const coordinates = polygons.filter(
    (rings) => geoArea({ type: "Polygon", coordinates: rings }) < 2 * Math.PI,
  );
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
export function basemapOf({ globe, width, height }: Projected): Basemap | undefined {
  if (!globe) return undefined;
  world ??= unpackWorld();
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
