import type { Geometry } from "../problem/costs/positions.js";
import type { FacilityProblem } from "../problem/facility.js";
import { counted } from "../problem/phrases.js";
import { colourOf, type Markup, markup } from "./markup.js";
import { note } from "./page.js";
import { project } from "./projection.js";

/** Past these counts a map is no clearer, only slower. */
const MAX_CUSTOMERS = 20_000;
const MAX_LINES = 3000;
const MAX_LABELS = 40;
const MAX_CLOSED = 3000;

/** Sites, customers and who serves whom. Each site's customers are one path, which keeps a large map light. */
export function planMap(
  problem: FacilityProblem,
  geometry: Geometry,
  open: number[],
  served: number[],
): Markup {
  const { width, height, sites, customers } = project(geometry, 1000, 720, 48);
  const at = (places: Float64Array, index: number) =>
    `${places[2 * index].toFixed(1)} ${places[2 * index + 1].toFixed(1)}`;
  const dotEvery = Math.ceil(served.length / MAX_CUSTOMERS);
  const hasLines = served.length <= MAX_LINES;
  const drawn = new Map(open.map((site) => [site, { dots: "", lines: "" }]));
  for (let customer = 0; customer < served.length; customer += dotEvery) {
    const paths = drawn.get(served[customer]) as { dots: string; lines: string };
    paths.dots += `M${at(customers, customer)}h0`;
    if (hasLines) paths.lines += `M${at(customers, customer)}L${at(sites, served[customer])}`;
  }
  const dotSize = served.length > MAX_LINES ? 3 : served.length > 300 ? 4 : 7;
  const territories = [...drawn.values()].map(
    ({ dots, lines }, index) =>
      markup`<g stroke="${colourOf(index)}"><path d="${lines}" opacity=".35"/><path d="${dots}" stroke-width="${dotSize}" stroke-linecap="round"/></g>\n`,
  );
  const closed = [...problem.siteIds.keys()].filter((site) => !drawn.has(site)).slice(0, MAX_CLOSED);
  const marker = (site: number, size: number, fill: string, stroke: string) =>
    markup`<rect x="${sites[2 * site] - size / 2}" y="${sites[2 * site + 1] - size / 2}" width="${size}" height="${size}" rx="2" fill="${fill}" stroke="${stroke}"><title>${problem.siteIds[site]}</title></rect>`;
  const labels = (open.length <= MAX_LABELS ? open : []).map(
    (site) =>
      markup`<text x="${sites[2 * site]}" y="${sites[2 * site + 1] - 13}">${problem.siteIds[site].slice(0, 30)}</text>`,
  );
  const sample =
    dotEvery > 1 ? ` One in ${dotEvery} of the ${counted(served.length, "customer")} is drawn.` : "";
  return markup`<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="Map of sites and customers" fill="none">
${territories}${closed.map((site) => marker(site, closed.length > 200 ? 4 : 9, "none", "#7b8594"))}
${open.map((site, index) => marker(site, open.length > 100 ? 8 : 15, colourOf(index), "#1b2430"))}
<g font-size="14" font-weight="600" text-anchor="middle" fill="#1b2430" stroke="#fff" stroke-width="4" paint-order="stroke">${labels}</g></svg>
${note(`Filled squares are open sites and hollow ones closed. A dot is a customer, in the colour of its site.${sample}`)}`;
}
