import { checkOptions, LIST, numberFrom, OBJECT } from "./checks.js";
import type { Geometry } from "./costs/positions.js";
import { InputError } from "./errors.js";
import { type ProblemParts, positionIds } from "./facility.js";
import { checkedIds, checkNotEmpty } from "./from-costs.js";
import { SITE_COLUMNS, type SiteColumns } from "./limit-options.js";
import { checkPlaces, MAX_MAGNITUDE } from "./limits.js";
import { MEASURE_CHECKS, type MeasureOptions, measured } from "./measure.js";
import { listed, show, suggestion } from "./phrases.js";
import { sizedIds, withHandling } from "./sizes.js";
import { isInRange, outOfRange, RANGES, type Range } from "./soundness.js";

/** Without ids, places are numbered from 1. */
type Place = { id?: string | number } & ({ lat: number; lon: number } | { x: number; y: number });

export interface PlaceData extends MeasureOptions {
  /**
   * A site opens free, and has no capacity and no handling cost, unless it says otherwise. Records with one id are that site's
   * sizes. Limits on sites may name any further field.
   */
  sites: readonly (Place & {
    fixedCost?: number;
    capacity?: number | null;
    handling?: number;
    size?: unknown;
  })[];
  /** A customer's demand is 1 unless given. */
  customers: readonly (Place & { demand?: number })[];
  /** The cost of a unit of demand over a unit of distance. 1 unless given. */
  rate?: number;
}

type Records = readonly Record<string, unknown>[];

const COORDINATE: Range = { min: -MAX_MAGNITUDE, rule: "A coordinate is a number within ±1e100" };
const SUMMED: Range = { min: -MAX_MAGNITUDE, rule: "A limit adds it up, so it must be a number" };
const FIELDS: Record<string, Range> = {
  lat: { min: -90, max: 90, rule: "A latitude is a number from -90 to 90" },
  lon: { min: -180, max: 360, rule: "A longitude is a number from -180 to 360" },
  x: COORDINATE,
  y: COORDINATE,
  fixedCost: RANGES.fixedCosts,
  capacity: RANGES.capacities,
  handling: RANGES.fixedCosts,
  demand: RANGES.demands,
};

/** One field of every record. A record without it has `absent`, if that is given. */
function column(
  records: Records,
  name: string,
  field: string,
  absent?: number,
  range = FIELDS[field],
): Float64Array {
  const values = new Float64Array(records.length);
  for (let index = 0; index < records.length; index++) {
    const value = records[index][field] ?? absent;
    if (!isInRange(value, range))
      throw outOfRange(`${name}[${index}].${field}`, records[index][field], range);
    values[index] = value;
  }
  return values;
}

/** Undefined if no record has the field. Records may have fields of their own, but not a near miss of this one. */
function optionalColumn(
  records: Records,
  name: string,
  field: string,
  absent?: number,
): Float64Array | undefined {
  if (records.some((record) => record[field] !== undefined)) return column(records, name, field, absent);
  const plain = (key: string) => key.toLowerCase().replace(/_|s$/g, "");
  const miss = Object.keys(records[0]).find((key) => plain(key) === plain(field));
  if (miss === undefined || miss === field) return undefined;
  throw new InputError(`${name}[0] has the unknown key ${show(miss)}. ${suggestion(miss, [field])}`);
}

/** Keys whose numbers are no amounts. */
const NO_AMOUNT =
  /^(z|lng|long|l(ong|at)itude|no|number|index|year|phone)$|(^|_)(id|code|zip)$|[a-z](I[dD]|Code)$/;
const SAMPLE = 1000;

/** A warning if records that lack a field, and so have its default, have numbers under keys that nothing reads. */
function doubtsOf(records: Records, name: string, field: string, fallback: string): string[] {
  const keys = new Set<string>();
  let first = -1;
  for (let index = 0, seen = 0; index < records.length && seen < SAMPLE; index++) {
    if (records[index][field] !== undefined) continue;
    seen++;
    for (const [key, value] of Object.entries(records[index])) {
      const isNumber = typeof value === "string" ? /^\d+(\.\d+)?$/.test(value) : Number.isFinite(value);
      if (!isNumber || Object.hasOwn(FIELDS, key) || key === "name" || NO_AMOUNT.test(key)) continue;
      keys.add(key);
      if (first < 0) first = index;
    }
  }
  if (first < 0) return [];
  const unread = `but it has numbers under ${listed([...keys])}, which nothing reads`;
  return [`${name}[${first}] has no ${field}, so ${fallback}, ${unread}. Give it a ${field} to settle this.`];
}

