import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { solve as solveDirectly } from "../../src/entries/direct.ts";
import { generateProblem, parseInstance, solve, sweep } from "../../src/entries/node.ts";
import { hashOf } from "../../src/node/hash.ts";
import { packed, unpack } from "../../src/node/packing.ts";
import { run, runJson, scratchFolder, slowTest, start, until } from "../support/helpers.js";
import { contentOf } from "../support/resuming.js";
import { instanceText } from "../support/studies.js";

const disk = vi.hoisted(() => ({ isFull: false }));
vi.mock("node:fs", async (original) => {
  const own = await original();
  function fsyncSync(descriptor) {
    if (disk.isFull) throw Object.assign(new Error("full"), { code: "ENOSPC", syscall: "fsync" });
    own.fsyncSync(descriptor);
  }
  return { ...own, fsyncSync };
});

const { path, write, folder } = scratchFolder();
const family = "koerkel-ghosh";
const problem = generateProblem({ family, sites: 120, customers: 120 });
const prove = (name, options, own = problem) =>
  solve(own, { prove: true, checkpoint: path(name), ...options });
const stopped = (name) => prove(name, { iterations: 1 });

function rewrite(name, change) {
  const content = contentOf(path(name));
  change(content.search);
  const bytes = packed(content);
  writeFileSync(path(name), Buffer.concat([Buffer.from(`swarmloc checkpoint 1\n${hashOf(bytes)}\n`), bytes]));
}

async function expectRefused(name, message, options, own) {
  const before = readFileSync(path(name));
  await expect(prove(name, options, own)).rejects.toMatchObject({
    code: "input",
    message: expect.stringMatching(message),
  });
  expect([readFileSync(path(name)).equals(before), existsSync(`${path(name)}.lock`)]).toEqual([true, false]);
}

test("the nodes count on, progress has their speed, and a finished checkpoint answers with no search", async () => {
  const [first, reports] = [await stopped("whole"), []];
  const last = await prove("whole", { onProgress: (progress) => reports.push(progress) });
  expect([first.status, last.status, last.cost]).toEqual([
    "feasible",
    "optimal",
    (await solve(problem, { prove: true })).cost,
  ]);
  expect(reports[0].nodes).toBeGreaterThanOrEqual(first.statistics.nodes);
  expect(reports.at(-1)).toMatchObject({
    nodes: last.statistics.nodes,
    workers: 1,
    proofShare: 1,
    secondsLeft: 0,
  });
  expect(reports.some(({ nodesPerSecond, secondsLeft }) => nodesPerSecond > 0 && secondsLeft > 0)).toBe(true);
  const { cost, open, lowerBound, statistics } = last;
  const again = await prove("whole", { queue: "redis://127.0.0.1:1", signal: AbortSignal.abort() });
  expect(again).toMatchObject({ cost, open, lowerBound, statistics, stopReason: "optimal", evaluations: 0 });
});

test("a checkpoint of another problem or other rules is refused, and one with another seed or start is not", async () => {
  await stopped("own");
  await expectRefused(
    "own",
    /of another problem/,
    {},
    generateProblem({ family, sites: 120, customers: 120, seed: 2 }),
  );
  const rules = [
    { maxOpen: 99 },
    { minOpen: 2 },
    { open: [1] },
    { closed: [1] },
    { maxDistance: 1e9 },
    { forbidden: [[1, 1]] },
    { unservedCost: 1e9 },
    { capacities: "split", capacity: 1e9 },
  ];
  for (const other of rules) await expectRefused("own", /under other rules/, other);
  expect((await prove("own", { seed: 7, start: [1, 2], threads: 2 })).status).toBe("optimal");
});

test("a problem keeps its checkpoint and its tree, whether or not its distances have been read, until one is edited", async () => {
  // So many pairs that positions and a matrix have different formulations.
  const make = (isRead) => {
    const own = generateProblem({ sites: 500, customers: 2100 });
    return isRead ? { ...own } : own;
  };
  for (const wasRead of [false, true]) {
    const first = await prove(`read-${wasRead}`, { iterations: 1 }, make(wasRead));
    const { statistics, warnings } = await prove(`read-${wasRead}`, { iterations: 1 }, make(!wasRead));
    expect([statistics.formulation, warnings]).toEqual([first.statistics.formulation, []]);
  }
  const edited = make(true);
  edited.distances[7]++;
  await expectRefused("read-false", /of another problem/, {}, edited);
});

test("a damaged file, or one that is no checkpoint, is refused and left as it is", async () => {
  await stopped("good");
  const bytes = readFileSync(path("good"));
  const flipped = (at) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);
  for (const at of [30, 100, bytes.length >> 1, bytes.length - 1]) {
    for (const content of [flipped(at), bytes.subarray(0, at)]) {
      write("bad", content);
      await expectRefused("bad", /is damaged: its checksum/);
    }
  }
  for (const [content, message] of [
    ["", /no checkpoint/],
    ['{"formatVersion":1}', /no checkpoint/],
    [
      bytes.toString("latin1").replace("checkpoint 1", "checkpoint 2"),
      /format version 2, which needs a newer/,
    ],
  ]) {
    write("bad", content);
    await expectRefused("bad", message);
  }
  await expect(solve(problem, { prove: true, checkpoint: folder })).rejects.toThrow("not a plain file");
  await expect(prove("no/such/folder")).rejects.toThrow("Cannot write it: there is no such file or folder");
});

