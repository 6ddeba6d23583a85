// Writes the generated files that hold a script or data as text.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { build } from "esbuild";

export const ATLAS_FILE = "node_modules/world-atlas/countries-10m.json";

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

export async function embedWorker() {
  const source = JSON.stringify(await scriptOf("src/parallel/worker.ts"));
  writeFileSync(
    "src/parallel/worker-source.generated.ts",
    `export const WORKER_SOURCE: string = ${source};\n`,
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

/** Packed, it is a third of the size, and costs nothing to import. */
export function embedAtlas() {
  const packed = deflateRawSync(readFileSync(ATLAS_FILE)).toString("base64");
  writeFileSync("src/report/map/atlas.generated.ts", `export const ATLAS: string = "${packed}";\n`);
}
