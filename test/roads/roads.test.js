import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { solve, sweep } from "../../src/entries/node.ts";
import { renderReport } from "../../src/entries/report.ts";
import { readRoads } from "../../src/entries/roads.ts";
import { platform } from "../../src/parallel/platform.ts";
import { DATA, hasData } from "../support/data.ts";
import {
  describeWith,
  expectClose,
  run,
  runJson,
  scratchFolder,
  seeded,
  seedsOr,
  times,
} from "../support/helpers.js";
import { byYardstick, extractOf, gridTown, hasYardstick, SOME_TRIPS } from "../support/roads.ts";
import { dijkstra, kmBetween, segmentsOf, tripsFrom } from "../twins/roads.js";

const folder = scratchFolder();
const has = (program, ...args) => spawnSync(program, args).status === 0;
const placesAt = (points) => points.map(([lon, lat], at) => ({ id: `p${at}`, lon, lat }));
const tripsOf = async (options) => [...(await readRoads(options)).problem.distances];
const town = (side, seed = 1, corner = undefined) => {
  const random = seeded(seed);
  return gridTown(side, () => random.uniform(), corner);
};

function expectTrips(actual, expected, share = 1e-6) {
  expect(actual.length).toBe(expected.length);
  for (const [pair, trip] of expected.entries())
    if (trip < Infinity) expectClose(actual[pair], trip, share);
    else expect(actual[pair], `pair ${pair}`).toBe(Infinity);
}

/** A town with a roundabout, a loop, a motorway beside a street, and an island of its own size. */
function oddTown(seed) {
  const [{ points, ways }, island] = [town(5, seed), town(3, seed, [8.03, 47])];
  const added = (...own) => own.map((point) => points.push(point) - 1);
  ways.push(
    {
      nodes: [0, ...added([7.999, 47.0005], [7.998, 46.9995], [7.9995, 46.999]), 0],
      tags: { highway: "tertiary", junction: "roundabout" },
    },
    { nodes: [4, ...added([8.013, 46.999], [8.011, 46.998]), 4], tags: { highway: "residential" } },
    { nodes: [20, ...added([8.005, 47.0095]), 24], tags: { highway: "motorway" } },
  );
  const first = points.length;
  added(...island.points);
  ways.push(
    ...island.ways.map(({ nodes }) => ({
      nodes: nodes.map((node) => first + node),
      tags: { highway: "tertiary" },
    })),
  );
  return { points, ways };
}

test("trips between spots on the roads are a plain Dijkstra's, with a reach too", async () => {
  for (let seed = 1; seed <= seedsOr(15); seed++) {
    const [streets, random] = [oddTown(seed), seeded(seed)];
    const [segments, count] = [segmentsOf(streets), streets.points.length];
    const turned = segments.map((own) => ({ ...own, from: own.to, to: own.from }));
    const [out, home] = [segments, turned].map((own) =>
      dijkstra(own, count, [
        [0, 0],
        [count - 1, 0],
      ]),
    );
    const usable = segments.filter(({ from, to }) => out[from] + home[from] + out[to] + home[to] < Infinity);
    const spots = times(
      7,
      (at) => usable[at < 3 ? usable.length - 37 - 3 * at : random.below(usable.length)],
    ).flatMap((segment) => times(2, () => ({ segment, share: 0.1 + 0.8 * random.uniform() })));
    const customers = placesAt(
      spots.map(({ segment: { from, to }, share }) =>
        streets.points[from].map((own, axis) => own + share * (streets.points[to][axis] - own)),
      ),
    );
    const from = spots.map((spot) => tripsFrom(segments, count, spot, spots));
    const expected = spots.flatMap((_, customer) => from.map((own) => own[customer]));
    const roads = extractOf(streets, { waysFirst: seed % 3 === 0 });
    expectTrips(await tripsOf({ customers, roads }), expected);
    const { problem } = await readRoads({ customers, roads, within: 1.2 });
    expect(problem.source.kind).toBe("pairs");
    await expect(solve(problem, { maxDistance: 2 })).rejects.toThrow(/only the trips within 1.2/);
    expectTrips(
      [...problem.distances],
      expected.map((trip) => (trip <= 1.2 ? trip : Infinity)),
    );
  }
});

