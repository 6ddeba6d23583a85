// What a reference system is: by its definition in well-known text, or by its code in Esri's list of the EPSG registry.
import proj4 from "proj4";
import parseWkt, { type Definition } from "wkt-parser";
import type { Length } from "../../../problem/costs/positions.js";
import { unpackEmbedded } from "../../embedded.js";
import type { Projection } from "../grid/table.js";
import type { System } from "./layer.js";
import { SYSTEMS } from "./systems.generated.js";

let list: string | undefined;

/** The list has a line for each system: a space, its codes with a space after each, and its definition. */
function entryWith(text: string): { code: number; wkt: string } | undefined {
  list ??= new TextDecoder().decode(unpackEmbedded(SYSTEMS));
  const at = list.indexOf(text);
  const line = at < 0 ? "" : list.slice(list.lastIndexOf("\n", at) + 1, list.indexOf("\n", at));
  return at < 0 ? undefined : { code: Number.parseInt(line, 10), wkt: line.replace(/^[ \d]+/, "") };
}

const LENGTHS = { m: 1, km: 1000, ft: 0.3048, yd: 0.9144, mi: 1609.344 };
/** Codes for Web Mercator that no registry has any more. */
const WEB_MERCATOR = [900913, 102113, 3785];
/** The last code that is EPSG's own. */
const LAST_EPSG = 32767;
const DEGREES_PER_RADIAN = 180 / Math.PI;
const WGS84_RADIUS = 6378137;

/** Survey feet and the like differ by a few parts in a million, and keep their own size under the common name. */
function lengthOf(metres: number | undefined): Length | undefined {
  if (!(metres && metres > 0)) return undefined;
  const [name] = Object.entries(LENGTHS).find(([, size]) => Math.abs(metres / size - 1) < 1e-4) ?? [];
  return { name: name ?? `units of ${Number(metres.toPrecision(4))} m`, metres };
}

/** Of a compound system, the horizontal part. */
function parsed(text: string): Definition {
  const whole = parseWkt(text.trim());
  return whole.type === "COMPD_CS" ? (whole.PROJCS ?? whole.GEOGCS ?? whole) : whole;
}

/** The numbers that make a projection the same under any name, in any dialect. */
function identityOf({ lat0, lat1, lat2, long0, longc, x0, y0, k0, a, to_meter }: Definition): string {
  const numbers = [lat0, lat1, lat2, long0, longc, x0, y0, k0, a, to_meter].filter((it) => it && it !== 1);
  return [...new Set(numbers.map((it) => Number(it).toPrecision(8)))].sort().join();
}

const codeOf = (title = ""): number => Number(/^(?:EPSG|ESRI):(\d+)$/i.exec(title)?.[1]);

/** In the terms that proj4 reads rightly. It takes a method by how its name begins, and would misplace these. */
function forProj4(text: string): Definition {
  const own = parsed(
    text
      .replace("Longitude_Of_Origin", "Central_Meridian")
      .replace(/Stereographic_North_Pole|Polar_Stereographic_Variant_B/, "Stereographic_South_Pole"),
  );
  const method = String(own.projName);
  if (/^Mercator(_2SP)?$/i.test(method)) return { ...own, projName: "merc", lat_ts: own.lat1, lat0: 0 };
  if (!/^(Equirectangular|Equidistant_Cylindrical|Plate_Carree)$/i.test(method)) return own;
  // Its formula is a sphere's, but its latitudes are the ellipsoid's, so no datum may come between.
  const [parallel, meridian] = [own.lat1, own.long0].map((angle = 0) => angle * DEGREES_PER_RADIAN);
  const { a, x0 = 0, y0 = 0, to_meter = 1 } = own;
  const PROJ4 = `+proj=eqc +a=${a} +b=${a} +lat_ts=${parallel} +lon_0=${meridian} +x_0=${x0} +y_0=${y0} +to_meter=${to_meter} +datum=none`;
  return { ...own, EXTENSION: { PROJ4 } };
}

