// Shapefiles and GeoPackages as GDAL writes them.
import { execFileSync, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { zipSync } from "fflate";
import { beforeAll, expect, test } from "vitest";
import { formatPlan, readPlan, readTables } from "../../src/entries/tables.ts";
import { InputError, solve } from "../../src/index.ts";
import { project } from "../../src/report/map/projection.ts";
import { describeWith, expectClose, run, runJson, scratchFolder, seeded, times } from "../support/helpers.js";

const { folder, path, write } = scratchFolder();
const ogr = (...args) => execFileSync("ogr2ogr", args, { cwd: folder, stdio: "pipe" });
const bytesOf = (name) => readFileSync(path(name));
const command = (...args) => run(args, { cwd: folder });
const solved = (...args) => runJson(["solve", "--max-open", "3", ...args], { cwd: folder });
const zipOf = (...names) => zipSync(Object.fromEntries(names.map((name) => [`data/${name}`, bytesOf(name)])));
const partsOf = (stem) => ["shp", "shx", "dbf", "prj"].map((ending) => `${stem}.${ending}`);
const shapefile = (stem, changes) => ({
  content: bytesOf(`${stem}.shp`),
  name: `${stem}.shp`,
  sidecars: { dbf: bytesOf(`${stem}.dbf`), prj: bytesOf(`${stem}.prj`), ...changes },
});

const NAMES = ["Köln", "Besançon", "Zürich", "Liège", "Málaga", "Ærø", "São Tomé", "Würzburg"];
const FROM_CSV = [
  "-oo",
  "X_POSSIBLE_NAMES=lon",
  "-oo",
  "Y_POSSIBLE_NAMES=lat",
  "-oo",
  "KEEP_GEOM_COLUMNS=NO",
  "-oo",
  "AUTODETECT_TYPE=YES",
];

function expectRefusal(args, message) {
  const { status, stderr } = command("solve", ...args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
}

describeWith("GDAL's ogr2ogr", spawnSync("ogr2ogr", ["--version"]).status === 0, "map layers", () => {
  beforeAll(() => {
    const random = seeded(3);
    const rows = NAMES.map((name) => [
      name,
      1 + random.below(90),
      400 + random.below(900),
      (47 + 5 * random.uniform()).toFixed(5),
      (6 + 6 * random.uniform()).toFixed(5),
    ]);
    write("towns.csv", `name,demand,fixed_cost,lat,lon\n${rows.join("\n")}\n`);
    ogr("towns.gpkg", "towns.csv", "-a_srs", "EPSG:4326", ...FROM_CSV);
    for (const name of ["towns.shp", "towns.geojson"]) ogr(name, "towns.gpkg");
    for (const ending of ["gpkg", "shp", "geojson"])
      ogr(`utm.${ending}`, "towns.gpkg", "-t_srs", "EPSG:25832");
    ogr("utm.csv", "utm.gpkg", "-lco", "GEOMETRY=AS_XY");
    for (const stem of ["towns", "utm"]) write(`${stem}.zip`, zipOf(...partsOf(stem)));
    write("packed.zip", zipOf("towns.gpkg"));
  });

  test.each([
    ["towns", "km"],
    ["utm", "m"],
  ])("the same %s give the same plan in every format", (stem, unit) => {
    const plain = solved("--sites", `${stem}.csv`);
    expect(NAMES).toEqual(expect.arrayContaining(plain.open));
    for (const name of [
      ...["geojson", "shp", "zip", "gpkg"].map((ending) => `${stem}.${ending}`),
      ...(unit === "km" ? ["packed.zip"] : []),
    ]) {
      const { status, stdout, stderr } = command(
        "solve",
        "--max-open",
        "3",
        "--json",
        "--sites",
        name,
        "--customers",
        `${stem}.gpkg`,
      );
      expect([status, stderr.includes("warning")], stderr).toEqual([0, false]);
      const plan = JSON.parse(stdout);
      expect([plan.open, plan.assignment, plan.unit]).toEqual([plain.open, plain.assignment, unit]);
      expectClose(plan.cost, plain.cost);
    }
  });

  test.each([
    ["EPSG:6706", 1e-6],
    ["EPSG:4979", 1e-6],
    ["EPSG:4807", 1e-3],
    ["EPSG:25832+5783", 0.01],
    ["EPSG:3035", 0.01],
    ["+proj=tmerc +lat_0=49 +lon_0=9 +ellps=GRS80 +units=us-ft", 0.01],
    ["+proj=lcc +lat_0=49 +lat_1=47 +lat_2=52 +lon_0=9 +ellps=GRS80 +units=km", 0.01],
  ])("in %s, distances in miles are those on the globe", async (system, tolerance) => {
    const between = async (sites, customers) => (await readTables({ sites, customers, unit: "mi" })).problem;
    const wanted = (await between(bytesOf("towns.csv"))).distances[1];
    for (const name of ["own.gpkg", ...partsOf("own")]) rmSync(path(name), { force: true });
    for (const name of ["own.gpkg", "own.shp"]) ogr(name, "towns.gpkg", "-t_srs", system);
    const problem = await between(shapefile("own"), bytesOf("own.gpkg"));
    // GDAL can read the plan's system back.
    write("plan.geojson", formatPlan(problem, await solve(problem, { maxOpen: 1 }), "geojson"));
    const back = JSON.parse(
      ogr("-f", "GeoJSON", "/vsistdout/", "plan.geojson", "-t_srs", "EPSG:4326", "-limit", "1"),
    );
    expect(back.features[0].geometry.coordinates[0]).toBeCloseTo(
      JSON.parse(bytesOf("towns.geojson")).features[0].geometry.coordinates[0],
      2,
    );
    expectClose(problem.distances[1], wanted, tolerance);
  });

  test("polygons stand at their centres, holes and islands counted", async () => {
    const ring = (west, east) => `(${west} 50,${east} 50,${east} 52,${west} 52,${west} 50)`;
    write(
      "areas.csv",
      `name,WKT\na,"MULTIPOLYGON((${ring(0, 4)},(2 50.5,3 50.5,3 51.5,2 51.5,2 50.5)),(${ring(6, 7)}))"\n`,
    );
    for (const name of ["areas.shp", "areas.gpkg"])
      ogr(name, "areas.csv", "-a_srs", "EPSG:4326", "-dim", "XYZ", "-select", "name");
    for (const sites of [shapefile("areas"), bytesOf("areas.gpkg")])
      expect([...(await readTables({ sites })).problem.geometry.sites]).toEqual(
        [(16 - 2.5 + 13) / 9, 51].map((it) => expect.closeTo(it, 9)),
      );
  });

  test.each([
    ["UTF-8", "北京 Łódź"],
    ["CP1251", "Москва"],
    ["CP936", "北京"],
    ["ISO-8859-2", "Łódź"],
    ["CP1252", "Œuvre €"],
  ])("names in %s are read by the .cpg", (encoding, name) => {
    write("one.csv", `name,lat,lon\n${name},50,8\n`);
    ogr(`${encoding}.shp`, "one.csv", "-a_srs", "EPSG:4326", "-lco", `ENCODING=${encoding}`, ...FROM_CSV);
    expect(solved("--sites", `${encoding}.shp`).open).toEqual([name]);
  });

  test("a shapefile without a .prj is guessed by its values, and a deleted record is left out", async () => {
    for (const [stem, kind] of [
      ["towns", "geographic"],
      ["utm", "planar"],
    ]) {
      const { problem, warnings } = await readTables({ sites: shapefile(stem, { prj: undefined }) });
      expect([problem.geometry.kind, warnings]).toEqual([
        kind,
        [expect.stringContaining("names no reference system")],
      ]);
      const columns = Object.fromEntries(
        /`columns` (\S+)/
          .exec(warnings[0])[1]
          .split(",")
          .map((pair) => pair.split("=")),
      );
      expect((await readTables({ sites: shapefile(stem, { prj: undefined }), columns })).warnings).toEqual(
        [],
      );
    }
    const dbf = bytesOf("towns.dbf");
    dbf[dbf.readUInt16LE(8)] = 0x2a;
    expect((await readTables({ sites: shapefile("towns", { dbf }) })).problem.siteIds).toEqual(
      NAMES.slice(1),
    );
  });

  test("a layer is picked by its name, which stays text", () => {
    const odd = `x"; DROP TABLE gpkg_contents; --'`;
    write(
      "trips.csv",
      `site,customer,minutes\n${times(4, (pair) => `${1 + (pair % 2)},${NAMES[pair >> 1]},${3 + pair * pair}`).join("\n")}\n`,
    );
    ogr("many.gpkg", "towns.gpkg", "-nln", odd, "-where", "fid <= 2");
    ogr("many.gpkg", "towns.gpkg", "-nln", "Städte", "-update");
    ogr("many.gpkg", "trips.csv", "-nln", "trips", "-update", "-oo", "AUTODETECT_TYPE=YES");
    write("many.zip", zipOf(...partsOf("towns"), ...partsOf("utm")));
    expect(solved("--sites", `many.gpkg#${odd}`).assignment).toHaveLength(2);
    expect(solved("--sites", "many.gpkg#städte").cost).toBe(solved("--sites", "many.zip#towns").cost);
    expect(solved("--sites", `many.gpkg#${odd}`, "--costs", "many.gpkg#trips")).toMatchObject({
      unit: "min",
      assignment: { length: 2 },
    });
    expectRefusal(["--sites", "many.gpkg"], /3 layers.*Pick one, as in many.gpkg#/);
    expectRefusal(["--sites", "many.zip"], /2 layers: "towns", "utm"/);
    expectRefusal(["--sites", 'many.gpkg#trips" OR 1'], /There is no layer/);
  });

  test("a layer may list today's sites", async () => {
    for (const name of ["today.shp", "today.gpkg"]) ogr(name, "towns.gpkg", "-where", "fid IN (2, 5)");
    const { problem } = await readTables({ sites: bytesOf("towns.csv") });
    for (const source of [bytesOf("today.gpkg"), zipOf(...partsOf("today"))])
      expect((await readPlan(problem, source)).open).toEqual([NAMES[1], NAMES[4]]);
    expect(
      runJson(["evaluate", "--sites", "towns.csv", "--solution", "today.shp"], { cwd: folder }).open,
    ).toEqual([NAMES[1], NAMES[4]]);
  });

  test("bad layers are refused with their cause", () => {
    write("alone.shp", bytesOf("towns.shp"));
    expectRefusal(["--sites", "alone.shp"], /lacks its .dbf/);
    expectRefusal(["--sites", "towns.dbf"], /Give the .shp/);
    expectRefusal(["towns.gpkg"], /GeoPackage.*goes in --sites/);
    write("roads.csv", 'site,customer,km,WKT\na,b,3,"LINESTRING(8 50,9 51)"\n');
    for (const name of ["roads.shp", "roads.gpkg"]) {
      ogr(name, "roads.csv", "-a_srs", "EPSG:4326");
      expectRefusal(["--sites", name], /has lines, where points/);
      expect(solved("--costs", name).cost).toBe(3);
    }
    // proj4 lacks this method, so it is refused, but only beside another system.
    for (const name of ["ease.shp", "ease.gpkg"]) ogr(name, "towns.gpkg", "-t_srs", "EPSG:6933");
    expectRefusal(
      ["--sites", "ease.shp", "--customers", "towns.gpkg"],
      /EPSG:6933, which cannot be transformed/,
    );
    expect(solved("--sites", "ease.shp", "--customers", "ease.gpkg").open).toHaveLength(3);
  });

  const fileOf = (name) =>
    name.endsWith(".shp") ? shapefile(name.slice(0, -4)) : { content: bytesOf(name), name };
  async function expectAsInDegrees(options, share) {
    const [own, truth] = [
      await readTables({ ...options, unit: "km" }),
      await readTables({ sites: fileOf("towns.csv") }),
    ];
    const errors = own.problem.distances.map((it, pair) => Math.abs(it - truth.problem.distances[pair]));
    expect(Math.max(...errors)).toBeLessThan(share * Math.max(...truth.problem.distances));
    return own;
  }

  test.each([
    ["31467", "shp"],
    ["2056", "geojson"],
    ["27572", "gpkg"],
    ["3994", "shp"],
    ["2048", "gpkg"],
    ["3413", "shp"],
    ["4087", "geojson"],
    ["4087", "shp"],
    ["32662", "gpkg"],
  ])("a layer in EPSG:%s, as %s, joins a table in degrees, and another projection", async (code, ending) => {
    ogr(`in${code}.${ending}`, "towns.gpkg", "-t_srs", `EPSG:${code}`);
    for (const other of ["towns.csv", "utm.shp"]) {
      const { notes } = await expectAsInDegrees(
        { sites: fileOf(`in${code}.${ending}`), customers: fileOf(other) },
        5e-4,
      );
      expect(notes.join()).toMatch(/measured on the globe/);
    }
  });

  test("a system is known by its parameters, and not by its name", async () => {
    ogr("zone33.shp", "towns.gpkg", "-t_srs", "EPSG:25833");
    const prj = String(bytesOf("utm.prj")).replace('"Central_Meridian",9.0', '"Central_Meridian",15.0');
    await expectAsInDegrees({ sites: shapefile("utm"), customers: shapefile("zone33", { prj }) }, 1e-6);
    const renamed = String(bytesOf("utm.prj")).replace(/"[^"]*"/, '"Our grid"');
    const { problem } = await readTables({
      sites: fileOf("utm.gpkg"),
      customers: shapefile("utm", { prj: renamed }),
    });
    expect(problem.geometry.kind).toBe("planar");
  });

  test.each(["3857", "3395", "4087"])(
    "EPSG:%s stretches, so its places are measured on the globe, in its own unit",
    async (code) => {
      ogr(`wide${code}.gpkg`, "towns.gpkg", "-t_srs", `EPSG:${code}`);
      const sites = fileOf(`wide${code}.gpkg`);
      const [inKm, { problem }] = [await expectAsInDegrees({ sites }, 1e-6), await readTables({ sites })];
      const plan = await solve(problem, { maxOpen: 2 });
      expect([problem.unit, plan.warnings]).toEqual([
        "m",
        [expect.stringMatching(/stretches these distances/)],
      ]);
      expectClose(problem.distances[1], 1000 * inKm.problem.distances[1]);
      expect((await readPlan(problem, formatPlan(problem, plan, "geojson"))).open).toEqual(plan.open);
    },
  );

  test("a projected layer's map has coasts, and a scale in its own unit", async () => {
    const scenes = [];
    for (const name of ["utm.shp", "towns.shp"]) {
      const { problem } = await readTables({ sites: fileOf(name) });
      scenes.push(project(problem.geometry));
    }
    expect(scenes[0].globe).toBeDefined();
    expectClose(scenes[0].unit, 1000 * scenes[1].unit, 1e-6);
  });

  test("records are found by the index, and heights, long ids and cut headings are no trap", async () => {
    const [old, shx] = [bytesOf("towns.shp"), bytesOf("towns.shx")];
    const content = Buffer.concat([old, old.subarray(100, 128)]).fill(0, 112, 128);
    content.writeInt32BE(content.length / 2, 24);
    shx.writeInt32BE(old.length / 2, 100);
    await expectAsInDegrees({ sites: { ...shapefile("towns", { shx }), content } }, 1e-9);
    ogr("high.shp", "towns.gpkg", "-nlt", "MULTIPOINT", "-dim", "XYZ");
    await expectAsInDegrees({ sites: shapefile("high") }, 1e-9);
    write(
      "cut.csv",
      "id,name,lon,lat,population_density,population_total\n617700169958293503,커피샾,127,37.5,4,1\n2,b,127.5,37,5,9\n",
    );
    ogr("cut.geojson", "cut.csv", "-a_srs", "EPSG:4326", ...FROM_CSV);
    expect((await readTables({ sites: fileOf("cut.geojson") })).problem.siteIds[0]).toBe(
      "617700169958293503",
    );
    ogr("cut.shp", "cut.geojson", "-lco", "ENCODING=CP949");
    for (const [cpg, encoding] of [[bytesOf("cut.cpg")], [undefined, "949"]]) {
      const { problem, warnings } = await readTables({
        sites: shapefile("cut", { cpg }),
        encoding,
        columns: { site: "name" },
      });
      expect([problem.siteIds[0], warnings]).toEqual([
        "커피샾",
        expect.arrayContaining([expect.stringContaining("demand=populati_1")]),
      ]);
    }
  });

  test("an archive that would unpack past the limit is refused by its directory", async () => {
    const zip = Buffer.from(zipSync({ "big.shp": randomBytes(1e6) }));
    zip.writeUInt32LE(6e8, zip.indexOf("PK\x01\x02", 0, "latin1") + 24);
    await expect(readTables({ sites: zip })).rejects.toMatchObject({ code: "limit" });
  });

  test("a file that is cut short anywhere is refused, and a damaged one is read or refused", async () => {
    const random = seeded(1);
    const sources = {
      "towns.shp": (content) => ({ ...shapefile("towns"), content }),
      "towns.dbf": (dbf) => shapefile("towns", { dbf }),
      "towns.zip": (content) => ({ content, name: "towns.zip" }),
      "towns.gpkg": (content) => content,
      "utm.prj": (prj) => shapefile("utm", { prj }),
    };
    for (const [name, sourceOf] of Object.entries(sources)) {
      const whole = bytesOf(name);
      for (let trial = 0; trial < 60; trial++) {
        const cut = readTables({ sites: sourceOf(whole.subarray(0, 16 + random.below(whole.length - 18))) });
        if (name.endsWith("prj"))
          expect((await cut).warnings).toEqual([expect.stringContaining("unknown reference system")]);
        else await expect(cut, name).rejects.toThrow(/cut short/);
        const damaged = Buffer.from(whole);
        for (let flips = 1 + whole.length / 2000; flips > 0; flips--)
          damaged[random.below(whole.length)] = random.below(256);
        await readTables({ sites: sourceOf(damaged) }).catch((error) =>
          expect(error, error.stack).toBeInstanceOf(InputError),
        );
      }
    }
  });

  test("a GeoPackage that is open elsewhere is warned of", () => {
    writeFileSync(path("towns.gpkg-wal"), "edits");
    expect(command("solve", "--sites", "towns.gpkg").stderr).toContain("open in another program");
    rmSync(path("towns.gpkg-wal"));
  });
});
