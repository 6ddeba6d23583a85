import { expect, test } from "vitest";
import { renderReport } from "../../src/entries/report.ts";
import { readTables } from "../../src/entries/tables.ts";
import { whatIfWithin } from "../../src/facility/what-if/capacitated.ts";
import { whatIf } from "../../src/facility/what-if/uncapacitated.ts";
import { distancesOf } from "../../src/formats/plans/distances.ts";
import { evaluate, facilityProblem, generateProblem, solve } from "../../src/index.ts";
import { findAllocation } from "../../src/problem/allocation.ts";
import { allow } from "../../src/problem/allowed.ts";
import { capacitiesOf } from "../../src/problem/capacities.ts";
import { penaltiesOf } from "../../src/problem/demands.ts";
import { basemapOf } from "../../src/report/map/coasts.ts";
import { project } from "../../src/report/map/projection.ts";
import { VIEWER } from "../../src/report/map/viewer.generated.ts";
import { expectClose, seeded, slowTest, times } from "../support/helpers.js";

test("what flipping a site would cost is what evaluate says", () => {
  const problem = generateProblem({ sites: 12, customers: 40 });
  const open = ["2", "5", "9"];
  const plan = evaluate(problem, open);
  const flipped = (id) => (open.includes(id) ? open.filter((other) => other !== id) : [...open, id]);
  const changes = whatIf(problem, [1, 4, 8], findAllocation(problem, plan).sites, Infinity).map(
    ({ change }) => change,
  );
  expect(changes).toEqual(problem.siteIds.map((id) => evaluate(problem, flipped(id)).cost - plan.cost));
});

test("users' text is escaped, and nothing is loaded", async () => {
  const name = '<script>alert("x")</script>';
  const { problem } = await readTables({ sites: JSON.stringify([{ name, x: 0, y: 0 }]) });
  const html = renderReport(problem, await solve(problem, { history: true }), { title: name, notes: [name] });
  expect(html).toContain("&#60;script&#62;");
  expect(html).toContain("strands a customer");
  expect(html.match(/<script/g)).toHaveLength(2);
  expect(html.replace(VIEWER.source, "")).not.toMatch(/src=|href="[^#]|NaN|undefined/);
});

test("with a penalty too", () => {
  const problem = generateProblem({ sites: 12, customers: 40 });
  const [open, rules] = [["2", "5", "9"], { unservedCost: 250, maxDistance: 300 }];
  const plan = evaluate(problem, open, rules);
  expect(plan.unserved.length).toBeGreaterThan(3);
  const outlooks = whatIf(
    problem,
    [1, 4, 8],
    findAllocation(problem, plan).sites,
    300,
    penaltiesOf(problem, 250),
  );
  for (const [site, id] of problem.siteIds.entries()) {
    const flipped = open.includes(id) ? open.filter((other) => other !== id) : [...open, id];
    expectClose(plan.cost + outlooks[site].change, evaluate(problem, flipped, rules).cost);
  }
});

slowTest("a report on a million customers, with long names and today's plan, stays under 2 MB", () => {
  const random = seeded(1);
  const places = (count, noun) =>
    times(count, (index) => ({
      id: `${noun} with a long name, number ${index}`,
      lat: 140 * random.uniform() - 60,
      lon: 360 * random.uniform() - 180,
    }));
  const problem = facilityProblem({ sites: places(6000, "Site"), customers: places(1e6, "Customer") });
  const html = renderReport(problem, evaluate(problem, problem.siteIds.slice(0, 4000)), {
    start: problem.siteIds.slice(3000),
  });
  expect(Buffer.byteLength(html)).toBeLessThan(2e6);
  expect(html).toContain("The 1,000,000 customers are gathered into");
});

test("distances are those of the plan, by demand", () => {
  const problem = facilityProblem({
    sites: [{ x: 0, y: 0 }],
    customers: [
      { x: 3, y: 4, demand: 6 },
      { x: 0, y: 20, demand: 3 },
      { x: 90, y: 0, demand: 1 },
    ],
  });
  const plan = evaluate(problem, [1], { unservedCost: 50 });
  const { sharesWithin, ...figures } = distancesOf(problem, findAllocation(problem, plan));
  expect(figures).toEqual({ mean: 10, greatest: 20, farthestCustomer: 1 });
  expect(sharesWithin([4, 5, 20, 100])).toEqual([0, 0.6, 0.9, 0.9]);
  expect(renderReport(problem, plan)).toContain("<td>20</td><td>90.00%</td>");
});

test("places across the antimeridian lie side by side, at the scale of the bar, over land", () => {
  const sites = [
    { lat: -16.8, lon: 179 },
    { lat: -16.8, lon: -179 },
  ];
  const problem = facilityProblem({ sites, customers: sites });
  const projected = project(problem.geometry);
  const [west, , east] = projected.sites;
  expectClose((east - west) * projected.unit, problem.distances[1], 1e-3);
  const { land } = basemapOf(projected);
  expect(land.match(/M/g).length).toBeGreaterThan(3);
  expect(land.length).toBeLessThan(20_000);
});

test.each([
  ["the Pacific", 20.3, -146.3, 0],
  ["the Southern Ocean", -55, 98.2, 0],
  ["Amazonia", -1.2, -59.5, 1],
  ["Siberia", 60, 100, 1],
  ["Antarctica", -88, 30, 1],
])("a map far from any coast, in %s, is all sea or all land", (_, lat, lon, pieces) => {
  const sites = [-0.2, 0.2].map((step) => ({ lat: lat + step, lon: lon + step }));
  const { land } = basemapOf(project(facilityProblem({ sites, customers: sites }).geometry));
  expect(land.split("M").length - 1).toBe(pieces);
});

test.each(["split", "single"])(
  "under capacities %s, no what-if figure beats the best plan of its sites",
  async (capacities) => {
    const problem = generateProblem({ family: "cornuejols", sites: 12, customers: 30, ratio: 2 });
    const plan = await solve(problem, {
      capacities,
      open: [1, 2, 3, 4, 5, 6, 7, 8],
      maxOpen: 8,
      prove: true,
    });
    const open = [0, 1, 2, 3, 4, 5, 6, 7];
    const outlooks = whatIfWithin(
      allow(problem),
      capacitiesOf(problem, plan),
      open,
      findAllocation(problem, plan),
    );
    let exact = 0;
    for (const { site, change, demand } of outlooks) {
      const ids = (site < 8 ? open.toSpliced(site, 1) : [...open, site]).map((position) => position + 1);
      const options = { capacities, open: ids, maxOpen: ids.length, prove: true };
      const { cost } = await solve(problem, options).catch(() => ({ cost: Infinity }));
      expect(plan.cost + change).toBeGreaterThanOrEqual(cost * (1 - 1e-9));
      expect(demand).toBeLessThanOrEqual(problem.capacities[site] + 1e-9);
      exact += Number(plan.cost + change < 1.02 * cost);
    }
    expect(exact).toBeGreaterThan(4);
  },
);
