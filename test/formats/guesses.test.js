// What is certain, what is a guess, and what the values say.
import { describe, expect, test } from "vitest";
import { formatPlan, planWorkbook, readPlan, readTables } from "../../src/entries/tables.ts";
import { facilityProblem, solve } from "../../src/index.ts";
import { EVERYDAY_HEADINGS } from "../support/headings.js";
import { seeded, times } from "../support/helpers.js";

const withColumn = (heading, values = [7, 12, 9], more = {}) =>
  readTables({
    sites: `name,x,y,${heading}\n${values.map((value, row) => `p${row},${300 * row},0,${value}`).join("\n")}`,
    ...more,
  });
const numbersOf = ({ fixedCosts, weights, distances }) =>
  [fixedCosts, weights, distances].map((list) => [...list]);

describe("an unrelated column leaves the problem alone, or is warned of", () => {
  const KINDS = [
    (random) => 1 + random.below(500),
    (random) => (80 * random.uniform()).toFixed(4),
    (random) => 2000 + random.below(25),
    (_, row) => row % 2,
    (_, row) => (row % 2 ? "yes" : "no"),
    (_, row) => `text ${"abcdefgh"[row]}`,
  ];
  const places = (cells) => times(5, (row) => `p${row},${cells(row)}`);
  const trips = times(6, (row) => `s${row % 2},c${row >> 1},${10 + 7 * row}`);
  test.each([
    ["sites", ["name,x,y", ...places((row) => `${200 * row},${300 * (row % 2)}`)]],
    [
      "customers",
      ["city,lat,lon,demand,fixed cost", ...places((row) => `${40 + row},${row % 3},${3 * row + 2},50`)],
    ],
    [
      "sites",
      [
        "Depot name,Lat (deg),Lon (deg),Population 2020",
        ...places((row) => `${40 + row},${row % 3},${9 + 2 * row}`),
      ],
    ],
    ["costs", ["site,customer,distance", ...trips]],
    ["costs", ["warehouse,client,Drive time (min)", ...trips]],
    ["costs", ["depot,customer,freight cost", ...trips]],
  ])("in a table of %s (%#)", async (role, lines) => {
    const before = await readTables({ [role]: lines.join("\n") });
    expect([before.warnings, EVERYDAY_HEADINGS.length > 500]).toEqual([[], true]);
    const random = seeded(lines[0].length);
    for (const heading of EVERYDAY_HEADINGS) {
      // A cost for each kg is a cost, and each of these a name or a place.
      if (role === "costs" && heading === "cost per kg") continue;
      const [kind, isFirst] = [KINDS[random.below(KINDS.length)], random.below(2)];
      const cells = lines.map((_, row) => (row === 0 ? heading : kind(random, row - 1)));
      const text = lines
        .map((line, row) => (isFirst ? `${cells[row]},${line}` : `${line},${cells[row]}`))
        .join("\n");
      const { problem, warnings } = await readTables({ [role]: text }).catch((error) =>
        expect.fail(`${text}\n${error.message}`),
      );
      if (warnings.some((warning) => warning.includes(heading))) continue;
      expect([problem.siteIds, numbersOf(problem)], text).toEqual([
        before.problem.siteIds,
        numbersOf(before.problem),
      ]);
    }
  });
});

test.each([
  ["Fixed phone", "fixed", "fixedCosts"],
  ["demand zone", "demand", "weights"],
  ["long_term_demand", "demand", "weights"],
  ["Demand (%)", "demand", "weights"],
  ["opening_co", "fixed", "fixedCosts"],
])("%s is a guess, which either flag settles", async (heading, role, field) => {
  const guessed = await withColumn(heading);
  expect([...guessed.problem[field]]).toEqual([7, 12, 9]);
  expect(guessed.warnings.join()).toMatch(new RegExp(`guess.*${role}=.*${role}=none`));
  const [taken, left] = await Promise.all(
    [heading, "none"].map((name) => withColumn(heading, undefined, { columns: { [role]: name } })),
  );
  expect([[...taken.problem[field]], taken.warnings]).toEqual([[7, 12, 9], []]);
  expect([new Set(left.problem[field]).size, left.warnings.join()]).toEqual([
    1,
    expect.not.stringContaining(`${role}=`),
  ]);
});

test.each([
  ["rent_usd_sqft_year", [7, 12, 9]],
  ["Rent ($/m²)", [7, 12, 9]],
  ["cost per kg", [7, 12, 9]],
  ["is_fixed", [1, 0, 1]],
  ["Population year", [2011, 2020, 2020]],
  ["demand error", [-3, -1, 2]],
])("%s is neither amount, and is named", async (heading, values) => {
  const { problem, warnings } = await withColumn(heading, values);
  expect([...problem.fixedCosts, ...problem.weights]).toEqual([0, 0, 0, 1, 1, 1]);
  expect(warnings.join()).toContain(heading);
});

