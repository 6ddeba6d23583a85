import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { readTables } from "../../src/entries/tables.ts";
import { InputError, solve } from "../../src/index.ts";
import { damage, isSound } from "../support/damage.js";
import { DATA, hasData } from "../support/data.ts";
import { describeWith, slowTest } from "../support/helpers.js";
import { costsOf } from "../support/rig.ts";

const SITES = [
  ["name", "Fixed Cost"],
  ["Évora €", 1200.5],
  ["007", 30],
];
const CUSTOMERS = [
  ["id", "demand"],
  ["060750479.10", 2],
  ["b", 1],
  ["c", 1000],
];
const LONG = [
  ["site", "customer", "cost"],
  ["007", "c", 6],
  ["Évora €", "060750479.10", 1.5],
  ["007", "060750479.10", 2],
  ["Évora €", "b", 3],
  ["007", "b", 4],
  ["Évora €", "c", 5],
];
const MATRIX = [
  ["", "007", "Évora €"],
  ["c", 6, 5],
  ["060750479.10", 2, 1.5],
  ["b", 4, 3],
];
const EXPECTED = {
  siteIds: ["Évora €", "007"],
  customerIds: ["060750479.10", "b", "c"],
  fixedCosts: [1200.5, 30],
  serviceCosts: [
    [3, 4],
    [3, 4],
    [5000, 6000],
  ],
};

const csv = (rows, delimiter = ",", spell = String) =>
  rows
    .map((cells) => cells.map((cell) => (typeof cell === "number" ? spell(cell) : cell)).join(delimiter))
    .join("\n");
const transposed = (rows) => rows[0].map((_, column) => rows.map((cells) => cells[column]));
const workbook = (sheets) =>
  writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

async function read(options) {
  const { problem } = await readTables(options);
  return { siteIds: problem.siteIds, customerIds: problem.customerIds, ...costsOf(problem) };
}

const SAVED_AS = {
  CSV: csv,
  TSV: (rows) => csv(rows, "\t"),
  gzip: (rows) => gzipSync(csv(rows)),
  "a byte-order mark and CRLF": (rows) => `\ufeff${csv(rows).replaceAll("\n", "\r\n")}\r\n`,
  "UTF-16": (rows) => Buffer.from(`\ufeff${csv(rows, "\t")}`, "utf16le"),
  "Windows-1252": (rows) => Buffer.from(csv(rows).replaceAll("€", "\x80"), "latin1"),
  "semicolons and decimal commas": (rows) =>
    csv(rows, ";", (value) => value.toLocaleString("de", { minimumFractionDigits: 2 })),
  "a sep= line": (rows) => `sep=|\n${csv(rows, "|")}`,
  "currency and thousands": (rows) =>
    csv(rows, ",", (value) => `"$${value.toLocaleString("en", { minimumFractionDigits: 2 })}"`),
  "spaces for thousands": (rows) => csv(rows, ";", (value) => `${value.toLocaleString("fr")} €`),
  "padding and empty rows": (rows) => `\n,,\n${csv(rows, " , ").replaceAll("\n", " \n\n,,\n")}\n\n`,
  "a title": (rows) => `Network review\nPrepared 2026\n\n${csv(rows)}`,
  "an offset on the sheet": (rows) => csv(rows.map((cells) => ["", ...cells, ""])),
  "JSON rows": (rows) => JSON.stringify(rows),
  "JSON records": ([keys, ...rows]) =>
    JSON.stringify({ data: rows.map((cells) => Object.fromEntries(keys.map((key, k) => [key, cells[k]]))) }),
  xlsx: (rows) => workbook({ Sheet1: [["Network review"], [], ...rows] }),
};

describe.each(Object.entries(SAVED_AS))("tables saved with %s", (_, save) => {
  test.each([
    ["long", LONG],
    ["matrix", MATRIX],
    ["transposed", transposed(MATRIX)],
  ])("and %s costs", async (_, costs) => {
    expect(
      await read({ sites: await save(SITES), customers: await save(CUSTOMERS), costs: await save(costs) }),
    ).toEqual(EXPECTED);
  });
});

const tables = { sites: csv(SITES), customers: csv(CUSTOMERS) };

