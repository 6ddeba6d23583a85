import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { formatPlan, planWorkbook, readPlan, readTables } from "../../src/entries/tables.ts";
import { changeProblem, evaluate, facilityProblem, solve } from "../../src/index.ts";

const problem = facilityProblem({
  sites: [0, 10, 21].map((x, site) => ({
    id: "ABC"[site],
    x,
    y: 0,
    fixedCost: [1, 2, 50][site],
    capacity: 4,
  })),
  customers: [1, 2, 9].map((x, customer) => ({ id: "pqr"[customer], x, y: 0, demand: [3, 2, 1][customer] })),
});
const plain = await solve(problem);
const split = await solve(problem, { capacities: "split" });

function editedJson(plan, format, edit) {
  const data = JSON.parse(formatPlan(problem, plan, format));
  const find = (kind, id) =>
    data.features.find(({ properties: it }) => it.kind === kind && (it.id ?? it.customer) === id).properties;
  edit(data, find);
  return JSON.stringify(data);
}

/** Replaces the text of one cell, in the sheet Sites (2) or Customers (3). */
async function editedWorkbook(plan, sheet, cell, text) {
  const parts = unzipSync(await planWorkbook(problem, plan));
  const path = `xl/worksheets/sheet${sheet}.xml`;
  parts[path] = strToU8(
    strFromU8(parts[path]).replace(new RegExp(`(r="${cell}".*?"preserve">)[^<]*`), `$1${text}`),
  );
  return zipSync(parts);
}

test("a plan in another unit says which options give that", async () => {
  const customers = "name,lat,lon\nBern,46.95,7.45\nThun,46.76,7.63";
  const [inMiles, inKm] = await Promise.all(["mi", "km"].map((unit) => readTables({ customers, unit })));
  const saved = formatPlan(inMiles.problem, await solve(inMiles.problem), "json");
  expect((await readPlan(inKm.problem, saved)).warnings).toEqual([
    expect.stringMatching(/in "mi", and these are in "km"\. Give the `unit`, and any `speed` or `roads`/),
  ]);
  expect((await readPlan(inMiles.problem, saved)).warnings).toBeUndefined();
});

test("the plans that are edited", () => {
  expect([plain.assignment.join(), split.shares.map(({ share }) => share)]).toEqual(["A,A,B", [0.5, 0.5]]);
});

describe.each([
  ["with no capacities", plain],
  ["under capacities", split],
])("%s, a change to the open sites counts", (_, plan) => {
  test.each([
    ["JSON, opened", "ABC", () => editedJson(plan, "json", (data) => data.open.push("C"))],
    ["JSON, swapped", "AC", () => editedJson(plan, "json", (data) => data.open.splice(1, 1, "C"))],
    ["GeoJSON's list", "ABC", () => editedJson(plan, "geojson", (data) => data.open.push("C"))],
    [
      "a feature, opened",
      "ABC",
      () => editedJson(plan, "geojson", (_, find) => (find("site", "C").open = true)),
    ],
    ["a feature, closed", "A", () => editedJson(plan, "geojson", (_, find) => (find("site", "B").open = 0))],
    ["a workbook, opened", "ABC", () => editedWorkbook(plan, 2, "B4", "yes")],
    ["a workbook, closed", "B", () => editedWorkbook(plan, 2, "B2", "no")],
  ])("in %s", async (_, open, content) => {
    const saved = await readPlan(problem, await content());
    expect([saved.open.toSorted().join(""), saved.assignment, saved.capacities]).toEqual([
      open,
      undefined,
      plan.capacities,
    ]);
    expect(saved.warnings).toEqual(plan.capacities && [expect.stringMatching(/assigned anew/)]);
  });
});

describe.each([
  ["with no capacities", plain],
  ["under capacities", split],
])("%s, a change to a customer's site counts", (_, plan) => {
  test.each([
    ["JSON", () => editedJson(plan, "json", (data) => (data.assignment[2] = "A"))],
    ["a point", () => editedJson(plan, "geojson", (_, find) => (find("customer", "r").site = "A"))],
    ["a line", () => editedJson(plan, "geojson", (_, find) => (find("assignment", "r").site = "A"))],
    ["a CSV", () => `${formatPlan(problem, plan, "csv").replace("r,B", "r,A")},B\n`],
    ["a workbook", () => editedWorkbook(plan, 3, plan.shares ? "B5" : "B4", "A")],
  ])("in %s", async (_, content) => {
    const saved = await readPlan(problem, await content());
    expect([saved.open.toSorted().join(""), saved.assignment[2]]).toEqual(["AB", "A"]);
  });
});

