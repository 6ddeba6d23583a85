import { expect, test } from "vitest";
import { renderReport } from "../../src/entries/report.ts";
import { readTables } from "../../src/entries/tables.ts";
import { whatIf } from "../../src/facility/what-if.ts";
import { servedBy } from "../../src/formats/plans/services.ts";
import { evaluate, generateProblem, solve } from "../../src/index.ts";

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
