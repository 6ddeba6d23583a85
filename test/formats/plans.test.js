import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { renderSweepReport } from "../../src/entries/report.ts";
import { formatPlan, planWorkbook, readPlan, readTables } from "../../src/entries/tables.ts";
import { evaluate, facilityProblem, generateProblem, InputError } from "../../src/index.ts";
import { damage } from "../support/damage.js";
import { THESIS } from "../support/helpers.js";

const names = ["=SUM(A1)", 'a, "b"', "007", "Évora", "-idle"];
const places = names.map((name, index) => ({ name, lon: index, lat: 40 + index }));
const { problem } = await readTables({
  sites: JSON.stringify(places),
  customers: JSON.stringify(places.slice(0, 4)),
});
const plan = evaluate(problem, names);

test.each(["csv", "json", "geojson", "opt"])("a plan comes back from %s", async (format) => {
  const { open } = await readPlan(problem, formatPlan(problem, plan, format));
  expect(open).toEqual(format === "opt" ? names.slice(0, 4) : names);
});

test("text in a CSV file is never a formula", () => {
  expect(formatPlan(problem, plan, "csv").split("\n").slice(1, 3)).toEqual([
    "'=SUM(A1),'=SUM(A1),1,0,0",
    '"a, ""b""","a, ""b""",1,0,0',
  ]);
});

test("GeoJSON has longitude first, and needs coordinates", () => {
  expect(JSON.parse(formatPlan(problem, plan, "geojson")).features[1].geometry).toEqual({
    type: "Point",
    coordinates: [1, 41],
  });
  const plain = facilityProblem(THESIS);
  expect(() => formatPlan(plain, evaluate(plain, [1]), "geojson")).toThrow(/needs coordinates/);
});

test.each(["plan.json", "plan.csv", "plan.geojson", "plan.opt"])(
  "the stored %s of format version 1 opens",
  async (name) => {
    const example = (file) => readFileSync(`examples/iberia/${file}`);
    const iberia = await readTables({ sites: example("sites.csv"), customers: example("customers.csv") });
    const { open } = await readPlan(iberia.problem, {
      name,
      content: readFileSync(`test/stored/v1/${name}`),
    });
    expect(open.sort()).toEqual(["Getafe", "Mérida"]);
  },
);

test.each([
  [
    "site\n007\nEvora",
    /row 3, column A \(site\): The plan has the unknown site "Evora". Did you mean "Évora"/,
  ],
  ['{"formatVersion":2,"open":[]}', /needs a newer swarmloc/],
  ["0 1 2 5.5", /a site for each of 4 customers/],
  ["0 1 2\n9 5.5", /line 2: Customer 4 has the site 9, but sites run from 0 to 4/],
])("refuses the plan %j", async (content, message) => {
  await expect(readPlan(problem, content)).rejects.toThrow(message);
});

test("a damaged plan gives known sites or an InputError", async () => {
  for (let seed = 0; seed < 1200; seed++) {
    const text = formatPlan(problem, plan, ["csv", "json", "opt"][seed % 3]);
    const outcome = await readPlan(problem, damage(text, seed)).catch((error) => error);
    expect(
      outcome instanceof InputError || outcome.open?.every((id) => names.includes(id)),
      `seed ${seed}: ${outcome.stack}`,
    ).toBe(true);
  }
});

test.each([
  "name,open\n007,yes\nÉvora,no",
  "site_id,lat,Is Open?\n007,1,TRUE\nÉvora,2,",
  "name;selected\n007;0,9999999\nÉvora;-0",
  "Standort,status\n007,Open\nÉvora,Closed",
  '[{"name":"007","open":true},{"name":"Évora","open":false}]',
  "open\n007",
])("only the marked sites of %j are open", async (content) => {
  expect(await readPlan(problem, content)).toEqual({ open: ["007"] });
});

test("a mark that is neither yes nor no is refused, and a column that may be the marks is named", async () => {
  await expect(readPlan(problem, "name,open\n007,maybe")).rejects.toThrow(
    /row 2, column B \(open\): Expected yes or no/,
  );
  expect((await readPlan(problem, "name,keep\n007,yes\nÉvora,no")).warnings).toEqual([
    expect.stringMatching(/"keep"/),
  ]);
});

