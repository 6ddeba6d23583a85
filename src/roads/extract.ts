// The roads of an OpenStreetMap extract. The numbers of fields are those of its osmformat.proto.
import { PbfReader } from "pbf";
import { GrowingArray } from "../formats/growing.js";
import { InputError, SwarmlocError } from "../problem/errors.js";
import { Blocks, eachField, type Sliceable } from "./blocks.js";
import { checkSegments, type Direction, greatCircle, type Network, Segments } from "./network.js";
import { BARRED, MAIN_ROADS, ONE_WAY, PROFILES, type Profile } from "./profiles.js";
import type { Terms } from "./terms.js";

const KM_PER_MILE = 1.609344;
const GROUP = { node: 1, dense: 2, way: 3 };

/** Undefined for a way that cannot be used. */
function useOf(tags: Map<string, string>, { speeds, access, barring, ofLimit }: Profile) {
  const highway = tags.get("highway") ?? "";
  const rule = tags.get(access.find((key) => tags.has(key)) ?? "") ?? "yes";
  const has = (wanted: object) => Object.entries(wanted).some(([key, value]) => tags.get(key) === value);
  if (!Object.hasOwn(speeds, highway) || BARRED.includes(rule) || has(barring)) return undefined;
  const rank = MAIN_ROADS.indexOf(highway) + 1 || MAIN_ROADS.length + 1;
  if (!ofLimit) return { speed: speeds[highway], direction: 0, rank };
  const limit = /^([1-9]\d*)( mph)?$/.exec(tags.get("maxspeed") ?? "");
  const oneWay = tags.get("oneway") ?? (has(ONE_WAY) ? "yes" : "no");
  return {
    speed: limit ? ofLimit * Number(limit[1]) * (limit[2] ? KM_PER_MILE : 1) : speeds[highway],
    direction: oneWay === "-1" ? -1 : Number(["yes", "1", "true"].includes(oneWay)),
    rank,
  };
}

/** Numbers the nodes of the ways as they come. A `Map` holds too few, and takes several times the memory. */
class NodeIndex {
  count = 0;
  readonly numbers: Int32Array;
  readonly points: Float64Array;
  private readonly slots: Int32Array;
  private readonly ids: Float64Array;

  constructor(refs: Float64Array) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * refs.length + 2))).fill(-1);
    [this.ids, this.numbers] = [new Float64Array(refs.length), new Int32Array(refs.length)];
    for (let at = 0; at < refs.length; at++) {
      const slot = this.slotOf(refs[at]);
      if (this.slots[slot] < 0) this.slots[slot] = this.count++;
      this.numbers[at] = this.slots[slot];
      this.ids[this.slots[slot]] = refs[at];
    }
    this.points = new Float64Array(2 * this.count).fill(NaN);
  }

  place(id: number, lon: number, lat: number): void {
    const point = this.slots[this.slotOf(id)];
    if (point < 0) return;
    if (!(Math.abs(lon) <= 180 && Math.abs(lat) <= 90)) throw new RangeError("A node is off the globe.");
    this.points[2 * point] = lon;
    this.points[2 * point + 1] = lat;
  }

  private slotOf(id: number): number {
    const { slots, ids } = this;
    let slot = Math.imul(id ^ (id / 2 ** 32), 0x9e3779b1) >>> (Math.clz32(slots.length) + 1);
    while (slots[slot] >= 0 && ids[slots[slot]] !== id) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}

class ExtractReader {
  private readonly refs = new GrowingArray(Float64Array);
  /** For each way: where its refs end, its speed, its direction and its rank. */
  private readonly ways = new GrowingArray(Float64Array);
  /** Made at the first node, and again if a way follows. */
  private index: NodeIndex | undefined;

  constructor(
    private readonly file: string,
    private readonly terms: Terms,
  ) {}

  /** Ways come after their nodes, so from the end backwards one pass does. A file in any other order takes two. */
  async read(blocks: Blocks): Promise<Network> {
    const spans = blocks.spans.toReversed();
    let first: NodeIndex | undefined;
    for (const takesWays of [true, false]) {
      for (const [done, span] of spans.entries()) {
        this.readBlock(await blocks.read(span), takesWays);
        first ??= this.index;
        await this.terms.report("reading", done / spans.length);
      }
      if (first === this.index) break;
    }
    return this.network();
  }

