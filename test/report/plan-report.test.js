import { expect, test } from "vitest";
import { renderReport } from "../../src/entries/report.ts";
import { readTables } from "../../src/entries/tables.ts";
import { whatIfWithin } from "../../src/facility/capacity/what-if.ts";
import { whatIf } from "../../src/facility/what-if.ts";
import { servedBy } from "../../src/formats/plans/services.ts";
import { evaluate, generateProblem, solve } from "../../src/index.ts";
import { findAllocation } from "../../src/problem/allocation.ts";
import { allow } from "../../src/problem/allowed.ts";
import { capacitiesOf } from "../../src/problem/capacities.ts";

test("what flipping a site would cost is what evaluate says", () => {
  const problem = generateProblem({ sites: 12, customers: 40 });
  const open = ["2", "5", "9"];
  const plan = evaluate(problem, open);
  const flipped = (id) => (open.includes(id) ? open.filter((other) => other !== id) : [...open, id]);
  const changes = whatIf(problem, [1, 4, 8], servedBy(problem, plan), Infinity).map(({ change }) => change);
  expect(changes).toEqual(problem.siteIds.map((id) => evaluate(problem, flipped(id)).cost - plan.cost));
});

test("users' text is escaped, and nothing is loaded", async () => {
  const name = '<script>alert("x")</script>';
  const { problem } = await readTables({ sites: JSON.stringify([{ name, x: 0, y: 0 }]) });
  const html = renderReport(problem, await solve(problem, { history: true }), { title: name, notes: [name] });
  expect(html).toContain("&#60;script&#62;");
  expect(html).toContain("strands a customer");
  expect(html).not.toMatch(/<script|src=|href=|NaN|undefined/);
});

test("a report on 100,000 customers stays small", () => {
  const problem = generateProblem({ sites: 20, customers: 100_000 });
  const html = renderReport(problem, evaluate(problem, [1, 2, 3]));
  expect([html.length < 5e5, html.includes("One in 5 of the 100,000 customers")]).toEqual([true, true]);
});

test.each(["split", "single"])(
  "under capacities %s, no what-if figure beats the best plan of its sites",
  async (capacities) => {
    const problem = generateProblem({ family: "cornuejols", sites: 12, customers: 30, ratio: 2 });
    const plan = await solve(problem, {
      capacities,
      open: [1, 2, 3, 4, 5, 6, 7, 8],
      maxOpen: 8,
      prove: true,
    });
    const open = [0, 1, 2, 3, 4, 5, 6, 7];
    const outlooks = whatIfWithin(
      allow(problem),
      capacitiesOf(problem, plan),
      open,
      findAllocation(problem, plan),
    );
    let exact = 0;
    for (const { site, change, demand } of outlooks) {
      const ids = (site < 8 ? open.toSpliced(site, 1) : [...open, site]).map((position) => position + 1);
      const options = { capacities, open: ids, maxOpen: ids.length, prove: true };
      const { cost } = await solve(problem, options).catch(() => ({ cost: Infinity }));
      expect(plan.cost + change).toBeGreaterThanOrEqual(cost * (1 - 1e-9));
      expect(demand).toBeLessThanOrEqual(problem.capacities[site] + 1e-9);
      exact += Number(plan.cost + change < 1.02 * cost);
    }
    expect(exact).toBeGreaterThan(4);
  },
);