const textOf = (value: unknown): string => String(value ?? "").trim();

function columnsOf(sites: Records): SiteColumns {
  const has = (field: string) => sites.some((site) => site[field] !== undefined) || undefined;
  return {
    headings: () => [...new Set(sites.flatMap(Object.keys))],
    numbers: (field) => has(field) && column(sites, "sites", field, undefined, SUMMED),
    texts: (field) => has(field) && sites.map((site) => textOf(site[field])),
  };
}

/** Undefined unless an id repeats, and some site has a size. */
function sizesOf(sites: Records): ReturnType<typeof sizedIds> | undefined {
  if (!sites.some((site) => site?.size !== undefined) || sites.some((site) => site?.id === undefined))
    return undefined;
  const ids = sites.map(({ id }) => String(id));
  if (new Set(ids).size === ids.length) return undefined;
  return sizedIds(
    ids,
    sites.map(({ size }) => textOf(size)),
    (row) => ({ file: `sites[${row}]` }),
  );
}

function placesOf(
  records: Records,
  name: string,
  [east, north]: string[],
  given?: string[],
): { ids: string[]; places: Float64Array } {
  const stray = records.findIndex((record) => !OBJECT[1](record));
  if (stray >= 0)
    throw new InputError(
      `${name}[${stray}] is ${show(records[stray])}, but must be a record with a position.`,
    );
  const axes = [column(records, name, east), column(records, name, north)];
  const hasIds = records.some(({ id }) => id !== undefined);
  return {
    ids: hasIds
      ? checkedIds(given ?? records.map(({ id }) => id), records.length, name)
      : positionIds(records.length),
    places: new Float64Array(2 * records.length).map((_, index) => axes[index & 1][index >> 1]),
  };
}

/** Checks and copies records with positions. */
export function partsFromPlaces(data: PlaceData): ProblemParts {
  checkOptions(data, { sites: LIST, customers: LIST, rate: numberFrom(0, 1e30), ...MEASURE_CHECKS }, [
    "sites",
    "customers",
  ]);
  const { rate = 1 } = data;
  const [sites, customers] = [data.sites, data.customers] as Records[];
  checkNotEmpty(sites.length, customers.length);
  checkPlaces(sites.length, customers.length);
  const isPlanar =
    sites[0]?.lat === undefined && sites[0]?.lon === undefined && (sites[0]?.x ?? sites[0]?.y) !== undefined;
  const axes = isPlanar ? ["x", "y"] : ["lon", "lat"];
  const sized = sizesOf(sites);
  const [from, to] = [placesOf(sites, "sites", axes, sized?.siteIds), placesOf(customers, "customers", axes)];
  const geometry: Geometry = {
    kind: isPlanar ? "planar" : "geographic",
    sites: from.places,
    customers: to.places,
  };
  const demands = optionalColumn(customers, "customers", "demand", 1);
  const capacities = optionalColumn(sites, "sites", "capacity", Infinity);
  const doubts = [
    ...doubtsOf(sites, "sites", "fixedCost", "it opens free"),
    ...doubtsOf(customers, "customers", "demand", "it counts as 1"),
  ];
  const parts: ProblemParts = {
    siteIds: from.ids,
    customerIds: to.ids,
    fixedCosts: optionalColumn(sites, "sites", "fixedCost", 0) ?? new Float64Array(sites.length),
    source: { kind: "positions", geometry },
    weights: demands?.map((demand) => rate * demand) ?? new Float64Array(customers.length).fill(rate),
    rate,
    geometry,
    ...(demands && { demands }),
    ...(capacities && { capacities }),
    ...(doubts.length > 0 && { doubts }),
    ...(sized && { sizes: sized.sizes }),
  };
  SITE_COLUMNS.set(parts.siteIds, columnsOf(sites));
  const hasHandling = sites.some(({ handling }) => handling !== undefined);
  return hasHandling
    ? withHandling(measured(parts, data), column(sites, "sites", "handling", 0))
    : measured(parts, data);
}