describe("on one street", () => {
  const points = [
    [8, 47],
    [8.01, 47],
    [8.02, 47],
    [8.0102, 47.002],
    [8.0098, 47.002],
  ];
  const km = kmBetween(points[0], points[2]);
  const carPark = { nodes: [3, 4], tags: { highway: "service" } };
  const roadsWith = (tags) => extractOf({ points, ways: [{ nodes: [0, 1, 2, 9], tags }, carPark] });
  const ends = placesAt([points[0], points[2]]);

  test.each([
    [{ highway: "primary" }, {}, [60 / 65, 60 / 65]],
    [{ highway: "primary", maxspeed: "30 mph" }, {}, times(2, () => 60 / (24 * 1.609344))],
    [{ highway: "residential", maxspeed: "walk", access: "no", motorcar: "yes" }, {}, [2.4, 2.4]],
    [{ highway: "motorway", oneway: "no", maxspeed: "100" }, {}, [0.75, 0.75]],
    [{ highway: "primary", oneway: "yes" }, { travel: "foot" }, [12, 12]],
    [
      { highway: "steps", access: "private", foot: "yes" },
      { travel: "foot", by: "distance", unit: "m" },
      [1000, 1000],
    ],
  ])("%j, with %j, goes at its speed", async (tags, options, [there, back]) => {
    expectTrips(await tripsOf({ customers: ends, roads: roadsWith(tags), ...options }), [
      0,
      back * km,
      there * km,
      0,
    ]);
  });

  test.each([
    [{ highway: "footway" }, "car"],
    [{ highway: "service", motor_vehicle: "private" }, "car"],
    [{ highway: "service", area: "yes" }, "car"],
    [{ highway: "motorway" }, "foot"],
    [{ highway: "path", foot: "no" }, "foot"],
  ])("%j is not taken by %s", async (tags, travel) => {
    const roads = extractOf({ points, ways: [{ nodes: [0, 1], tags }] });
    await expect(readRoads({ customers: ends, roads, travel })).rejects.toThrow(/has no roads to take/);
  });

  test("the way to the road counts, a car park traps nobody, and far places are named", async () => {
    const customers = placesAt([points[0], [8.01, 47.002], [8.02, 47.02], [9, 47]]);
    const { problem, warnings } = await readRoads({
      customers,
      roads: roadsWith({ highway: "residential" }),
    });
    const aside = kmBetween(points[1], [8.01, 47.002]);
    expectTrips(
      [...problem.distances.subarray(4, 8)],
      [1.2 * km + 4 * aside, 0, 1.2 * km + 44 * aside, Infinity],
      1e-4,
    );
    expect(warnings).toEqual([
      expect.stringMatching(/"p3": outside/),
      expect.stringMatching(/"p2": over a kilometre/),
    ]);
  });
});

test("roads across the antimeridian join their places", async () => {
  const points = [
    [179.99, -16],
    [-179.99, -16],
  ];
  const roads = extractOf({ points, ways: [{ nodes: [0, 1], tags: { highway: "primary" } }] });
  const trips = await tripsOf({ customers: placesAt([points[0], [-179.995, -16]]), roads, by: "distance" });
  expectClose(trips[1], 0.75 * kmBetween(...points), 1e-5);
});