test("a guess never displaces what is certain", async () => {
  const placed = await readTables({ sites: "x,y,hq lat,hq long\n0,0,41,-8\n300,400,41,-8" });
  expect([placed.problem.distances[1], placed.warnings]).toEqual([
    500,
    [expect.stringContaining("lat=hq lat,lon=hq long")],
  ]);
  const costs = "site,customer,distance,toll cost\na,p,10,2";
  const trips = await readTables({ costs });
  expect([trips.problem.distances[0], trips.warnings[0]]).toEqual([
    10,
    expect.stringContaining("cost=toll cost"),
  ]);
  expect((await readTables({ costs, columns: { cost: "toll cost" } })).problem.distances[0]).toBe(2);
  expect((await readTables({ costs: costs.replace("toll", "freight") })).problem.distances[0]).toBe(2);
});

test("a guessed column that cannot be read says how to leave it out", async () => {
  await expect(withColumn("demand zone", [1, "", 3])).rejects.toThrow(/row 3.*blank.*demand=none/);
});

test.each([
  ["nombre;latitud;longitud;demanda anual;costo de apertura;capacidad"],
  ["Nome;Latitude;Longitude;População;Custo fixo (R$);Capacidade"],
  ["Ville;Latitude;Longitude;Nombre d'habitants;Coût fixe;Capacité"],
  ["Standort;Breitengrad;Längengrad;Bedarf pro Jahr;Fixkosten;Kapazität"],
  ["Comune;Latitudine;Longitudine;Domanda;Costi fissi;Capacità"],
  ["名称;纬度;经度;需求量（吨）;固定成本;容量"],
])("%s is certain", async (header) => {
  const { problem, warnings } = await readTables({ sites: `${header}\na;45,5;6,25;3;70;9\nb;46;7;4;80;8` });
  const { siteIds, geometry, demands, fixedCosts, capacities } = problem;
  expect([
    siteIds,
    ...[geometry.sites, demands, fixedCosts, capacities].map((list) => [...list]),
    warnings,
  ]).toEqual([["a", "b"], [6.25, 45.5, 7, 46], [3, 4], [70, 80], [9, 8], []]);
});

test.each([
  "almacén,cliente,distancia\ns,a,1\ns,b,2",
  "Kunde,Lager,Transportkosten\na,s,1\nb,s,2",
  "仓库,客户,距离\ns,a,1\ns,b,2",
  "Kunde,s,Bedarf\na,1,1\nb,2,1",
])("costs under the foreign headings %j", async (costs) => {
  const { problem, warnings } = await readTables({ costs });
  expect([problem.siteIds, problem.customerIds, [...problem.distances], warnings]).toEqual([
    ["s"],
    ["a", "b"],
    [1, 2],
    [],
  ]);
});

test("a plan that numbered its places, as was once done under a foreign heading, reads back", async () => {
  for (const names of [
    ["a", "b", "c"],
    [3, 1, 2],
  ]) {
    const sites = `código,x,y,demand\n${names[0]},0,0,1\n${names[1]},5,0,2\n${names[2]},9,0,7`;
    const [{ problem }, { problem: numbered }] = await Promise.all(
      [{}, { site: "none", customer: "none" }].map((columns) => readTables({ sites, columns })),
    );
    for (const own of [numbered, problem]) {
      const plan = await solve(own, { goal: "coverage", within: 1, maxOpen: 1 });
      for (const saved of [
        ...["json", "csv", "geojson"].map((format) => formatPlan(own, plan, format)),
        await planWorkbook(own, plan),
      ])
        expect((await readPlan(problem, saved)).open).toEqual([String(names[2])]);
    }
  }
});

describe("a hint fits the values", () => {
  test("unknown headings over degrees are offered as the position", async () => {
    const sites = "naam,aantal,oost,noord\na,27,101.4141,37.8012\nb,2,102.8543,40.0631";
    await expect(readTables({ sites })).rejects.toThrow(/lat=noord,lon=oost/);
  });

  test("no coordinate or id is offered as an amount", async () => {
    const costs = "customer,a,b,c\nx,1,2,3";
    const sites =
      "name,ref,zip,noord,oost,huur\na,1,2134,37.8012,1.4141,70\nb,2,9001,40.0631,2.8543,95\nc,3,5,39.1234,2.1111,20";
    expect((await readTables({ costs, sites })).warnings).toEqual([expect.stringMatching(/fixed=huur$/)]);
    const without = sites.replace(/,\w+$/gm, "");
    expect((await readTables({ costs, sites: without })).warnings).toEqual([
      expect.stringMatching(/fixed=HEADING$/),
    ]);
  });
});

