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
  const kilobytes = async (source: string) => gzipSync(await bundled(source)).length / 1000;
  const whole = await kilobytes('export { solve } from "./dist/index.js";');
  row("`solve` with its Wasm and worker", "minified and gzipped", `${whole.toFixed(1)} kB`, "-", undefined);
  const core = await kilobytes('export * from "./dist/core.js";');
  row("All of `swarmloc/core`", "minified and gzipped", `${core.toFixed(1)} kB`, "at most 25 kB", core <= 25);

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
