// A problem whose costs are trips over a network of roads. The solver knows nothing of it.
import { type Content, toBytes } from "../formats/bytes.js";
import { headOf, isExtract } from "../formats/foreign.js";
import { MAX_TABLE_BYTES } from "../formats/tables/grid/table.js";
import { openTable, type ReadProgress, type TableFile } from "../formats/tables/open.js";
import {
  type JoinedTableOptions,
  readWithTravel,
  type TableOptions,
  type TableResult,
  type Travel,
} from "../formats/tables/read-tables.js";
import { ANYTHING, checkOptions, numberFrom, OBJECT, oneOf, wholeNumber } from "../problem/checks.js";
import { ROADS, TO_DEGREES } from "../problem/costs/positions.js";
import { InputError, optionError } from "../problem/errors.js";
import { MEASURE_CHECKS, METRES } from "../problem/measure.js";
import { show, suggestion } from "../problem/phrases.js";
import { Pacer } from "../swarm/pacer.js";
import { bytesOf, type Sliceable } from "./blocks.js";
import { drawnRoads } from "./drawing.js";
import { readExtract } from "./extract.js";
import { namedJoints, nearestJoints } from "./joints.js";
import { LINK_ROLES } from "./link-columns.js";
import { readLinks } from "./links.js";
import type { Network } from "./network.js";
import { PROFILES } from "./profiles.js";
import type { LinkRole, Terms } from "./terms.js";
import { checkTrips, type Places, tripsOf } from "./trips.js";

/** A `Blob` or a `File` is read a block at a time. */
export type RoadFile = Omit<TableFile, "content"> & { content: Content | Sliceable };

export interface RoadOptions extends Omit<JoinedTableOptions, "costs" | "columns" | "onProgress"> {
  /** An OpenStreetMap .osm.pbf, a layer of lines, or a table of links between named places. */
  roads: RoadFile | RoadFile["content"] | readonly object[];
  /** "car" unless given. */
  travel?: "car" | "foot";
  /** Trips are the quickest, in minutes, or the shortest, in `unit`. Links with no times go by distance. */
  by?: "time" | "distance";
  /** Searches stop at `maxDistance` or, without it, at `within`. The problem then has no longer trips, and takes no longer reach. */
  within?: number;
  maxDistance?: number;
  columns?: JoinedTableOptions["columns"] & Partial<Record<`roads.${LinkRole}`, string>>;
  threads?: number;
  signal?: AbortSignal;
  onProgress?(progress: ReadProgress & { stage?: "reading" | "searching" }): void;
}

const CHECKS = {
  roads: ANYTHING,
  travel: oneOf(Object.keys(PROFILES)),
  by: oneOf(["time", "distance"]),
  within: numberFrom(0),
  maxDistance: numberFrom(0),
  threads: wholeNumber(1, 256),
  signal: OBJECT,
  columns: OBJECT,
  ...MEASURE_CHECKS,
};

function sliceable(content: RoadFile["content"], file: string): Sliceable {
  if (typeof content === "object" && content !== null && "size" in content) return content;
  const bytes = toBytes(content, { file });
  return {
    size: bytes.length,
    slice: (start, end) => ({ arrayBuffer: async () => new Uint8Array(bytes.subarray(start, end)).buffer }),
  };
}

function termsOf(options: RoadOptions, file: string): Terms {
  const {
    travel = "car",
    by,
    unit,
    speed,
    within = Infinity,
    maxDistance = within,
    threads = 1,
    signal,
    onProgress,
  } = options;
  const columns = Object.entries(options.columns ?? {}).flatMap(([key, heading]) => {
    if (!key.startsWith("roads.")) return [];
    if (LINK_ROLES.includes(key.slice(6) as LinkRole)) return [[key.slice(6), heading]];
    throw optionError(
      `\`columns\` has the unknown role ${show(key)}. ${suggestion(
        key,
        LINK_ROLES.map((role) => `roads.${role}`),
      )}`,
    );
  });
  const [pacer, thrown] = [new Pacer(), new Set<unknown>()];
  return {
    ...{ travel, by, unit, speed, threads, reach: maxDistance, perKm: METRES.km / METRES[unit ?? "km"] },
    ...{ columns: Object.fromEntries(columns), notes: [], warnings: [], isOwn: (error) => thrown.has(error) },
    async report(stage, share) {
      if (pacer.isDue) await pacer.pause();
      try {
        signal?.throwIfAborted();
        onProgress?.({ file, stage, share });
      } catch (error) {
        thrown.add(error);
        throw error;
      }
    },
  };
}

/** Whether places are known only in a plane of their own. */
const isInPlane = ({ geometry }: Places): boolean =>
  geometry?.kind === "planar" && !TO_DEGREES.get(geometry)?.(geometry.sites);