describe("values count as evidence", () => {
  test("radians are doubted, and read as such under a heading that says so", async () => {
    const rows = [
      [40, -3.5],
      [41, 2],
    ]
      .map((place) => place.map((value) => (value * Math.PI) / 180))
      .join("\n");
    expect((await readTables({ sites: `lat,lon\n${rows}` })).warnings).toEqual([
      expect.stringContaining("radians"),
    ]);
    for (const header of ["lat (rad),lon (rad)", "lat_rad,lon_rad"]) {
      const { problem, warnings } = await readTables({ sites: `${header}\n${rows}` });
      expect([[...problem.geometry.sites], warnings]).toEqual([
        [-3.5, 40, 2, 41].map((it) => expect.closeTo(it, 9)),
        [],
      ]);
    }
  });

  test.each([
    ["existing", [1, 0, 0]],
    ["In use", ["yes", "no", ""]],
    ["fixed", ["Y", "N", "N"]],
    ["Tipo", ["existente", "candidato", "candidato"]],
  ])("a yes or no under %s is offered as required", async (heading, values) => {
    expect((await withColumn(heading, values)).warnings.join()).toContain(`required=${heading}`);
    expect((await withColumn(heading, values, { columns: { required: heading } })).problem.required).toEqual([
      "p0",
    ]);
    expect(
      (await withColumn(heading, values, { columns: { required: "none" } })).warnings.join(),
    ).not.toContain("required");
  });

  const towns = "name,demand,lat,lon\na,1,40,1\nb,2,41,2\nc,4,42,3\nd,8,43,4";
  test.each(["Total,15,166,10", "Summe,15,,", "合计,15,,", ",15,,", "All towns,15,166,10"])(
    "%s is a line of sums",
    async (line) => {
      await expect(readTables({ sites: `${towns}\n${line}` })).rejects.toThrow(/row 6.*line of sums/);
    },
  );

  test("a place with the demand of all the others is doubted, and one with a blank is no sum", async () => {
    expect((await readTables({ sites: `${towns}\nSpain,15,40,3` })).warnings).toEqual([
      expect.stringContaining("line of sums"),
    ]);
    await expect(readTables({ sites: `${towns}\ne,3,,` })).rejects.toThrow(/blank/);
  });

  test.each([
    [{ sites: "a,40.5,3.5,12\nb,41.5,2.5,7" }],
    [{ sites: "Depot,40.5,3.5\nb,41.5,2.5" }],
    [{ sites: "Depot A,100\nDepot B,250", costs: "1,2\n3,4\n5,9" }],
  ])("a first row of data is a missing header (%#)", async (tables) => {
    await expect(readTables(tables)).rejects.toThrow(/row 1: The table has no header row/);
  });

  test("cells may all carry one unit, but not two, or only some", async () => {
    const read = (...cells) =>
      readTables({
        costs: `site;customer;distance\n${cells.map((cell, row) => `s;c${row};${cell}`).join("\n")}`,
      });
    const { problem } = await read("1,5 miles", "1 mile", "0");
    expect([[...problem.distances], problem.unit]).toEqual([[1.5, 1, 0], "mi"]);
    await expect(read("1,5 km", "800 m")).rejects.toThrow(/row 3.*different units/);
    await expect(read("1500", "2 km")).rejects.toThrow(/row 3.*no unit/);
  });
});

test("a record's numbers that nothing reads are warned of, where a default stands in", async () => {
  const warningsOf = async (site, customer) =>
    (
      await solve(
        facilityProblem({ sites: [{ x: 0, y: 0, ...site }], customers: [{ x: 1, y: 0, ...customer }] }),
      )
    ).warnings;
  expect(await warningsOf({ cost: 5 }, { weight: "3" })).toEqual([
    expect.stringMatching(/sites\[0\] has no fixedCost.*"cost"/),
    expect.stringMatching(/customers\[0\] has no demand.*"weight"/),
  ]);
  expect(
    await warningsOf({ cost: 5, fixedCost: 0 }, { name: "a", zip: 12345, storeId: 7, capacity: 3 }),
  ).toEqual([]);
});

test("JSON that is nested without end, or a record that holds itself, is no crash", async () => {
  const sites = "[".repeat(1e5) + "]".repeat(1e5);
  await expect(readTables({ sites })).rejects.toMatchObject({ code: "limit" });
  const record = { x: 0, y: 0 };
  record.parent = record;
  const { problem } = await readTables({ sites: [record] });
  await expect(readPlan(problem, sites)).rejects.toMatchObject({ code: "limit" });
});

test("badly written numbers under a certain name are refused, and not passed over", async () => {
  await expect(withColumn("demanda anual", ["7 cajas", "9 cajas"])).rejects.toThrow(/row 2.*not a number/);
});
