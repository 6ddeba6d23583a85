import { expect, test } from "vitest";
import { formatPlan, readTables } from "../../src/entries/tables.ts";
import { evaluate, solve } from "../../src/index.ts";
import { times } from "../support/helpers.js";
import { costsOf } from "../support/rig.ts";

const withColumn = (heading) => readTables({ sites: `name,x,y,${heading}\na,0,0,7\nb,5,0,9` });

test.each([
  "demand_units",
  "AnnualDemandKg",
  "POP2000",
  "customer demand",
  "orders_per_day",
  "Number of orders",
  "Einwohner",
])("%s is the demand", async (heading) => {
  const { problem, warnings } = await withColumn(heading);
  expect([[...problem.weights], [...problem.fixedCosts], warnings]).toEqual([[7, 9], [0, 0], []]);
});

test.each(["fixed_cost_thousand_eur", "siteFixedCost", "cost_opening", "Annual cost USD", "rent_per_month"])(
  "%s is the fixed cost",
  async (heading) => {
    const { problem, warnings } = await withColumn(heading);
    expect([[...problem.weights], [...problem.fixedCosts], warnings]).toEqual([[1, 1], [7, 9], []]);
  },
);

test.each(["population_density", "handling_cost", "rent_per_sqm", "Beds"])(
  "%s has no role, and a warning gives a flag that works",
  async (heading) => {
    const { problem, warnings } = await withColumn(heading);
    expect([...problem.weights, ...problem.fixedCosts]).toEqual([1, 1, 0, 0]);
    expect(warnings.join()).toContain(`\`columns\` fixed=${heading}`);
    const named = await readTables({ sites: `x,y,${heading}\n0,0,7`, columns: { fixed: heading } });
    expect([named.problem.fixedCosts[0], named.warnings]).toEqual([7, []]);
  },
);

test("of two columns that could be the demand, the other is named", async () => {
  const { problem, warnings } = await readTables({ sites: "x,y,demand_2024,demand_2025\n0,0,1,2" });
  expect([problem.weights[0], warnings]).toEqual([1, [expect.stringContaining("demand=demand_2025")]]);
});

test.each([
  ["ID_Base,x,y\n4,0,0\n9,1,1", ["4", "9"]],
  ["Store No,site_lat,site_lon\n4,0,0\n9,1,1", ["4", "9"]],
  ["state_code,x,y,cust_id\nA,0,0,p\nA,1,1,q", ["p", "q"], /"cust_id"|^$/],
  ["Sites and their demand\n\nGEOID10,x,y\n01,0,0\n02,1,1", ["01", "02"]],
  [",x,y\np,0,0\nq,1,1", ["p", "q"]],
  ["name,x,y,ref_id\nA,0,0,p\nA,1,1,q", ["p", "q"], /"name" in sites has repeats/],
  ["town,x,y\nA,0,0\nA,1,1", ["1", "2"], /numbered by position/],
  ["Branch,x,y\nA,0,0\nB,1,1", ["1", "2"], /site=Branch/],
])("the ids of %j", async (sites, ids, warning = /^$/) => {
  const { problem, warnings } = await readTables({ sites });
  expect(problem.siteIds).toEqual(ids);
  expect(warnings.join()).toMatch(warning);
});

const trips = (header, ends) =>
  `${header}\n${times(6, (k) => `${ends(k % 2, k >> 1)},${k + 10}`).join("\n")}`;
const TRIP_COSTS = [
  [10, 11],
  [12, 13],
  [14, 15],
];

test.each([
  ["origin,destination,km", (site, customer) => `c${customer},s${site}`, { sites: "id\ns0\ns1" }],
  ["origin,destination,km", (site, customer) => `c${customer},s${site}`, { customers: "id\nc0\nc1\nc2" }],
  [
    "from,to,km",
    (site, customer) => `${customer + 1},${site + 1}`,
    { sites: "id\n1\n2", customers: "id\n1\n2\n3" },
  ],
  ["from_customer,to_depot,Road Distance", (site, customer) => `c${customer},s${site}`, {}],
  ["warehouse,store,cost", (site, customer) => `s${site},c${customer}`, { sites: "id\ns0\ns1" }],
  [
    "ID_Call,ID_Station,Drive time",
    (site, customer) => `${customer},${site}`,
    {},
    /site=ID_Call,customer=ID_Station/,
  ],
  ["i,j,dist", (site, customer) => `${customer},${site}`, {}, /"j" in costs is taken for the sites/],
  ["", (site, customer) => `${customer + 1},${site + 1}`, {}, /has no header/],
  [
    "origin,destination,km",
    (site, customer) => `s${site},c${customer}`,
    {},
    /site=destination,customer=origin/,
  ],
])("the long table %s is read the right way round (%#)", async (header, ends, tables, warning = /^$/) => {
  const { problem, warnings } = await readTables({ costs: trips(header, ends), ...tables });
  expect(costsOf(problem).serviceCosts).toEqual(TRIP_COSTS);
  expect(warnings.join()).toMatch(warning);
});

test("a long table is known although its second id first repeats after thousands of rows", async () => {
  const costs = `a,b,metres_distance\n${times(12_000, (k) => `${k < 6000 ? 1 : 2},${k % 6000},${k}`).join("\n")}`;
  expect((await readTables({ costs })).problem.siteIds).toEqual(["1", "2"]);
});

