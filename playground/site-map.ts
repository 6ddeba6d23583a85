import { cheapestSites } from "../src/facility/goals/reach.js";
import { fullness } from "../src/formats/figures.js";
import { loadsOf } from "../src/formats/plans/services.js";
import type { FacilityProblem } from "../src/index.js";
import { allow } from "../src/problem/allowed.js";
import { findSites } from "../src/problem/facility.js";
import type { AnyPlan } from "../src/problem/plan.js";
import { basemapDefinition, mapFrame } from "../src/report/map/frame.js";
import { type Layer, layerOf, UNSTAGED, withReach } from "../src/report/map/layer.js";
import { MapView } from "../src/report/map/map-view.js";
import { type Projected, project, WIDTH } from "../src/report/map/projection.js";
import { type Staged, stage } from "../src/report/map/scene.js";
import { colourOf, markup } from "../src/report/markup.js";
import { showPlan } from "../src/report/plan/shown.js";
import { byId, fill } from "./dom.js";

export type Forcing = "open" | "closed";

const MAX_SITES = 5000;
const MAX_DOTS = 5000;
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
    unit: 0,
  };
}

/** The report's map, under sites that are buttons. */
export class SiteMap {
  private readonly places: Projected;
  private readonly staged: Staged;
  private readonly view: MapView;
  private readonly markers: SVGGElement[];
  private drawn = "";

  constructor(
    private readonly problem: FacilityProblem,
    onPick: (id: string) => void,
  ) {
    const { geometry, siteIds } = problem;
    this.places = geometry ? project(geometry) : grid(siteIds.length);
    this.staged = stage(problem, this.places, [...siteIds.keys()].slice(0, MAX_SITES), MAX_DOTS);
    const markers = this.staged.sites.map(
      (site) => markup`<g role="button" tabindex="${site ? -1 : 0}">
<desc></desc><circle r="${siteIds.length > 300 ? 8 : 16}" fill="transparent"/><path/><text y="-17" font-size="15"></text></g>`,
    );
    fill("map", mapFrame(this.staged.scene, "Map", false, markup`<g id="sites">${markers}</g>`));
    const svg = byId<SVGGElement>("sites");
    this.markers = [...svg.querySelectorAll("g")];
    this.view = new MapView(
      byId("map").firstElementChild as HTMLElement,
      this.staged.scene,
      this.layerFor([]),
    );
    this.view.onDraw = () => this.placeMarkers();
    void this.loadBasemap(svg);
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

  /** A finished plan is given whole, since its customers may not be at their nearest sites. */
  draw(openIds: string[], forced: Map<string, Forcing>, plan?: AnyPlan): void {
    const state = JSON.stringify([openIds, [...forced], plan?.cost, plan?.goal, plan?.within]);
    if (state === this.drawn) return;
    this.drawn = state;
    const layer = this.layerFor(openIds, plan);
    const colours = new Map(layer.open.map((site, place) => [site, colourOf(layer.colours[place])]));
    const loads = plan && loadsOf(plan);
    for (const [site, marker] of this.markers.entries()) {
      const id = this.problem.siteIds[site];
      const use = loads?.get(id);
      marker.children[0].textContent = use ? `${id}: ${fullness(use)}` : "";
      this.drawSite(marker, id, colours.get(site), forced.get(id), openIds.length);
    }
    this.view.show(layer);
  }

  private layerFor(openIds: string[], plan?: AnyPlan): Layer {
    const { problem, staged } = this;
    const open = findSites(problem, openIds, "open");
    const { allocation, within } = plan
      ? showPlan(problem, plan)
      : { allocation: { sites: cheapestSites(allow(problem), open), splits: new Map() }, within: undefined };
    const layer = withReach(problem, this.places, layerOf(problem, staged, open, allocation), within);
    // Before there is a plan, nobody is unserved.
    return open.length > 0 ? layer : { ...layer, served: layer.served.fill(UNSTAGED) };
  }

  /** The coasts are most of the page's bytes, so they come only for places on the globe. */
  private async loadBasemap(sites: Element): Promise<void> {
    fill("ground", basemapDefinition(undefined));
    if (!this.places.globe) return;
    const { basemapOf } = await import("../src/report/map/coasts.js");
    if (sites.isConnected) fill("ground", basemapDefinition(basemapOf(this.places)));
  }

  private placeMarkers(): void {
    const [{ x, y, zoom }, { sites }] = [this.view.view, this.places];
    for (const [site, marker] of this.markers.entries())
      marker.setAttribute(
        "transform",
        `translate(${x + zoom * sites[2 * site]} ${y + zoom * sites[2 * site + 1]})`,
      );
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
}
