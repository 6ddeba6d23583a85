import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { renderReport, renderSweepReport } from "../../src/entries/report.ts";
import { readTables } from "../../src/entries/tables.ts";
import { solve, sweep } from "../../src/index.ts";
import { CHROMIUM, launchBrowser } from "../support/browser.ts";
import { describeWith, run, scratchFolder } from "../support/helpers.js";

const example = (name) => readFileSync(`examples/iberia/${name}.csv`);
const { path, write } = scratchFolder();

describeWith("Chromium", CHROMIUM, "a report in a browser", () => {
  let [browser, problem] = [];

  beforeAll(async () => {
    browser = await launchBrowser();
    ({ problem } = await readTables({ sites: example("sites"), customers: example("customers") }));
  });
  afterAll(() => browser.close());

  async function show(file) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 1400 } });
    const trouble = [];
    page.on("pageerror", (error) => trouble.push(error));
    page.on("console", (message) => trouble.push(message.text()));
    page.on("request", (request) => request.url().endsWith(".html") || trouble.push(request.url()));
    await page.goto(`file://${file}`);
    return { page, trouble };
  }

  test("its map names what is pointed at, zooms and pans", async () => {
    const { page, trouble } = await show(write("plan.html", renderReport(problem, await solve(problem))));
    const label = page.locator(".map text", { hasText: "Getafe" });
    const { x, y, width } = await label.boundingBox();
    await page.mouse.move(x + width / 2, y + 28);
    expect(await page.locator(".tip").textContent()).toMatch(
      /^Getafe\nOpen, fixed cost 95,000\n\d+ customers, demand \d+$/,
    );
    await page.getByLabel("Zoom in").click();
    await page.locator(".map text", { hasText: "100 km" }).waitFor();
    const zoomed = await label.boundingBox();
    await page.mouse.move(600, 700);
    await page.mouse.down();
    await page.mouse.move(660, 700, { steps: 2 });
    await expect.poll(async () => Math.round((await label.boundingBox()).x - zoomed.x)).toBe(60);
    expect(trouble).toEqual([]);
  });

  test("today's plan stands beside the new one", async () => {
    const plan = await solve(problem);
    const { page } = await show(
      write("today.html", renderReport(problem, plan, { start: ["Getafe", "Mérida"] })),
    );
    expect(await page.locator(".map.live").count()).toBe(2);
    expect(await page.locator("main").innerText()).toMatch(/Saved on today[\s\S]*Closes 1 site: Mérida/);
  });

  test("a sweep's map shows the plan that is picked", async () => {
    const result = await sweep(problem, { goal: "farthest", from: 1, to: 6 });
    const { page, trouble } = await show(write("sweep.html", renderSweepReport(problem, result)));
    const named = async () => (await page.locator(".map g[font-weight] text").allTextContents()).sort();
    await page.locator("tr[data-layer='1']").click();
    expect(await named()).toEqual(result.plans[1].open.toSorted());
    await page.locator("circle[data-layer='3']").first().click();
    expect([await named(), trouble]).toEqual([result.plans[3].open.toSorted(), []]);
  });

  test("a study's results fit a laptop's width", async () => {
    const costs = "2 2\n0 123456789012\n0 234567890123\n1 123456789012.5 1\n1 7 923456789012.5\n";
    const instance = write("an-instance-with-a-rather-long-name.txt", costs);
    expect(
      run(["study", instance, "--algorithms", "bpso-gray,dpso", "--runs", "2", "--out", path("study")])
        .status,
    ).toBe(0);
    const { page } = await show(path("study/report.html"));
    expect(
      await page
        .locator(".scroll")
        .first()
        .evaluate((table) => table.scrollWidth - table.clientWidth),
    ).toBe(0);
  });
});
