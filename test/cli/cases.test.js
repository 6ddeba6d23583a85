// Each folder of test/cases is a kind of input that is easy to misread, with its right result.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { run } from "../support/helpers.js";

test.each(readdirSync("test/cases"))("%s", (name) => {
  const cwd = `test/cases/${name}`;
  const { args, expect: wanted } = JSON.parse(readFileSync(`${cwd}/case.json`, "utf8"));
  const { status, stdout, stderr } = run(["solve", ...args, "--json"], { cwd });
  const refusal =
    wanted.refusal ?? (status !== 0 && wanted.cost === undefined ? wanted.orRefusal : undefined);
  if (refusal) {
    expect([2, 3]).toContain(status);
    expect(stderr).toContain(refusal);
    return;
  }
  expect(status, stderr).toBe(0);
  const plan = JSON.parse(stdout);
  if (wanted.warning) expect(stderr).toMatch(new RegExp(`^warning: .*${wanted.warning}`, "m"));
  if (wanted.cost !== undefined) expect(plan.cost).toBeCloseTo(wanted.cost, 4);
  if (wanted.open) expect(plan.open).toEqual(wanted.open);
  if (wanted.optimum) expect(plan.lowerBound).toBeLessThanOrEqual(wanted.optimum + 1e-6);
});
