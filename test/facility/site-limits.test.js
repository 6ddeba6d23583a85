import loadHighs from "highs";
import { describe, expect, test } from "vitest";
import { solve as solveInNode } from "../../src/entries/node.ts";
import { renderReport } from "../../src/entries/report.ts";
import { formatPlan, planWorkbook, readPlan, readTables } from "../../src/entries/tables.ts";
import { exportLines } from "../../src/facility/linear/index.ts";
import { changeProblem, evaluate, facilityProblem, solve, sweep } from "../../src/index.ts";
import { attempt } from "../support/claims.js";
import { expectTrueWhenCut, falseClaim } from "../support/cuts.js";
import { expectClose, run, runJson, scratchFolder, seedsOr, THESIS, times } from "../support/helpers.js";
import { pricedPlaces, warehouses } from "../support/limited.ts";
import { limitedQuestion } from "../support/site-limits.js";

const folder = scratchFolder();
const highs = await loadHighs();
const QUESTIONS = ["cost", "penalty", "coverage", "sites", "share", "farthest"];
const EVERY = [undefined, "split", "single"].flatMap((capacities) => QUESTIONS.map((it) => [it, capacities]));
const lossOf = ({ goal, cost }) => (goal ? (goal.name === "coverage" ? -1 : 1) * goal.value : cost);

async function highsValue(problem, options, format) {
  const data = [...(await exportLines(problem, options, format)).lines].join("");
  return highs.withModel({ format, data }, (model) => {
    model.options.set("mip_rel_gap", 1e-9);
    model.options.set("output_flag", false);
    model.run();
    return (options.goal === "coverage" ? -1 : 1) * model.getObjectiveValue();
  });
}

describe.each(EVERY)("%s, with capacities %s", (question, capacities) => {
  test("is proven as enumeration has it, under each rule and each pair", async () => {
    for (let seed = 0; seed < seedsOr(48); seed++) {
      const { problem, options, optimum, worthOf } = limitedQuestion(seed, question, capacities);
      const outcome = await attempt(problem, { ...options, prove: true });
      expect(falseClaim(outcome, optimum, worthOf), `seed ${seed}`).toBeUndefined();
      expect(outcome.plan?.status ?? outcome.error.proven, `seed ${seed}`).toBe(
        optimum < Infinity ? "optimal" : true,
      );
    }
  });

  test("claims nothing false when cut short", async () => {
    for (let seed = 100; seed < 100 + seedsOr(5); seed++) {
      const { problem, options, optimum, worthOf: costOf } = limitedQuestion(seed, question, capacities);
      await expectTrueWhenCut(problem, options, { optimum, costOf, label: `seed ${seed}`, most: 12 });
    }
  });
});

test.each(["cost", "coverage", "farthest"])(
  "the alternatives for %s are the best in order",
  async (question) => {
    for (let seed = 200; seed < 200 + seedsOr(25); seed++) {
      const { problem, options, values } = limitedQuestion(seed, question, [undefined, "single"][seed % 2]);
      if (values.length === 0) continue;
      const { alternatives, open, warnings } = await solve(problem, { ...options, alternatives: 4 });
      expect(new Set(alternatives.map((own) => String(own.open))).size).toBe(Math.min(4, values.length));
      expect(warnings.some((it) => it.includes("allow only"))).toBe(values.length < 4);
      for (const [place, own] of alternatives.entries()) {
        expectClose(Math.abs(own.goal ?? own.cost), Math.abs(values[place]));
        expect([own.proven, [...open.filter((id) => !own.closes.includes(id)), ...own.opens].sort()]).toEqual(
          [true, own.open.toSorted()],
        );
      }
    }
  },
);

