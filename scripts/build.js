import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { build } from "esbuild";
import { buildCommand } from "./build-command.js";
import { buildWasm } from "./build-wasm.js";
import { toCommonJs } from "./common-js.js";
import { DATA_FILES, EMBEDDED, embedData, embedRoadHelper, embedViewer, embedWorker } from "./embed.js";
import { writeLicences } from "./licences.js";

/** These share their chunks, and so their error classes and registry. */
const LIBRARY = {
  index: "src/index.ts",
  node: "src/entries/node.ts",
  direct: "src/entries/direct.ts",
  core: "src/entries/core.ts",
  tables: "src/entries/tables.ts",
  roads: "src/entries/roads.ts",
  report: "src/entries/report.ts",
  problems: "src/entries/problems.ts",
  study: "src/entries/study.ts",
};

/**
 * A chunk holds the files that the same entries need, and a user's bundler drops whole chunks. So each file that the
 * main entry or the core exports from is an entry too.
 */
const SEAMS = Object.fromEntries(
  [LIBRARY.index, LIBRARY.core]
    .flatMap((entry) => [...readFileSync(entry, "utf8").matchAll(/^export \{[^}]*\} from "\.+\/(.*)\.js"/gm)])
    .map(([, path]) => [`seams/${path.replaceAll("/", "-")}`, `src/${path}.ts`]),
);

const WORKERD = Object.fromEntries(
  ["index", "direct", "core", "problems", "roads"].map((name) => [
    `workerd-${name}`,
    `src/entries/workerd/${name}.ts`,
  ]),
);

/** Dependencies are bundled, so that a page can import dist/ as it is. Returns the files read and written. */
async function bundle(entryPoints) {
  const { metafile } = await build({
    entryPoints,
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    // They are gathered in THIRD-PARTY-LICENSES.txt, and some packages repeat theirs in every file.
    legalComments: "none",
    minifySyntax: true,
    external: ["node:*", "*.wasm", "bullmq", "ioredis"],
    metafile: true,
    logLevel: "warning",
  });
  const isForWorkerd = ([, { inputs, entryPoint }]) =>
    [entryPoint, ...Object.keys(inputs)].some((input) => input?.includes("workerd/"));
  const outputs = Object.entries(metafile.outputs).filter((output) => !isForWorkerd(output));
  return { inputs: Object.keys(metafile.inputs), outputs: outputs.map(([path]) => path) };
}

/** esbuild imports each chunk that an entry reaches, for its effects. They have none, and a user's bundler would warn of that. */
function dropBareImports() {
  for (const path of readdirSync("dist", { recursive: true }).map((name) => `dist/${name}`))
    if (/^dist\/((chunks|embedded)[/\\])?[^/\\]+\.js$/.test(path))
      writeFileSync(path, readFileSync(path, "utf8").replace(/^import "[./a-z]*chunk-\w+\.js";\n/gm, ""));
}

async function writeCommonJs({ outputs }) {
  for (const path of outputs) {
    const copy = path.replace("dist/", "dist/cjs/");
    mkdirSync(dirname(copy), { recursive: true });
    writeFileSync(
      copy,
      await toCommonJs(path, readFileSync(path, "utf8"), { platform: "node", minify: true }),
    );
  }
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');
}

/** A folder of static files, which any web server can serve. */
async function buildPlayground() {
  const { metafile } = await build({
    entryPoints: ["playground/main.tsx", "playground/style.css"],
    outdir: "dist/playground",
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    legalComments: "none",
    loader: { ".csv": "text" },
    metafile: true,
  });
  cpSync("playground/index.html", "dist/playground/index.html");
  return { inputs: Object.keys(metafile.inputs) };
}

/** The compiler declares every file that an entry's code reaches. Only those that its types reach are of use. */
function writeTypes() {
  const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [compiler, "--project", "tsconfig.types.json"], { stdio: "inherit" });
  const declared = (path) => path.replace(/\.[jt]s$/, ".d.ts");
  const reached = new Set(
    Object.values(LIBRARY).map((entry) => declared(join("dist/types", relative("src", entry)))),
  );
  for (const path of reached)
    for (const [, target] of readFileSync(path, "utf8").matchAll(/"(\.[^"]*\.js)"/g))
      reached.add(declared(join(dirname(path), target)));
  for (const name of readdirSync("dist/types", { recursive: true }))
    if (name.endsWith(".d.ts") && !reached.has(join("dist/types", name))) rmSync(join("dist/types", name));
  cpSync("dist/types", "dist/cjs/types", { recursive: true });
}

rmSync("dist", { recursive: true, force: true });
writeFileSync(
  "src/problem/version.generated.ts",
  `export const VERSION = "${JSON.parse(readFileSync("package.json", "utf8")).version}";\n`,
);
await buildWasm();
await embedWorker();
await embedViewer();
await embedRoadHelper();
embedData();
const [library, ...others] = await Promise.all([
  bundle({ ...LIBRARY, ...SEAMS, ...WORKERD, ...EMBEDDED }),
  buildCommand(),
  buildPlayground(),
]);
rmSync("dist/seams", { recursive: true });
library.outputs = library.outputs.filter((path) => !path.includes("/seams/"));
dropBareImports();
// For Jest, and whatever else cannot load a module.
await writeCommonJs(library);
writeLicences(
  [...Object.values(DATA_FILES), ...[library, ...others].flatMap(({ inputs }) => inputs)],
  "dist/THIRD-PARTY-LICENSES.txt",
);
writeTypes();