test("headings may be in any case, with units, among other columns, or named by the user", async () => {
  const sites = 'Notes,FIXED_COST (EUR),Site ID\n"a, b",1200.5,Évora €\n,30,007';
  expect(await read({ ...tables, sites, costs: csv(LONG) })).toEqual(EXPECTED);
  const costs = csv(LONG.with(0, ["von", "nach", "Preis"]));
  expect(await read({ ...tables, costs, columns: { site: "von", customer: "nach", cost: "preis" } })).toEqual(
    EXPECTED,
  );
});

test("a workbook's sheets are found by name", async () => {
  const content = await workbook({
    "Read me": [["Exported"]],
    km: MATRIX,
    Customers: CUSTOMERS,
    Sites: SITES,
  });
  expect(await read({ sites: content, customers: content, costs: { content, sheet: "km" } })).toEqual(
    EXPECTED,
  );
  expect(await read({ ...tables, costs: content })).toEqual(EXPECTED);
  await expect(readTables({ costs: { content, sheet: "kms" } })).rejects.toThrow(
    /no sheet "kms". Did you mean "km"/,
  );
});

test.each([
  ["no labels", "1.5,2\n3,4\n5,6"],
  ["no labels, transposed", "1.5,3,5\n2,4,6"],
  ["column labels", "007,Évora €\n2,1.5\n4,3\n6,5"],
  ["row labels", "007,2,4,6\nÉvora €,1.5,3,5"],
  ["no corner cell", "007,Évora €\nc,6,5\nb,4,3\n060750479.10,2,1.5"],
  ["labels in another case", csv(MATRIX).toUpperCase()],
  ["a column of remarks", csv(MATRIX.map((cells, row) => [...cells, ["Remarks", "checked", "", ""][row]]))],
  ["a corner label", csv(MATRIX).replace(/^/, "from/to")],
])("a matrix with %s", async (_, costs) => {
  expect(await read({ ...tables, costs })).toEqual(EXPECTED);
});

test("costs alone are enough; a missing pair is forbidden; rate and totals apply", async () => {
  const costs = "from,to,km,demand,fixed\nA,x,1,2,7\nB,x,3,2,8\nB,y,5,10,8";
  const serviceCosts = async (options) => (await read({ costs, ...options })).serviceCosts;
  expect(await read({ costs })).toEqual({
    siteIds: ["A", "B"],
    customerIds: ["x", "y"],
    fixedCosts: [7, 8],
    serviceCosts: [
      [2, 6],
      [Infinity, 50],
    ],
  });
  expect(await serviceCosts({ rate: 3 })).toEqual([
    [6, 18],
    [Infinity, 150],
  ]);
  expect(await serviceCosts({ totals: true })).toEqual([
    [1, 3],
    [Infinity, 5],
  ]);
});

test("a guessed code page, and ids that look alike, are warned of", async () => {
  const { warnings } = await readTables({
    costs: Buffer.from("site,customer,cost\nLeón,x,1\nLEÓN,y,1", "latin1"),
  });
  expect(warnings).toEqual([
    expect.stringMatching(/read as Windows-1252/),
    expect.stringMatching(/count as two sites/),
  ]);
});

test("a matrix may carry demands and fixed costs, which also tell its direction", async () => {
  const rows = [
    ["", "A", "B", "Demand"],
    ["x", 1, 2, 10],
    ["y", 3, 4, 1],
    ["Fixed cost", 7, 8, ""],
  ];
  for (const costs of [rows, transposed(rows)]) {
    expect(await read({ costs: csv(costs) })).toMatchObject({
      siteIds: ["A", "B"],
      fixedCosts: [7, 8],
      serviceCosts: [
        [10, 20],
        [3, 4],
      ],
    });
  }
});

test("a matrix's direction is asked for, or warned of, but never guessed in silence", async () => {
  await expect(readTables({ costs: ",a,b\nx,1,2\ny,3,4" })).rejects.toThrow(/ambiguous. Set `matrixRows`/);
  expect((await read({ costs: ",a,b\nx,1,2\ny,3,4", matrixRows: "sites" })).serviceCosts).toEqual([
    [1, 3],
    [2, 4],
  ]);
  expect((await read({ costs: "0,5\n5,0" })).serviceCosts).toEqual([
    [0, 5],
    [5, 0],
  ]);
  expect((await readTables({ costs: csv(MATRIX) })).warnings).toEqual([
    expect.stringMatching(/rows are taken as customers/),
  ]);
  await expect(readTables({ costs: "1,2,3\n9,8,7" })).rejects.toThrow(/`matrixLabels`/);
});