/** Undefined where proj4 lacks the method. Most files leave out the datum's shift, which proj4 knows by the code of its degrees. */
function transformOf(text: string): Pick<Projection, "toDegrees" | "hasUnknownDatum"> | undefined {
  try {
    const definition = forProj4(text);
    const { GEOGCS: base, EXTENSION: extension, projName = "", axis = "enu" } = definition;
    const sign = /South.Orientated/i.test(projName) ? -1 : 1;
    // Writers disagree on the order of other axes that point south or west.
    if (sign > 0 && (/[sw]/.test(axis) || /"XY_Plane_Rotation",0/.test(text))) return undefined;
    const code = codeOf(base?.title) || entryWith(` GEOGCS["${base?.name}"`)?.code;
    const [plain, coded] = [{}, { datumCode: `EPSG_${code}` }].map(
      (datum) => new proj4.Proj(extension?.PROJ4 ?? ({ ...definition, ...datum } as never)),
    );
    const shifted = [plain, coded].find(({ datum }) => "datum_params" in datum);
    const { inverse } = proj4(proj4.WGS84, shifted ?? plain);
    return {
      toDegrees: (x, y) => (Number.isFinite(x + y) && inverse([sign * x, sign * y])) || [NaN, NaN],
      hasUnknownDatum: !shifted && Math.abs(Number(definition.a) - WGS84_RADIUS) > 3,
    };
  } catch {
    return undefined;
  }
}

const unknown = (name: string, mayBeDegrees: boolean): System => ({
  kind: "unknown",
  projection: { name, identity: name, crs: name },
  mayBeDegrees,
});

/** By well-known text of either version. It goes by the list's code only if it has that system's numbers, since an edited one keeps its name. */
export function systemDefined(text: string, given?: number, declared?: string): System {
  let definition: Definition;
  try {
    definition = parsed(text);
  } catch {
    return (given && systemNumbered(given)) || unknown(text.trim().slice(0, 60), true);
  }
  const { projName = "", name = "", to_meter: metres, a: radius, from_greenwich: meridian = 0 } = definition;
  const listed = entryWith(` ${given ?? codeOf(definition.title)} `) ?? entryWith(`CS["${name}",`);
  if (listed && !listed.wkt.startsWith(text) && (projName === "longlat" || projName === ""))
    return systemDefined(listed.wkt);
  if (projName === "longlat") {
    const unit = definition.type === "GEOGCS" && metres && radius ? metres / radius : 1 / DEGREES_PER_RADIAN;
    // Definitions round the degree in many ways.
    const degreesPerUnit = Number((unit * DEGREES_PER_RADIAN).toPrecision(7));
    return { kind: "angles", degreesPerUnit, meridian: meridian * DEGREES_PER_RADIAN };
  }
  if (/undefined/i.test(name) || projName === "") return { kind: "unknown", mayBeDegrees: true };
  const identity = identityOf(definition);
  const code = listed && identityOf(parsed(listed.wkt)) === identity ? listed.code : undefined;
  const authority = Number(code) <= LAST_EPSG ? "EPSG" : "ESRI";
  const projection = {
    name: code ? `${authority}:${code}` : name,
    crs: declared ?? (code ? `urn:ogc:def:crs:${authority}::${code}` : text.trim()),
    ...{ identity, length: lengthOf(metres), ...transformOf(text) },
  };
  return { kind: "projected", projection };
}

/** Undefined if the list lacks it. */
function systemNumbered(code: number, declared?: string): System | undefined {
  const entry = entryWith(` ${WEB_MERCATOR.includes(code) ? 3857 : code} `);
  // Files that go by a code are mostly GDAL's, whose plate carrée is a sphere's.
  return (
    entry && systemDefined(entry.wkt.replace("Cylindrical_Ellipsoidal", "Cylindrical"), entry.code, declared)
  );
}

/** By a name such as `urn:ogc:def:crs:EPSG::27700`. Of a compound system, the first part is the horizontal one. */
export function systemNamed(declared: string): System {
  if (/^\s*[A-Z_]+\[/.test(declared)) return systemDefined(declared);
  const code = /(?:^|(?:EPSG|ESRI)(?::+|\/)(?:[\d.]*[:/](?=\d))?)(\d+)/i.exec(declared)?.[1];
  return (
    (code && systemNumbered(Number(code), declared)) ||
    unknown(declared, code !== undefined || /wgs.?84/i.test(declared))
  );
}
