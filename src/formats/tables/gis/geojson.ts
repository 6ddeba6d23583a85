import { InputError } from "../../../problem/errors.js";
import { type Fields, isFields, keysOf } from "../grid/records.js";
import type { Table } from "../grid/table.js";
import { DEGREES, layerTable, type System } from "./layer.js";

/** The system that a collection declares, as GeoJSON did before RFC 7946 and as GDAL still does. */
export async function declaredSystem(data: unknown): Promise<System> {
  const crs = isFields(data) ? data.crs : undefined;
  const { name, code, href } = isFields(crs) && isFields(crs.properties) ? crs.properties : ({} as Fields);
  const declared = name ?? href ?? (code === undefined ? "CRS84" : `EPSG:${code}`);
  if (/CRS:?(84|83|27)h?$/i.test(String(declared))) return DEGREES;
  return (await import("./systems.js")).systemNamed(String(declared));
}

export const isFeature = (value: unknown): value is Fields => isFields(value) && value.type === "Feature";

/** A row for each feature: its properties, its own id, and its position. */
export function featureTable(file: string, features: readonly unknown[], system: System = DEGREES): Table {
  const stray = features.findIndex((feature) => !isFeature(feature));
  if (stray >= 0) throw new InputError("Expected a Feature like the others.", { file, row: stray + 1 });
  const records = features as Fields[];
  const properties = records.map((feature) => (isFields(feature.properties) ? feature.properties : {}));
  const names = keysOf(file, properties);
  const layer = {
    names: records.some(({ id }) => id !== undefined) ? [...names, "feature id"] : names,
    count: records.length,
    valuesAt: (index: number) => [...names.map((name) => properties[index][name]), records[index].id],
    geometryAt: (index: number) => records[index].geometry,
  };
  return layerTable(file, layer, system, "doubted");
}
