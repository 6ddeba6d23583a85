import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readRoads } from "../../src/entries/roads.js";
import { percent, quantity } from "../../src/formats/figures.js";
import { OwnRandom } from "../../src/wasm/own-random.js";
import { DATA, hasData } from "../../test/support/data.js";
import { byYardstick, extractOf, gridTown, hasYardstick, SOME_TRIPS } from "../../test/support/roads.js";
import { inChild, median, megabytes, row, skipped, speedUp, time, timeOnce, times } from "../measure.js";

const pathOf = (name: string) => join(DATA, "roads", name);

const ONE_SEARCH = `${SOME_TRIPS}
began = time.perf_counter()
for node in np.random.default_rng(1).choice(roads.main, 60, replace=False): dijkstra(roads.graphs["time"], indices=node)
result["ms"] = 1000 * (time.perf_counter() - began) / 60`;
const WHOLE_TABLE = `cells = np.loadtxt("${pathOf("porto-alegre-cells.csv")}", delimiter=",", skiprows=1, usecols=(2, 1))
began = time.perf_counter()
roads.table(cells, cells)
result = 1000 * (time.perf_counter() - began)`;

async function oneSearch(): Promise<void> {
  const { places: sites, time: theirs, ms } = byYardstick("rhein-neckar.osm.pbf", ONE_SEARCH);
  const roads = readFileSync(pathOf("rhein-neckar.osm.pbf"));
  const marks: number[] = [];
  const onProgress = ({ stage }: { stage?: string }) =>
    stage === "searching" && marks.push(performance.now());
  const { distances } = (await readRoads({ sites, roads, onProgress })).problem;
  const worst = distances.reduce(
    (most, trip, pair) => Math.max(most, Math.abs(trip / theirs[pair] - 1) || 0),
    0,
  );
  speedUp(
    "A search over rhein-neckar, against SciPy",
    (marks[marks.length - 1] - marks[0]) / (marks.length - 1),
    ms,
    5,
  );
  row("Its trips among 60 nodes, against the yardstick's", "the worst", percent(worst), "1%", worst <= 0.01);
}

async function portoAlegre(): Promise<void> {
  const flags = ["--customers", pathOf("porto-alegre-cells.csv"), "--roads", pathOf("porto-alegre.osm.pbf")];
  function command(): void {
    const args = ["dist/cli.js", "solve", ...flags, "--max-open", "10", "--threads", "1", "--json"];
    const { status } = JSON.parse(execFileSync(process.execPath, args, { stdio: "pipe", encoding: "utf8" }));
    if (status !== "optimal") throw new Error("The plan is not proven.");
  }
  const ours = median([await timeOnce(command), await timeOnce(command), await timeOnce(command)]);
  speedUp(
    "Porto Alegre, the whole command to a proven plan, against the table alone",
    ours,
    byYardstick("porto-alegre.osm.pbf", WHOLE_TABLE),
    3,
  );
}

function generated(share: number): Record<string, number> {
  const [random, folder] = [new OwnRandom(1), mkdtempSync(join(tmpdir(), "roads-"))];
  const side = Math.round(Math.sqrt((2e6 * share) / 4.7));
  const places = (count: number) =>
    `lon,lat\n${Array.from({ length: count * share }, () => `${8 + 0.0026 * (side - 1) * random.uniform()},${47 + 0.0018 * (side - 1) * random.uniform()}`).join("\n")}`;
  const streets = gridTown(side, () => random.uniform());
  const files = { roads: extractOf(streets), sites: places(500), customers: places(100_000) };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const result = inChild("readRoads", folder, 15);
  rmSync(folder, { recursive: true });
  random.close();
  return { ...result, nodes: streets.points.length };
}

export async function roads(): Promise<void> {
  if (hasData && hasYardstick) for (const part of [oneSearch, portoAlegre]) await part();
  else skipped("Real roads", "they need the extracts and their yardstick");
  const [tenth, whole] = [generated(0.1), generated(1)];
  const name = `${quantity(whole.nodes)} nodes, 500 × 100,000, within 15 minutes`;
  row(
    name,
    `${quantity(whole.pairs)} trips in ${time(whole.ms)}`,
    megabytes(whole.peak),
    "1,000 MB",
    whole.peak < 1e9,
  );
  const ratios = [whole.ms / tenth.ms, whole.peak / tenth.peak];
  row(
    "Its time and memory over a tenth's",
    `${time(tenth.ms)}, ${megabytes(tenth.peak)}`,
    ratios.map(times).join(", "),
    "12×",
    Math.max(...ratios) <= 12,
  );
}
