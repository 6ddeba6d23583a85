import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { get } from "node:http";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { readTables } from "../../src/entries/tables.ts";
import { amount } from "../../src/formats/figures.ts";
import { solve } from "../../src/index.ts";
import { FIREFOX, inFirefox } from "../hosts/hosts.js";
import { Project } from "../hosts/project.js";
import { CHROMIUM, launchBrowser } from "../support/browser.ts";
import { describeWith, expectClose, scratchFolder, start, until } from "../support/helpers.js";
import { COSTS, CUSTOMERS, SITES, workbook } from "../support/playground.js";

const { path, folder } = scratchFolder();
const project = new Project(folder);
const FILES = [path("customers.csv"), path("sites.csv")];
const servers = [];

async function serve(...flags) {
  const server = start(["playground", "--port", "0", ...flags], path("node_modules/.bin/swarmloc"));
  servers.push(server);
  await until(() => server.seen.stdout);
  return server.seen.stdout.trim();
}

beforeAll(() => project.prepare());
afterAll(() => {
  for (const { child } of servers) child.kill();
});

test("the installed command serves the page's own files alone, on the loopback address", async () => {
  const { hostname, port } = new URL(await serve());
  const statusOf = (path, method) =>
    new Promise((resolve) =>
      get({ hostname, port, path, method }, (reply) => resolve(reply.resume().statusCode)),
    );
  expect(hostname).toBe("127.0.0.1");
  for (const own of ["/", "/?a=1", "/main.js", "/style.css"]) expect(await statusOf(own), own).toBe(200);
  for (const other of ["/../index.js", "/%2e%2e/index.js", "/sites.csv", "/package.json", "//", "/%"])
    expect(await statusOf(other), other).toBe(404);
  expect(await statusOf("/", "POST")).toBe(405);
  const second = await start(["playground", "--port", port]).ended;
  expect([second.status, second.stderr]).toEqual([
    2,
    expect.stringMatching(/another program has it.*--port/),
  ]);
});