async function travelOver(network: (places: Places) => Promise<Network>, places: Places, terms: Terms) {
  checkTrips(places, terms);
  const [roads, ids, { geometry }] = [
    await network(places),
    [...places.siteIds, ...places.customerIds],
    places,
  ];
  const isNamed = Array.isArray(roads.points);
  const both = new Float64Array(isNamed ? 0 : 2 * ids.length);
  if (geometry && !isNamed) {
    ROADS.set(geometry.customers, drawnRoads(roads));
    for (const [side, own] of [geometry.sites, geometry.customers].entries())
      both.set((!isInPlane(places) && TO_DEGREES.get(geometry)?.(own)) || own, side * geometry.sites.length);
  }
  const joints = isNamed ? namedJoints(roads, ids, terms) : await nearestJoints(roads, both, ids, terms);
  const source = await tripsOf(roads, joints, places, terms);
  const how = terms.travel === "car" ? "by road" : "on foot";
  const measure = `${roads.isTimed ? "minutes" : (roads.unit ?? "distance")} ${how} over ${roads.file}`;
  return {
    source,
    unit: roads.isTimed ? "min" : roads.unit,
    measure,
    notes: [...terms.notes, ...(roads.credit ? [roads.credit] : [])],
    warnings: terms.warnings,
  };
}

/** As `readTables`, with the trips over `roads` in place of straight lines. With links and no table, each of their places is a site and a customer. */
export async function readRoads(options: RoadOptions): Promise<TableResult> {
  checkOptions(
    OBJECT[1](options)
      ? Object.fromEntries(Object.keys(CHECKS).map((key) => [key, options[key as "by"]]))
      : options,
    CHECKS,
    ["roads"],
  );
  const {
    roads,
    travel,
    by,
    within,
    maxDistance,
    threads,
    signal,
    unit,
    speed,
    columns = {},
    ...tables
  } = options;
  const stray = ["costs", "detour", "round"].find(
    (name) => (options as TableOptions)[name as "round"] !== undefined,
  );
  if (stray)
    throw optionError(
      `\`roads\` gives the trips themselves, so \`${stray}\` has no place beside it. Leave one of them out.`,
    );
  const given = (
    Object(roads) === roads && "content" in (roads as object) ? roads : { content: roads }
  ) as RoadFile;
  const file = given.name ?? (given.content as { name?: string }).name ?? "roads";
  const terms = termsOf(options, file);
  const content = Array.isArray(roads) ? undefined : sliceable(given.content, file);
  const head = content ? await bytesOf(content, 0, 1024) : new Uint8Array(0);
  let network: (places: Places) => Promise<Network>;
  let hasPositions = true;
  if (content && isExtract(head)) {
    if (speed !== undefined)
      throw optionError("An extract has its own speeds, so `speed` has no place beside it. Leave it out.");
    network = async (places) => {
      if (!isInPlane(places)) return readExtract(content, file, terms);
      throw new InputError(
        "An extract needs places in degrees, or in a known reference system. If x and y are degrees, give `columns` lat=Y,lon=X",
        { file },
      );
    };
  } else {
    if (/<osm[\s>]/.test(headOf(head)))
      throw new InputError(
        "This is OpenStreetMap's XML, which is not read. Convert it, as with: osmium cat FILE -o roads.osm.pbf",
        { file },
      );
    if (/\.pbf$/i.test(file) || (content?.size ?? 0) > MAX_TABLE_BYTES)
      throw new InputError(
        "This is no OpenStreetMap extract, or is damaged at its start. Download it again.",
        { file },
      );
    const source = content
      ? { ...given, name: file, content: await bytesOf(content, 0, content.size) }
      : (roads as object[]);
    const table = await openTable(source, ["roads"], tables);
    terms.warnings.push(...table.warnings, ...(table.encodingDoubt ? [table.encodingDoubt] : []));
    const read = (inPlane: boolean) => readLinks(table, inPlane, terms, tables.decimal);
    const links = table.shapes ? undefined : read(false);
    network = async (places) => links ?? read(isInPlane(places));
    hasPositions = !links;
    if (
      links &&
      [tables.sites, tables.customers].every((own) => own === undefined || Object(own).tables?.length === 0)
    )
      tables.customers = (links.points as string[]).map((name) => ({ name }));
  }
  const way: Travel = { hasPositions, measure: (places) => travelOver(network, places, terms) };
  const own = Object.fromEntries(Object.entries(columns).filter(([key]) => !key.startsWith("roads.")));
  return readWithTravel({ ...tables, columns: own } as TableOptions, way);
}
