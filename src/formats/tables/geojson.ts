import { InputError } from "../../problem/errors.js";
import { counted } from "../../problem/phrases.js";
import { centroidOf } from "./centroid.js";
import type { Table } from "./grid/table.js";
import { type Fields, headedRecords, isFields, keysOf } from "./records.js";

/** EPSG numbers its systems of latitude and longitude from 4000 to 4999, and a few later ones besides. */
const DEGREES = /CRS:?(84|83|27)$|\b(4\d{3}|6318|6668|7844)$/i;
const WEB_MERCATOR = /\b(3857|900913|102100)$/;

/** The system that a collection declares, as GeoJSON did before RFC 7946 and as GDAL still does. */
function declaredSystem(crs: unknown): string | undefined {
  const { name, code, href } = isFields(crs) && isFields(crs.properties) ? crs.properties : ({} as Fields);
  const declared = name ?? href ?? (code === undefined ? undefined : `EPSG:${code}`);
  return declared === undefined ? undefined : String(declared);
}

export const isFeature = (value: unknown): value is Fields => isFields(value) && value.type === "Feature";

/** A row for each feature: its properties, its own id, and its position. */
export function featureTable(file: string, features: readonly unknown[], crs?: unknown): Table {
  const stray = features.findIndex((feature) => !isFeature(feature));
  if (stray >= 0) throw new InputError("Expected a Feature like the others.", { file, row: stray + 1 });
  const records = features as Fields[];
  const system = declaredSystem(crs);
  const centres = (isRound: boolean) => records.map(({ geometry }) => centroidOf(geometry, isRound));
  const flat = centres(false);
  const beyond = flat.findIndex(
    (it) => it && (Math.abs(Number(it[0])) > 360 || Math.abs(Number(it[1])) > 90),
  );
  const isProjected =
    system !== undefined && (!DEGREES.test(system) || (beyond >= 0 && !/(84|4326)$/.test(system)));
  const shapes = records.filter(({ geometry }) => isFields(geometry) && geometry.type !== "Point").length;
  const positions = isProjected || beyond >= 0 || shapes === 0 ? flat : centres(true);

  const axes = positions.some(Boolean) ? (isProjected ? ["x", "y"] : ["lon", "lat"]) : [];
  const properties = records.map((feature) => (isFields(feature.properties) ? feature.properties : {}));
  const names = keysOf(file, properties).filter((name) => !axes.includes(name));
  const ownId = records.some(({ id }) => id !== undefined) ? ["feature id"] : [];
  const table = headedRecords(file, [...names, ...ownId, ...axes], records.length, (index) => [
    ...names.map((name) => properties[index][name]),
    ...ownId.map(() => records[index].id),
    ...axes.map((_, axis) => positions[index]?.[axis]),
  ]);
  if (axes.length === 0) return table;
  if (shapes > 0) table.notes.add(`${counted(shapes, "shape")} of ${file} taken at the centroid`);
  if (isProjected) table.notes.add(`${file} is projected (${system}), so its coordinates are x and y`);
  if (isProjected && WEB_MERCATOR.test(system)) {
    table.warnings.add(`${file} is in Web Mercator, which stretches distances away from the equator.`);
  }
  const [east, north] = [names.length + ownId.length, names.length + ownId.length + 1];
  return {
    ...table,
    position: isProjected
      ? { columns: { x: east, y: north }, crs: system }
      : { columns: { lat: north, lon: east } },
  };
}