test("a matrix whose costs happen to repeat stays a matrix", async () => {
  const { problem } = await readTables({ costs: "A,B,C\n4,5,1\n7,5,2\n4,6,3\n9,8,3" });
  expect(problem.siteIds).toEqual(["A", "B", "C"]);
});

test("beside a cost, the distance is what a limit applies to, and what a plan shows", async () => {
  const costs = "site,customer,cost,distance_km\nfar,x,1,90\nnear,x,50,10";
  const { problem } = await readTables({ costs });
  const plan = await solve(problem, { maxDistance: 20 });
  expect(formatPlan(problem, plan, "csv")).toContain("x,near,1,10,50");
  expect((await solve({ ...problem }, { maxDistance: 20 })).cost).toBe(50);
  expect(() => evaluate(problem, ["far"], { maxDistance: 20 })).toThrow(/least that reaches everyone is 90/);
  const holed = (await readTables({ costs: costs.replace("90", "?") })).problem;
  expect((await solve(holed)).cost).toBe(1);
  await expect(solve(holed, { maxDistance: 20 })).rejects.toThrow(/no number for "far" and "x"/);
});

test.each(["site,customer,cost\na,x,NULL\na,y,1\nb,x,2\nb,y,", "customer,a,b\nx,NA,2\ny,1,"])(
  "blank costs forbid their pairs only when asked: %j",
  async (costs) => {
    await expect(readTables({ costs })).rejects.toThrow(/give `blank` forbidden/);
    const { problem } = await readTables({ costs, blank: "forbidden" });
    expect([...problem.distances]).toEqual([Infinity, 2, 1, Infinity]);
  },
);

test.each(["V1,V2", "0,1", "Column1,Column2"])("the made-up labels %s go by position", async (header) => {
  const tables = { sites: "id\np\nq", customers: "id\nx\ny\nz" };
  const { problem } = await readTables({ ...tables, costs: `,${header}\nx,10,11\ny,12,13\nz,14,15` });
  expect([problem.siteIds, costsOf(problem).serviceCosts]).toEqual([["p", "q"], TRIP_COSTS]);
});

test.each(["demand_units", "Population"])(
  "a matrix's line %s has the role that a heading would",
  async (label) => {
    expect([...(await readTables({ costs: `,A,B,${label}\nx,1,2,9` })).problem.weights]).toEqual([9]);
  },
);

test.each([
  ["Location", '"45.5, 6.25"', "geographic", [6.25, 45.5]],
  ["geometry", "POINT (6.25 45.5)", "geographic", [6.25, 45.5]],
  ["lon_lat", "6.25 45.5", "geographic", [6.25, 45.5]],
  ["WKT", "POINT(314348 172312)", "planar", [314348, 172312]],
])("coordinates in one cell under %s", async (heading, cell, kind, place) => {
  const { geometry } = (await readTables({ sites: `name,${heading}\na,${cell}` })).problem;
  expect([geometry.kind, [...geometry.sites]]).toEqual([kind, place]);
});

test("a blank column ends a table beside another, but not one that it only spaces", async () => {
  const beside = await readTables({
    sites: "id,x,y,,Setting,Value\na,0,0,,rate,1\nb,1,1,,p,2\n,,,,year,2026",
  });
  expect([beside.problem.siteIds, beside.warnings]).toEqual([
    ["a", "b"],
    [expect.stringMatching(/blank column D/)],
  ]);
  expect([...(await readTables({ sites: "id,x,y,,demand\na,0,0,,3\nb,1,1,,4" })).problem.weights]).toEqual([
    3, 4,
  ]);
});

test("one fixed cost stands for all, and says what it replaces", async () => {
  const { problem, warnings } = await readTables({ sites: "x,y,fixed\n0,0,1\n1,1,2", fixedCost: 9 });
  expect([[...problem.fixedCosts], warnings]).toEqual([[9, 9], [expect.stringMatching(/replaces/)]]);
});

test.each([
  ["param n := 3;\nset F := a b;", /This is AMPL data/],
  ['{"code":"Ok","durations":[[0,1],[1,0]],"sources":[{},{}]}', /routing service's reply.*costs#durations/],
  ['{"origin_addresses":["a"],"rows":[{"elements":[]}]}', /routing service's reply/],
  ['<?xml version="1.0"?><kml/>', /This is XML/],
])("%j is refused in a plain sentence", async (costs, message) => {
  await expect(readTables({ costs })).rejects.toThrow(message);
});

test("a table past the limit on rows is refused by counting", async () => {
  for (const options of [
    { sites: `x,y\n${"1,2\n".repeat(10_000_001)}` },
    { costs: `[${"[1],".repeat(10_000_002)}[1]]` },
  ]) {
    await expect(readTables(options)).rejects.toMatchObject({ code: "limit" });
  }
});

test("a long table with a blank id is refused, and not taken for a matrix", async () => {
  const costs = "ID_Base,ID_Call,Road Distance\n1,1,5\n,2,6\n2,1,7\n2,2,8";
  await expect(readTables({ costs, blank: "forbidden" })).rejects.toThrow(
    /row 3, column A .* where an id is needed/,
  );
});
