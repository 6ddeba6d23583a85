// What a reference system is: by its code in Esri's list of the EPSG registry, or by its definition in well-known text.
import parseWkt, { type Definition } from "wkt-parser";
import type { Length } from "../../../problem/costs/positions.js";
import { unpackEmbedded } from "../../embedded.js";
import type { System } from "./layer.js";
import { SYSTEMS } from "./systems.generated.js";

/** Its unit is in degrees or in metres. A geographic one has no name, but a prime meridian. */
type Entry = [codes: number[], unit: number, nameOrMeridian: string | number];

let list: Entry[] | undefined;
function entries(): Entry[] {
  list ??= JSON.parse(new TextDecoder().decode(unpackEmbedded(SYSTEMS))) as Entry[];
  return list;
}

const LENGTHS = { m: 1, km: 1000, ft: 0.3048, yd: 0.9144, mi: 1609.344 };
const WEB_MERCATOR = [3857, 900913, 102100, 102113, 3785];
/** The last code that is EPSG's own. */
const LAST_EPSG = 32767;
const DEGREES_PER_RADIAN = 180 / Math.PI;

/** Survey feet and the like differ by a few parts in a million, and keep their own size under the common name. */
function lengthOf(metres: number | undefined): Length | undefined {
  if (!(metres && metres > 0)) return undefined;
  const [name] = Object.entries(LENGTHS).find(([, size]) => Math.abs(metres / size - 1) < 1e-4) ?? [];
  return { name: name ?? `units of ${Number(metres.toPrecision(4))} m`, metres };
}

/** Definitions round the degree in many ways. */
const anglesOf = (degreesPerUnit: number, meridian: number): System => ({
  kind: "angles",
  degreesPerUnit: Number(degreesPerUnit.toPrecision(7)),
  meridian,
});

function systemOf([[code], unit, own]: Entry, declared?: string): System {
  if (typeof own === "number") return anglesOf(unit, own);
  const authority = code <= LAST_EPSG ? "EPSG" : "ESRI";
  const [name, crs] = [`${authority}:${code}`, declared ?? `urn:ogc:def:crs:${authority}::${code}`];
  return {
    kind: "projected",
    projection: { name, identity: name, crs, length: lengthOf(unit) },
    isWebMercator: WEB_MERCATOR.includes(code),
  };
}

/** Undefined if the list lacks it. */
export function systemNumbered(code: number, declared?: string): System | undefined {
  const wanted = WEB_MERCATOR.includes(code) ? WEB_MERCATOR[0] : code;
  const entry = entries().find(([codes]) => codes.includes(wanted));
  return entry && systemOf(entry, declared);
}

const unknown = (name: string, mayBeDegrees: boolean): System => ({
  kind: "unknown",
  projection: { name, identity: name, crs: name },
  mayBeDegrees,
});

/** What makes a projection the same under any name. */
const PARAMETERS = ["lat0", "lat1", "lat2", "long0", "longc", "x0", "y0", "k0", "a", "to_meter"] as const;

/** By well-known text of either version. Esri's has no code, but the list has its names. */
export function systemDefined(text: string): System {
  let definition: Definition;
  try {
    const whole = parseWkt(text.trim());
    definition = whole.type === "COMPD_CS" ? (whole.PROJCS ?? whole.GEOGCS ?? whole) : whole;
  } catch {
    return unknown(text.trim().slice(0, 60), true);
  }
  const {
    projName = "",
    name = "",
    title = "",
    to_meter: metres,
    a: radius,
    from_greenwich: meridian = 0,
  } = definition;
  const code = /^(?:EPSG|ESRI):(\d+)$/i.exec(title)?.[1];
  const named = entries().find(([, , own]) => own === name);
  const listed = (code && systemNumbered(Number(code))) || (named && systemOf(named));
  if (projName === "longlat") {
    const unit =
      definition.type === "GEOGCS" && metres && radius ? (metres / radius) * DEGREES_PER_RADIAN : 1;
    return listed?.kind === "angles" ? listed : anglesOf(unit, meridian * DEGREES_PER_RADIAN);
  }
  if (/undefined/i.test(name) || projName === "") return listed ?? { kind: "unknown", mayBeDegrees: true };
  // A definition whose unit was edited keeps its old name.
  if (
    listed?.kind === "projected" &&
    Math.abs((metres ?? 1) / (listed.projection.length?.metres ?? 1) - 1) < 1e-7
  )
    return listed;
  const method = projName.toLowerCase().replace(/\dsp|conic|equal.area|[^a-z]/g, "");
  const identity = [
    method,
    ...PARAMETERS.map((key) => Number(definition[key] || (key === "k0" ? 1 : 0)).toPrecision(8)),
  ].join();
  const projection = { name, identity, crs: text.trim(), length: lengthOf(metres) };
  return { kind: "projected", projection, isWebMercator: /mercator.auxiliary|pseudo.mercator/i.test(text) };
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
