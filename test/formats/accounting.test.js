// No line of a matrix becomes a place unseen, no table is dropped, and values are checked for sense.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { renderReport, renderSweepReport } from "../../src/entries/report.ts";
import { readTables } from "../../src/entries/tables.ts";
import { solve, sweep } from "../../src/index.ts";
import { run, runJson, scratchFolder, seeded, times } from "../support/helpers.js";

const folder = scratchFolder();
const csv = (rows) => rows.map((cells) => cells.join(",")).join("\n");
const turned = (rows) => rows[0].map((_, column) => rows.map((cells) => cells[column]));
const essence = ({ problem: { siteIds, customerIds, fixedCosts, weights, distances } }) =>
  [siteIds, customerIds, fixedCosts, weights, distances].map((list) => [...list]);

/** Road-like distances among towns, and from one more place. */
function townsOf(seed) {
  const random = seeded(seed);
  const spots = times(6 + random.below(30), () => [400 * random.uniform(), 400 * random.uniform()]);
  const names = spots.map((_, town) => `Town ${String.fromCharCode(97 + (town % 26)).repeat(1 + town / 26)}`);
  const from = ([x, y]) =>
    spots.map((to) => Math.round(Math.hypot(x - to[0], y - to[1]) * (1.1 + 0.15 * random.uniform())));
  const rows = [["", ...names], ...spots.map((spot, town) => [names[town], ...from(spot)])];
  const beside = (label, values) => rows.map((cells, row) => [...cells, row ? values[row - 1] : label]);
  return { random, names, rows, beside, from };
}

test.each(times(12, (seed) => seed))(
  "a line on one side only is a place if it shows distances, seed %d",
  async (seed) => {
    const { random, names, rows, beside, from } = townsOf(seed);
    const [shape, matrixRows] = seed % 2 ? [turned, "sites"] : [(own) => own, "customers"];
    const read = (own) => readTables({ costs: csv(shape(own)), matrixRows });
    const plain = await read(rows);
    const greenfield = await read(beside("Greenfield", from([150, 250])));
    expect([greenfield.problem.siteIds, greenfield.warnings]).toEqual([[...names, "Greenfield"], []]);
    for (const values of [names.map((_, town) => 11 + town), names.map(() => random.below(90_000))]) {
      const stray = await read(beside("Kreis", values));
      expect([essence(stray), stray.warnings]).toEqual([
        essence(plain),
        [expect.stringMatching(/"Kreis".*not used/)],
      ]);
      const guessed = await read(beside("Orders by post", values));
      expect([essence(guessed)[3], guessed.warnings]).toEqual([
        values,
        [expect.stringMatching(/demand, which is a guess/)],
      ]);
    }
    const sites = csv([["name"], ...[...names, "Kreis"].map((name) => [name])]);
    const listed = await readTables({
      costs: csv(
        shape(
          beside(
            "Kreis",
            names.map(() => 1),
          ),
        ),
      ),
      sites,
    });
    expect(listed.problem.siteIds).toContain("Kreis");
    for (const mark of ["", "-", "x"]) {
      const blank = rows.map((cells, row) => cells.with(row, row ? mark : ""));
      expect(essence(await read(blank))).toEqual(essence(plain));
    }
    const coded = rows.map((cells, row) => [row ? `C-${row}` : "Code", ...cells.with(0, cells[0] || "Name")]);
    expect(essence(await readTables({ costs: csv(coded), matrixRows: "customers" }))).toEqual(
      essence(await readTables({ costs: csv(rows), matrixRows: "customers" })),
    );
  },
);

test("a place with a role's word in its name stays one, and a diagonal is 0 only if all of it is blank", async () => {
  const costs = "customer,A,B\nx,10,20\ny,30,20\nVolume Foods,20,10";
  expect((await readTables({ costs })).problem.customerIds).toEqual(["x", "y", "Volume Foods"]);
  const gaps = { costs: ",a,b,c\na,,2,3\nb,2,0,4\nc,3,4,", matrixRows: "customers" };
  await expect(readTables(gaps)).rejects.toThrow(/row 4, column D \(c\): The cell is blank/);
  expect(essence(await readTables({ ...gaps, blank: "forbidden" }))[4]).toEqual([
    Infinity,
    2,
    3,
    2,
    0,
    4,
    3,
    4,
    Infinity,
  ]);
});

test("a line of an unknown role is named in the refusal, and that advice gives the right problem", async () => {
  const costs = "Region,Demand,A,B\nx,8,7,1\ny,9,2,6\nCapex,,1400,1200";
  await expect(readTables({ costs })).rejects.toThrow(/fixed=Capex/);
  expect(essence(await readTables({ costs, columns: { fixed: "Capex" } })).slice(2, 4)).toEqual([
    [1400, 1200],
    [8, 9],
  ]);
});

const SITES = "name,fixed cost,lat,lon\nA,5,38.7,-3.4\nB,6,38.8,-3.6\nC,7,38.6,-3.7";
const CUSTOMERS = "name,lat,lon,demand\nx,38.79,-3.77,85\ny,38.99,-3.65,11\nz,38.46,-3.78,61";

