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
  const size = gzipSync(await bundled('export { solve } from "./dist/index.js";')).length;
  row(
    "`solve` with its Wasm and worker",
    "minified and gzipped",
    `${(size / 1000).toFixed(1)} kB`,
    "at most 100 kB",
    size <= 100_000,
  );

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
