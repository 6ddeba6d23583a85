import { existsSync } from "node:fs";
import { Worker } from "bullmq";
import { beforeAll, expect, test } from "vitest";
import { keysOf, PROOF_QUEUE } from "../../src/node/queue/connection.ts";
import { loadSubtrees } from "../../src/node/runs/subtrees.ts";
import { findProgram } from "../support/browser.ts";
import { describeWith, runJson, scratchFolder, start, until } from "../support/helpers.js";
import { PASSWORD, startRedis } from "../support/redis.ts";
import { contentOf } from "../support/resuming.js";
import { instanceText } from "../support/studies.js";

const { path, write, folder } = scratchFolder();
const file = write("hard.txt", instanceText({ family: "koerkel-ghosh", sites: 230, customers: 230 }));
const keys = keysOf(PROOF_QUEUE);

/** A Redis, with workers and proofs that end when the test does. These tests mostly wait, so they run side by side. */
function withRedis(name, body) {
  test.concurrent(name, async () => {
    const { child, url, redis } = await startRedis(folder);
    const children = [child];
    function begin(args) {
      const started = start([...args, "--queue", url, "--threads", "1"]);
      children.push(started.child);
      return started;
    }
    const count = (state) => redis.llen(`bull:${PROOF_QUEUE}:${state}`);
    const [worker, prove] = [
      () => begin(["worker"]),
      (...more) => begin(["solve", file, "--prove", "--json", ...more]),
    ];
    try {
      await body({ server: child, redis, count, worker, prove });
    } finally {
      redis.disconnect();
      for (const own of children) own.kill("SIGKILL");
    }
  });
}

describeWith("redis-server", findProgram("redis-server"), "a proof through a real Redis", () => {
  let local;
  beforeAll(() => {
    local = runJson(["solve", file, "--prove"]);
  });

  async function expectProven({ ended }) {
    const { status, stdout, stderr } = await ended;
    expect(status, stderr).toBe(0);
    const plan = JSON.parse(stdout);
    expect(plan).toMatchObject({ status: "optimal", cost: local.cost, lowerBound: local.cost, warnings: [] });
    // A subtree that was dropped would show here.
    expect(plan.statistics.nodes).toBeGreaterThan(0.7 * local.statistics.nodes);
    return { ...plan, stderr };
  }

  withRedis(
    "says that it waits once its only worker is killed with a job, and goes on with the next",
    async ({ count, worker, prove }) => {
      const first = worker();
      await until(() => first.seen.stderr);
      const proof = prove();
      await until(async () => {
        first.child.kill("SIGSTOP");
        return (await count("active")) > 0 || !first.child.kill("SIGCONT");
      });
      first.child.kill("SIGKILL");
      await until(() => proof.seen.stderr.includes("waiting for a worker"));
      worker();
      await expectProven(proof);
    },
  );

  withRedis("goes on from its checkpoint when it is killed itself", async ({ count, worker, prove }) => {
    const killed = prove("--checkpoint", path("killed"));
    await until(async () => (await count("wait")) > 0 && contentOf(path("killed")).search?.nodes > 0);
    killed.child.kill("SIGKILL");
    await killed.ended;
    worker();
    await expectProven(prove("--checkpoint", path("killed")));
  });

  withRedis("sends all again when Redis is flushed", async ({ redis, count, worker, prove }) => {
    const proof = prove();
    await until(async () => (await count("wait")) > 0);
    await redis.flushall();
    worker();
    await until(async () => (await count("active")) > 0);
    await redis.flushall();
    await expectProven(proof);
  });

  withRedis("counts a repeated result once, and none of another release", async ({ redis, prove }) => {
    let [subtrees, jobs] = [undefined, 0];
    async function work({ data }) {
      subtrees ??= redis.getBuffer(keys.instance(data.hash)).then(loadSubtrees);
      const outcome = (await subtrees).explore(data);
      const own = ++jobs % 3 === 0 ? { stamp: "another", result: outcome.result } : outcome;
      await redis.rpush(
        keys.results(data.study),
        ...[own, own].map((it) => JSON.stringify([data.index, it])),
      );
    }
    const connection = redis.duplicate({ maxRetriesPerRequest: null });
    const worker = new Worker(PROOF_QUEUE, work, { connection });
    const plan = await expectProven(prove()).finally(() => worker.close(true));
    connection.disconnect();
    expect([jobs > 6, plan.statistics.nodes < 1.4 * local.statistics.nodes]).toEqual([true, true]);
  });

  withRedis(
    "ends with its plan, a true bound and a checkpoint when Redis is lost",
    async ({ server, count, prove }) => {
      const proof = prove("--checkpoint", path("lost"));
      await until(async () => (await count("wait")) > 0);
      server.kill("SIGKILL");
      const { status, stdout, stderr } = await proof.ended;
      const plan = JSON.parse(stdout);
      expect([status, plan.status, plan.stopReason, plan.lowerBound < local.cost]).toEqual([
        0,
        "feasible",
        "aborted",
        true,
      ]);
      expect([plan.warnings.join(), (stdout + stderr).includes(PASSWORD)]).toEqual([
        expect.stringContaining("Cannot use Redis"),
        false,
      ]);
      expect([contentOf(path("lost")).search.nodes, existsSync(`${path("lost")}.lock`)]).toEqual([
        plan.statistics.nodes,
        false,
      ]);
      const { ended } = start(["solve", file, "--prove", "--json", "--checkpoint", path("lost")]);
      await expectProven({ ended });
    },
  );
});
