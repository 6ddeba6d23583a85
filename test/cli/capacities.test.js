import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { run, runJson, scratchFolder } from "../support/helpers.js";

const { path, write } = scratchFolder();
const sitesWith = (name, capacities) =>
  write(
    name,
    `id,x,y,fixed cost,capacity\nA,0,0,5,${capacities[0]}\n=B,10,0,5,${capacities[1]}\nC,99,0,500,\n`,
  );
const customers = write("customers.csv", "id,x,y,demand\np,1,0,4\nq,2,0,4\nr,9,0,1.5\n");
const tables = (sites = sitesWith("sites.csv", [5, 6])) => ["--sites", sites, "--customers", customers];
const SPLIT = {
  cost: 10 + 4 + 2 + 24 + 1.5,
  shares: [
    { customer: "q", site: "=B", share: 0.75 },
    { customer: "q", site: "A", share: 0.25 },
  ],
};
const bySite = (shares) => shares.toSorted((a, b) => b.share - a.share);

test("every output shows the shares and how full each site is", () => {
  const outputs = ["--out", path("shown.csv"), "--report", path("shown.html")];
  const { stdout } = run(["solve", ...tables(), "--capacities", "split", ...outputs]);
  expect(stdout).toMatch(/Full +A: 5 of 5 \(100%\)\n +=B: 4.5 of 6 \(75%\)\nSplit +q: .*75% at =B/);
  expect(readFileSync(path("shown.csv"), "utf8")).toContain("q,A,1,2,2,0.25,5,5");
  expect(readFileSync(path("shown.html"), "utf8")).toMatch(
    /4.5 of 6 \(75%\).*no room nearby.*Split customers/s,
  );
});

test.each(["csv", "json", "geojson"])(
  "a split plan reads back from %s, and is checked against the capacities",
  (format) => {
    const saved = path(`split.${format}`);
    run(["solve", ...tables(), "--capacities", "split", "--out", saved]);
    for (const solution of [saved, `test/stored/v1/split-plan.${format}`]) {
      const { cost, shares, warnings } = runJson(["evaluate", ...tables(), "--solution", solution]);
      expect({ cost, shares: bySite(shares), warnings }).toEqual({ ...SPLIT, warnings: [] });
    }
    expect(run(["evaluate", ...tables(sitesWith("small.csv", [4.5, 4])), "--solution", saved])).toMatchObject(
      {
        status: 3,
        stderr: expect.stringContaining('2 sites: "A" has 5 of 4.5; "=B" has 4.5 of 4'),
      },
    );
    expect(run(["evaluate", ...tables(), "--solution", saved, "--capacities", "single"]).stderr).toMatch(
      /splits 1 customer/,
    );
  },
);

test("a planner's own assignment is checked under the flag, and open sites alone are given the best one", () => {
  const own = ["evaluate", ...tables(), "--solution", write("own.csv", "customer,site\np,=B\nq,A\nr,=B\n")];
  expect(runJson([...own, "--capacities", "single"]).cost).toBe(10 + 36 + 8 + 1.5);
  expect(runJson(own).cost).toBe(10 + 4 + 8 + 1.5);
  const best = runJson(["evaluate", ...tables(), "--open", "A,=B", "--capacities", "single"]);
  expect([best.cost, best.assignment]).toEqual([10 + 4 + 32 + 1.5, ["A", "=B", "=B"]]);
});

test.each([
  ["p,A,1\nq,A,0.5\nq,=B,0.4\nr,A,1", /row 4: The shares of "q" come to 0.9/],
  ["p,A,1\nq,A,1", /no site for 1 customer: "r"/],
  ["p,A,1\nq,A,half\nr,A,1", /row 3: A share is above 0/],
  ["p,A,1\nq,A,1\nrr,A,1", /row 4: The plan has the unknown customer "rr"/],
])("the assignment %j is refused", (rows, message) => {
  const { status, stderr } = run([
    "evaluate",
    ...tables(),
    "--solution",
    write("bad.csv", `customer,site,share\n${rows}\n`),
  ]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("a format that cannot hold shares, and a negative capacity, are refused before any solving", () => {
  expect(run(["solve", ...tables(), "--capacities", "split", "--out", path("plan.opt")]).stderr).toMatch(
    /cannot hold split/,
  );
  expect(
    run(["solve", ...tables(sitesWith("negative.csv", [5, -6])), "--capacities", "split"]),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/capacity of "=B" is -6/),
  });
});

test("a study keeps to capacities on a generated instance, and ignores the solution beside it", () => {
  const file = path("cornuejols.txt");
  run([
    "generate",
    "--family",
    "cornuejols",
    "--sites",
    "8",
    "--customers",
    "20",
    "--ratio",
    "2",
    "--out",
    file,
  ]);
  run(["solve", file, "--out", `${file}.opt`]);
  const { cost } = runJson(["solve", file, "--capacities", "split"]);
  const study = [
    "study",
    file,
    "--capacities",
    "split",
    "--runs",
    "2",
    "--out",
    path("study"),
    "--algorithms",
  ];
  expect(cost).toBeGreaterThan(runJson(["solve", file]).cost);
  expect(runJson([...study, "hybrid"]).rows).toMatchObject([{ best: cost, hitRate: 1 }]);
  expect(run([...study, "dpso"]).stderr).toMatch(/dpso has no rule for --capacities/);
});
