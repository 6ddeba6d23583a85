import { parseShp } from "shpjs";
import { InputError } from "../../../problem/errors.js";
import { counted } from "../../../problem/phrases.js";
import { decode } from "../../text.js";
import type { Table } from "../grid/table.js";
import { readDbf } from "./dbf.js";
import { layerTable } from "./layer.js";
import { systemDefined } from "./systems.js";

const [HEADER, MULTIPATCH] = [100, 31];
const AGAIN = "Copy or export the layer again";

function shapesOf(file: string, bytes: Uint8Array): unknown[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const length = bytes.length < HEADER ? Infinity : 2 * view.getInt32(24);
  if (length > bytes.length) throw new InputError(`The shapefile is cut short. ${AGAIN}.`, { file });
  if (view.getInt32(32, true) === MULTIPATCH)
    throw new InputError(
      "The layer has 3D surfaces, where points or polygons are needed. Save their footprints.",
      { file },
    );
  try {
    return length === HEADER ? [] : parseShp(bytes.subarray(0, length));
  } catch {
    throw new InputError(`The shapefile is damaged. ${AGAIN}.`, { file });
  }
}

export function shapefileTable(
  file: string,
  shp: Uint8Array,
  { dbf, prj, cpg }: Record<string, Uint8Array | undefined>,
): Table {
  if (!dbf) {
    const fix = "Keep it beside the .shp under the same name, or give them all in one zip";
    throw new InputError(`The shapefile lacks its .dbf file, which has the names and amounts. ${fix}.`, {
      file,
    });
  }
  const textOf = (bytes: Uint8Array | undefined) => (bytes && decode(bytes, file).text.trim()) || undefined;
  const [shapes, records, definition] = [shapesOf(file, shp), readDbf(file, dbf, textOf(cpg)), textOf(prj)];
  const { names, count, isDeleted } = records;
  if (shapes.length !== count) {
    const sizes = `${counted(shapes.length, "shape")}, but its .dbf has ${counted(count, "record")}`;
    throw new InputError(`The shapefile has ${sizes}. ${AGAIN}.`, { file });
  }
  const layer = {
    names,
    count,
    valuesAt: (index: number) => (isDeleted(index) ? [] : records.valuesAt(index)),
    geometryAt: (index: number) => (isDeleted(index) ? null : shapes[index]),
  };
  const system = definition ? systemDefined(definition) : ({ kind: "unknown", mayBeDegrees: true } as const);
  const table = layerTable(file, layer, system, "refused");
  if (records.doubt) table.warnings.add(records.doubt);
  return table;
}
