import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { solve } from "swarmloc";
import { readTables } from "swarmloc/tables";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CHROMIUM, launchBrowser } from "../support/browser.ts";
import { describeWith, scratchFolder, start, until } from "../support/helpers.js";

const FILES = ["examples/iberia/customers.csv", "examples/iberia/sites.csv"];

describeWith("Chromium", CHROMIUM, "the playground", () => {
  let browser;

  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  describeWith("GDAL's ogr2ogr", spawnSync("ogr2ogr", ["--version"]).status === 0, "map layers", () => {
    const { path } = scratchFolder();

    test("a loose shapefile and a GeoPackage's layer give the plan of the same tables", async ({
      onTestFinished,
    }) => {
      const asPoints = [
        "-a_srs",
        "EPSG:4326",
        "-oo",
        "X_POSSIBLE_NAMES=lon*",
        "-oo",
        "Y_POSSIBLE_NAMES=lat*",
      ];
      execFileSync("ogr2ogr", [path("customers.shp"), FILES[0], ...asPoints], { stdio: "pipe" });
      for (const name of ["old", "new"])
        execFileSync("ogr2ogr", [path("sites.gpkg"), FILES[1], "-append", "-nln", name, ...asPoints]);
      const server = start(["--port", "0"], "scripts/playground.js");
      onTestFinished(() => server.child.kill());
      await until(() => server.seen.stdout);
      const page = await browser.newPage();
      const fetched = [];
      page.on("request", (request) => fetched.push(request.url()));
      await page.goto(server.seen.stdout.trim());
      await page.locator("#verdict[aria-busy=false]", { hasText: "optimal" }).waitFor();
      expect(fetched.join()).not.toMatch(/geopackage|shapefile/);
      await page.setInputFiles(
        "#files",
        ["sites.gpkg", ...["shp", "shx", "dbf", "prj"].map((it) => `customers.${it}`)].map(path),
      );
      await page.getByRole("alert").getByText("2 layers").waitFor();
      await page.getByLabel("Sheet or layer of sites.gpkg").fill("new");
      await page.keyboard.press("Tab");
      const { problem } = await readTables({
        customers: readFileSync(FILES[0]),
        sites: readFileSync(FILES[1]),
      });
      const cost = (await solve(problem)).cost.toLocaleString("en-US", {
        minimumFractionDigits: 2,
        maximumFractionDigits: 2,
      });
      await page.locator("#verdict[aria-busy=false]", { hasText: cost }).waitFor();
      expect(fetched.join()).toMatch(/geopackage/);
    });
  });

  test.for([
    [true, 1400],
    [false, 360],
  ])("end to end (isolated: %s, width: %d)", async ([isIsolated, width], { onTestFinished }) => {
    const server = start(["--port", "0", ...(isIsolated ? [] : ["--plain"])], "scripts/playground.js");
    onTestFinished(() => server.child.kill());
    await until(() => server.seen.stdout);
    const url = server.seen.stdout.trim();
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const trouble = [];
    page.on("pageerror", (error) => trouble.push(error));
    page.on(
      "request",
      (request) => (request.url().includes(url) && request.method() === "GET") || trouble.push(request.url()),
    );
    const settled = (text) => page.locator("#verdict[aria-busy=false]", { hasText: text }).waitFor();

    await page.goto(url);
    await settled("optimal");
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(isIsolated);
    expect(await page.locator("#standings tr").count()).toBe(4);
    expect(await page.locator("#convergence svg").count()).toBe(1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    await page.getByRole("radio", { name: "cpso" }).check();
    await settled("by cpso");
    await page.getByRole("radio", { name: "hybrid" }).check();

    await page.setInputFiles("#files", {
      name: "sites.csv",
      mimeType: "text/csv",
      buffer: Buffer.from("name,lat,lon\n<b>a</b>,95,0"),
    });
    await page.getByRole("alert").getByText("sites.csv, row 2, column B (lat): A latitude").waitFor();
    expect([await page.isDisabled("#solve"), await page.innerText("#verdict")]).toEqual([true, ""]);

    const { problem } = await readTables({
      customers: readFileSync(FILES[0]),
      sites: readFileSync(FILES[1]),
    });
    const costUnder = async (options) =>
      (await solve(problem, options)).cost.toLocaleString("en-US", {
        minimumFractionDigits: 2,
        maximumFractionDigits: 2,
      });
    await page.setInputFiles("#files", FILES);
    await settled(await costUnder({}));
    await page.getByRole("button", { name: "Site Lugo" }).click();
    await settled(await costUnder({ open: ["Lugo"] }));
    await page.getByRole("button", { name: "Site Getafe" }).focus();
    for (const key of ["ArrowRight", "Enter", "Enter"]) await page.keyboard.press(key);
    await settled(await costUnder({ open: ["Lugo"], closed: ["Granollers"] }));

    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    expect(readFileSync(await download.path(), "utf8")).toContain("\nA Coruña,Lugo,85,");
    await page.fill("#capacity", "900");
    await page.selectOption("#capacities", "split");
    await settled(
      await costUnder({ open: ["Lugo"], closed: ["Granollers"], capacities: "split", capacity: 900 }),
    );
    expect(await page.locator("#sites desc").allTextContents()).toContainEqual(
      expect.stringMatching(/^Lugo: [\d,.]+ of /),
    );
    await page.selectOption("#goal", "farthest");
    await page.fill("#max-open", "4");
    await page.click("#solve");
    const limits = { open: ["Lugo"], closed: ["Granollers"] };
    await settled(await costUnder({ ...limits, goal: "farthest", maxOpen: 4 }));
    await settled("no plan keeps everyone nearer");
    await page.locator("#basemap path").first().waitFor({ state: "attached" });
    await page.selectOption("#goal", "cost");
    await page.selectOption("#capacities", "");
    await page.click("#sweep");
    await page.selectOption("#count", "3 sites");
    await settled(await costUnder({ ...limits, minOpen: 3, maxOpen: 3 }));
    expect(await page.locator("#curve circle").count()).toBe(10);
    await page.click("#measure");
    await page.getByText("sicbo update").waitFor();
    expect(trouble).toEqual([]);
  });
});
