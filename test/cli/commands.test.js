import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { algorithms } from "../../src/index.ts";
import { DATA, hasData } from "../support/data.ts";
import { CLI, describeWith, run, runJson, scratchFolder, start, THESIS, until } from "../support/helpers.js";
import { instanceText } from "../support/studies.js";

const { path, write, folder } = scratchFolder();
const text = `5 6\n${THESIS.fixedCosts.map((cost) => `9 ${cost}\n`).join("")}${THESIS.serviceCosts.map((row) => `1\n${row.join(" ")}\n`).join("")}`;
const thesis = write("thesis.txt", text);
const IBERIA = ["--sites", "examples/iberia/sites.csv", "--customers", "examples/iberia/customers.csv"];

test("solve --json prints the documented object, from a file or gzipped standard input", () => {
  const number = expect.any(Number);
  const expected = {
    ...{
      formatVersion: 1,
      cost: 46,
      fixedCost: 16,
      serviceCost: 30,
      open: ["4", "5"],
      assignment: ["5", "4", "4", "5", "4", "5"],
    },
    ...{
      lowerBound: 46,
      gap: 0,
      status: "optimal",
      algorithm: "hybrid",
      seed: 4,
      stopReason: "optimal",
      warnings: [],
    },
    ...{ iterations: number, evaluations: number, elapsedMs: number, bestAtMs: number },
    statistics: { formulation: "dense", nodes: number, rootBound: number },
  };
  expect(runJson(["solve", thesis, "--seed", "4", "--closed", "1"])).toEqual(expected);
  expect(runJson(["solve", "--seed", "4", "--closed", "1"], { input: gzipSync(text) })).toEqual(expected);
});

test("constraints and parameters reach the solver", () => {
  expect(runJson(["solve", thesis, "--open", "3, 2", "--closed", "1", "--max-open", "3"]).open).toEqual([
    "2",
    "3",
    "5",
  ]);
  const args = [
    "--algorithm",
    "bpso",
    "--param",
    "transfer=v2",
    "--param",
    "localSearch=true",
    "--iterations",
    "3",
    "--particles",
    "2",
  ];
  expect(runJson(["solve", thesis, ...args]).evaluations).toBeGreaterThan(8);
});

test("generate repeats with its seed, and solve reads it", () => {
  const args = ["generate", "--family", "koerkel-ghosh", "--sites", "7", "--customers", "9", "--seed", "3"];
  expect(run([...args, "--out", path("made.txt")]).status).toBe(0);
  expect(run(args).stdout).toBe(readFileSync(path("made.txt"), "utf8"));
  expect(runJson(["solve", path("made.txt")]).assignment).toHaveLength(9);
});

test("algorithms lists the registry", () => {
  expect(runJson(["algorithms"])).toEqual(algorithms());
  expect(run(["algorithms", "bpso"]).stdout).toMatch(/transfer=sigmoid/);
});

test.each(["csv", "json", "geojson", "opt"])(
  "a plan saved as %s is read by evaluate and --start",
  (ending) => {
    const { cost } = runJson(["solve", ...IBERIA, "--max-open", "2", "--out", path(`plan.${ending}`)]);
    expect(runJson(["evaluate", ...IBERIA, "--solution", path(`plan.${ending}`)]).cost).toBe(cost);
    expect(run(["solve", ...IBERIA, "--start", path(`plan.${ending}`)]).stdout).toContain(
      `Start   ${cost.toFixed(2)}; this plan saves`,
    );
  },
);

test.each([
  [["solve", path("absent.txt")], 2, /absent.txt: Cannot read it/],
  [["solve", folder], 2, /it is a folder/],
  [["solve"], 2, /standard input: The file is empty/],
  [["solve", write("cut.txt", text.slice(0, 40))], 2, /cut.txt, line \d+: The file is cut off/],
  [["solve", thesis, "--sed", "1"], 2, /Did you mean --seed/],
  [["solve", thesis, "--seed", "one"], 2, /Expected a number/],
  [["solve", thesis, "--time-limit", "-1"], 2, /--time-limit must be a number/],
  [["solve", thesis, "--param", "tenur=3"], 2, /Did you mean "tenure"/],
  [["solve", thesis, "--rate", "2"], 2, /--rate goes with --sites/],
  [["solve", thesis, "--out", path("no/such/plan.csv")], 2, /Cannot write it/],
  [["solve", thesis, "--out", path("plan.doc")], 2, /must end in/],
  [["solve", thesis, "--out", path("none.geojson")], 2, /needs coordinates/],
  [["solve", thesis, "--report", thesis], 2, /will not be overwritten/],
  [["solve", thesis, "--report", "--json"], 2, /--report needs a value, and --json is a flag/],
  [["solve", thesis, "--open", "a`seed`b"], 2, /--open names 1 unknown site: "a`seed`b"/],
  [["solve", thesis, "--format", "ampl"], 2, /--format must be one of orlib, holmberg/],
  [["solve", thesis, "--round", "floor"], 2, /--round is for distances from positions/],
  [["evaluate", thesis], 2, /either --open/],
  [["evaluate", thesis, "--open", "6"], 2, /unknown site: "6"/],
  [["solv"], 2, /Did you mean solve/],
  [["worker", "--queu=redis://:secret@127.0.0.1:1", "--queue", "x"], 2, /redis:\/\/\*\*\*@/],
  [["solve", thesis, "--min-open", "3", "--max-open", "2"], 3, /--min-open 3 is above --max-open 2/],
  [["solve", thesis, "--max-distance", "4"], 3, /2 customers within --max-distance 4: "3", "4"/],
])("case %# fails with one line", (args, status, message) => {
  const result = run(args);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  expect(result.stderr.trim().split("\n")).toHaveLength(1);
});

