// Brings the positions of all tables into one reference system, in which distances are true.
import type { Geometry } from "../../problem/costs/positions.js";
import { InputError } from "../../problem/errors.js";
import type { Position } from "./coordinates.js";
import type { Projection } from "./grid/table.js";
import { columnsOption, type Reading } from "./reading.js";

/** A projection's straight lines may be off by this share. It is judged by the pairs among this many of each table's places. */
const [MOST_STRETCH, SAMPLE] = [0.01, 24];
/** Two systems that put a place this many metres apart are the same. Bare x and y this many degrees from the other places are degrees too. */
const [SAME_SPOT, NEARBY] = [2, 10];
const WGS84 = { radius: 6378137, squaredEccentricity: 0.00669438 };

function sampleOf({ places }: Position): number[][] {
  const step = Math.max(1, (places.length / 2 - 1) / (SAMPLE - 1));
  const firsts = Array.from(
    { length: Math.min(SAMPLE, places.length / 2) },
    (_, at) => 2 * Math.round(at * step),
  );
  return firsts.map((first) => [places[first], places[first + 1]]);
}

/** On the ellipsoid, since the sphere itself is up to half a percent off. */
function metresBetween(...ends: number[][]): number {
  const [from, to] = ends.map((end) => {
    const [lon, lat] = end.map((degrees) => (degrees * Math.PI) / 180);
    const normal = WGS84.radius / Math.sqrt(1 - WGS84.squaredEccentricity * Math.sin(lat) ** 2);
    const across = normal * Math.cos(lat);
    return [
      across * Math.cos(lon),
      across * Math.sin(lon),
      normal * (1 - WGS84.squaredEccentricity) * Math.sin(lat),
    ];
  });
  const chord = Math.hypot(...from.map((value, axis) => value - to[axis]));
  return 2 * WGS84.radius * Math.asin(Math.min(1, chord / 2 / WGS84.radius));
}

/** The greatest share by which a straight line is off. NaN if that cannot be told. */
function stretchOf(points: number[][], { toDegrees, length }: Projection): number {
  const round = points.map(([x, y]) => toDegrees?.(x, y) ?? [NaN, NaN]);
  const stretches = points.flatMap(([x, y], one) =>
    points.slice(0, one).map(([otherX, otherY], other) => {
      const straight = Math.hypot(x - otherX, y - otherY) * (length?.metres ?? 1);
      return straight < SAME_SPOT ? 0 : Math.abs(straight / metresBetween(round[one], round[other]) - 1);
    }),
  );
  return Math.max(0, ...stretches);
}

function isSame(one: Projection, other: Projection, points: number[][]): boolean {
  const [{ toDegrees: from }, { toDegrees: to }] = [one, other];
  if (!from || !to || (one.name === other.name && one.identity === other.identity))
    return one.identity === other.identity;
  return points.every(([x, y]) => metresBetween(from(x, y), to(x, y)) < SAME_SPOT);
}

/** Undefined if any of them cannot be transformed. */
function transformed(places: Float64Array, { toDegrees }: Projection): Float64Array | undefined {
  const degrees = new Float64Array(places.length).fill(NaN);
  for (let at = 0; toDegrees && at < places.length; at += 2)
    degrees.set(toDegrees(places[at], places[at + 1]), at);
  return degrees.every((value, at) => Math.abs(value) <= (at & 1 ? 90 : 360)) ? degrees : undefined;
}

/** x and y with no system are degrees if they lie among the places of a table that has those, either way round. */
function asDegrees(bare: Position, round: Position, { warnings }: Reading): Position | undefined {
  const isNear = ([x, y]: number[]) =>
    sampleOf(round).some(([lon, lat]) => Math.hypot(x - lon, y - lat) < NEARBY);
  const turn = [0, 1].find((own) =>
    sampleOf(bare).every((point) => isNear(own ? point.toReversed() : point)),
  );
  if (turn === undefined || bare.places.every(Number.isInteger)) return undefined;
  const fix = columnsOption({ lat: bare.headings[1 - turn], lon: bare.headings[turn] }, bare.table);
  warnings.push(
    `The x and y of ${bare.file} lie among the places of ${round.file}, and are taken for degrees. To say so, give ${fix}`,
  );
  return { ...bare, kind: "geographic", places: bare.places.map((_, at) => bare.places[at ^ turn]) };
}