test("1,234 is settled by its column, its table or the option, or else refused", async () => {
  const fixed = async (sites, decimal) => (await read({ sites, decimal })).fixedCosts;
  await expect(fixed('x,y,fixed\n0,0,"1,234"')).rejects.toThrow(
    /sites, row 2, column C \(fixed\): "1,234" is ambiguous.*`decimal`/,
  );
  await expect(fixed("x;y;fixed\n0;0;1.234")).rejects.toThrow(/ambiguous/);
  expect(await fixed("x,y,fixed\n0,0,1.234")).toEqual([1.234]);
  expect(await fixed('x,y,fixed\n0,0,"1,234"', ",")).toEqual([1.234]);
  expect(await fixed('x,y,fixed\n0.5,0,"1,234"')).toEqual([1234]);
  expect(await fixed("x;y;fixed\n0;0;1.234\n0;0;7,5")).toEqual([1234, 7.5]);
  expect(await fixed("lat;lon;fixed\n51,507;3,125;1.234")).toEqual([1234]);
});

test("latitudes and longitudes give great-circle kilometres, from a table or from GeoJSON", async () => {
  const quarter = (Math.PI / 2) * 6371.0088;
  const point = (name, coordinates) => ({
    type: "Feature",
    properties: { name },
    geometry: { type: "Point", coordinates },
  });
  const geoJson = JSON.stringify({
    type: "FeatureCollection",
    features: [point("a", [135, 0]), point("b", [-135, 0]), point("c", [7, 90])],
  });
  for (const sites of ["name,Latitude,lng\na,0,135\nb,0,-135\nc,90,7", geoJson]) {
    expect((await read({ sites })).serviceCosts[0]).toEqual([
      0,
      expect.closeTo(quarter, 6),
      expect.closeTo(quarter, 6),
    ]);
  }
});

test.each([
  [{ sites: "id,x,y\na,1,\n" }, /sites, row 2, column C \(y\): The cell is blank/],
  [{ sites: "id,x,y\n\na,1,n/a" }, /row 3, column C \(y\): "n\/a" is not a number/],
  [{ sites: "id,x,y\na,1,1\na,2,2" }, /row 3, column A \(id\): The site "a" is a duplicate of row 2/],
  [{ sites: "id,x,y,demand\na,1,1,-2" }, /row 2, column D \(demand\): A demand cannot be negative/],
  [{ sites: "id,lat,lon\na,91,1" }, /row 2, column B \(lat\): A latitude/],
  [{ sites: "id,x,y\na,1,234,5" }, /row 2, column D: The row has more cells/],
  [{ sites: "id,x,X,y\na,1,2,3" }, /Two columns could be the x/],
  [{ sites: 'id,x,y\na,1.5,0\nb,"2,5",0' }, /row 3, column B \(x\): "2,5" does not fit/],
  [{ sites: 'id,x,y\n"a,1,1' }, /row 2: A quoted cell/],
  [{ sites: "id,x,y" }, /no rows below/],
  [{ sites: "id,x,y\na,1,1\nTotal,1,1" }, /row 3, column A \(id\): "Total" looks like a line of sums/],
  [{ costs: csv([...MATRIX, ["Sum", 12, 9.5]]) }, /row 5, column A: "Sum" looks like/],
  [
    { sites: Buffer.concat([Buffer.from("id,x,y\né,1,1\n"), Buffer.from("é,2,2", "latin1")]) },
    /line 3: The file is UTF-8, but/,
  ],
  [{ sites: "id,foo\na,1" }, /no column for latitude and longitude, or x and y/],
  [
    { sites: "x,y\n1,1", customers: "lat,lon\n1,1" },
    /x and y in no known system, but customers is in degrees/,
  ],
  [{ sites: "x,y\n1,1", columns: { demand: "z" } }, /names "z", which no table has/],
  [{ sites: "x,y\n1,1", columns: { lng: "x" } }, /unknown role "lng"/],
  [{ sites: '[{"x":1,\n"y"}]' }, /not valid JSON/],
  [
    { ...tables, costs: csv([...LONG, ["008", "b", 1]]) },
    /costs, row 8, column A \(site\): The site "008" is not in sites/,
  ],
  [
    { ...tables, customers: csv([...CUSTOMERS, ["d", 1]]), costs: csv(LONG) },
    /customers, row 5, column A \(id\): The customer "d" is not in costs/,
  ],
  [{ costs: csv([...LONG, LONG[1]]) }, /row 8, column C \(cost\): The pair "007" and "c" is a duplicate/],
  [
    { costs: "site,customer,cost,demand\na,x,1,2\nb,x,1,3" },
    /row 3, column D \(demand\): The demand of "x" is 3 here and 2 in row 2/,
  ],
  [{ costs: "site,customer,price\na,x,1" }, /no column for the cost/],
  [{ ...tables, costs: "1.5,oops,5\n2,4,6" }, /row 1, column B: "oops" is not a number/],
  [{ ...tables, costs: csv(MATRIX).replace(",3", ",") }, /row 4, column C \(Évora €\): The cell is blank/],
  [{ ...tables, costs: "5,2\n3,4" }, /costs for 2 customers, but customers has 3/],
])("refuses bad table %#", async (options, message) => {
  await expect(readTables(options)).rejects.toThrow(message);
});

