// The parts that are used of packages with no types of their own.
declare module "wkt-parser" {
  type Parameter =
    "lat0" | "lat1" | "lat2" | "lat_ts" | "long0" | "longc" | "x0" | "y0" | "k0" | "a" | "b" | "rf";
  export type Definition = Partial<
    Record<"type" | "projName" | "name" | "title" | "axis", string> &
      Record<Parameter | "to_meter" | "from_greenwich", number>
  > & { PROJCS?: Definition; GEOGCS?: Definition; EXTENSION?: { PROJ4?: string } };
  export default function parse(text: string): Definition;
}

declare module "shpjs" {
  /** A GeoJSON geometry, or null, for each record. */
  export function parseShp(bytes: Uint8Array): unknown[];
}

declare module "sql.js/dist/sql-wasm-browser.js" {
  export { default } from "sql.js";
}
