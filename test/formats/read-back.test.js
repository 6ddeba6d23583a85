import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { formatPlan, planPieces, planWorkbook, readPlan } from "../../src/entries/tables.ts";
import { jsonPieces } from "../../src/formats/json-text.ts";
import { parseJsonLists } from "../../src/formats/plans/json-lists.ts";
import { csvTable } from "../../src/formats/tables/csv.ts";
import { evaluate, facilityProblem, solve } from "../../src/index.ts";
import { expectClose, seeded, seedsOr, times } from "../support/helpers.js";

const FRAGMENTS = [
  ..."aA01 \t\r\n,;|\"'=+-@_\\<&]{\0\u0001\u001a\u00a0\ufeff\ufffd\uffff",
  ...[
    "é",
    "e\u0301",
    "🚚",
    "\ud83d",
    "\r\n",
    "_x000D",
    "_x0041_",
    "007",
    "7",
    "1e5",
    "total",
    "site",
    "x",
    "lat",
  ],
  ...["yes", "null", '="a"', '"a"', "sep=;", "param a :="],
];

/** Few fragments, so that many ids differ only in what a reader would trim or fold. */
function oddIds(random, count) {
  const few = times(5, () => FRAGMENTS[random.below(FRAGMENTS.length)]);
  const ids = new Set();
  while (ids.size < count) ids.add(times(1 + random.below(4), () => few[random.below(5)]).join("") || "a");
  return [...ids];
}

const contentOf = (problem, plan, format) =>
  format === "xlsx"
    ? planWorkbook(problem, plan)
    : new TextEncoder().encode(formatPlan(problem, plan, format));

const QUESTIONS = [
  {},
  { capacities: "split" },
  { capacities: "single", unservedCost: 4 },
  { capacities: "split", unservedCost: 2.5 },
  { unservedCost: 3, minOpen: 3 },
  { goal: "coverage", within: 3, maxOpen: 2, capacities: "split" },
];

test.each(["json", "csv", "geojson", "xlsx"])("any plan reads back from %s as it was", async (format) => {
  const seen = { shares: 0, unserved: 0 };
  for (let seed = 0; seed < seedsOr(240); seed++) {
    const random = seeded(seed);
    const place = (id) => ({ id, x: random.below(9), y: random.below(9) });
    const problem = facilityProblem({
      sites: oddIds(random, 4).map((id) => ({ ...place(id), fixedCost: random.below(3), capacity: 3.3 })),
      customers: oddIds(random, 6).map((id) => ({ ...place(id), demand: random.below(22) / 10 })),
    });
    const plan = await solve(problem, QUESTIONS[seed % QUESTIONS.length]);
    const file = { name: `plan.${format}`, content: await contentOf(problem, plan, format) };
    const saved = await readPlan(problem, file, { assignment: true });
    expect(
      [saved.open.toSorted(), saved.assignment, saved.shares ?? [], saved.warnings],
      `seed ${seed}`,
    ).toEqual([plan.open.toSorted(), plan.assignment, plan.shares ?? [], undefined]);
    const { open, cost: _, warnings, ...options } = await readPlan(problem, file);
    expect(warnings, `seed ${seed}`).toBeUndefined();
    expectClose(evaluate(problem, open, options).cost, plan.cost, 1e-13);
    seen.shares += Number(plan.shares?.length > 0);
    seen.unserved += Number(plan.unserved?.length > 0);
  }
  expect(Math.min(seen.shares, seen.unserved)).toBeGreaterThan(seedsOr(240) / 8);
});

test.each(["json", "csv", "geojson", "xlsx"])("a plan of many blocks reads back from %s", async (format) => {
  const place = (index) => ({ id: `${'é\r\n"]'.repeat(index % 40)}${index}`, x: index % 97, y: index % 89 });
  const sites = times(50, (index) => place(39 + 40 * index));
  const problem = facilityProblem({ sites, customers: times(30_000, place) });
  const plan = evaluate(problem, problem.siteIds);
  const bytes = await contentOf(problem, plan, format);
  const content = format === "json" ? gzipSync(bytes, { level: 1 }) : bytes;
  const saved = await readPlan(problem, { content, name: "plan" }, { assignment: true });
  expect([format === "xlsx" || bytes.length > 8e6, saved.open.length]).toEqual([true, 50]);
  expect(saved.assignment.every((site, customer) => site === plan.assignment[customer])).toBe(true);
});

const cutAt = (text, size) =>
  times(Math.ceil(text.length / size), (piece) => text.substr(piece * size, size));

test("JSON and CSV read the same wherever they are cut", () => {
  const data = {
    a: [1, [2]],
    features: [{ b: 'x\\",]', c: [1, 2] }, "\\", 3],
    features2: [4],
    z: { features: [5] },
  };
  const table = 'a,b\n"1,\n""2",x\n\n"",""""\nlast,"y"';
  const rowsOf = ([head, ...rest]) => {
    const rows = [];
    csvTable("t", `h,i\n${head}`, undefined, () => rest).each((cells, row) => rows.push([row, ...cells]));
    return rows;
  };
  for (let size = 1; size < 60; size++) {
    const features = [];
    const takers = new Map([["features", (items) => features.push(...items)]]);
    const outer = parseJsonLists(cutAt(JSON.stringify(data, null, size % 2), size), "t", takers);
    expect([outer, features]).toEqual([{ ...data, features: [] }, data.features]);
    expect(rowsOf(cutAt(table, size))).toEqual(rowsOf([table]));
  }
});

test("a fault in a long list is found on its line", () => {
  const text = '{\n"features": [\n1,\n2,\n{"a" 3}\n]}';
  for (const size of [3, 100])
    expect(() => parseJsonLists(cutAt(text, size), "t", new Map([["features", () => {}]]))).toThrow(
      /t, line 5: /,
    );
});

test("JSON in pieces is JSON.stringify's", () => {
  const plan = {
    assignment: times(2500, (at) => (at % 7 ? `"${at}` : null)),
    gap: undefined,
    cost: Infinity,
  };
  const sweep = { plans: [{ cost: null }, plan, plan, { open: [] }], at: new Date(0) };
  expect([...jsonPieces(sweep)].join("")).toBe(JSON.stringify(sweep));
});

test("a long plan comes in short pieces", () => {
  const places = times(20_000, (x) => ({ x, y: 0 }));
  const problem = facilityProblem({ sites: places.slice(0, 2), customers: places });
  const pieces = [...planPieces(problem, evaluate(problem, [1]), "geojson")];
  expect([pieces.length > 10, pieces.every(({ length }) => length < 1e6)]).toEqual([true, true]);
});

test("an id that no cell holds is refused for a workbook", async () => {
  const problem = facilityProblem({ fixedCosts: [1], serviceCosts: [[1]], siteIds: ["L".repeat(40_000)] });
  await expect(planWorkbook(problem, evaluate(problem, problem.siteIds))).rejects.toThrow(
    /A cell holds 32,767/,
  );
});