slowTest("a workbook that would unpack too far, or span too far, is refused", async () => {
  const parts = unzipSync(await workbook({ a: MATRIX }));
  const wide = zipSync({
    ...parts,
    "xl/worksheets/sheet1.xml": strToU8(
      `<worksheet><sheetData>${'<row><c r="XFD1"><v>1</v></c></row>'.repeat(2000)}</sheetData></worksheet>`,
    ),
  });
  await expect(readTables({ costs: wide })).rejects.toMatchObject({ code: "limit" });
  const bomb = zipSync({ ...parts, "xl/large.xml": new Uint8Array(301e6) }, { level: 1 });
  await expect(readTables({ costs: bomb })).rejects.toThrow(/limit of 300 MB/);
});

test("a damaged table gives a sound problem or an InputError", async () => {
  const originals = [
    csv(LONG),
    csv(MATRIX),
    "1.5,2\n3,4\n5,6",
    SAVED_AS["JSON records"](LONG),
    "id;lat;lon;demand\na;1,5;2;3\nb;4;5;6",
    await workbook({ a: MATRIX }),
  ];
  for (let seed = 0; seed < 3000; seed++) {
    const content = damage(originals[seed % 6], seed);
    const options = seed % 6 === 4 ? { sites: content } : { costs: content, ...(seed % 5 < 2 && tables) };
    const outcome = await readTables(options).catch((error) => error);
    expect(
      outcome instanceof InputError || isSound(outcome.problem ?? {}),
      `seed ${seed}: ${outcome.stack}`,
    ).toBe(true);
  }
});

describeWith("the public instances", hasData, "planners' own files", () => {
  const file = (name) => readFileSync(join(DATA, "practice", name));

  test("San Francisco", async () => {
    const { problem } = await readTables({
      costs: file("san-francisco/SF_network_distance_candidateStore_16_censusTract_205_new.csv"),
      sites: file("san-francisco/SF_store_site_16_longlat.csv"),
      customers: file("san-francisco/SF_demand_205_centroid_uniform_weight.csv"),
    });
    expect(problem.customerIds).toContain("060750479.01");
    const open = ["Store_2", "Store_11", "Store_12", "Store_15"];
    expect(await solve(problem, { maxOpen: 4 })).toMatchObject({
      cost: expect.closeTo(2848268129.7145, 3),
      open,
      status: "optimal",
    });
  });

  test("nine nodes, from positions and from the sheet of distances", async () => {
    const content = file("nine-node/9node.xlsx");
    const data = { content, sheet: "data" };
    for (const options of [{ rate: 10 }, { customers: data, costs: { content, sheet: "cij" } }]) {
      const { problem } = await readTables({ sites: data, ...options });
      expect(await solve(problem)).toMatchObject({
        cost: expect.closeTo(1112.5237, 3),
        open: ["1", "8", "9"],
      });
    }
  });
});
