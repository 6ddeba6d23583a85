import { spawnSync } from "node:child_process";
import { existsSync, openSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CLI, describeWith, run, runJson, scratchFolder } from "../support/helpers.js";

const { path, write } = scratchFolder();
const IBERIA = ["--sites", "examples/iberia/sites.csv", "--customers", "examples/iberia/customers.csv"];

test("an output that fails takes no other with it", () => {
  const costs = write("far.csv", "site,customer,distance\na,p,1\nb,q,1\n");
  const coverage = ["--costs", costs, "--goal", "coverage", "--within", "2", "--max-open", "1"];
  const { status, stdout, stderr } = run([
    "solve",
    ...coverage,
    "--out",
    path("a.opt"),
    "--report",
    path("a.html"),
  ]);
  expect([status, existsSync(path("a.html")), stdout]).toEqual([2, true, expect.stringContaining("Covered")]);
  expect(stderr).toMatch(/cannot hold unserved demand/);
});

test("a format that cannot hold the plan is refused before the solve", () => {
  const sites = write("long.json", JSON.stringify([{ id: "L".repeat(40_000), x: 0, y: 0 }]));
  const { status, stdout, stderr } = run(["solve", "--sites", sites, "--out", path("long.xlsx")]);
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(/A cell holds 32,767 characters/)]);
});

test("a site that is opened in a saved plan under capacities takes customers", () => {
  const rules = [...IBERIA, "--capacities", "split", "--capacity", "700"];
  const plan = runJson(["solve", ...rules]);
  const closed = ["Getafe", "Mérida", "Vitoria", "Zaragoza"].find((site) => !plan.open.includes(site));
  const edited = { ...plan, open: [...plan.open, closed] };
  const read = runJson(["evaluate", ...rules, "--solution", write("edited.json", JSON.stringify(edited))]);
  expect(read.cost).toBe(runJson(["evaluate", ...rules, "--open", edited.open.join()]).cost);
  expect(read.serviceCost).toBeLessThan(plan.serviceCost);
});

test.each([
  ["a centimetre apart", "lat,lon\n40.4,-3.7\n40.4000001,-3.7"],
  ["twelve metres apart on a border", "lat,lon\n49,-110\n49,-110.00017"],
  ["on either side of ±180°", "lat,lon\n-17,180\n-17,-180"],
  ["on a pole", "lat,lon\n90,0\n90,100"],
  ["around a pole", "lat,lon\n-89.9999,0\n-89.9999,180"],
  ["a last digit apart", "x,y\n1e9,1\n1000000000.0000001,1"],
  ["next to nothing apart", "x,y\n0,0\n1e-305,0"],
])("places %s get a map", (name, rows) => {
  const report = path(`${name}.html`);
  expect(run(["solve", "--sites", write(`${name}.csv`, rows), "--report", report]).status).toBe(0);
  expect(readFileSync(report, "utf8").match(/<svg viewBox.*?<\/svg>/s)[0]).not.toMatch(/NaN|Infinity/);
});

describeWith("Linux", process.platform === "linux", "under the system's limits", () => {
  test("the files are written though the result cannot be printed", () => {
    const outputs = ["--out", path("full.xlsx"), "--report", path("full.html")];
    const { status } = run(["solve", ...IBERIA, ...outputs], {
      stdio: ["pipe", openSync("/dev/full", "w"), "pipe"],
    });
    expect([status, existsSync(outputs[1]), existsSync(outputs[3])]).toEqual([1, true, true]);
  });

  test.each([
    ["solve", "--iterations", "30"],
    ["study", "--algorithms", "dpso", "--runs", "2", "--iterations", "3", "--out", path("study")],
  ])("%s goes on with fewer threads in little address space, and says so", (command, ...flags) => {
    const file = path(`${command}.txt`);
    run(["generate", "--family", "koerkel-ghosh", "--sites", "250", "--customers", "250", "--out", file]);
    const args = [process.execPath, CLI, command, file, "--threads", "4", ...flags];
    const { status, stderr } = spawnSync("bash", ["-c", 'ulimit -v 12000000; exec "$@"', "-", ...args], {
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/^warning: There was memory for 1 of 4 threads.*\n$/),
    ]);
  });
});
