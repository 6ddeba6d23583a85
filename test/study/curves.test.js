import { cpSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { optimize } from "../../src/index.ts";
import { runJob } from "../../src/study/one-run.ts";
import { run, scratchFolder, seeded, seedsOr, times } from "../support/helpers.js";

const { path, write } = scratchFolder();
const REALS = times(8, () => ({ type: "real", min: -5, max: 5 }));
const INTEGERS = times(30, () => ({ type: "integer", min: -99, max: 99 }));

/** Runs something on an objective, and gives the best value after each number of evaluations. */
async function recorded(variables, sign, search) {
  const bests = [Infinity];
  const objective = (x) => {
    const value = x.reduce((sum, own, at) => sum + 1.5 ** at * (own - 1) ** 2, 0);
    bests.push(Math.min(bests.at(-1), value));
    return sign * value;
  };
  return [await search({ variables, objective, direction: sign > 0 ? "minimize" : "maximize" }), bests];
}

test.each([
  ["memetic", REALS],
  ["pso", REALS],
  ["rpso-di", INTEGERS],
  ["icpso", INTEGERS],
])(
  "a stored curve of %s is the run's own at its points, and lags it little between them",
  async (algorithm, variables) => {
    for (let seed = 1; seed <= seedsOr(10); seed++) {
      const [sign, evaluations] = [seed % 2 ? 1 : -1, 1 + seeded(seed).below(6000)];
      const [{ curve, curveStep, cost }, bests] = await recorded(variables, sign, (options) =>
        runJob({ objectiveFor: () => options }, { run: 1, options: { algorithm, seed, evaluations } }),
      );
      expect(curve).toEqual(curve.map(([at]) => [at, sign * bests[at]]));
      expect([curve[0][0], curve.at(-1)[1], curveStep]).toEqual([1, cost, 1 / 16]);
      const shown = (spent) => sign * curve.findLast(([at]) => at <= spent)[1];
      const lags = (spent) => shown(spent) > bests[Math.max(1, Math.floor(spent / (1 + curveStep)))];
      expect(times(bests.length - 1, (at) => at + 1).filter(lags)).toEqual([]);
    }
  },
);

test.each([2, 3, 20])(
  "a history of %d keeps its ends, and what room it has for the early run",
  async (history) => {
    const [result, bests] = await recorded(REALS, 1, (options) =>
      optimize({ ...options, history, evaluations: 4000 }),
    );
    const spent = result.history.map(({ evaluations }) => evaluations);
    expect(result.history.map(({ value }) => value)).toEqual(spent.map((at) => bests[at]));
    expect([spent.length <= history, spent[0], result.history.at(-1).value]).toEqual([true, 1, result.value]);
    expect(spent.filter((at) => at < 500).length).toBeGreaterThanOrEqual(history / 4);
  },
);

test("a report says that its curves are coarse if an older release stored them", () => {
  const study = (out) =>
    run(["study", "sphere", "--algorithms", "ipso", "--runs", "2", "--iterations", "9", "--out", path(out)]);
  study("new");
  cpSync(path("new"), path("old"), { recursive: true });
  write("old/runs.jsonl", readFileSync(path("new/runs.jsonl"), "utf8").replace(/,"curveStep":[\d.]+/g, ""));
  expect(study("old").status).toBe(0);
  expect(
    ["new", "old"].map((out) => readFileSync(path(`${out}/report.html`), "utf8").includes("are coarse")),
  ).toEqual([false, true]);
});