  private readBlock(block: Uint8Array, takesWays: boolean): void {
    const [texts, groups] = [[], []] as Uint8Array[][];
    const grid = { step: 100, lat: 0, lon: 0 };
    eachField(block, (field, reader) => {
      if (field === 1) eachField(reader.readBytes(), (_, table) => texts.push(table.readBytes()));
      else if (field === 2) groups.push(reader.readBytes());
      else if (field === 17) grid.step = reader.readVarint();
      else if (field === 19 || field === 20) grid[field === 19 ? "lat" : "lon"] = reader.readVarint(true);
    });
    const [decoder, known] = [new TextDecoder(), [] as string[]];
    const textAt = (place: number) => {
      known[place] ??= decoder.decode(texts[place]);
      return known[place];
    };
    const place = (id: number, lat: number, lon: number) => {
      this.index ??= new NodeIndex(this.refs.view());
      this.index.place(id, (grid.lon + grid.step * lon) / 1e9, (grid.lat + grid.step * lat) / 1e9);
    };
    for (const group of groups.reverse())
      eachField(group, (kind, reader) => {
        if (kind === GROUP.way && takesWays) this.readWay(reader.readBytes(), textAt);
        else if (kind === GROUP.dense) readDense(reader.readBytes(), place);
        else if (kind === GROUP.node) readNode(reader.readBytes(), place);
      });
  }

  private readWay(bytes: Uint8Array, textAt: (place: number) => string): void {
    const [keys, values, steps]: number[][] = [[], [], []];
    eachField(bytes, (field, reader) => {
      if (field === 2 || field === 3) reader.readPackedVarint(field === 2 ? keys : values);
      else if (field === 8) reader.readPackedSVarint(steps);
    });
    if (!keys.some((key) => textAt(key) === "highway")) return;
    const use = useOf(
      new Map(keys.map((key, at) => [textAt(key), textAt(values[at])])),
      PROFILES[this.terms.travel],
    );
    if (!use) return;
    for (let at = 0, id = 0; at < steps.length; at++) {
      id += steps[at];
      this.refs.push(id);
    }
    for (const value of [this.refs.length, use.speed, use.direction, use.rank]) this.ways.push(value);
    checkSegments(this.refs.length - this.ways.length / 4, this.file);
    this.index = undefined;
  }

  /** A way is cut where the extract lacks its nodes. */
  private network(): Network {
    const { file, terms } = this;
    const { numbers, points, count } = this.index ?? new NodeIndex(this.refs.view());
    const [segments, ways, isTimed] = [new Segments(), this.ways.view(), terms.by !== "distance"];
    segments.reserve(numbers.length);
    for (let way = 0, first = 0; way < ways.length; first = ways[way], way += 4) {
      const perKm = isTimed ? 60 / ways[way + 1] : terms.perKm;
      for (let at = first + 1; at < ways[way]; at++) {
        const km = greatCircle(points, numbers[at - 1], numbers[at]);
        if (km >= 0)
          segments.add(numbers[at - 1], numbers[at], km * perKm, ways[way + 2] as Direction, ways[way + 3]);
      }
    }
    if (segments.count === 0)
      throw new InputError(
        `The extract has no roads to take ${terms.travel === "car" ? "by car" : "on foot"}.`,
        { file },
      );
    const offRoad = isTimed ? 60 / PROFILES[terms.travel].offRoad : terms.perKm;
    const credit = "Roads © OpenStreetMap contributors (ODbL)";
    return { file, segments, points, pointCount: count, isTimed, unit: terms.unit ?? "km", offRoad, credit };
  }
}

type Placer = (id: number, lat: number, lon: number) => void;

function readNode(bytes: Uint8Array, place: Placer): void {
  const own: number[] = [];
  eachField(bytes, (field, reader) => {
    if (field === 1 || field === 8 || field === 9) own[field] = reader.readSVarint();
  });
  place(own[1], own[8], own[9]);
}

/** Ids, latitudes and longitudes, each a list of differences. */
function readDense(bytes: Uint8Array, place: Placer): void {
  const lists: Uint8Array[] = [];
  eachField(bytes, (field, reader) => {
    lists[field] = reader.readBytes();
  });
  const [ids, lats, lons] = [1, 8, 9].map((field) => new PbfReader(lists[field] ?? new Uint8Array(0)));
  for (let id = 0, lat = 0, lon = 0; ids.pos < ids.length; place(id, lat, lon)) {
    id += ids.readSVarint();
    lat += lats.readSVarint();
    lon += lons.readSVarint();
  }
  if (lats.pos !== lats.length || lons.pos !== lons.length)
    throw new RangeError("The lists differ in length.");
}

export async function readExtract(content: Sliceable, file: string, terms: Terms): Promise<Network> {
  const blocks = new Blocks(content, file);
  try {
    await blocks.list();
    return await new ExtractReader(file, terms).read(blocks);
  } catch (error) {
    if (error instanceof SwarmlocError || terms.isOwn(error)) throw error;
    throw new InputError("The extract is damaged. Download it again.", { file });
  }
}
