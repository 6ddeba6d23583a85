import { expect, test } from "vitest";
import { renderReport } from "../../src/entries/report.ts";
import { formatPlan, planWorkbook, readPlan, readTables } from "../../src/entries/tables.ts";
import { evaluate, facilityProblem, parseInstance, solve } from "../../src/index.ts";
import { expectClose, seeded, slowTest, times } from "../support/helpers.js";

const [HERE, THERE] = [
  { lat: 0, lon: 10 },
  { lat: 0, lon: 11 },
];
const DEGREE_KM = (6371.0088 * Math.PI) / 180;
const twoPlaces = (options) => facilityProblem({ sites: [HERE], customers: [THERE], ...options });

test.each([
  [{}, DEGREE_KM, "km"],
  [{ unit: "mi" }, DEGREE_KM / 1.609344, "mi"],
  [{ unit: "m", detour: 1.25 }, 1250 * DEGREE_KM, "m"],
  [{ unit: "mi", speed: 40, detour: 1.3 }, (DEGREE_KM / 1.609344 / 40) * 60 * 1.3, "min"],
  [{ speed: 60, round: "floor" }, 111, "min"],
])("a degree under %j", (options, distance, unit) => {
  const plan = evaluate(twoPlaces(options), [1]);
  expectClose(plan.cost, distance, 1e-12);
  expect(plan.unit).toBe(unit);
});

test("a trip that takes just the time allowed is within it", () => {
  for (let speed = 4; speed <= 120; speed += 4) {
    const problem = facilityProblem({
      sites: [{ x: 7, y: 0 }],
      customers: [{ x: 7 + speed / 4, y: 0 }],
      speed,
    });
    expect(evaluate(problem, [1], { within: 15 }).goal.value).toBe(1);
  }
});

slowTest.each([
  [true, { unit: "mi", speed: 37, detour: 1.3 }, {}],
  [true, { speed: 1e7 }, {}],
  [true, { unit: "m", round: "nearest" }, { maxDistance: 300_000 }],
  [false, { speed: 3600, detour: 1.1 }, { maxDistance: 5 }],
  [false, { detour: 7 / 3, round: "floor" }, {}],
])(
  "without a matrix, scaled distances give the optimum of the matrix (%#)",
  async (isRound, measure, options) => {
    const random = seeded(5);
    const place = () =>
      isRound
        ? { lat: 40 + 9 * random.uniform(), lon: 9 * random.uniform() }
        : { x: random.below(1000), y: random.below(1000) };
    const problem = facilityProblem({ sites: times(130, place), customers: times(8000, place), ...measure });
    problem.fixedCosts.fill(evaluate(problem, [1]).cost / 300);
    const sparse = await solve(problem, { ...options, prove: true });
    const dense = await solve({ ...problem }, { ...options, prove: true });
    expect([sparse, dense].map(({ status, statistics }) => [status, statistics.formulation])).toEqual([
      ["optimal", "sparse"],
      ["optimal", "dense"],
    ]);
    expectClose(sparse.cost, dense.cost);
  },
);

test("every saved plan and the report show the unit, and a plan in another is warned of", async () => {
  const problem = twoPlaces({ unit: "mi", speed: 30 });
  const plan = await solve(problem, { goal: "sites", within: 150 });
  const saved = ["json", "geojson"].map((format) => formatPlan(problem, plan, format));
  expect(saved.map((text) => JSON.parse(text).unit)).toEqual(["min", "min"]);
  const csv = formatPlan(problem, plan, "csv");
  expect(csv).toMatch(/,unit\n.*,min\n$/);
  expect(await readPlan(problem, csv)).toEqual({ open: ["1"] });
  for (const file of [...saved, await planWorkbook(problem, plan)]) {
    expect((await readPlan(problem, file)).warnings).toBeUndefined();
    expect((await readPlan(twoPlaces({}), file)).warnings).toEqual([
      expect.stringMatching(/in "min", and these are in "km"/),
    ]);
  }
  const report = renderReport(problem, plan);
  expect([report.includes("within 150 min"), report.includes(">10 mi (20 min)<")]).toEqual([true, true]);
  expect(formatPlan(twoPlaces({}), plan, "csv")).toMatch(/^customer,site,demand,distance,cost\n/);
});

test("a table's own unit is that of its heading", async () => {
  const units = {
    distance_km: "km",
    "Drive time (min)": "min",
    miles: "mi",
    "min distance": undefined,
    cost: undefined,
  };
  for (const [heading, unit] of Object.entries(units))
    expect((await readTables({ costs: `site,customer,${heading}\na,x,1` })).problem.unit).toBe(unit);
});

test("a speed needs positions, and must be above 0", async () => {
  expect(() => twoPlaces({ speed: 0 })).toThrow(/`speed` must be a number above 0/);
  expect(() => twoPlaces({ unit: "miles" })).toThrow(/one of km, mi, m/);
  await expect(readTables({ costs: "customer,a\nx,1", speed: 40 })).rejects.toThrow(
    /`speed` is for distances from positions/,
  );
  expect(() => parseInstance("1 1\n9 5\n1 3", { detour: 2 })).toThrow(/this file has none/);
  expect((await readTables({ sites: "x,y\n0,0", speed: 40 })).warnings).toEqual([
    expect.stringContaining("unit of x and y an hour"),
  ]);
});

test("TSPLIB's ATT distances are scaled", () => {
  const text = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n1 0 0\n2 100 0\nEOF\n";
  expectClose(parseInstance(text).distances[1], Math.sqrt(1000), 1e-15);
  expect(parseInstance(text, { round: "nearest" }).distances[1]).toBe(32);
});

test("evaluate gives the demand within reach, as the goal of coverage counts it", async () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = seeded(seed);
    const trips = times(24, (pair) => ({
      site: `s${pair % 3}`,
      customer: `c${pair % 8}`,
      cost: random.below(9),
      distance: random.below(9),
      demand: 1 + (pair % 8) / 3,
    }));
    const listed = trips.filter((_, pair) => pair < 8 || random.below(2));
    const { problem } = await readTables({ costs: listed });
    const reached = new Map(
      listed.filter((it) => it.site !== "s2" && it.distance <= 4).map((it) => [it.customer, it.demand]),
    );
    const own = evaluate(problem, ["s0", "s1"], { within: 4 });
    expectClose(
      own.goal.value,
      [...reached.values()].reduce((a, b) => a + b, 0),
    );
    const solved = await solve(problem, { goal: "coverage", within: 4, maxOpen: 2, open: ["s0", "s1"] });
    expect([own.cost, own.assignment]).toEqual([solved.cost, solved.assignment]);
  }
});
