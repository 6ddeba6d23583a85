import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { buildWasm } from "./build-wasm.js";
import { DATA_FILES, embedData, embedViewer, embedWorker } from "./embed.js";
import { writeLicences } from "./licences.js";

/** These share their chunks, and so their error classes and registry. */
const LIBRARY = {
  index: "src/index.ts",
  node: "src/node/index.ts",
  core: "src/entries/core.ts",
  tables: "src/entries/tables.ts",
  report: "src/entries/report.ts",
  problems: "src/entries/problems.ts",
  study: "src/entries/study.ts",
};

const WORKERD = Object.fromEntries(
  ["index", "core", "problems"].map((name) => [`workerd-${name}`, `src/entries/workerd/${name}.ts`]),
);

/** Dependencies are bundled, so that a page can import dist/ as it is. Returns the files read and written. */
async function bundle(entryPoints, outdir = "dist") {
  const { metafile } = await build({
    entryPoints,
    outdir,
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    external: ["node:*", "*.wasm", "commander", "bullmq", "ioredis"],
    metafile: true,
    logLevel: "warning",
  });
  const isForWorkerd = ([, { inputs, entryPoint }]) =>
    [entryPoint, ...Object.keys(inputs)].some((input) => input?.includes("workerd/"));
  const outputs = Object.entries(metafile.outputs).filter((output) => !isForWorkerd(output));
  return { inputs: Object.keys(metafile.inputs), outputs: outputs.map(([path]) => path) };
}

/** esbuild splits only modules into chunks, so CommonJS is made from those, file for file. */
async function writeCommonJs({ outputs }, outbase, outdir, options = {}) {
  for (const keepsImport of [false, true]) {
    await build({
      entryPoints: outputs.filter((path) => path.includes("import-file") === keepsImport),
      outbase,
      outdir,
      format: "cjs",
      platform: "node",
      supported: { "dynamic-import": keepsImport },
      define: { "import.meta.url": "__filename" },
      logLevel: "warning",
      ...options,
    });
  }
  writeFileSync(`${outdir}/package.json`, '{ "type": "commonjs" }\n');
}

rmSync("dist", { recursive: true, force: true });
rmSync("build/command", { recursive: true, force: true });
writeFileSync(
  "src/problem/version.generated.ts",
  `export const VERSION = "${JSON.parse(readFileSync("package.json", "utf8")).version}";\n`,
);
await buildWasm();
await embedWorker();
await embedViewer();
embedData();
const [library, command, thread] = await Promise.all([
  bundle({ ...LIBRARY, ...WORKERD }),
  bundle({ main: "src/cli/main.ts" }, "build/command"),
  bundle({ "run-thread": "src/node/runs/thread-entry.ts" }),
]);
// For Jest, and whatever else cannot load a module.
await writeCommonJs(library, "dist", "dist/cjs");
// The command starts sooner as CommonJS, for Node then sets up no loader of modules.
await writeCommonJs(command, "build/command", "dist/command", { minify: true });
writeFileSync(
  "dist/cli.js",
  '#!/usr/bin/env node\nimport { createRequire } from "node:module";\ncreateRequire(import.meta.url)("./command/main.js");\n',
);
for (const program of ["dist/cli.js", "dist/command/main.js"]) chmodSync(program, 0o755);
writeLicences(
  [...Object.values(DATA_FILES), ...[library, command, thread].flatMap(({ inputs }) => inputs)],
  "dist/THIRD-PARTY-LICENSES.txt",
);
const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [compiler, "--project", "tsconfig.types.json"], { stdio: "inherit" });
cpSync("dist/types", "dist/cjs/types", { recursive: true });
