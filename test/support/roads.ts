// Made-up street maps as OpenStreetMap extracts, and the yardstick, for the tests and the benchmark.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { PbfWriter } from "pbf";
import { DATA } from "./data.js";

export interface Way {
  /** Positions among the points. One past their end is a node that the extract lacks. */
  nodes: number[];
  tags: Record<string, string>;
}

export interface Streets {
  points: [lon: number, lat: number][];
  ways: Way[];
}

const PER_BLOCK = 8000;
/** Ids are past 32 bits, as real ones are. */
const FIRST_ID = 2 ** 33;

function message(write: (out: PbfWriter) => void): Uint8Array {
  const out = new PbfWriter();
  write(out);
  return out.finish();
}

function framed(type: string, block: Uint8Array): Buffer {
  const blob = message((out) => {
    out.writeVarintField(2, block.length);
    out.writeBytesField(3, deflateSync(block, { level: 1 }));
  });
  const header = message((out) => {
    out.writeStringField(1, type);
    out.writeVarintField(3, blob.length);
  });
  return Buffer.concat([Buffer.of(0, 0, 0, header.length), header, blob]);
}

const steps = (values: number[]) => values.map((value, at) => value - (values[at - 1] ?? 0));

function dataBlock(writeGroup: (out: PbfWriter, textOf: (text: string) => number) => void): Buffer {
  const texts = [""];
  const group = message((out) =>
    writeGroup(out, (text) => (texts.includes(text) ? texts.indexOf(text) : texts.push(text) - 1)),
  );
  const table = message((out) => {
    for (const text of texts) out.writeStringField(1, text);
  });
  const block = message((out) => {
    out.writeBytesField(1, table);
    out.writeBytesField(2, group);
  });
  return framed("OSMData", block);
}

export function extractOf(
  { points, ways }: Streets,
  { features = [] as string[], waysFirst = false } = {},
): Buffer {
  const header = message((out) => {
    for (const feature of ["OsmSchema-V0.6", "DenseNodes", ...features]) out.writeStringField(4, feature);
  });
  const inBlocks = <Item>(
    items: Item[],
    write: (out: PbfWriter, own: Item[], first: number, textOf: (text: string) => number) => void,
  ) =>
    Array.from({ length: Math.ceil(items.length / PER_BLOCK) }, (_, block) =>
      dataBlock((out, textOf) =>
        write(out, items.slice(block * PER_BLOCK, (block + 1) * PER_BLOCK), block * PER_BLOCK, textOf),
      ),
    );
  const nodes = inBlocks(points, (out, own, first) => {
    const dense = message((fields) => {
      fields.writePackedSVarint(1, steps(own.map((_, at) => FIRST_ID + first + at)));
      for (const [field, axis] of [
        [8, 1],
        [9, 0],
      ])
        fields.writePackedSVarint(field, steps(own.map((point) => Math.round(1e7 * point[axis]))));
    });
    out.writeBytesField(2, dense);
  });
  const roads = inBlocks(ways, (out, own, first, textOf) => {
    for (const [at, { nodes: refs, tags }] of own.entries()) {
      const way = message((fields) => {
        fields.writeVarintField(1, first + at + 1);
        fields.writePackedVarint(2, Object.keys(tags).map(textOf));
        fields.writePackedVarint(3, Object.values(tags).map(textOf));
        fields.writePackedSVarint(8, steps(refs.map((node) => FIRST_ID + node)));
      });
      out.writeBytesField(3, way);
    }
  });
  return Buffer.concat([
    framed("OSMHeader", header),
    ...(waysFirst ? [...roads, ...nodes] : [...nodes, ...roads]),
  ]);
}

/** `side` × `side` junctions some 200 m apart, with two bends in each street between them: five nodes for each junction. Some streets are missing or one-way. */
export function gridTown(side: number, uniform: () => number, [west, south] = [8, 47]): Streets {
  const at = (x: number, y: number): Streets["points"][number] =>
    [west + 0.0026 * (x + 0.3 * uniform()), south + 0.0018 * (y + 0.3 * uniform())].map(
      (it) => Math.round(1e7 * it) / 1e7,
    ) as [number, number];
  const points = Array.from({ length: side * side }, (_, junction) =>
    at(junction % side, Math.floor(junction / side)),
  );
  const ways: Way[] = [];
  for (let junction = 0; junction < side * side; junction++) {
    const [x, y] = [junction % side, Math.floor(junction / side)];
    for (const [right, up] of [
      [1, 0],
      [0, 1],
    ]) {
      const line = right ? y : x;
      const highway = line % 20 === 10 ? "primary" : line % 5 === 0 ? "tertiary" : "residential";
      if (x + right === side || y + up === side || (highway === "residential" && uniform() < 0.1)) continue;
      const bends = [1, 2].map((third) => points.push(at(x + (right * third) / 3, y + (up * third) / 3)) - 1);
      const oneway =
        highway === "residential" && uniform() < 0.15
          ? { oneway: uniform() < 0.5 ? "yes" : "-1" }
          : undefined;
      ways.push({ nodes: [junction, ...bends, junction + right + up * side], tags: { highway, ...oneway } });
    }
  }
  return { points, ways };
}

const YARDSTICKS = join(DATA, "../yardsticks");
export const hasYardstick = existsSync(join(YARDSTICKS, "roads.py"));

/** Runs some Python after the yardstick has read an extract as `roads`. It leaves its answer in `result`. */
export function byYardstick(extract: string, script: string) {
  const lines = [
    "import json, sys, time",
    "import numpy as np",
    "from roads import *",
    "roads = Roads(sys.argv[1])",
    script,
    "print(json.dumps(result))",
  ];
  const options = { cwd: YARDSTICKS, encoding: "utf8", maxBuffer: 1e9 } as const;
  return JSON.parse(
    execFileSync("/usr/bin/python3", ["-B", "-c", lines.join("\n"), join(DATA, "roads", extract)], options),
  );
}

/** For `byYardstick`: the trips among some nodes of the main part. */
export const SOME_TRIPS = `places = roads.lat_lon[np.random.default_rng(1).choice(roads.main, 60, replace=False)]
result = dict(places=[dict(id=k, lat=lat, lon=lon) for k, (lat, lon) in enumerate(places.tolist())], **{by: roads.table(places, places, by).ravel().tolist() for by in ("time", "distance")})`;
