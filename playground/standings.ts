import { amount, duration, percent } from "../src/formats/figures.js";

import { lineChart, type Pair, stepped } from "../src/report/chart.js";
import { colourOf, markup } from "../src/report/markup.js";
import { byId, fill } from "./dom.js";
import type { Lane } from "./race.js";

export const costOf = (lane: Lane): number => lane.shown.at(-1)?.cost ?? Infinity;

/** The rows are made once for a race, so that focus stays on a radio button while the figures move. */
export function listLanes(algorithms: string[]): void {
  const rows = algorithms.map(
    (
      name,
      index,
    ) => markup`<tr><td><label><input type="radio" name="lane" value="${name}" style="accent-color:${colourOf(index)}">
<span style="color:${colourOf(index)}">■</span>${name}</label></td><td></td><td></td><td></td></tr>`,
  );
  fill("standings", markup`${rows}`);
}

export function drawStandings(lanes: Lane[], watched: Lane): void {
  const best = Math.min(...lanes.map(costOf));
  for (const [index, row] of [...byId<HTMLTableSectionElement>("standings").rows].entries()) {
    const lane = lanes[index];
    const cost = costOf(lane);
    const figures = cost < Infinity && [
      amount(cost),
      percent(Math.max(0, Math.round((1e6 * (cost - best)) / Math.abs(best)) / 1e6 || 0)),
      duration(lane.shown.at(-1)?.elapsedMs ?? 0),
    ];
    for (const [cell, text] of (figures || [lane.error ? "no plan" : "…", "", ""]).entries())
      row.cells[cell + 1].textContent = text;
    (row.querySelector("input") as HTMLInputElement).checked = lane === watched;
  }
  const series = lanes.map(({ algorithm, shown }) => ({
    name: algorithm,
    points: stepped(
      shown
        .filter(({ cost }) => cost < Infinity)
        .map(({ evaluations, cost, goal }): Pair => [evaluations, goal?.value ?? cost]),
    ),
  }));
  fill("convergence", lineChart("Convergence", { label: "Evaluations", isLog: true }, "", series));
}

const MAX_ROWS = 100;

export function drawBits(particles: Uint8Array[], colour: string): void {
  const canvas = byId<HTMLCanvasElement>("bits");
  const rows = particles.slice(0, MAX_ROWS);
  canvas.width = Math.min(rows[0]?.length ?? 1, 4000);
  canvas.height = rows.length || 1;
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const image = context.createImageData(canvas.width, canvas.height);
  const filled = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16)).concat(255);
  for (const [row, bits] of rows.entries()) {
    for (let site = 0; site < canvas.width; site++)
      if (bits[site]) image.data.set(filled, 4 * (row * canvas.width + site));
  }
  context.putImageData(image, 0, 0);
}
