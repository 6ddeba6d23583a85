import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { buildWasm } from "./build-wasm.js";
import { writeLicences } from "./licences.js";

async function embedWorker() {
  const { outputFiles } = await build({
    entryPoints: ["src/parallel/worker.ts"],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    charset: "utf8",
  });
  const source = JSON.stringify(outputFiles[0].text);
  writeFileSync(
    "src/parallel/worker-source.generated.ts",
    `export const WORKER_SOURCE: string = ${source};\n`,
  );
}

/**
 * Dependencies are bundled, so that a page can import dist/ as it is. The library's entries share their
 * chunks, and so their error classes and registry. Each program is bundled apart, to start from few files.
 */
const BUNDLES = [
  {
    index: "src/index.ts",
    node: "src/node/index.ts",
    tables: "src/entries/tables.ts",
    report: "src/entries/report.ts",
    problems: "src/entries/problems.ts",
    study: "src/entries/study.ts",
  },
  { cli: "src/cli/main.ts" },
  { "run-thread": "src/node/study/thread-entry.ts" },
];

async function bundle(entryPoints) {
  const { metafile } = await build({
    entryPoints,
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    external: ["node:*", "commander", "bullmq", "ioredis"],
    metafile: true,
    logLevel: "warning",
  });
  return Object.keys(metafile.inputs);
}

rmSync("dist", { recursive: true, force: true });
await buildWasm();
await embedWorker();
const inputs = await Promise.all(BUNDLES.map(bundle));
writeLicences(inputs.flat(), "dist/THIRD-PARTY-LICENSES.txt");
chmodSync("dist/cli.js", 0o755);
const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");

execFileSync(process.execPath, [compiler, "--project", "tsconfig.types.json"], { stdio: "inherit" });
