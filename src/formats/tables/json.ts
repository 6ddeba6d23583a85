import { InputError, messageOf } from "../../problem/errors.js";
import { MAX_PLACES } from "../../problem/limits.js";
import { counted, listed } from "../../problem/phrases.js";
import { featureTable, isFeature } from "./gis/geojson.js";
import type { System } from "./gis/layer.js";
import { type Fields, isFields, listTable } from "./grid/records.js";
import { SeveralTables, type Table } from "./grid/table.js";

const [QUOTE, COMMA, OPEN_LIST, BACKSLASH, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [
  34, 44, 91, 92, 93, 123, 125,
];

/** GeoJSON needs eight levels. */
const MAX_DEPTH = 200;

/** Parsing takes far more memory than the text, so a list that is too long or too deep is found first. */
function refuseLongLists(text: string, file: string | undefined): void {
  const commas = [0];
  for (let at = 0, isQuoted = false; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) isQuoted = !isQuoted;
    else if (isQuoted) at += Number(code === BACKSLASH);
    else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (commas.push(0) > MAX_DEPTH)
        throw new InputError(
          `The JSON is nested past the limit of ${MAX_DEPTH} levels, and is no table.`,
          { file },
          "limit",
        );
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) commas.pop();
    else if (code === COMMA && ++commas[commas.length - 1] >= MAX_PLACES + 1) {
      throw new InputError(
        `A list is longer than the limit of ${counted(MAX_PLACES, "row")}.`,
        { file },
        "limit",
      );
    }
  }
}

export function parseJson(text: string, file: string | undefined, firstLine = 1): unknown {
  refuseLongLists(text, file);
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error));
    const line = position ? firstLine - 1 + text.slice(0, Number(position[1])).split("\n").length : undefined;
    throw new InputError(`This is not valid JSON: ${messageOf(error).replace(/\s+/g, " ")}`, { file, line });
  }
}

/** Whole numbers past 2⁵³ are ids, and keep their digits as text. */
export function withLongNumbersQuoted(text: string): string {
  if (!/[:,[]\s*-?\d{16}/.test(text)) return text;
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token,
  );
}

/** A list of features, records or rows. */
export function tableOfList(file: string, list: readonly unknown[], system?: System): Table {
  return isFeature(list[0]) ? featureTable(file, list, system) : listTable(file, list);
}

const isTable = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.every((entry) => typeof entry === "object" && entry !== null);

/** The keys by which OSRM, openrouteservice, Mapbox, Google, Valhalla, GraphHopper and HERE give a matrix. */
const ROUTING_KEYS = ["origin_addresses", "sources_to_targets", "matrixId"];
const ROUTING_GRIDS = ["durations", "distances", "times"];
const BESIDE_GRIDS = ["sources", "destinations", "code", "info"];

function refuseRoutingReply(file: string, fields: Fields): void {
  const has = (key: string) => key in fields;
  const grids = ROUTING_GRIDS.filter((key) => isTable(fields[key]));
  const isReply = ROUTING_KEYS.some(has) || (grids.length > 0 && BESIDE_GRIDS.some(has));
  // A reply whose only list is its matrix is read like any other such object.
  if (!isReply || (grids.length === 1 && Object.values(fields).filter(Array.isArray).length === 1)) return;
  const fix =
    grids.length > 0
      ? `Its matrix alone can be read as ${file}#${grids[0]}`
      : "Save it as a table of site, customer and cost";
  throw new InputError(
    `This is a routing service's reply, which is not a format that swarmloc reads. ${fix}.`,
    { file },
  );
}

function pickList(file: string, fields: Fields, keys: string[], isKeyRequired: boolean): unknown[] {
  const lists = Object.keys(fields).filter((key) => isTable(fields[key]));
  const named = keys.map((wanted) => lists.find((key) => key.toLowerCase() === wanted)).find(Boolean);
  if (named) return fields[named] as unknown[];
  if (!isKeyRequired) {
    if (fields.type === "FeatureCollection" && Array.isArray(fields.features)) return fields.features;
    if (fields.type === "Feature") return [fields];
    if (fields.type === "Topology")
      throw new InputError("This is TopoJSON, which swarmloc does not read. Save it as GeoJSON.", { file });
    refuseRoutingReply(file, fields);
    if (lists.length === 1) return fields[lists[0]] as unknown[];
  }
  const found = lists.length > 0 ? ` Pick one of ${listed(lists)}, as in ${file}#${lists[0]}.` : "";
  throw new SeveralTables(`Expected a list of records or of rows.${found}`, file, lists);
}

/** Takes a list, GeoJSON, or an object that holds a list; `keys` say which, where it holds several. */
export function jsonTable(
  file: string,
  data: unknown,
  keys: string[],
  isKeyRequired: boolean,
  system?: System,
): Table {
  if (isFields(data)) return tableOfList(file, pickList(file, data, keys, isKeyRequired), system);
  if (Array.isArray(data)) return tableOfList(file, data);
  throw new InputError("Expected a list of records or of rows.", { file });
}
