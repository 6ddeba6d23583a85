// Each folder of test/cases is a kind of input that is easy to misread, with its right result.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { run } from "../support/helpers.js";

test.each(readdirSync("test/cases"))("%s", (name) => {
  const cwd = `test/cases/${name}`;
  const { args, expect: wanted, advice } = JSON.parse(readFileSync(`${cwd}/case.json`, "utf8"));
  const solve = (more = []) => run(["solve", ...args, ...more, "--json"], { cwd });
  // A refusal names a way out, which must give the right plan.
  if (advice) expect(solve()).toMatchObject({ status: 2, stderr: expect.stringContaining(advice.named) });
  const { status, stdout, stderr } = solve(advice?.flags);
  const refusal =
    wanted.refusal ?? (status !== 0 && wanted.cost === undefined ? wanted.orRefusal : undefined);
  if (refusal) {
    expect([2, 3]).toContain(status);
    expect(stderr).toContain(refusal);
    return;
  }
  expect(status, stderr).toBe(0);
  const plan = JSON.parse(stdout);
  if (wanted.warning) expect(stderr).toMatch(new RegExp(`^warning: .*${wanted.warning}`, "im"));
  expect(plan.warnings).toHaveLength(stderr.match(/^warning: /gm)?.length ?? 0);
  if (wanted.cost !== undefined) expect(plan.cost).toBeCloseTo(wanted.cost, 4);
  if (wanted.open) expect(plan.open).toEqual(wanted.open);
  if (wanted.optimum) expect(plan.lowerBound).toBeLessThanOrEqual(wanted.optimum + 1e-6);
});