test("a split customer that is given another site goes there whole", async () => {
  const saved = await readPlan(
    problem,
    editedJson(split, "json", (data) => (data.assignment[1] = "C")),
  );
  expect([saved.assignment[1], saved.shares]).toEqual(["C", undefined]);
  expect(() => evaluate(problem, saved.open, { assignment: saved.assignment })).toThrow(
    /"q". "C" is not open/,
  );
});

test("a customer that is listed as unserved goes unserved", async () => {
  const plan = await solve(problem, { unservedCost: 100 });
  const saved = await readPlan(
    problem,
    editedJson(plan, "json", (data) => data.unserved.push("r")),
  );
  expect(saved.assignment).toEqual(["A", "A", null]);
  const marked = formatPlan(problem, plan, "csv").replace(/no\n$/, "yes\n");
  await expect(readPlan(problem, marked)).rejects.toThrow(/row 4.*"r" is marked as unserved, and has a site/);
});

test("under other inputs customers go to their cheapest sites, and a warning names those who move", async () => {
  const moved = facilityProblem({
    sites: [0, 10, 21].map((x, site) => ({ id: "ABC"[site], x, y: 0 })),
    customers: [1, 8, 9].map((x, customer) => ({ id: "pqr"[customer], x, y: 0 })),
  });
  const { assignment, warnings } = await readPlan(moved, formatPlan(problem, plain, "json"));
  expect([assignment, warnings]).toEqual([undefined, [expect.stringMatching(/1 customer: "q"/)]]);
});

test("a mistyped site is named, and two lists that nothing tells apart are refused", async () => {
  const mistyped = editedJson(plain, "json", (data) => (data.assignment[0] = "AA"));
  expect((await readPlan(problem, mistyped)).warnings).toEqual([expect.stringMatching(/unknown site "AA"/)]);
  const both = editedJson(plain, "geojson", (data, find) => {
    data.open.pop();
    find("site", "C").open = true;
  });
  await expect(readPlan(problem, both)).rejects.toThrow(/differ on "B", "C"/);
});

describe("a plan of the first release, which numbered features that have ids", async () => {
  const read = async (idOf) => {
    const features = [0, 1, 2].map((at) => ({
      type: "Feature",
      id: idOf(at),
      properties: { fixed: 500 },
      geometry: { type: "Point", coordinates: [at, 0] },
    }));
    return (await readTables({ sites: JSON.stringify({ type: "FeatureCollection", features }) })).problem;
  };
  const [numeric, named] = [await read((at) => at), await read((at) => `way/${at}`)];
  const OLD = { formatVersion: 1, cost: 722.3901604670658, open: ["2"], assignment: ["2", "2", "2"] };
  const OLD_CSV =
    "customer,site,demand,distance,cost\n1,2,1,111.1950802335329,1\n2,2,1,0,0\n3,2,1,111.1950802335329,1\n";

  test.each([JSON.stringify(OLD), OLD_CSV])("names the same sites as it did (%#)", async (content) => {
    for (const own of [numeric, named]) {
      const { open, warnings } = await readPlan(own, content);
      expect([open, warnings]).toEqual([
        [own.siteIds[1]],
        [expect.stringMatching(/numbers its sites from 1/)],
      ]);
    }
  });

  test("is refused where its cost does not tell", async () => {
    await expect(readPlan(numeric, JSON.stringify({ ...OLD, cost: 1 }))).rejects.toThrow(
      /"2" if it names.*"1" if it numbers/,
    );
  });

  test("is not confused with a later plan, or a list of ids", async () => {
    const plan = evaluate(numeric, ["2"]);
    const other = changeProblem(numeric, { demands: [5, 6, 7], fixedCosts: [1, 2, 3] });
    const saved = ["json", "geojson", "csv"].map((format) => formatPlan(numeric, plan, format));
    for (const content of [...saved, '{"open":["2"]}', "site\n2"])
      expect((await readPlan(other, content)).open).toEqual(["2"]);
    expect((await readPlan(numeric, JSON.stringify({ ...plan, namedBy: undefined }))).open).toEqual(["2"]);
  });
});

test.each([
  ["no customer", (data) => delete data.shares[0].customer],
  ["no site", (data) => delete data.shares[0].site],
  ["no customer", (data) => data.shares.push("q")],
])("a share that names %s is refused as such", async (lack, edit) => {
  await expect(readPlan(problem, editedJson(split, "json", edit))).rejects.toThrow(`names ${lack}.`);
});
