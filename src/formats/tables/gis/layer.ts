// Features of any format, as a table with a position in each row.
import { InputError } from "../../../problem/errors.js";
import { counted, listed, show, suggestion } from "../../../problem/phrases.js";
import { headedRecords, isFields } from "../grid/records.js";
import { type PositionColumns, SeveralTables, type System, type Table } from "../grid/table.js";
import { centroidOf } from "./centroid.js";

export interface Layer {
  names: string[];
  count: number;
  valuesAt(index: number): unknown[];
  /** As GeoJSON. */
  geometryAt(index: number): unknown;
}

export type { System };

export const DEGREES: System = { kind: "angles", degreesPerUnit: 1, meridian: 0 };

/** Which table of a file is wanted: that of the user's `name`, or else one that is called after a purpose. */
export interface Wanted {
  name: string | undefined;
  purposes: string[];
  /** The code page of text that is not UTF-8, and names none. */
  encoding?: string;
}

export function pickLayer(file: string, layers: string[], { name, purposes }: Wanted): string {
  const folded = (text: string) => text.trim().normalize().toLowerCase();
  const find = (wanted: string) =>
    layers.find((layer) => layer === wanted) ?? layers.find((layer) => folded(layer) === folded(wanted));
  const picked =
    name === undefined ? (layers.length === 1 ? layers[0] : purposes.map(find).find(Boolean)) : find(name);
  if (picked !== undefined) return picked;
  if (name !== undefined)
    throw new InputError(`There is no layer ${show(name)}. ${suggestion(name, layers)}`, { file });
  if (layers.length === 0)
    throw new InputError("The file has no layer of points, shapes or records.", { file });
  const fix = `Pick one, as in ${file}#${layers[0]}`;
  throw new SeveralTables(
    `The file has ${counted(layers.length, "layer")}: ${listed(layers, 30)}. ${fix}.`,
    file,
    layers,
  );
}

export function inDegrees(system: System, value: unknown, axis: number): unknown {
  return system.kind === "angles" && typeof value === "number"
    ? value * system.degreesPerUnit + (axis ? 0 : system.meridian)
    : value;
}

function centresOf({ count, geometryAt }: Layer, isRound: boolean) {
  const kinds = { shapes: 0, lines: 0 };
  const centres = Array.from({ length: count }, (_, index) => {
    const geometry = geometryAt(index);
    const type = isFields(geometry) ? String(geometry.type) : "Point";
    kinds.shapes += Number(type !== "Point");
    kinds.lines += Number(type.endsWith("LineString"));
    return centroidOf(geometry, isRound);
  });
  return { centres, ...kinds };
}

/** Settles an unknown system by its values, and says so. */
function guessSystem(file: string, layer: Layer, { projection, mayBeDegrees }: System & { kind: "unknown" }) {
  const fitsGlobe = centresOf(layer, false).centres.every(
    (it) => !it || (Math.abs(Number(it[0])) <= 360 && Math.abs(Number(it[1])) <= 90),
  );
  const isRound = fitsGlobe && mayBeDegrees;
  const cause = projection
    ? `names the unknown reference system ${show(projection.name)}`
    : "names no reference system";
  const [kept, other] = isRound ? ["lat=lat,lon=lon", "x=lon,y=lat"] : ["x=x,y=y", "lat=y,lon=x"];
  const fix = `Give \`columns\` ${kept} if they are${fitsGlobe ? `, or else \`columns\` ${other}` : ""}`;
  const doubt = `${file} ${cause}, so its coordinates are taken for ${isRound ? "degrees" : "x and y in a plane"}. ${fix}`;
  return { isRound, doubt };
}

/** The middle of a line is seldom the place that is meant, so a format may refuse it. */
export function layerTable(file: string, layer: Layer, system: System, lines: "refused" | "doubted"): Table {
  const guess = system.kind === "unknown" ? guessSystem(file, layer, system) : undefined;
  const isRound = guess?.isRound ?? system.kind === "angles";
  const { centres, shapes, lines: lineCount } = centresOf(layer, isRound);
  const axes = centres.some(Boolean) ? (isRound ? ["lon", "lat"] : ["x", "y"]) : [];
  const kept = [...layer.names.keys()].filter((column) => !axes.includes(layer.names[column]));
  const table = headedRecords(
    file,
    [...kept.map((column) => layer.names[column]), ...axes],
    layer.count,
    (index) => {
      const values = layer.valuesAt(index);
      return [
        ...kept.map((column) => values[column]),
        ...axes.map((_, axis) => inDegrees(system, centres[index]?.[axis], axis)),
      ];
    },
  );
  if (axes.length === 0) return table;
  const [east, north] = [kept.length, kept.length + 1];
  const position: PositionColumns = {
    columns: isRound ? { lat: north, lon: east } : { x: east, y: north },
    projection: isRound || system.kind === "angles" ? undefined : system.projection,
    doubts: guess ? [guess.doubt] : [],
  };
  if (shapes > 0) table.notes.add(`${counted(shapes, "shape")} of ${file} taken at the centroid`);
  if (lineCount > 0 && lines === "refused")
    position.refusal =
      "The layer has lines, where points or polygons are needed. Save their midpoints or ends as points.";
  else if (lineCount > 0)
    position.doubts?.push(`${file} has ${counted(lineCount, "line")}, each taken at its centre.`);
  return { ...table, position, shapes: { layer, system, isRound } };
}
