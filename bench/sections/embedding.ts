import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { CHROMIUM, launchBrowser } from "../../test/support/browser.js";
import { evaluationRate } from "../in-page.js";
import { inChild, instance, megabytes, row, skipped, times } from "../measure.js";

async function bundled(contents: string, globalName?: string): Promise<string> {
  const format = globalName ? "iife" : "esm";
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    minify: true,
    write: false,
    format,
    globalName,
  });
  return outputFiles[0].text;
}

export async function embedding(): Promise<void> {
  for (const [name, source, most] of [
    ["`solve` with its Wasm and worker", 'export { solve } from "./dist/index.js";', 100],
    ["All of `swarmloc/core`", 'export * from "./dist/core.js";', 25],
  ] as const) {
    const size = gzipSync(await bundled(source)).length / 1000;
    row(name, "minified and gzipped", `${size.toFixed(1)} kB`, `at most ${most} kB`, size <= most);
  }

  const { early, late, peak } = inChild("manySolves");
  const measured = `${megabytes(early)} after 100, ${megabytes(late)} after 1,000; resident peak ${megabytes(peak)}`;
  row(
    "Memory retained over 1,000 solves of capa's size",
    measured,
    times(late / early),
    "flat",
    late / early < 1.15,
  );

  if (!CHROMIUM) return skipped("Evaluation in Chromium", "no browser");
  const problem = instance("orlib/capa.txt");
  const costs = { fixedCosts: [...problem.fixedCosts], distances: [...problem.distances] };
  const inNode = evaluationRate(costs);
  const browser = await launchBrowser();
  const page = await browser.newPage();
  await page.addScriptTag({ content: await bundled('export * from "./bench/in-page.ts";', "bench") });
  const inPage = await page.evaluate<number>(`bench.evaluationRate(${JSON.stringify(costs)})`);
  const rates = `${Math.round(inPage)} against ${Math.round(inNode)} a second`;
  row(
    `Evaluation in Chromium ${browser.version().split(".")[0]}, against Node`,
    rates,
    times(inPage / inNode),
    "0.8×",
    inPage / inNode >= 0.8,
  );
  await browser.close();
}
