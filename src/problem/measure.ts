// The unit of distances from positions: a length, stretched by a detour, and at a speed a time.
import { type Check, oneOf } from "./checks.js";
import { type Geometry, type Length, type Measure, ROUNDINGS, type Rounding } from "./costs/positions.js";
import { optionError } from "./errors.js";
import type { ProblemParts } from "./facility.js";

export const METRES = { km: 1000, mi: 1609.344, m: 1 };

/** How distances come from positions. */
export interface MeasureOptions {
  /** Kilometres for latitudes and longitudes unless given. A projection's own unit is turned into it; plain x and y are taken to be in it. */
  unit?: keyof typeof METRES;
  /** Multiplies each distance, to stand for roads. */
  detour?: number;
  /** In units an hour. Distances are then minutes. */
  speed?: number;
  /** Makes each distance a whole number. */
  round?: Rounding;
}

const FACTOR: Check = [
  "a number above 0, from 1e-9 to 1e9",
  (value) => typeof value === "number" && value >= 1e-9 && value <= 1e9,
];

export const MEASURE_CHECKS = {
  unit: oneOf(Object.keys(METRES)),
  detour: FACTOR,
  speed: FACTOR,
  round: oneOf(ROUNDINGS),
};

export function ownLength(geometry: Geometry): Length | undefined {
  return geometry.kind === "geographic" ? { name: "km", metres: METRES.km } : geometry.length;
}

/** Applies the options to a problem. `lack` says why it has no distances from positions, should it have none. */
export function measured<Parts extends Pick<ProblemParts, "source" | "unit">>(
  parts: Parts,
  options: MeasureOptions,
  lack = "",
): Parts {
  const [{ source }, { unit, detour, speed, round }] = [parts, options];
  if (source.kind !== "positions") {
    const stray = Object.keys(MEASURE_CHECKS).find(
      (key) => options[key as keyof MeasureOptions] !== undefined,
    );
    if (stray) throw optionError(`\`${stray}\` is for distances from positions, and ${lack}.`);
    return parts;
  }
  const own = ownLength(source.geometry);
  const length = unit ?? source.geometry.length?.name ?? own?.name;
  const metres = unit ? METRES[unit] : source.geometry.length?.metres;
  const isOther = own && metres && length !== own.name;
  const ratio: Measure["ratio"] = isOther ? [own.metres, metres] : (source.measure?.ratio ?? [1, 1]);
  const measure =
    isOther || (unit ?? detour ?? speed ?? source.measure) ? { length, ratio, detour, speed } : undefined;
  const name = speed ? "min" : length;
  return { ...parts, source: { ...source, round, ...(measure && { measure }) }, ...(name && { unit: name }) };
}

/** What a distance is, for a summary. */
export function describeMeasure(geometry: Geometry, { unit, detour, speed, round }: MeasureOptions): string {
  const length = unit ?? (geometry.length ?? ownLength(geometry))?.name;
  const way = geometry.kind === "geographic" ? "great-circle" : "straight-line";
  const distance = `${way} ${length ?? "distance"}${detour ? ` × ${detour}` : ""}`;
  const time = `minutes (${distance} at ${speed} ${length ?? "units"} an hour)`;
  return `${speed ? time : distance}${round ? ` (${round})` : ""}`;
}
