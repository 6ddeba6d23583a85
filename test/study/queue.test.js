import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { afterAll, beforeAll, expect, test } from "vitest";
import { hashOf } from "../../src/node/hash.ts";
import { findProgram } from "../support/browser.ts";
import { describeWith, run, scratchFolder, start, until } from "../support/helpers.js";
import { PASSWORD, silentServer, startRedis } from "../support/redis.ts";
import { instanceText, lineCount, recordsOf } from "../support/studies.js";

const { path, write, folder } = scratchFolder();
const file = write("plain.txt", instanceText({ sites: 100, customers: 1000 }));
const study = (out, ...more) => [
  "study",
  file,
  "nk:states=2",
  "--algorithms",
  "cpso",
  "--runs",
  "8",
  "--iterations",
  "2000",
  "--out",
  path(out),
  ...more,
];

test.each(["refuses", "is silent"])("a Redis that %s gives an error without the password", async (how) => {
  const { server, port } = await silentServer();
  if (how === "refuses") server.close();
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  for (const { status, stderr } of await Promise.all(
    [study("never", "--queue", url), ["worker", "--queue", url]].map((args) => start(args).ended),
  )) {
    expect([status, stderr]).toEqual([2, expect.stringContaining(`Cannot use Redis at 127.0.0.1:${port}`)]);
    expect(stderr).not.toContain(PASSWORD);
  }
  server.close();
});

test("REDISS in capitals begins with TLS, names the server, and sends no password in the clear", async () => {
  const { server, port } = await silentServer();
  const worker = start(["worker", "--queue", `REDISS://:${PASSWORD}@localhost:${port}`]);
  const [socket] = await once(server, "connection");
  const [bytes] = await once(socket, "data");
  socket.destroy();
  server.close();
  const HANDSHAKE = 22;
  expect(bytes.includes("localhost")).toBe(true);
  expect([bytes[0], bytes.includes(PASSWORD), (await worker.ended).status]).toEqual([HANDSHAKE, false, 2]);
});

test("without the optional packages, the message says what to install", async () => {
  for (const part of ["dist", "package.json", "node_modules/commander"])
    cpSync(part, path(`bare/${part}`), { recursive: true });
  const { status, stderr } = await start(
    ["worker", "--queue", "redis://127.0.0.1:1"],
    path("bare/dist/cli.js"),
  ).ended;
  expect([status, stderr]).toEqual([2, expect.stringContaining("npm install bullmq ioredis")]);
});

test("a queue takes no module", () => {
  const module = write("own.mjs", 'export default { variables: [{ type: "binary" }], objective: () => 0 };');
  expect(
    run(["study", module, "--algorithms", "dpso", "--out", path("never"), "--queue", "redis://127.0.0.1:1"])
      .stderr,
  ).toMatch(/never code/);
});