test.each([
  ["costs more than it says", (search) => (search.plan.cost -= 50)],
  ["breaks a rule", (search) => search.plan.open.push(4000)],
  ["bound is above", (search) => (search.bound = 2 * search.plan.cost)],
])("a saved plan is costed again: %s", async (message, change) => {
  rmSync(path("edited"), { force: true });
  await stopped("edited");
  rewrite("edited", change);
  await expectRefused("edited", message);
});

test("a tree of another layout is begun anew, with the saved plan and bound", async () => {
  const first = await stopped("layout");
  rewrite("layout", (search) => {
    search.layout += " ";
    search.tree.nodes = [];
  });
  const plan = await prove("layout", { iterations: 0 });
  expect([plan.status, plan.cost <= first.cost, plan.lowerBound >= first.lowerBound]).toEqual([
    "feasible",
    true,
    true,
  ]);
  expect(plan.warnings.join()).toMatch(/begins the tree anew/);
});

test("a full disk leaves the last good checkpoint, and the run still gives its plan", async () => {
  await stopped("full");
  const before = readFileSync(path("full"));
  disk.isFull = true;
  const plan = await prove("full").finally(() => (disk.isFull = false));
  expect([plan.status, plan.warnings.join()]).toEqual([
    "optimal",
    expect.stringMatching(/not saved.*the disk is full/),
  ]);
  expect([
    readFileSync(path("full")).equals(before),
    readdirSync(folder).filter((name) => name.includes("full")),
  ]).toEqual([true, ["full"]]);
});

test("a checkpoint of version 1 goes on to the optimum", async () => {
  const stored = parseInstance(readFileSync("test/stored/v1/proof.txt"));
  copyFileSync("test/stored/v1/proof.checkpoint", path("stored"));
  const { search } = contentOf(path("stored"));
  expect(search.tree.nodes.length).toBeGreaterThan(1);
  const plan = await prove("stored", {}, stored);
  expect(plan).toMatchObject({
    status: "optimal",
    warnings: [],
    cost: (await solve(stored, { prove: true })).cost,
  });
  expect(plan.statistics.nodes).toBeGreaterThan(search.nodes);
});

test("what has no single tree, or no Node, is refused by name before it starts", async () => {
  for (const own of [{ checkpoint: path("never") }, { queue: "redis://127.0.0.1:1" }]) {
    const [name] = Object.keys(own);
    const options = { prove: true, ...own };
    await expect(solve(problem, own)).rejects.toThrow(`\`${name}\` is for a proof`);
    await expect(solve(problem, { ...options, goal: "farthest", maxOpen: 2 })).rejects.toThrow(
      '"farthest" takes many trees',
    );
    await expect(solve(problem, { ...options, algorithm: "dpso" })).rejects.toThrow("dpso has no tree");
    await expect(sweep(problem, { ...options, from: 1, to: 2 })).rejects.toThrow(
      "A sweep takes a tree for each count",
    );
    await expect(solveDirectly(problem, options)).rejects.toThrow(`\`${name}\` needs Node`);
  }
  expect(existsSync(path("never"))).toBe(false);
});

test("packing keeps what JSON would lose, and writes a shared array once", () => {
  const shared = Float64Array.of(0, 0.1, Number.NaN, 3).subarray(1);
  const value = {
    a: [shared, shared],
    b: new Map([[1, new Set([-Infinity])]]),
    c: [new Int32Array(0), Uint8Array.of(7)],
    d: "é",
  };
  const back = unpack(packed(value));
  expect([back, back.a[0] === back.a[1], back.a[0].buffer.byteLength]).toEqual([value, true, 24]);
});

slowTest(
  "the command saves as it goes and on Ctrl-C, keeps a second process out, and goes on after a kill",
  async () => {
    const file = write("hard.txt", instanceText({ family, sites: 400, customers: 400 }));
    const args = ["solve", file, "--prove", "--threads", "1", "--checkpoint", path("command")];
    const nodes = () => (existsSync(path("command")) && contentOf(path("command")).search?.nodes) || 0;
    const killed = start(args);
    await until(() => nodes() > 0);
    expect(run(args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Process \d+ .*is using this checkpoint/),
    });
    killed.child.kill("SIGKILL");
    await killed.ended;
    const [afterKill, interrupted] = [nodes(), start(args)];
    await until(() => nodes() > afterKill);
    interrupted.child.kill("SIGINT");
    expect(await interrupted.ended).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/stopped on: aborted\nResume +the same command/),
    });
    const saved = nodes();
    expect(runJson([...args, "--time-limit", "0"]).statistics.nodes).toBeGreaterThanOrEqual(saved);
    expect(run([...args, "--max-open", "3"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Give --checkpoint another file"),
    });
    expect(run(["solve", file, "--prove", "--checkpoint", file])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is an input"),
    });
  },
);