test.each([{ goal: "sites", within: 30 }, { goal: "farthest" }, { goal: "coverage", within: 30 }])(
  "%o opens no closed site that is in the start",
  async (question) => {
    const problem = facilityProblem({
      sites: times(3, (x) => ({ x, y: 0, fixedCost: 9 })),
      customers: [{ x: 0, y: 0 }],
    });
    const options = { ...question, budget: 10, start: [1], closed: [1], evaluations: 1 };
    expect((await solve(problem, options)).open).not.toContain("1");
  },
);

test("alternatives that are cut short are in order, and not called proven", async () => {
  const plan = await solve(pricedPlaces(300, 100), { alternatives: 4, evaluations: 3 });
  const costs = plan.alternatives.map(({ cost }) => cost);
  expect([costs[0], costs, plan.alternatives.some(({ proven }) => proven)]).toEqual([
    plan.cost,
    costs.toSorted((a, b) => a - b),
    false,
  ]);
});

test("a sweep, a published swarm and `evaluate` keep to the limits", async () => {
  for (let seed = 300; seed < 300 + seedsOr(40); seed++) {
    const { problem, limits, keeps } = limitedQuestion(seed, "cost");
    const sites = [...problem.siteIds.keys()];
    const plans = times(2 ** sites.length - 1, (mask) => sites.filter((site) => ((mask + 1) >> site) & 1));
    const costOf = (open, options) => {
      try {
        return evaluate(
          problem,
          open.map((site) => site + 1),
          options,
        ).cost;
      } catch (error) {
        return error.code === "infeasible" ? Infinity : Promise.reject(error);
      }
    };
    const costs = plans.map((open) => (keeps(open) ? costOf(open) : Infinity));
    for (const [at, open] of plans.entries())
      if (at % 7 === 0) expect(costOf(open, limits), `seed ${seed}`).toBe(costs[at]);
    if (Math.min(...costs) === Infinity) continue;
    for (const { count, cost } of (await sweep(problem, { ...limits, from: 1, to: sites.length })).plans) {
      const least = Math.min(...costs.filter((_, at) => plans[at].length === count));
      if (least < Infinity) expectClose(cost, least);
      else expect(cost, `seed ${seed}`).toBeNull();
    }
    const algorithm = ["cpso", "bpso", "dpso"][seed % 3];
    const { plan, error } = await attempt(problem, { ...limits, algorithm, iterations: 60 });
    expect(plan ? keeps(plan.open.map((id) => id - 1)) : !error.proven, `seed ${seed}`).toBe(true);
  }
});

test.each([
  [
    "sizes, capital and regions",
    () => warehouses(10, 40).map((own, at) => (at ? { ...own, atMost: { capital: 1500 } } : own)),
  ],
  ["medians with spacing", () => [pricedPlaces(70, 0), { maxOpen: 8, spacing: 300 }]],
  [
    "a budget and unserved demand",
    () => [pricedPlaces(40, 200, 120), { budget: 40_000, unservedCost: 200, open: [3] }],
  ],
  ["coverage under a budget", () => [pricedPlaces(200, 1), { goal: "coverage", within: 120, budget: 700 }]],
  [
    "coverage with everyone near",
    () => [pricedPlaces(90, 1), { goal: "coverage", within: 100, maxDistance: 330, budget: 600 }],
  ],
  [
    "coverage with capacities",
    () => [
      pricedPlaces(25, 1, 50),
      { goal: "coverage", within: 200, budget: 400, capacities: "single", capacity: 400 },
    ],
  ],
  [
    "a share with spacing",
    () => [pricedPlaces(120, 1), { goal: "sites", within: 150, share: 0.9, spacing: 220 }],
  ],
  [
    "the fewest with spacing",
    () => [pricedPlaces(150, 1), { goal: "sites", within: 200, spacing: 200, closed: [1] }],
  ],
  ["the farthest under a budget", () => [pricedPlaces(20, 1, 30), { goal: "farthest", budget: 350 }]],
])("%s has the optimum that highs finds for the export", async (_, make) => {
  const [problem, options] = make();
  const plan = await solve(problem, { ...options, prove: true });
  expect(plan.status).toBe("optimal");
  for (const format of ["lp", "mps"])
    expectClose(lossOf(plan), await highsValue(problem, options, format), 1e-7);
});