describeWith("Chromium", CHROMIUM, "the playground", () => {
  let [browser, usualUrl] = [];

  beforeAll(async () => {
    [browser, usualUrl] = await Promise.all([launchBrowser(), serve()]);
  });
  afterAll(() => browser.close());

  async function visit(width = 1366, ...flags) {
    cpSync("examples/iberia", folder, { recursive: true });
    const url = flags.length > 0 ? await serve(...flags) : usualUrl;
    const page = await browser.newPage({ viewport: { width, height: 768 } });
    onTestFinished(() => page.close());
    const [trouble, fetched] = [[], []];
    page.setDefaultTimeout(30_000);
    page.on("pageerror", (error) => trouble.push(error));
    page.on("request", (request) => (request.url().includes(url) ? fetched : trouble).push(request.url()));
    const settled = (text) => page.locator("#verdict[aria-busy=false]", { hasText: text }).waitFor();
    async function download(format) {
      await page.selectOption("#format", format);
      const [file] = await Promise.all([page.waitForEvent("download"), page.press("#download", "Enter")]);
      return readFileSync(await file.path(), "utf8");
    }
    /** Waits for a command with `flags`, runs it, and expects the plan that the page gives. */
    async function expectCommand(flags) {
      await page.locator("#command", { hasText: flags }).waitFor();
      await settled("open");
      if (await page.isVisible("#save-today")) {
        const [file] = await Promise.all([page.waitForEvent("download"), page.click("#save-today")]);
        await file.saveAs(path("today.csv"));
      }
      const printed = await project.run(
        "sh",
        "-c",
        `node_modules/.bin/${await page.innerText("#command")} --json`,
      );
      const [own, theirs] = [await download("json"), printed].map((text) => JSON.parse(text));
      expect(own.open, String(flags)).toEqual(theirs.open);
      // Engines differ in the last digit of a sine.
      expectClose(own.cost, theirs.cost, 1e-12);
      return own;
    }
    const drop = async (files) => {
      const dataTransfer = await page.evaluateHandle(
        (entries) => {
          const transfer = new DataTransfer();
          for (const [name, text] of entries) transfer.items.add(new File([Uint8Array.from(text)], name));
          return transfer;
        },
        Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]),
      );
      for (const [name, text] of Object.entries(files)) project.write(name, text);
      await page.dispatchEvent("#drop", "drop", { dataTransfer });
    };
    const rows = () =>
      page.$$eval("#entries .entry select", (lists) =>
        lists.map((it) => `${it.ariaLabel.slice(5, -6)}: ${it.value}`),
      );
    async function clear() {
      while ((await rows()).length > 0)
        await page
          .getByRole("button", { name: /^Remove/ })
          .first()
          .click();
      await settled("Drop a table");
    }
    const site = (id) => page.getByRole("button", { name: `Site ${id},` });
    await page.goto(url);
    await settled("optimal");
    return { rows, clear, site, page, trouble, fetched, settled, download, expectCommand, drop };
  }

  const costOf = async (tables) => amount((await solve((await readTables(tables)).problem)).cost);

  test("a planner goes from the drop to the download, on a phone", async () => {
    const { page, trouble, settled, download, expectCommand, drop, clear, site } = await visit(360);
    await drop({ "depots.csv": "name,lat,lon\n<b>a</b>,95,0" });
    await page.getByRole("alert").getByText("depots.csv, row 2, column B (lat): A latitude").waitFor();
    expect(await page.isDisabled("#download")).toBe(true);
    await clear();

    await page.setInputFiles("#files", FILES);
    const today = await expectCommand("--sites sites.csv --customers customers.csv");
    await page.press("#pin", "Enter");
    for (const key of ["Home", "ArrowRight", "ArrowRight"]) await page.press("#max-open-slider", key);
    const three = await expectCommand("--max-open 3 --start today.csv");
    const closes = today.open.filter((id) => !three.open.includes(id));
    await page.locator("#comparison", { hasText: closes.join(", ") }).waitFor();
    expect(await page.innerText("#comparison")).toContain(`adds ${amount(three.cost - today.cost)}`);
    expect(await page.getByRole("button", { name: /, closes$/ }).count()).toBe(closes.length);

    await page.fill("#max-open", "");
    await page.press("#fixed-cost-slider", "PageDown");
    await page.fill("#rate", "1.2");
    await site("Lugo").click();
    await site("Getafe").focus();
    for (const key of ["ArrowRight", "Enter", "Enter"]) await page.keyboard.press(key);
    await expectCommand(/--fixed-cost \d+ --rate 1.2 --open Lugo --closed Granollers/);
    expect(await download("csv")).toContain("\nA Coruña,Lugo,85,");
    expect(await download("html")).toContain("Lugo");

    await page.press("#release", "Enter");
    await page.selectOption("#unit", "mi");
    for (const goal of ["coverage", "farthest", "sites"]) {
      await page.selectOption("#asked", goal);
      await page.locator("#command", { hasText: `--unit mi --goal ${goal}` }).waitFor();
      const shown = await Promise.all(["#count", "#within", "#fixed-cost"].map((id) => page.isVisible(id)));
      expect(shown).toEqual([goal !== "sites", goal !== "farthest", false]);
    }
    await page.fill("#share", "57");
    await expectCommand("--share 0.57");
    await page.selectOption("#asked", "sweep");
    await page.getByRole("radio", { name: "3 sites" }).check();
    await settled("3 sites open");
    expect(await page.locator("#curve circle").count()).toBe(10);
    expect(await page.locator("#swept tr").nth(2).innerText()).toMatch(/^2\s+[\d,.]+\s+saves [\d,.]+$/);
    await page.locator("#basemap path").first().waitFor({ state: "attached" });
    const width = await page.evaluate(() => document.documentElement.scrollWidth);
    expect([width <= 360, trouble]).toEqual([true, []]);
  });

  test("each sheet or file gets its use by its headings, as a marked guess", async () => {
    const { page, settled, drop, rows, clear } = await visit();
    const plain = await costOf({ sites: SITES, customers: CUSTOMERS });
    for (const [files, uses, cost = plain] of [
      [
        { "network.xlsx": workbook({ sites: SITES, customers: CUSTOMERS, costs: COSTS }) },
        ["network.xlsx#sites: sites", "network.xlsx#customers: customers", "network.xlsx#costs: costs"],
        await costOf({ sites: SITES, customers: CUSTOMERS, costs: COSTS }),
      ],
      [
        { "n.xlsx": workbook({ Shops: CUSTOMERS, Depots: SITES }) },
        ["n.xlsx#Depots: sites", "n.xlsx#Shops: customers"],
      ],
      [
        { "districts.csv": CUSTOMERS, "hospitals.csv": SITES },
        ["hospitals.csv: sites", "districts.csv: customers"],
      ],
      [
        { "sites_with_costs.csv": SITES, "c.csv": CUSTOMERS },
        ["sites_with_costs.csv: sites", "c.csv: customers"],
      ],
      [
        { "Plan 2026.xlsx": workbook({ Sheet1: SITES }), "c.csv": CUSTOMERS },
        ["Plan 2026.xlsx: sites", "c.csv: customers"],
      ],
    ]) {
      await drop(files);
      await settled(`Cost ${cost}`);
      expect([await rows(), await page.locator(".entry.guess").count()]).toEqual([uses, uses.length]);
      await clear();
    }
  });

  test("files and choices stay until the visitor takes them away", async () => {
    const { page, settled, drop, rows, expectCommand } = await visit();
    const sites = SITES.replace("Latitude,Longitude", "Up,Across");
    await drop({ "sites.csv": sites, "towns.csv": CUSTOMERS.replace("Latitude,Longitude", "P1,P2") });
    await page.getByRole("alert").getByRole("button", { name: "Columns" }).click();
    for (const [label, heading] of [
      ["Latitude in sites.csv", "Up"],
      ["Longitude in sites.csv", "Across"],
      ["Latitude in towns.csv", "P1"],
      ["Longitude in towns.csv", "P2"],
    ])
      await page.getByLabel(label).selectOption(heading);
    await page.fill("#rate", "2");
    await page.fill("#max-open", "2");
    const choices = "sites.lat=Up,sites.lon=Across,customers.lat=P1,customers.lon=P2 --rate 2 --max-open 2";
    const { cost } = await expectCommand(choices);

    await drop({ "memo.pdf": "%PDF-1.7" });
    await page.getByText("This is a PDF document").waitFor();
    await settled(`Cost ${amount(cost)}`);
    await drop({ "sites v2.csv": sites.replaceAll("00,", "01,") });
    await settled("whether sites v2.csv replaces");
    await page.getByRole("button", { name: "Replace", exact: true }).click();
    expectClose((await expectCommand(choices)).cost, cost + 2);
    await drop({ "sites v2.csv": sites.replaceAll("00,", "02,") });
    await settled(`Cost ${amount(cost + 4)}`);
    expect(await rows()).toEqual(["sites v2.csv: sites", "towns.csv: customers", "memo.pdf: unused"]);

    const doubtful = 'Name,Up,Across,Fixed cost\nAsh,52,-1,"9,000"';
    await drop({ "sites v2.csv": doubtful.replace("9,", "8,") });
    await page.getByRole("alert").getByRole("button", { name: "Decimal mark: Comma" }).waitFor();
    await page.selectOption("#decimal", ",");
    await page.locator("#command, #error", { hasNotText: "Decimal mark" }).waitFor();
    await drop({ "sites v2.csv": doubtful });
    await page.getByRole("alert").getByText('"9,000"').waitFor();
    expect(await page.inputValue("#decimal")).toBe("");
  });

  test("a guessed column is marked until it is confirmed or changed", async () => {
    const { page, expectCommand, drop } = await visit();
    await drop({
      "our towns.csv": "town,Breite,Länge,demand zone,beds\nA,50.1,8.2,3,9\nB,51.2,7.1,5,80\nC,49,9,6,1\n",
    });
    await page.getByRole("button", { name: "Confirm demand zone as Demand" }).waitFor();
    await page.fill("#max-open", "1");
    expect((await expectCommand("'our towns.csv' --max-open 1")).open).toEqual(["A"]);
    await page.getByLabel("Demand in our towns.csv").selectOption("beds");
    for (const name of ["Breite as Latitude", "Länge as Longitude"])
      await page.getByRole("button", { name }).press("Enter");
    expect((await expectCommand(/demand=beds.*=Länge/)).open).toEqual(["B"]);
    expect(await page.locator(".role.guess").count()).toBe(0);
  });

  test("a wrong field gives no plan, and loses nothing", async () => {
    const { page, settled, site } = await visit();
    const command = () => page.innerText("#command");
    await page.click("#pin");
    const box = await page.locator(".map").boundingBox();
    for (const state of ["Open", "Closed"]) {
      await site("Lugo").click();
      await page.locator(".tip", { hasText: `${state}, fixed` }).waitFor();
    }
    await settled("optimal");
    const before = await command();
    expect(before).toContain("--closed Lugo --start today.csv");
    for (const [asked, id, wrong, right] of [
      ["cost", "#speed", "0", ""],
      ["cost", "#max-open", "0", ""],
      ["sites", "#share", "150", ""],
      ["coverage", "#count", "", "3"],
    ]) {
      await page.selectOption("#asked", asked);
      await page.fill(id, wrong);
      await settled("is put right");
      expect([
        await page.getAttribute(id, "aria-invalid"),
        await page.locator("#command, #remarks").count(),
      ]).toEqual(["true", 0]);
      expect(await page.locator(".map").boundingBox()).toEqual(box);
      await page.fill(id, right);
    }
    await page.selectOption("#asked", "sites");
    await page.fill("#within", "70");
    await page.selectOption("#unit", "mi");
    await page.locator("#refusal", { hasText: /can serve \d+ customers within 70:/ }).waitFor();
    await page.selectOption("#asked", "cost");
    await page.selectOption("#unit", "");
    await settled("optimal");
    expect([await command(), await page.isVisible("#refusal")]).toEqual([before, false]);

    await page.click("#pin");
    await page.click("#mark");
    for (const id of ["Maia", "Vitoria"]) await site(id).click();
    await page.locator("#comparison", { hasText: "this plan saves" }).waitFor();
    expect(await page.getByRole("button", { name: /, open today$/ }).count()).toBe(2);
    await page.selectOption("#sample", "100 sites on a plain");
    await settled("optimal");
    const closed = page.getByRole("button", { name: /, closed$/ }).first();
    expect(await closed.locator("text").isVisible()).toBe(false);
    await closed.focus();
    expect(await closed.locator("text").isVisible()).toBe(true);
  });

  test("a saving is only between like plans", async () => {
    const { page, settled, drop } = await visit();
    await drop({ "s.csv": SITES, "c.csv": CUSTOMERS });
    await page.click("text=Capacities and limits");
    await page.selectOption("#capacities", "split");
    await page.fill("#capacity", "10");
    await page.locator("#command", { hasText: "--capacity 10" }).waitFor();
    await page.click("#pin");
    await page.locator("#comparison", { hasText: "this plan costs the same" }).waitFor();
    await page.selectOption("#asked", "coverage");
    await page.fill("#count", "1");
    await settled("Unserved: 19 of 29 units of demand");
    expect(await page.innerText("#comparison")).toMatch(/cannot be compared/);
    const printed = await project.run(
      "sh",
      "-c",
      `echo "site\nAsh\nBirch\nDale" >today.csv; node_modules/.bin/${await page.innerText("#command")}`,
    );
    expect(printed).toMatch(/Start cost .*cannot be compared.*19 now/);
  });

  test("limits on sites, and trips by road, give the command's plans", async () => {
    const { page, drop, clear, expectCommand, trouble } = await visit();
    await drop({ "s.csv": SITES, "c.csv": CUSTOMERS });
    await page.fill("#rate", "9");
    await page.click("text=Capacities and limits");
    await page.fill("#budget", "2300");
    await page.click("#add-limit");
    await page.getByLabel("Column of limit 1").selectOption("Region");
    expect((await expectCommand("--rate 9 --budget 2300 --at-most-per Region=1")).open).toHaveLength(2);
    expect(await page.innerText("#remarks")).toContain("(at most 2,300)");
    await page.click("#pin");
    await page.fill("#budget", "1000");
    await page.fill("#alternatives", "2");
    await expectCommand("--budget 1000 --alternatives 2");
    expect(await page.innerText("#comparison")).toMatch(/this plan adds.*today’s plan breaks/s);
    expect(await page.innerText("#remarks")).toMatch(/Plan 2: .*its place is proven/);
    await page.click("#pin");
    await page.getByLabel("Remove limit 1").click();
    await page.fill("#budget", "");
    await clear();
    await drop(
      Object.fromEntries(
        ["cells.csv", "town.osm.pbf"].map((name) => [name, readFileSync(`examples/town/${name}`)]),
      ),
    );
    await page.fill("#max-open", "3");
    expect((await expectCommand("--roads town.osm.pbf --rate 9 --max-open 3")).unit).toBe("min");
    await page.locator("#basemap .roads").waitFor({ state: "attached" });
    expect([await page.innerText("#legend"), trouble]).toEqual([
      expect.stringContaining("OpenStreetMap"),
      [],
    ]);
  });

  test.for([
    [1100, []],
    [360, ["--plain"]],
  ])("the second view races, and times the kernels (%d pixels wide, %j)", async ([width, flags]) => {
    const { page, trouble, settled, expectCommand } = await visit(width, ...flags);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(flags.length === 0);
    await page.click("text=Race the swarms");
    await settled("by hybrid");
    const standings = () => page.locator("#standings tr").allInnerTexts();
    const rows = await standings();
    expect([rows[0], rows[3]]).toEqual([
      expect.stringMatching(/^1\. ■ hybrid\s+ours/),
      expect.stringMatching(/^4\. ■ cpso\s+Güner/),
    ]);
    for (const id of ["#start", "#stop", "#standings"])
      expect((await page.locator(id).boundingBox()).y).toBeLessThan(450);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    await page.getByRole("radio", { name: "cpso" }).check();
    await settled("by cpso");
    if (flags.length > 0) return;
    expect((await expectCommand("--algorithm cpso")).evaluations).toBe(10_000);
    await page.click("#measure");
    await page.getByText("sicbo update").waitFor();
    expect([await page.innerText("#rates"), trouble]).toEqual([
      expect.stringContaining("its 14 sites and 42 customers"),
      [],
    ]);
  });

  test("a race shows only its own state, and is kept when it is stopped", async () => {
    const { page, settled } = await visit();
    const standings = () => page.locator("#standings tr").allInnerTexts();
    await page.click("text=Race the swarms");
    for (const name of ["dpso", "sicbo"]) await page.getByRole("checkbox", { name, exact: true }).uncheck();
    await page.fill("#evaluations", "4000000000");
    await page.locator("#standings tr", { hasText: /^2\. / }).waitFor();
    await page.getByRole("radio", { name: "cpso" }).check();
    expect(await page.locator("#command, #remarks").count()).toBe(0);
    await page.click("#stop");
    await settled("by cpso");
    const stopped = await standings();
    await page.getByRole("link", { name: "Plan" }).click();
    await page.click("text=Race the swarms");
    await page.getByText("The race was stopped").waitFor();
    expect(await standings()).toEqual(stopped);

    await page.selectOption("#asked", "sweep");
    await settled("No race");
    expect([await standings(), await page.isDisabled("#start")]).toEqual([[], true]);
    await page.selectOption("#asked", "cost");
    await page.fill("#evaluations", "1");
    await page.click("text=Capacities and limits");
    await page.fill("#max-distance", "230");
    await page.locator("#refusal", { hasText: "cpso found no plan" }).waitFor();
    expect((await standings()).find((row) => row.includes("cpso"))).toContain("no plan");
  });

  describeWith("GDAL's ogr2ogr", spawnSync("ogr2ogr", ["--version"]).status === 0, "map layers", () => {
    test("a loose shapefile and a GeoPackage's layer give the plan of the same tables", async () => {
      const asPoints = [
        "-a_srs",
        "EPSG:4326",
        "-oo",
        "X_POSSIBLE_NAMES=lon*",
        "-oo",
        "Y_POSSIBLE_NAMES=lat*",
      ];
      const { page, fetched, expectCommand, rows } = await visit();
      execFileSync("ogr2ogr", [path("customers.shp"), FILES[0], "-lco", "ENCODING=UTF-8", ...asPoints], {
        stdio: "pipe",
      });
      for (const name of ["old", "new"])
        execFileSync("ogr2ogr", [path("sites.gpkg"), FILES[1], "-append", "-nln", name, ...asPoints]);
      const { cost } = await expectCommand("sites.csv");
      expect(fetched.join()).not.toMatch(/geopackage|shapefile/);
      await page.setInputFiles("#files", path("sites.gpkg"));
      await page.getByLabel("What sites.gpkg#old holds").selectOption("unused");
      for (const endings of [["cpg"], ["shp", "shx"], ["dbf", "prj"]])
        await page.setInputFiles(
          "#files",
          endings.map((it) => path(`customers.${it}`)),
        );
      expect((await expectCommand("'sites.gpkg#new' --customers customers.shp")).cost).toBe(cost);
      expect((await rows()).sort()).toEqual([
        "customers.shp: customers",
        "sites.gpkg#new: sites",
        "sites.gpkg#old: unused",
      ]);
      expect(fetched.join()).toMatch(/geopackage/);
    });
  });
});

describeWith("Firefox", FIREFOX, "the playground in Firefox", () => {
  test("goes from the drop to the download", async () => {
    const files = Object.fromEntries(
      readdirSync("dist/playground").map((name) => [`/${name}`, readFileSync(`dist/playground/${name}`)]),
    );
    files["/"] = `${files["/index.html"]}<script type="module" src="pass.js"></script>`;
    files["/pass.js"] = readFileSync("test/hosts/drop-to-download.js");
    expect(await inFirefox(project, files)).toContain("P,C,1,20,20");
  });
});
