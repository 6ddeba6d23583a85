// Writes the generated files that hold a script or data as text.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { deflateRawSync } from "node:zlib";
import { build } from "esbuild";
import { SOLVER_MODULES } from "./build-wasm.js";
import { neededBy, toCommonJs } from "./common-js.js";

export const DATA_FILES = {
  atlas: "node_modules/world-atlas/countries-10m.json",
  sqlite: "node_modules/sql.js/dist/sql-wasm-browser.wasm",
  geographic: "node_modules/@esri/proj-codes/pe_list_geogcs.json",
  projected: "node_modules/@esri/proj-codes/pe_list_projcs.json",
};

async function scriptOf(entry) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    charset: "utf8",
  });
  return outputFiles[0].text;
}

/** The file that each of the worker's parts begins at. */
const WORKER_PARTS = {
  worker: "src/parallel/worker.ts",
  published: "src/facility/published/index.ts",
  walk: "src/facility/walk/index.ts",
  limited: "src/facility/limits/sparse.ts",
  limitedCapacitated: "src/facility/limits/capacitated.ts",
  goals: "src/facility/goals/index.ts",
  ...Object.fromEntries(
    ["dense", "sparse", "capacitated", "covering"].map((name) => [
      name,
      `src/facility/formulations/${name}/index.ts`,
    ]),
  ),
};

/** The generated files that are large and are loaded on demand. The library has them under these names, for the command too. */
export const EMBEDDED = Object.fromEntries(
  [
    "report/map/atlas",
    "formats/tables/gis/sqlite",
    "formats/tables/gis/systems",
    ...Object.keys(WORKER_PARTS).map((part) => `parallel/text-${part}`),
    ...SOLVER_MODULES.map((name) => `wasm/binary-${name}`),
  ].map((path) => [`embedded/${basename(path)}.generated`, `src/${path}.generated.ts`]),
);

/** Writes each chunk of the worker as a string in a module of its own, and for each part a module that lists its chunks. */
export async function embedWorker() {
  const { outputFiles, metafile } = await build({
    entryPoints: [WORKER_PARTS.worker],
    outdir: ".",
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: "es2022",
    write: false,
    metafile: true,
  });
  for (const old of readdirSync("src/parallel").filter((name) => name.startsWith("text-")))
    rmSync(`src/parallel/${old}`);
  const names = outputFiles.map(({ path }) => basename(path));
  // The worker and the kernels are all of the solver. A proof's jobs go only to workers that have the same.
  const hash = createHash("sha256");
  for (const [index, { text }] of outputFiles.entries()) {
    const chunk = `chunks["./${names[index]}"]=(require,module)=>{${await toCommonJs(names[index], text, { minify: true })}};`;
    writeFileSync(
      `src/parallel/text-${index}.generated.ts`,
      `export const TEXT: string = ${JSON.stringify(chunk)};\n`,
    );
    hash.update(chunk);
  }
  for (const [part, entry] of Object.entries(WORKER_PARTS)) {
    const first = names.find((name) => metafile.outputs[name].entryPoint === entry);
    const own = neededBy(metafile.outputs, first).map((name) => names.indexOf(name));
    const imports = own.map((index) => `import { TEXT as _${index} } from "./text-${index}.generated.js";\n`);
    writeFileSync(
      `src/parallel/text-${part}.generated.ts`,
      `${imports.join("")}export const CHUNKS = [_${own.join(", _")}];\n`,
    );
  }
  for (const name of readdirSync("dist/chunks").sort()) hash.update(readFileSync(`dist/chunks/${name}`));
  writeFileSync(
    "src/parallel/solver-hash.generated.ts",
    `export const SOLVER_HASH: string = "${hash.digest("hex").slice(0, 16)}";\n`,
  );
}

/** A report allows this one script, by its hash. */
export async function embedViewer() {
  const source = await scriptOf("src/report/map/viewer.ts");
  const hash = `sha256-${createHash("sha256").update(source).digest("base64")}`;
  writeFileSync(
    "src/report/map/viewer.generated.ts",
    `export const VIEWER = ${JSON.stringify({ source, hash })};\n`,
  );
}

export async function embedRoadHelper() {
  const source = await scriptOf("src/roads/helper.ts");
  writeFileSync(
    "src/roads/helper.generated.ts",
    `export const HELPER: string = ${JSON.stringify(source)};\n`,
  );
}

/** Packed, data is a third of the size, and costs nothing to import. */
function embedPacked(path, name, content) {
  writeFileSync(path, `export const ${name}: string = "${deflateRawSync(content).toString("base64")}";\n`);
}

/** A line for each reference system, as src/formats/tables/gis/systems.ts reads them. */
function referenceSystems() {
  const read = (path) => Object.values(JSON.parse(readFileSync(path, "utf8"))).find(Array.isArray);
  // A low number that Esri has given up for one of its own may be EPSG's for another system.
  const codesOf = ({ latestWkid, wkid }) => [
    ...new Set([latestWkid, latestWkid > 32767 && wkid <= 32767 ? latestWkid : wkid]),
  ];
  const systems = [DATA_FILES.geographic, DATA_FILES.projected].flatMap(read);
  return systems.map((it) => ` ${codesOf(it).join(" ")} ${it.wkt}\n`).join("");
}

export function embedData() {
  embedPacked("src/report/map/atlas.generated.ts", "ATLAS", readFileSync(DATA_FILES.atlas));
  embedPacked("src/formats/tables/gis/sqlite.generated.ts", "SQLITE", readFileSync(DATA_FILES.sqlite));
  embedPacked("src/formats/tables/gis/systems.generated.ts", "SYSTEMS", referenceSystems());
}