test("an input is not overwritten through a link, and a failed solve leaves no file", () => {
  symlinkSync(thesis, path("link.opt"));
  expect(run(["solve", thesis, "--out", path("link.opt")]).status).toBe(2);
  expect(run(["solve", thesis, "--max-distance", "0", "--out", path("none.csv")]).status).toBe(3);
  expect([
    readFileSync(thesis, "utf8"),
    existsSync(path("none.csv")),
    readdirSync(folder).filter((name) => name.endsWith(".tmp")),
  ]).toEqual([text, false, []]);
});

test("a closed pipe loses no file, and is no failure", () => {
  const shell = (line) =>
    spawnSync("bash", ["-o", "pipefail", "-c", `"${process.execPath}" "${CLI}" ${line}`]).status;
  const sites = write("full.csv", "x,y,capacity,demand\n0,0,1,2");
  expect(shell(`solve --sites ${sites} --report ${path("piped.html")} 2>&1 | true`)).toBe(0);
  expect(existsSync(path("piped.html"))).toBe(true);
  expect(shell("generate --sites 300 --customers 3000 | head -1")).toBe(0);
});

test("a file that is written over keeps its mode", () => {
  chmodSync(write("private.csv", ""), 0o600);
  runJson(["solve", thesis, "--out", path("private.csv")]);
  expect(statSync(path("private.csv")).mode & 0o777).toBe(0o600);
});

test("no control code of the user's reaches the terminal, and capacities are warned of", () => {
  const sites = write("odd.csv", "name,x,y,capacity,demand\n\u001b[31mred\u009b,0,0,1,2");
  const { stdout, stderr } = run(["solve", "--sites", sites]);
  expect(stderr).toMatch(/warning: Capacities are ignored/);
  expect(
    (stdout + stderr + run(["solve", "--sites", sites, "--json"]).stdout).replaceAll("\n", ""),
  ).not.toMatch(/\p{Cc}/u);
});

test("a terminal gets a progress line, and Ctrl-C the best answer so far with a bound", async () => {
  const hard = write("hard.txt", instanceText({ family: "koerkel-ghosh", sites: 400, customers: 400 }));
  const child = spawn(process.execPath, [
    "--require",
    write("tty.cjs", "process.stderr.isTTY = true;"),
    CLI,
    "solve",
    hard,
    "--prove",
    "--json",
  ]);
  const seen = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (chunk) => (seen[stream] += chunk));
  await until(() =>
    /iteration \d+ {2}cost.*proof about \d+% done\r?\n[\d,]+ nodes {2}[\d,]+ nodes\/s {2}\d workers? {2}about .* left/.test(
      seen.stderr,
    ),
  );
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([0, null]);
  const { stopReason, status, cost, lowerBound } = JSON.parse(seen.stdout);
  expect([stopReason, status, lowerBound < cost, lowerBound > 0.9 * cost]).toEqual([
    "aborted",
    "feasible",
    true,
    true,
  ]);
});

describeWith("the public instances", hasData, "on capc", () => {
  test("solve prints the optimum and its sites, which the published solution has too", () => {
    const file = join(DATA, "orlib/capc.txt");
    for (const args of [
      ["solve", file],
      ["evaluate", file, "--solution", `${file}.opt`],
    ]) {
      expect(run(args).stdout).toMatch(/11505594\.33.*\n.*9 sites: 6, 14, 24, 35, 53, 70, 79, 81, 89/);
    }
  });
});

test("generate warns at once of a file that solve will not read", async () => {
  const { child, seen, ended } = start(["generate", "--sites", "20000", "--customers", "10001"]);
  await until(() => seen.stdout);
  child.kill();
  expect((await ended).stderr).toMatch(
    /200,020,000 costs, and `?solve`? will not read it: its limit is 200,000,000/,
  );
});