describe("a whole town", () => {
  const streets = town(40);
  const [roads, customers] = [extractOf(streets), placesAt(streets.points.filter((_, at) => at % 97 === 0))];

  test("has the same trips on threads, even if they die, and can be aborted", async () => {
    const large = town(150);
    const options = {
      roads: extractOf(large),
      customers: placesAt(large.points.filter((_, at) => at % 200 === 0)),
    };
    const [alone, { spawn }] = [await tripsOf(options), platform];
    let [posts, lastsFor] = [0, Infinity];
    platform.spawn = (source) => {
      const thread = spawn(source);
      return {
        ...thread,
        post: (message) => (++posts > lastsFor ? thread.terminate() : thread.post(message)),
      };
    };
    try {
      expect([await tripsOf({ ...options, threads: 2 }), posts > 0]).toEqual([alone, true]);
      [posts, lastsFor] = [0, 1];
      expect(await tripsOf({ ...options, threads: 2 })).toEqual(alone);
    } finally {
      platform.spawn = spawn;
    }
    for (const stage of ["reading", "searching"]) {
      const stop = new AbortController();
      const onProgress = (progress) => progress.stage === stage && stop.abort();
      await expect(readRoads({ ...options, signal: stop.signal, onProgress })).rejects.toThrow(/abort/i);
    }
  });

  test("takes goals, limits and sweeps, and its report has the roads and their credit", async () => {
    const { problem } = await readRoads({ customers, roads: new Blob([roads]) });
    const plan = await solve(problem, { goal: "coverage", within: 4, maxOpen: 3, spacing: 5 });
    const near = (await readRoads({ customers, roads, within: 5 })).problem;
    expect((await solve(near, { goal: "coverage", within: 4, maxOpen: 3, spacing: 5 })).goal).toEqual(
      plan.goal,
    );
    expect((await sweep(problem, { from: 1, to: 2 })).plans.map(({ unit }) => unit)).toEqual(["min", "min"]);
    expect(renderReport(problem, plan)).toMatch(/OpenStreetMap contributors.*class="roads" d="M/s);
  });

  test.each([
    ["cut", () => roads.subarray(0, roads.length - 9), /cut short/],
    ["flipped", () => roads.map((byte, at) => (at === 5000 ? byte ^ 4 : byte)), /is damaged/],
    ["of no ways", () => extractOf({ ...streets, ways: [] }), /no roads/],
    ["of a feature", () => extractOf(streets, { features: ["Colours"] }), /the feature "Colours"/],
    ["of XML", () => '<?xml version="1.0"?>\n<osm version="0.6">', /XML.*osmium cat/],
    ["of noise", () => ({ name: "a.osm.pbf", content: roads.subarray(20) }), /no OpenStreetMap extract/],
  ])("is refused if its file is %s", async (_, make, message) => {
    await expect(readRoads({ customers, roads: make() })).rejects.toThrow(message);
  });

  test.each([
    [{ speed: 30 }, /`speed` has no place/],
    [{ detour: 1.3 }, /`detour` has no place/],
    [{ customers: undefined }, /Give a table of `sites` or `customers`\./],
    [{ travel: "bike" }, /one of car, foot/],
    [{ trvel: "car" }, /Unknown option "trvel"/],
    [{ customers: "x,y\n500,900" }, /needs places in degrees/],
    [{ customers: "lat,lon\n8,47" }, /All the places are outside/],
  ])("refuses %j", async (options, message) => {
    await expect(readRoads({ customers, roads, ...options })).rejects.toThrow(message);
  });

  test("goes through the command, whose table reads back", () => {
    const flags = ["--customers", "examples/town/cells.csv", "--roads", "examples/town/town.osm.pbf"];
    const plan = runJson(["solve", ...flags, "--max-open", "3"]);
    expect(run(["export", ...flags, "--out", folder.path("trips.csv")]).status).toBe(0);
    const again = runJson(["solve", "--costs", folder.path("trips.csv"), "--max-open", "3"]);
    expect([again.open, again.unit, plan.unit, plan.status]).toEqual([plan.open, "min", "min", "optimal"]);
    expectClose(again.cost, plan.cost);
    expect(run(["solve", "--customers", flags[1], "--travel", "foot"]).stderr).toMatch(
      /--travel goes with --roads/,
    );
  });

  describeWith("osmium", has("osmium", "--version"), "as osmium writes it", () => {
    const written = (format) =>
      execFileSync("osmium", ["cat", folder.write("town.osm.pbf", roads), "-f", format]);

    test.each(
      ["true", "false"].flatMap((dense) => [
        [dense, "zlib"],
        [dense, "none"],
      ]),
    )("with dense nodes %s and compression %s", async (dense, packing) => {
      const own = written(`pbf,pbf_dense_nodes=${dense},pbf_compression=${packing}`);
      expectTrips(await tripsOf({ customers, roads: own }), await tripsOf({ customers, roads }), 1e-12);
    });

    test.each([
      ["pbf,pbf_compression=lz4", /lz4 compression/],
      ["osh.pbf", /history/],
    ])("%s is refused", async (format, message) => {
      await expect(readRoads({ customers, roads: written(format) })).rejects.toThrow(message);
    });
  });

  describeWith("GDAL", has("ogr2ogr", "--version"), "as a layer of lines", () => {
    const features = segmentsOf(streets).map(({ from, to, forward, back, minutes }) => ({
      type: "Feature",
      properties: { seconds: 60 * minutes, oneway: forward && back ? "B" : forward ? "F" : "T" },
      geometry: { type: "LineString", coordinates: [streets.points[from], streets.points[to]] },
    }));
    const layer = JSON.stringify({ type: "FeatureCollection", features });

    test.each(["geojson", "gpkg", "shp.zip"])("in a %s has the extract's trips", async (ending) => {
      const path = folder.path(`lines.${ending}`);
      execFileSync("ogr2ogr", [
        path,
        folder.write("lines.json", layer),
        "-t_srs",
        ending === "geojson" ? "EPSG:4326" : "EPSG:32632",
      ]);
      for (const by of ["time", "distance"])
        expectTrips(
          await tripsOf({ customers, roads: readFileSync(path), by }),
          await tripsOf({ customers, roads, by }),
          1e-4,
        );
    });
  });
});

describe("a table of links", () => {
  const roads =
    "Roads of the county\nFrom;To;Length (mi);Speed;One way\nAsh;Birch;6;30;\nBirch;Cedar;1,5;45;yes\nAsh;Cedar;5;;no";

  test("says that a name with a slip is another place", async () => {
    const { warnings } = await readRoads({ roads: "from,to,minutes\nAsh,Birch,1\nBirch.,Ash,2" });
    expect(warnings).toEqual([expect.stringContaining('"Birch." and "Birch", which count as two places')]);
  });

  test("gives trips between its own places, by their speeds or by distance", async () => {
    expectTrips(await tripsOf({ roads, speed: 10, unit: "mi" }), [0, 12, 30, 12, 0, 42, 14, 2, 0]);
    expectTrips(await tripsOf({ roads, by: "distance" }), [0, 6, 5, 6, 0, 11, 5, 1.5, 0]);
    expectTrips((await tripsOf({ roads, travel: "foot" })).slice(5, 6), [12 * 1.5 * 1.609344]);
    const { problem, warnings } = await readRoads({
      roads,
      by: "distance",
      unit: "km",
      sites: "name\nash",
      customers: "name,demand\nCedar,2\nElm,1",
    });
    expectTrips([...problem.distances], [5 * 1.609344, Infinity]);
    expect([problem.unit, warnings]).toEqual(["km", [expect.stringMatching(/ends at "Elm"/)]]);
  });

  test.each([
    [roads, /row 5: The link has no minutes and no speed/],
    [roads.replace("yes", "maybe").replace(";;no", ";9;no"), /row 4, column E \(One way\): "maybe"/],
    [roads.replace(";6;", ";-6;"), /row 3, column C .*cannot be negative/],
    ["here,there,km\na,b,1", /roads.from=HEADING/],
    ["from,to,minutes\na,b,1\nb,c,", /row 3, column C \(minutes\): The cell has no number/],
    ["from,to,km\na,b,1\nb,c,n/a", /row 3, column C \(km\): The cell has no number/],
    ["from,to,km,speed\na,b,1,50\nb,c,,50", /row 3, column C \(km\): The cell has no number/],
    ["from,to,span\na,b,1", /row 2: The link has no length.*roads.length=HEADING/],
  ])("%# is refused", async (own, message) => {
    await expect(readRoads({ roads: own })).rejects.toThrow(message);
  });

  test("has its columns named", async () => {
    const columns = { "roads.from": "here", "roads.to": "there", "roads.minutes": "wait (h)" };
    expect(await tripsOf({ roads: "here,there,wait (h)\na,b,2", columns })).toEqual([0, 120, 120, 0]);
  });
});

test("lines in a plane of no known unit have their own lengths, and are drawn", async () => {
  const line = {
    type: "Feature",
    properties: {},
    geometry: {
      type: "MultiLineString",
      coordinates: [
        [
          [0, 500],
          [300, 900],
        ],
        [
          [300, 900],
          [900, 900],
        ],
      ],
    },
  };
  const roads = JSON.stringify({
    type: "FeatureCollection",
    crs: { type: "name", properties: { name: "LOCAL" } },
    features: [line],
  });
  const { problem } = await readRoads({ roads, customers: "x,y\n0,500\n800,910" });
  expect([...problem.distances]).toEqual([0, 1010, 1010, 0]);
  expect(renderReport(problem, await solve(problem))).toMatch(/href="#basemap".*class="roads" d="M/s);
});

const hasSciPy = hasYardstick && has("/usr/bin/python3", "-c", "import scipy") && has("osmium", "--version");
describeWith("the shared extracts, osmium and SciPy", hasData && hasSciPy, "on real roads", () => {
  test.each(["porto-alegre", "andorra"])("each trip in %s is within 1% of the yardstick's", async (name) => {
    const { places: customers, ...trips } = byYardstick(`${name}.osm.pbf`, SOME_TRIPS);
    const roads = readFileSync(join(DATA, `roads/${name}.osm.pbf`));
    for (const by of ["time", "distance"])
      expectTrips(await tripsOf({ customers, roads, by }), trips[by], 0.01);
  });
});
