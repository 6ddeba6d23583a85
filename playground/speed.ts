import { generateProblem } from "../src/index.js";
import { markup } from "../src/report/markup.js";
import type { Throughput } from "../src/speed/throughput.js";
import { fill } from "./dom.js";

/** Short, since the page's own thread is held for that long. */
const MS_FOR_EACH_SIDE = 80;

export async function measureSpeed(): Promise<void> {
  const { describeRate, throughputs } = await import("../src/speed/throughput.js");
  const results: Throughput[] = [];
  for await (const result of throughputs(
    generateProblem({ sites: 100, customers: 1000 }),
    MS_FOR_EACH_SIDE,
  )) {
    results.push(result);
    const most = Math.max(...results.map(({ speedUp }) => speedUp));
    const rows = results.map(
      ({
        name,
        unit,
        wasm,
        speedUp,
      }) => markup`<div class="rate">${name}<i style="width:${(100 * speedUp) / most}%"></i>
<span>${describeRate(wasm)} ${unit}/s, ${Math.round(speedUp)}×</span></div>`,
    );
    fill("rates", markup`${rows}`);
  }
}