test("tables are joined by role, under each other or by their ids", async () => {
  const whole = essence(await readTables({ sites: SITES, customers: CUSTOMERS }));
  for (const tables of [
    ["name,fixed cost,lat,lon\nA,5,38.7,-3.4\nB,6,38.8,-3.6", "longitude;latitude;depot;rent\n-3,7;38,6;C;7"],
    ["name,lat,lon\nA,38.7,-3.4\nB,38.8,-3.6\nC,38.6,-3.7", "site,opening cost\nC,7\nA,5\nB,6"],
  ])
    expect(essence(await readTables({ sites: { tables }, customers: CUSTOMERS }))).toEqual(whole);
  const joined = (other) => readTables({ sites: { tables: [SITES, other] } });
  await expect(joined("name,lat,lon\nA,39,-3")).rejects.toThrow(/row 2.*"A" has another position/);
  await expect(joined("name,rent\nD,3")).rejects.toThrow(/no position/);
  expect((await joined("name,lat,lon\nD,39,-3")).warnings).toEqual([
    expect.stringMatching(/fixed cost for "D"/),
  ]);
  const numbered = await readTables({ sites: { tables: ["x,y\n1,2\n3,4", "x,y\n5,6"] } });
  expect(numbered.problem.siteIds).toEqual(["1", "2", "3"]);
});

test("costs are joined, in either layout, and what one long table leaves out may be in the next", async () => {
  const places = { sites: SITES, customers: CUSTOMERS };
  const whole = essence(await readTables({ ...places, costs: ",A,B,C\nx,1,2,3\ny,4,5,6\nz,7,8,9" }));
  const tables = [",x,y,z\nB,2,5,8\nA,1,4,7", "site,customer,cost\nC,z,9\nC,x,3\nC,y,6"];
  expect(essence(await readTables({ ...places, costs: { tables } }))).toEqual(whole);
  await expect(readTables({ costs: { tables: [tables[1], tables[1]] } })).rejects.toThrow(/duplicate/);
  const halves = ["from,to,km\na,b,1\na,c,2\nb,c,3", "from,to,km\nb,a,4\nc,a,5\nc,b,6"];
  const [joined, one] = [{ tables: halves }, `${halves[0]}${halves[1].slice(10)}`].map((costs) =>
    readTables({ costs }),
  );
  expect(essence(await joined)).toEqual(essence(await one));
});

test("a heading may be named for one table alone", async () => {
  const [sites, customers] = ["name,a,b\nA,38.7,-3.4", "name,a,b\nx,-3.4,38.7"];
  const columns = { lat: "a", lon: "b", "customers.lat": "b", "customers.lon": "a" };
  expect(essence(await readTables({ sites, customers, columns }))[4]).toEqual([0]);
  await expect(
    readTables({ sites: SITES, customers, columns: { ...columns, "sites.fixed": "a" } }),
  ).rejects.toThrow(/no table of `sites`/);
  await expect(readTables({ sites, columns: { "site.lat": "a" } })).rejects.toThrow(/sites\.lat/);
});

const NEAR = times(9, (place) => `p${place},${47 + place / 20},${8 + (place % 3) / 10}`).join("\n");
test.each([
  [{ sites: `name,lat,lon\n${NEAR}\nLost,0,0` }, /"Lost" at latitude 0/],
  [{ sites: `name,lat,lon\n${NEAR}\nSwapped,8.1,47.2` }, /"Swapped" far from all/],
  [{ sites: "id,x,y\n0,10,20\n0,30,40", customers: "id,x,y\nc,5,500" }, /numbered by position/],
  [{ costs: ",A,B\nx,1,0\ny,0,1\nz,1,1", matrixRows: "customers" }, /who covers whom/],
  [
    {
      costs: `site,customer,cost\n${["A", "B", "C"].flatMap((site) => ["x", "y", "z"].map((own) => `${site},${own},2`)).join("\n")}\nA,Sum,9`,
    },
    /one pair for "Sum"/,
  ],
])("a doubt about %j is said, and goes with the plan", async (options, doubt) => {
  const { problem, warnings } = await readTables(options);
  const plan = await solve(problem);
  expect([warnings, plan.warnings]).toEqual([[expect.stringMatching(doubt)], warnings]);
  for (const page of [
    renderReport(problem, plan),
    renderSweepReport(problem, await sweep(problem, { from: 1, to: 2 })),
  ])
    expect(page.replaceAll(/&quot;|&#34;/g, '"')).toMatch(doubt);
});

test("the command keeps a repeated flag's last value and says so, and matches names with commas whole", () => {
  const { write, path } = folder;
  const costs = write("m.csv", 'customer,"Quay, ZA",Quay,ZA,"Sales, 2024"\nx,1,2,3,5\ny,3,2,1,7');
  const flags = ["--costs", costs, "--columns", "demand=Sales, 2024,fixed=none"];
  expect(runJson(["evaluate", ...flags, "--open", "ZA,Quay, ZA"])).toMatchObject({
    open: ["Quay, ZA", "ZA"],
    cost: 12,
  });
  const { stderr } = run(["solve", ...flags, "--max-open", "2", "--max-open=1", "--out", path("plan.json")]);
  expect([stderr, JSON.parse(readFileSync(path("plan.json"))).open.length]).toEqual([
    expect.stringMatching(/--max-open is given 2 times/),
    1,
  ]);
});