test("threads and a checkpoint change nothing, and a checkpoint knows its limits", async () => {
  for (const [problem, options] of [
    [pricedPlaces(400, 0), { maxOpen: 20, spacing: 190 }],
    warehouses(16, 150),
  ]) {
    const brief = { ...options, iterations: 4 };
    const [alone, helped] = [
      await solveInNode(problem, brief),
      await solveInNode(problem, { ...brief, threads: 2 }),
    ];
    expect([helped.open, helped.lowerBound]).toEqual([alone.open, alone.lowerBound]);
    const proof = {
      ...options,
      prove: true,
      checkpoint: folder.path(`${alone.statistics.formulation}.proof`),
    };
    await solveInNode(problem, { ...proof, iterations: 2 });
    await expect(solveInNode(problem, { ...proof, spacing: 191 })).rejects.toThrow(/other rules|another/);
    const resumed = await solveInNode(problem, proof);
    expectClose(resumed.cost, (await solve(problem, { ...options, prove: true })).cost);
    expect(resumed.status).toBe("optimal");
  }
});

test("a conflict names the limits that make it, and no other", async () => {
  const problem = pricedPlaces(300, 1);
  const third = (part) => problem.siteIds.filter((_, site) => site % 3 === part);
  const limits = [0, 1, 2].map((part) => ({
    name: `part ${part}`,
    sites: third(part),
    min: [20, 0, 30][part],
    max: 60,
  }));
  const { error } = await attempt(problem, { limits, budget: 2800, spacing: 1 });
  expect([error.proven, error.message]).toEqual([
    true,
    expect.stringMatching(
      /3 limits together: "budget" at most 2800; "part 0" from 20 to 60; "part 2" from 30 to 60\.$/,
    ),
  ]);
  expect((await attempt(problem, { budget: 1e3, maxDistance: 1, closed: [1] })).error.customers).toEqual([
    "1",
  ]);
});

test("an exact fit is within a limit and the least excess is not, whatever else it weighs", () => {
  const problem = facilityProblem(THESIS);
  const check = (weights, max) => () =>
    evaluate(problem, [1, 2], { limits: [{ name: "room", weights, max }] });
  expect(check([0.1, 0.2, 1e15, 0, 0], 0.3)().limits).toEqual([
    { name: "room", used: 0.3, min: null, max: 0.3 },
  ]);
  expect(check([0.1, 0.200000001, 1e15, 0, 0], 0.3)).toThrow(
    /"room" comes to 0.300000001, and must be at most 0.3/,
  );
  expect(check([1e15, 1, 0, 0, 0], 1e15)).toThrow(/breaks 1 limit/);
  expect(check([1e-9, 0, 1e15, 0.5, 0], 0)).toThrow(/breaks 1 limit/);
});

