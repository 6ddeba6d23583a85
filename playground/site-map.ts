import { fullness } from "../src/formats/figures.js";
import { loadsOf } from "../src/formats/plans/services.js";
import type { FacilityProblem, Plan } from "../src/index.js";
import { type Allocation, findAllocation } from "../src/problem/allocation.js";
import { nearestAmong } from "../src/problem/costs/costs.js";
import { costsOf } from "../src/problem/facility.js";
import { colourOf, markup } from "../src/report/markup.js";
import { type Projected, project } from "../src/report/projection.js";
import { byId, fill } from "./dom.js";

export type Forcing = "open" | "closed";

const WIDTH = 900;
const MAX_SITES = 5000;
const MAX_CUSTOMERS = 5000;
const MAX_LABELS = 30;
const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** Without coordinates, the sites stand in a grid. */
function grid(count: number): Projected {
  const columns = Math.ceil(Math.sqrt(1.6 * count));
  const gap = WIDTH / (columns + 1);
  const sites = new Float64Array(2 * count).map(
    (_, at) => gap * (1 + (at & 1 ? Math.floor((at >> 1) / columns) : (at >> 1) % columns)),
  );
  return {
    width: WIDTH,
    height: gap * (Math.ceil(count / columns) + 1),
    sites,
    customers: new Float64Array(0),
  };
}

/** Customers on a canvas, under sites that are buttons. */
export class SiteMap {
  private readonly places: Projected;
  private readonly markers: SVGGElement[];
  private drawn = "";

  constructor(
    private readonly problem: FacilityProblem,
    onPick: (id: string) => void,
  ) {
    const { geometry, siteIds } = problem;
    this.places = geometry ? project(geometry, WIDTH, 720, 36) : grid(siteIds.length);
    const { height, sites } = this.places;
    const svg = byId<SVGSVGElement>("sites");
    Object.assign(byId("customers"), { width: 2 * WIDTH, height: 2 * height });
    svg.setAttribute("viewBox", `0 0 ${WIDTH} ${height}`);
    const markers = siteIds.slice(0, MAX_SITES).map(
      (
        id,
        site,
      ) => markup`<g role="button" tabindex="${site ? -1 : 0}" transform="translate(${sites[2 * site]} ${sites[2 * site + 1]})">
<title>${id}</title><circle r="${siteIds.length > 300 ? 8 : 16}" fill="transparent"/><path/><text y="-17" font-size="15"></text></g>`,
    );
    fill("sites", markup`${markers}`);
    this.markers = [...svg.querySelectorAll("g")];
    const siteOf = (event: Event) =>
      this.markers.indexOf((event.target as Element).closest("g") as SVGGElement);
    svg.onclick = (event) => siteOf(event) >= 0 && onPick(siteIds[siteOf(event)]);
    svg.onkeydown = (event) => {
      const site = siteOf(event);
      const picks = event.key === "Enter" || event.key === " ";
      if (site < 0 || !(picks || event.key in STEPS)) return;
      event.preventDefault();
      if (picks) onPick(siteIds[site]);
      else this.focus(site, (site + STEPS[event.key] + markers.length) % markers.length);
    };
  }

  /** A plan that keeps to capacities is given whole, since its customers may not be at their nearest sites. */
  draw(openIds: string[], forced: Map<string, Forcing>, within?: Plan): void {
    const state = JSON.stringify([openIds, [...forced], within?.cost]);
    if (state === this.drawn) return;
    this.drawn = state;
    const { siteIds } = this.problem;
    const opened = new Set(openIds);
    const open = [...siteIds.keys()].filter((site) => opened.has(siteIds[site]));
    const colours = new Map(open.map((site, index) => [site, colourOf(index)]));
    const loads = within && loadsOf(within);
    for (const [site, marker] of this.markers.entries()) {
      const [id, use] = [siteIds[site], loads?.get(siteIds[site])];
      marker.children[0].textContent = use ? `${id}: ${fullness(use)}` : id;
      this.drawSite(marker, id, colours.get(site), forced.get(id), open.length);
    }
    this.drawCustomers(open, colours, within && findAllocation(this.problem, within));
  }

  private focus(from: number, to: number): void {
    this.markers[from].tabIndex = -1;
    this.markers[to].tabIndex = 0;
    this.markers[to].focus();
  }

  private drawSite(
    marker: SVGGElement,
    id: string,
    colour: string | undefined,
    forcing: Forcing | undefined,
    openCount: number,
  ): void {
    const [, , shape, label] = marker.children;
    const half = (colour || forcing ? 10 : 5) * (this.markers.length > 300 ? 0.6 : 1);
    const square = `M${-half} ${-half}h${2 * half}v${2 * half}h${-2 * half}z`;
    const cross = `M${-half} ${-half}L${half} ${half}M${half} ${-half}L${-half} ${half}`;
    const look = {
      d: forcing === "closed" ? cross : square,
      fill: colour ?? "#fff",
      stroke: forcing === "closed" ? "#b3261e" : colour || forcing ? "#1b2430" : "#7b8594",
      "stroke-width": forcing ? "5" : "1.5",
      "stroke-linejoin": "round",
    };
    for (const [name, value] of Object.entries(look)) shape.setAttribute(name, value);
    label.textContent =
      this.markers.length <= MAX_LABELS || forcing || (colour && openCount <= MAX_LABELS) ? id : "";
    marker.setAttribute(
      "aria-label",
      `Site ${id}, ${forcing ? `forced ${forcing}` : colour ? "open" : "closed"}`,
    );
  }

  private drawCustomers(open: number[], colours: Map<number, string>, allocation?: Allocation): void {
    const { sites, customers, height } = this.places;
    const context = byId<HTMLCanvasElement>("customers").getContext("2d") as CanvasRenderingContext2D;
    const count = customers.length / 2;
    const nearest = nearestAmong(costsOf(this.problem), open);
    context.setTransform(2, 0, 0, 2, 0, 0);
    context.clearRect(0, 0, WIDTH, height);
    for (let customer = 0; customer < count; customer += Math.ceil(count / MAX_CUSTOMERS)) {
      const site = allocation?.sites[customer] ?? nearest(customer);
      const [x, y] = customers.subarray(2 * customer);
      context.fillStyle = context.strokeStyle = colours.get(site) ?? "#9aa4b1";
      context.globalAlpha = count > 200 ? 0.22 : 0.6;
      context.beginPath();
      for (const { site: to } of allocation?.splits.get(customer) ?? (site < 0 ? [] : [{ site }])) {
        context.moveTo(x, y);
        context.lineTo(sites[2 * to], sites[2 * to + 1]);
      }
      context.stroke();
      context.globalAlpha = 1;
      context.beginPath();
      context.arc(x, y, count > 2000 ? 1.5 : count > 200 ? 2.5 : 5, 0, 2 * Math.PI);
      context.fill();
    }
  }
}