test("our GeoJSON opens after a GIS program has kept only its features", async () => {
  const { features } = JSON.parse(formatPlan(problem, evaluate(problem, ["007"]), "geojson"));
  expect((await readPlan(problem, JSON.stringify({ type: "FeatureCollection", features }))).open).toEqual([
    "007",
  ]);
});

test("ids with quotes survive a CSV, and a plain list keeps its first site", async () => {
  const siteIds = ['"a"', "a", '="b"', "Store 1", "Depot North"];
  const quoted = facilityProblem({ ...THESIS, siteIds });
  for (const id of siteIds)
    expect((await readPlan(quoted, formatPlan(quoted, evaluate(quoted, [id]), "csv"))).open).toEqual([id]);
  expect((await readPlan(quoted, "Depot North\nStore 1")).open).toEqual(["Depot North", "Store 1"]);
});

test.each([
  "unserved-plan.json",
  "unserved-plan.csv",
  "unserved-plan.geojson",
  "unserved-plan.xlsx",
  "goal-plan.json",
])("the stored %s of format version 1 opens whole", async (name) => {
  const example = (file) => readFileSync(`examples/iberia/${file}`);
  const iberia = await readTables({ sites: example("sites.csv"), customers: example("customers.csv") });
  const rules = name.startsWith("goal") ? {} : { maxDistance: 400, unservedCost: 350 };
  const { open, assignment } = evaluate(iberia.problem, ["Getafe", "Mérida"], rules);
  const content = readFileSync(`test/stored/v1/${name}`);
  const saved = await readPlan(iberia.problem, { name, content }, { assignment: true });
  expect([saved.open.sort(), saved.assignment]).toEqual([open, assignment]);
});

test.each(["json", "xlsx"])("the stored plan with sizes and limits opens whole, as %s", async (ending) => {
  const [sites, customers] = ["sites", "customers"].map((name) =>
    readFileSync(`examples/warehouses/${name}.csv`),
  );
  const { problem } = await readTables({
    sites,
    customers,
    columns: { size: "Size", handling: "Handling" },
    rate: 0.12,
  });
  const { open, cost, ...saved } = await readPlan(
    problem,
    readFileSync(`test/stored/v1/limited-plan.${ending}`),
  );
  expect(open.toSorted()).toEqual(["Dartford (medium)", "Motherwell (small)", "Warrington (large)"]);
  const { assignment, shares, capacities } = saved;
  expect(evaluate(problem, open, { assignment, shares, capacities }).cost).toBeCloseTo(cost, 4);
});

test("the stored sweep of format version 1 gives a report, and is no plan", async () => {
  const example = (file) => readFileSync(`examples/iberia/${file}`);
  const iberia = await readTables({ sites: example("sites.csv"), customers: example("customers.csv") });
  const content = readFileSync("test/stored/v1/sweep.json", "utf8");
  expect(renderSweepReport(iberia.problem, JSON.parse(content))).toContain("The cheapest has 3 sites");
  await expect(readPlan(iberia.problem, content)).rejects.toThrow(/This is a sweep/);
});

test("users' text stays text in a workbook, and reads back", async () => {
  const ids = [
    "=1+1",
    "007",
    "1e5",
    "@x",
    "a<b>&c",
    "_x0041_",
    "bell\u0007",
    "2024-01-02",
    "TRUE",
    "日本 🚚",
  ];
  const places = ids.map((id, x) => ({ id, x, y: 0 }));
  const own = facilityProblem({ sites: places, customers: places });
  const plan = evaluate(own, ids.slice(0, -1));
  const content = await planWorkbook(own, plan);
  const parts = unzipSync(content);
  expect(Object.values(parts).some((part) => strFromU8(part).includes("<f>"))).toBe(false);
  const { open, assignment, cost } = plan;
  expect(await readPlan(own, { content }, { assignment: true })).toEqual({ open, assignment, cost });
});

test("a workbook of 5,000 customers reads back", async () => {
  const large = generateProblem({ family: "euclidean", sites: 5, customers: 5000 });
  const saved = evaluate(large, ["1", "4"]);
  const { open, assignment, cost } = saved;
  const content = await planWorkbook(large, saved);
  expect(await readPlan(large, { content }, { assignment: true })).toEqual({ open, assignment, cost });
});