describeWith("redis-server", findProgram("redis-server"), "through a real Redis", () => {
  const children = [];
  let url;
  let redis;

  function startWorker(...flags) {
    const worker = start(["worker", "--queue", url, "--threads", "1", ...flags]);
    children.push(worker.child);
    return worker;
  }

  const waiting = () => redis.llen("bull:swarmloc-3:wait");

  /** The first child is Redis itself. */
  async function stopWorkers() {
    const alive = children.splice(1).filter((child) => child.kill("SIGKILL"));
    await Promise.all(alive.map((child) => once(child, "close")));
    await redis.flushall();
  }

  beforeAll(async () => {
    const server = await startRedis(folder);
    ({ url, redis } = server);
    children.push(server.child);
    expect(run(study("local")).status).toBe(0);
  });

  afterAll(() => {
    redis.disconnect();
    for (const child of children) child.kill("SIGKILL");
  });

  test("a plug-in's study waits for a worker with the same code, and then gives the local records", async () => {
    const source = readFileSync("examples/mimic.js", "utf8");
    const [own, copy, changed] = Object.entries({ own: source, copy: source, changed: `${source}\n` }).map(
      ([name, text]) => write(`${name}.mjs`, text),
    );
    const other = write("other.mjs", 'export const variants = [{ name: "other", move() {} }];');
    const flags = ["--plugin", own, "--algorithms", "mimic,bpso:transfer=steep", "--iterations", "9"];
    expect(run(study("plugged-here", ...flags)).status).toBe(0);
    const unfit = [startWorker(), startWorker("--plugin", changed)];
    await until(() => unfit.every(({ seen }) => seen.stderr.includes("Working")));
    const coordinator = start(study("plugged", ...flags, "--queue", url));
    await until(() => coordinator.seen.stderr.includes("waiting for a worker that has own.mjs"));
    expect(lineCount(path("plugged"))).toBe(0);
    const dumps = await Promise.all(
      (await redis.keys("bull:*")).map((key) => redis.hget(key, "data").catch(() => "")),
    );
    expect(dumps.join()).toContain("mimic");
    expect(dumps.join()).not.toMatch(/personalBest|own\.mjs/);
    startWorker("--plugin", other, "--plugin", copy);
    expect((await coordinator.ended).status).toBe(0);
    expect(recordsOf(path("plugged"))).toEqual(recordsOf(path("plugged-here")));
    await stopWorkers();
  });

  test("two workers give the local records, though one is killed in mid-run", async () => {
    const [victim, coordinator] = [startWorker(), start(study("queued", "--queue", url))];
    await until(() => lineCount(path("queued")) >= 1);
    // Frozen while it holds a job, so that the kill is sure to strand one.
    await until(async () => {
      victim.child.kill("SIGSTOP");
      return (await redis.llen("bull:swarmloc-3:active")) === 1 || !victim.child.kill("SIGCONT");
    });
    const survivor = startWorker();
    victim.child.kill("SIGKILL");
    const { status, stdout, stderr } = await coordinator.ended;
    expect(status, stderr).toBe(0);
    expect(recordsOf(path("queued"))).toEqual(recordsOf(path("local")));
    expect(await redis.keys("swarmloc-3:instance:*")).toHaveLength(2);
    survivor.child.kill("SIGINT");
    expect((await survivor.ended).status).toBe(0);
    const stored = readdirSync(path("queued"))
      .filter((name) => name !== "figures")
      .map((name) => readFileSync(path(`queued/${name}`)));
    expect([stdout, stderr, survivor.seen.stderr, ...stored].join()).not.toContain(PASSWORD);
  });

  test("a study that is killed resumes, and one whose Redis is emptied recovers", async () => {
    const first = start(study("resumed", "--queue", url));
    await until(async () => (await waiting()) === 16);
    await redis.flushall();
    startWorker();
    await until(() => lineCount(path("resumed")) >= 2);
    first.child.kill("SIGKILL");
    await first.ended;
    expect((await start(study("resumed", "--queue", url)).ended).status).toBe(0);
    expect(recordsOf(path("resumed"))).toEqual(recordsOf(path("local")));
  });

  test("an evicted instance is sent again, and a full Redis is waited for", async () => {
    await stopWorkers();
    const coordinator = start(study("evicted", "--queue", url));
    await until(async () => (await waiting()) === 16);
    await redis.del(await redis.keys("swarmloc-3:instance:*"));
    startWorker();
    await until(() => lineCount(path("evicted")) >= 2);
    await redis.config("SET", "maxmemory", "1");
    await sleep(4000);
    await redis.config("SET", "maxmemory", "0");
    const { status, stderr } = await coordinator.ended;
    expect(status, stderr).toBe(0);
    expect(recordsOf(path("evicted"))).toEqual(recordsOf(path("local")));
  });

  test("Ctrl-C takes a study's jobs out of the queue, and those of a killed one are dropped", async () => {
    await stopWorkers();
    for (const [signal, left] of [
      ["SIGINT", 0],
      ["SIGKILL", 16],
    ]) {
      const { child, ended } = start(study(signal, "--queue", url));
      await until(async () => (await waiting()) === 16);
      child.kill(signal);
      await ended;
      expect(await waiting()).toBe(left);
    }
    const [lease] = await redis.keys("swarmloc-3:lease:*");
    expect(await redis.ttl(lease)).toBeGreaterThan(0);
    await redis.del(lease);
    startWorker();
    await until(async () => (await waiting()) === 0);
    expect(await redis.keys("swarmloc-3:results:*")).toEqual([]);
  });

  test("a study and a worker that were suspended for 17 s go on", async () => {
    await stopWorkers();
    const both = [start(study("suspended", "--queue", url)), startWorker()];
    await until(() => lineCount(path("suspended")) >= 1);
    for (const { child } of both) child.kill("SIGSTOP");
    await sleep(17_000);
    for (const { child } of both) child.kill("SIGCONT");
    const { status, stderr } = await both[0].ended;
    expect([status, both[1].child.exitCode], stderr).toEqual([0, null]);
    expect(recordsOf(path("suspended"))).toEqual(recordsOf(path("local")));
  });

  test("a worker does the jobs of an older queue, and none that it does not wholly know", async () => {
    await stopWorkers();
    const source = readFileSync(file);
    const hash = hashOf(source);
    const job = {
      index: 0,
      hash,
      run: 0,
      study: "s",
      kind: "file",
      options: { algorithm: "dpso", iterations: 1 },
    };
    const queues = ["swarmloc-1", "swarmloc-3"].map((name) => new Queue(name, { connection: redis }));
    for (const { name } of queues) await redis.set(`${name}:instance:${hash}`, source);
    await queues[0].add("run", job);
    await queues[1].add("run", { ...job, options: { ...job.options, budgets: 3 } });
    startWorker();
    await until(
      async () => (await redis.llen("swarmloc-1:results:s")) + (await queues[1].getFailedCount()) === 2,
    );
    const [{ failedReason }] = await queues[1].getFailed();
    expect([failedReason, await redis.exists("swarmloc-3:results:s")]).toEqual([
      expect.stringMatching(/budgets/),
      0,
    ]);
    await Promise.all(queues.map((queue) => queue.close()));
  });

  test("every option of a study is one that a worker knows", async () => {
    await stopWorkers();
    startWorker();
    const budget = [
      "--particles",
      "2",
      "--iterations",
      "1",
      "--evaluations",
      "9",
      "--stall",
      "1",
      "--time-limit",
      "9",
    ];
    const capacities = ["--capacities", "split", "--capacity", "1e9"];
    const args = [
      "study",
      file,
      "--algorithms",
      "hybrid",
      "--runs",
      "1",
      "--out",
      path("all"),
      "--queue",
      url,
    ];
    const { status, stderr } = await start([...args, ...budget, ...capacities]).ended;
    expect([status, lineCount(path("all"))], stderr).toEqual([0, 1]);
  });

  test("the lowest versions of the peers give the same records", async () => {
    await stopWorkers();
    const { peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
    const lowest = Object.entries(peerDependencies).map(([name, range]) => `${name}@${range.slice(2)}.0.0`);
    for (const part of ["dist", "node_modules/commander"])
      cpSync(part, path(`lowest/own/${part}`), { recursive: true });
    write("lowest/package.json", '{ "type": "module" }');
    execFileSync("npm", ["install", "--prefer-offline", "--no-audit", ...lowest], { cwd: path("lowest") });
    const command = path("lowest/own/dist/cli.js");
    children.push(start(["worker", "--queue", url], command).child);
    const { status, stderr } = await start(study("by-lowest", "--queue", url), command).ended;
    expect(status, stderr).toBe(0);
    expect(recordsOf(path("by-lowest"))).toEqual(recordsOf(path("local")));
  });

  test("a user who may not run scripts is told so", async () => {
    await redis.acl("SETUSER", "plain", "on", ">word", "~*", "+@all", "-@scripting");
    const { status, stderr } = await start(["worker", "--queue", url.replace(`:${PASSWORD}`, "plain:word")])
      .ended;
    expect([status, /NOPERM/.test(stderr), /Working/.test(stderr)]).toEqual([2, true, false]);
  });

  test("a wrong password is refused at once", () => {
    const { status, stderr } = run(["worker", "--queue", url.replace(PASSWORD, "wrong-one")]);
    expect([status, /WRONGPASS/.test(stderr), stderr.includes("wrong-one")]).toEqual([2, true, false]);
  });
});