test.each([
  [{ budget: -1 }, /`budget` must be a number of at least 0/],
  [{ limits: [{ sites: ["9"], max: 1 }] }, /`limits\[0\]` names 1 unknown site: "9"/],
  [{ limits: [{ sites: [1], min: 2, max: 1 }] }, /least for "limits\[0\]", 2, is above its most, 1/],
  [{ limits: [{ weights: [1, 2], max: 1 }] }, /has 2 numbers, but must list one for each of the 5 sites/],
  [{ limits: [{ weights: { 1: NaN }, max: 1 }] }, /weights\["1"\] is NaN/],
  [{ limits: [{ sites: [1] }] }, /needs `min` or `max`/],
  [{ limits: [{ sites: [1], most: 1 }] }, /`limits`\[0\]: Unknown option "most"/],
  [{ limits: times(100_001, () => ({})) }, /100,000 limits/],
  [{ atMost: { capital: 1 } }, /no table of sites/],
  [{ atMostPer: { region: 1.5 } }, /whole number of sites for "region"/],
  [{ spacing: 1 }, /needs the sites' positions, or costs between them/],
  [{ alternatives: 2, prove: true, checkpoint: "x" }, /`alternatives` takes a tree for each/],
])("%# is refused", async (options, message) => {
  await expect(solve(facilityProblem(THESIS), options)).rejects.toThrow(message);
});

describe("sizes and handling", () => {
  const sites =
    "id,size,x,y,fixed,capacity,per unit,zone\nA,small,0,0,10,4,3,w\nB,,10,0,15,9,1,e\nA,large,,,16,9,2,w";
  const customers = "id,x,y,demand\np,1,0,3\nq,2,0,3\nr,9,0,2";
  const columns = { size: "size", handling: "per unit" };
  const matrix = "customer,A,B\np,1,9\nq,2,8\nr,9,1";
  const long = "site,customer,distance\nA,p,1\nB,p,9\nA,q,2\nB,q,8\nA,r,9\nB,r,1";

  test.each([undefined, matrix, long])("come out as worked by hand, with the costs %j", async (costs) => {
    const { problem } = await readTables({ sites, customers, costs, columns, rate: 2 });
    const plan = await solve(problem, { capacities: "split", maxDistance: 2 });
    expect(plan).toMatchObject({
      ...{ open: ["B", "A (large)"], cost: 67, fixedCost: 31, serviceCost: 22, handlingCost: 14 },
      sizes: [{ site: "B" }, { site: "A", size: "large" }],
    });
    for (const saved of [
      formatPlan(problem, plan, "json"),
      formatPlan(problem, plan, "csv"),
      await planWorkbook(problem, plan),
    ])
      expect((await readPlan(problem, saved)).open.sort()).toEqual(["A (large)", "B"]);
    expect((await solve(problem, { closed: ["A"] })).open).toEqual(["B"]);
    expect((await solve(problem, { open: ["A"], maxOpen: 1, atMostPer: { zone: 1 } })).cost).toBe(86);
    expect(() => evaluate(problem, ["A (small)", "A (large)"])).toThrow(/"sizes of A" comes to 2/);
    expect(evaluate(changeProblem(problem, { demands: [6, 3, 2] }), ["B"])).toMatchObject({
      cost: 186,
      handlingCost: 11,
    });
    expect(renderReport(problem, await solve(problem, { budget: 20 }))).toMatch(
      /Limits.*budget.*but breaks budget/s,
    );
  });

  test("are the same from records, and a `size` beside ids that do not repeat is the user's own", async () => {
    const records = [
      { id: "A", size: "s", x: 0, y: 0, fixedCost: 1, handling: 5 },
      { id: "A", size: "l", x: 0, y: 0, fixedCost: 2 },
    ];
    const own = { customers: [{ x: 3, y: 4, demand: 2 }], rate: 0 };
    expect(await solve(facilityProblem({ sites: records, ...own }))).toMatchObject({
      open: ["A (l)"],
      cost: 2,
    });
    expect(await solve(facilityProblem({ sites: records.slice(0, 1), ...own }))).toMatchObject({
      open: ["A"],
      cost: 11,
    });
  });

  test.each([
    [sites.replace("large", "small"), /row 4, column B \(size\): "A" has several rows/],
    [
      sites.replace("large,,", "large,5,5"),
      /row 4, column C \(x\): The sizes of "A" are in different places/,
    ],
    [sites.replace("9,1,e", "9,,e"), /row 3, column G \(per unit\): The cell is blank/],
  ])("%# is refused", async (own, message) => {
    await expect(readTables({ sites: own, customers, columns })).rejects.toThrow(message);
  });

  test("say that a name with a slip is another site", async () => {
    const { warnings } = await readTables({
      sites: sites.replace("A,large,,", "a,large,0,0"),
      customers,
      columns,
    });
    expect(warnings.join()).toContain('"A" and "a", which count as two sites');
  });

  test("go through the command, whose table of costs reads back", () => {
    const flags = [
      "--sites",
      folder.write("s.csv", sites),
      "--customers",
      folder.write("c.csv", customers),
      "--rate",
      "2",
    ];
    flags.push("--columns", "size=size,handling=per unit");
    const plan = runJson([
      "solve",
      ...flags,
      "--at-least",
      "capacity=18",
      "--at-most-per",
      "zone=1",
      "--alternatives",
      "2",
    ]);
    expect([plan.cost, plan.limits.map(({ used }) => used), plan.alternatives.length]).toEqual([
      67,
      [18, 1, 1],
      1,
    ]);
    const broken = run(["evaluate", ...flags, "--open", "B,A (large)", "--budget", "30", "--spacing", "11"]);
    expect([broken.status, broken.stderr]).toEqual([
      3,
      expect.stringMatching(/"budget" comes to 31.*10 apart, and --spacing is 11/),
    ]);
    expect(run(["export", ...flags, "--out", folder.path("m.csv")]).status).toBe(0);
    expect(runJson(["evaluate", "--costs", folder.path("m.csv"), "--open", "B,A (large)"]).cost).toBe(67);
    const refused = run([
      "export",
      ...flags,
      "--goal",
      "farthest",
      "--max-open",
      "1",
      "--capacities",
      "split",
      "--out",
      folder.path("m.lp"),
    ]);
    expect([refused.status, refused.stderr]).toEqual([2, expect.stringMatching(/cannot be exported as one/)]);
  });
});

test("a least for each value opens the cheapest sites of every group, and a blank is in none", async () => {
  const sites = "id,x,y,fixed,zone\nA,0,0,1,w\nB,4,0,2,w\nC,10,0,7,e\nD,20,0,5,e\nE,1,0,1,";
  const customers = "id,x,y\np,0,0";
  const files = [
    "--sites",
    folder.write("zones.csv", sites),
    "--customers",
    folder.write("p.csv", customers),
  ];
  expect(runJson(["solve", ...files, "--at-least-per", "zone=1"])).toMatchObject({
    open: ["A", "D"],
    cost: 6,
    limits: ["zone w", "zone e"].map((name) => ({ name, used: 1, min: 1, max: null })),
    warnings: expect.arrayContaining([expect.stringMatching(/"zone" is blank for "E"/)]),
  });
  const { problem } = await readTables({ sites, customers });
  expect((await solve(problem, { atLeastPer: { zone: 2 } })).open).toEqual(["A", "B", "C", "D"]);
  expect((await attempt(problem, { atLeastPer: { zone: 3 } })).error.proven).toBe(true);
  await expect(solve(problem, { atLeastPer: { zone: 2 }, atMostPer: { zone: 1 } })).rejects.toThrow(
    /least for "zone w", 2, is above its most, 1/,
  );
});

test("spacing takes a table's costs between the sites, the shorter way", async () => {
  const costs = "customer,a,b,c\na,0,9,4\nb,2,0,9\nc,9,9,0";
  const { problem } = await readTables({ costs, matrixRows: "customers" });
  expect((await solve(problem, { spacing: 5 })).open).toEqual(["b", "c"]);
});

test("exported names are safe and distinct", async () => {
  const siteIds = ["São Paulo", "Sao-Paulo", "東京", "e1 + 2", "sao paulo n2"];
  const problem = facilityProblem({ ...THESIS, siteIds });
  const text = [...(await exportLines(problem, { budget: 9 }, "lp")).lines].join("");
  expect(text.split("Binary")[1].trim().split(/\s+/)).toEqual([
    ...["Sao_Paulo", "Sao_Paulo_n2", "n3", "e1_2", "sao_paulo_n2_n5"].map((it) => `open_${it}`),
    "End",
  ]);
  expect(await highsValue(problem, { budget: 9 }, "lp")).toBe((await solve(problem, { budget: 9 })).cost);
});