export type Unified = Omit<Geometry, "sites" | "customers"> & {
  places: Float64Array[];
  /** Of a plane that stays one, for a map. */
  toDegrees?(places: Float64Array): Float64Array | undefined;
};

/** Unless distances are to be `measured` by them, positions that cannot be joined are only left off the map. */
export function inOneSystem(given: Position[], measured: boolean, reading: Reading): Unified | undefined {
  const round = given.find(({ kind }) => kind === "geographic");
  const { projection: first, file: firstFile } = given.find((it) => it.projection) ?? {};
  const positions = given.map((own) => {
    if (own.kind === "geographic" || own.projection) return own;
    const degrees = round && asDegrees(own, round, reading);
    if (first && !degrees)
      reading.notes.push(`The x and y of ${own.file} are taken to be in ${first.name} too`);
    return degrees ?? { ...own, projection: first };
  });
  const places = positions.map((own) => own.places);
  if (!round) reading.warnings.push(...given.flatMap(({ doubt }) => doubt ?? []));
  if (!first && !round) return { kind: "planar", places };
  const points = positions.flatMap(sampleOf);
  const isOne = first && positions.every(({ projection }) => projection && isSame(first, projection, points));
  const stretch = isOne && measured ? stretchOf(points, first) : 0;
  const degrees =
    isOne && !(stretch > MOST_STRETCH)
      ? []
      : positions.map((own) =>
          own.kind === "geographic" ? own.places : own.projection && transformed(own.places, own.projection),
        );
  const failed = positions[degrees.indexOf(undefined)];
  if (isOne && (degrees.length === 0 || failed)) {
    const { name, crs, length } = first;
    reading.notes.push(
      `${firstFile} is projected (${name}), so its coordinates are x and y${length ? ` in ${length.name}` : ""}`,
    );
    return {
      kind: "planar",
      places,
      crs,
      ...(length && { length }),
      toDegrees: (own) => transformed(own, first),
    };
  }
  if (failed && !measured) return undefined;
  if (failed) {
    const other = positions.find(
      (own) => own.kind !== failed.kind || own.projection !== failed.projection,
    ) as Position;
    const beside = `${other.file} is in ${other.projection?.name ?? "degrees"}`;
    const message = failed.projection
      ? `This file is projected in ${failed.projection.name}, which cannot be transformed, but ${beside}. Save both in one reference system.`
      : `This table has x and y in no known system, but ${beside}. Save both in one reference system or, if these are degrees, give ${columnsOption({ lat: failed.headings[1], lon: failed.headings[0] }, failed.table)}`;
    throw new InputError(message, { file: failed.file });
  }
  const why = isOne
    ? `which stretches these distances by up to ${(100 * stretch).toFixed(1)}%`
    : "unlike another table";
  for (const { file, projection } of positions) {
    if (!projection) continue;
    reading[isOne ? "warnings" : "notes"].push(
      `${file} is projected in ${projection.name}, ${why}, so its places are measured on the globe`,
    );
    if (projection.hasUnknownDatum && !isOne)
      reading.warnings.push(
        `The datum of ${projection.name} is not known, so the places of ${file} may be some hundred metres off. Save all tables in one reference system to be sure.`,
      );
  }
  // Distances keep the unit that all the tables have.
  const length =
    positions.every((own) => own.projection?.length?.name === first?.length?.name) && first?.length;
  return { kind: "geographic", places: degrees as Float64Array[], ...(length && { length }) };
}
