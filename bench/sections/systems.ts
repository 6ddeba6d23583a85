import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { solve } from "../../src/entries/node.js";
import { readTables, type TableSource } from "../../src/entries/tables.js";
import { percent } from "../../src/formats/figures.js";
import { OwnRandom } from "../../src/wasm/own-random.js";
import { row, skipped } from "../measure.js";

const [SYSTEMS, PLACES, MOST_ERROR] = [200, 30, 0.005];
/** The places lie in the middle of a system's area of use, across up to this many degrees. */
const SPAN = 1;
const FROM_CSV = ["X_POSSIBLE_NAMES=lon", "Y_POSSIBLE_NAMES=lat", "KEEP_GEOM_COLUMNS=NO"].flatMap((it) => [
  "-oo",
  it,
]);

interface Listed {
  latestWkid: number;
  authority: string;
  deprecated: string;
  extent?: { slat: number; nlat: number; llon: number; rlon: number }[];
}

function placesIn(
  { slat, nlat, llon, rlon }: NonNullable<Listed["extent"]>[number],
  random: OwnRandom,
): string {
  const near = (low: number, high: number) =>
    (low + high) / 2 + Math.min(SPAN, high - low) * (random.uniform() - 0.5);
  const lon = () => ((near(llon, rlon < llon ? rlon + 360 : rlon) + 180) % 360) - 180;
  return `name,lon,lat\n${Array.from({ length: PLACES }, (_, place) => `p${place},${lon()},${near(slat, nlat)}`).join("\n")}`;
}

async function costOf(sites: TableSource, customers: string): Promise<number> {
  return (await solve((await readTables({ sites, customers })).problem, { maxOpen: 3 })).cost;
}

/** A layer of sites that GDAL has projected, beside customers in degrees, against both in degrees. */
export async function systems(): Promise<void> {
  if (spawnSync("ogr2ogr", ["--version"]).status !== 0)
    return skipped("Reference systems", "they need ogr2ogr");
  const text = readFileSync("node_modules/@esri/proj-codes/pe_list_projcs.json", "utf8");
  const left = (JSON.parse(text).ProjectedCoordinateSystems as Listed[]).filter(
    ({ authority, deprecated, extent }) => authority === "EPSG" && deprecated === "no" && extent,
  );
  const [random, folder] = [new OwnRandom(1), mkdtempSync(join(tmpdir(), "systems-"))];
  const outcomes = {
    shp: [] as [code: number, error?: number][],
    gpkg: [] as [code: number, error?: number][],
  };
  while (outcomes.shp.length < SYSTEMS) {
    const [{ latestWkid: code, extent }] = left.splice(random.below(left.length), 1);
    const [sites, customers] = [0, 1].map(() => placesIn((extent as NonNullable<typeof extent>)[0], random));
    const read = (ending: string) => readFileSync(join(folder, `${code}.${ending}`));
    writeFileSync(join(folder, "sites.csv"), sites);
    try {
      for (const ending of ["shp", "gpkg"])
        execFileSync(
          "ogr2ogr",
          [`${code}.${ending}`, "sites.csv", "-s_srs", "EPSG:4326", "-t_srs", `EPSG:${code}`, ...FROM_CSV],
          { cwd: folder, stdio: "pipe" },
        );
      read("prj");
    } catch {
      // The list is newer than many a GDAL.
      continue;
    }
    const truth = await costOf(sites, customers);
    for (const [ending, own] of Object.entries(outcomes)) {
      const layer = {
        content: read(ending),
        name: `${code}.${ending}`,
        sidecars: { dbf: read("dbf"), prj: read("prj") },
      };
      const error = await costOf(layer, customers).then(
        (cost) => Math.abs(cost / truth - 1),
        (refusal) =>
          /is projected in .*, which cannot be transformed/.test(refusal.message) ? undefined : Infinity,
      );
      own.push([code, error]);
    }
  }
  for (const [ending, own] of Object.entries(outcomes)) {
    const refused = own.filter(([, error]) => error === undefined).map(([code]) => code);
    const over = own
      .filter(([, error = 0]) => error > MOST_ERROR)
      .map(([code, error]) => `${code} (${percent(error ?? 0)})`);
    const worst = Math.max(...own.map(([, error = 0]) => error));
    row(
      `${SYSTEMS} systems, .${ending}`,
      `refused: ${refused.join(", ") || "none"}; over: ${over.join(", ") || "none"}`,
      percent(worst),
      percent(MOST_ERROR),
      over.length === 0,
    );
  }
  random.close();
  rmSync(folder, { recursive: true });
}
