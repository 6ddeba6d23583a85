import { parseShp } from "shpjs";
import { InputError } from "../../../problem/errors.js";
import { counted } from "../../../problem/phrases.js";
import { concat } from "../../bytes.js";
import { decode } from "../../text.js";
import type { Table } from "../grid/table.js";
import { readDbf } from "./dbf.js";
import { layerTable } from "./layer.js";
import { systemDefined } from "./systems.js";

const [HEADER, MULTIPATCH] = [100, 31];
const AGAIN = "Copy or export the layer again";

/** The records that the index lists, in its order and with no gaps. An edit in place leaves others among them. */
function indexed(shp: Uint8Array, shx: Uint8Array): Uint8Array[] {
  const view = new DataView(shx.buffer, shx.byteOffset, shx.length);
  return Array.from({ length: Math.max(0, (shx.length - HEADER) >> 3) }, (_, record) => {
    const [start, length] = [0, 4].map((field) => 2 * view.getInt32(HEADER + 8 * record + field));
    return shp.subarray(start, start + 8 + length);
  });
}

function shapesOf(file: string, bytes: Uint8Array, shx: Uint8Array | undefined): unknown[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const length = bytes.length < HEADER ? Infinity : 2 * view.getInt32(24);
  if (length > bytes.length) throw new InputError(`The shapefile is cut short. ${AGAIN}.`, { file });
  if (view.getInt32(32, true) === MULTIPATCH)
    throw new InputError(
      "The layer has 3D surfaces, where points or polygons are needed. Save their footprints.",
      { file },
    );
  try {
    const whole = concat([
      bytes.slice(0, HEADER),
      ...(shx ? indexed(bytes, shx) : [bytes.subarray(HEADER, length)]),
    ]);
    // Heights are not needed, and the parser trips over those of a lone point among many.
    whole[32] %= 10;
    return whole.length === HEADER ? [] : parseShp(whole);
  } catch {
    throw new InputError(`The shapefile is damaged. ${AGAIN}.`, { file });
  }
}

export async function shapefileTable(
  file: string,
  shp: Uint8Array,
  { dbf, prj, cpg, shx }: Record<string, Uint8Array | undefined>,
  encoding: string | undefined,
): Promise<Table> {
  if (!dbf) {
    const fix = "Keep it beside the .shp under the same name, or give them all in one zip";
    throw new InputError(`The shapefile lacks its .dbf file, which has the names and amounts. ${fix}.`, {
      file,
    });
  }
  const textOf = (bytes: Uint8Array | undefined) => (bytes && decode(bytes, file).text.trim()) || undefined;
  const [shapes, records, definition] = [
    shapesOf(file, shp, shx),
    await readDbf(file, dbf, textOf(cpg), encoding),
    textOf(prj),
  ];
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
  return { ...layerTable(file, layer, system, "refused"), encodingDoubt: records.doubt };
}
