import { expect, test } from "vitest";
import { formatPlan, readTables } from "../../src/entries/tables.ts";
import { evaluate } from "../../src/index.ts";

const feature = (type, coordinates, more) => ({
  type: "Feature",
  properties: {},
  geometry: { type, coordinates },
  ...more,
});
const collection = (features, more) => JSON.stringify({ type: "FeatureCollection", features, ...more });
const box = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];
const system = (name) => ({ crs: { type: "name", properties: { name } } });

test.each([
  [
    "Polygon",
    [
      [
        [0, 0],
        [1, 0],
        [2, 0],
        [6, 0],
        [0, 3],
        [0, 0],
      ],
    ],
    [2, 1],
  ],
  ["Polygon", [box(0, 0, 4, 2), box(2, 0, 4, 2)], [1, 1]],
  ["MultiPolygon", [[box(0, 0, 2, 2).reverse()], [box(6, 0, 7, 2)]], [17 / 6, 1]],
  ["MultiPolygon", [[box(177, 0, 180, 2)], [box(-180, 0, -179, 2)]], [179, 1]],
  [
    "LineString",
    [
      [0, 0],
      [1, 0],
      [4, 0],
    ],
    [2, 0],
  ],
  [
    "MultiPoint",
    [
      [0, 0],
      [2, 4],
    ],
    [1, 2],
  ],
  ["Point", [3, 4, 250], [3, 4]],
])("a %s stands at its centroid (%#)", async (type, coordinates, centre) => {
  const { geometry } = (await readTables({ sites: JSON.stringify(feature(type, coordinates)) })).problem;
  expect([...geometry.sites]).toEqual(centre.map((value) => expect.closeTo(value, 9)));
});

test("the geometry outranks properties that look like positions, and a property a feature's id", async () => {
  const sites = collection([
    feature("Point", [1, 2], { id: 7, properties: { Lat: 80, Longitude: 9, name: "a" } }),
  ]);
  const { problem } = await readTables({ sites });
  expect([problem.siteIds, [...problem.geometry.sites]]).toEqual([["a"], [1, 2]]);
});

test("a declared system says whether coordinates are degrees, and goes into the plan", async () => {
  const read = async (name) =>
    (await readTables({ sites: collection([feature("Point", [1, 2])], system(name)) })).problem;
  for (const name of ["urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4269"])
    expect((await read(name)).geometry.kind).toBe("geographic");
  const projected = await read("EPSG:27700");
  expect(projected.geometry.kind).toBe("planar");
  expect(JSON.parse(formatPlan(projected, evaluate(projected, [1]), "geojson"))).toMatchObject(
    system("EPSG:27700"),
  );
});

test("a plan's longitudes are wrapped, and its lines cut at the antimeridian", async () => {
  const { problem } = await readTables({ sites: "lat,lon\n10,190", customers: "lat,lon\n0,170\n5,180" });
  const { features } = JSON.parse(formatPlan(problem, evaluate(problem, [1]), "geojson"));
  expect([0, 2, 4].map((index) => features[index].geometry)).toEqual([
    { type: "Point", coordinates: [-170, 10] },
    {
      type: "MultiLineString",
      coordinates: [
        [
          [170, 0],
          [180, 5],
        ],
        [
          [-180, 5],
          [-170, 10],
        ],
      ],
    },
    {
      type: "LineString",
      coordinates: [
        [-180, 5],
        [-170, 10],
      ],
    },
  ]);
});

test("a damaged corner is refused, and not left out", async () => {
  const sites = collection([feature("Polygon", [box(0, 0, 2, 2).with(1, [null, 0])])]);
  await expect(readTables({ sites })).rejects.toThrow(/row 1, column B \(lat\)|row 1, column A \(lon\)/);
});
