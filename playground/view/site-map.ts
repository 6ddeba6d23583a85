import { fullness } from "../../src/formats/figures.js";
import { loadsOf } from "../../src/formats/plans/services.js";
import type { FacilityProblem } from "../../src/index.js";
import { nearestAmong } from "../../src/problem/costs/costs.js";
import { ROADS } from "../../src/problem/costs/positions.js";
import { costsOf, findSites } from "../../src/problem/facility.js";
import { INK } from "../../src/report/map/draw.js";
import { basemapDefinition, mapFrame } from "../../src/report/map/frame.js";
import { type Layer, layerOf, UNSTAGED, withReach } from "../../src/report/map/layer.js";
import { MapView } from "../../src/report/map/map-view.js";
import { type Projected, project, WIDTH } from "../../src/report/map/projection.js";
import { type Staged, stage } from "../../src/report/map/scene.js";
import { colourOf, markup } from "../../src/report/markup.js";
import type { Shown } from "../../src/report/plan/shown.js";
import type { Forcing } from "../state/state.js";

/** What there is to show besides the open sites. A finished plan is given whole, since its customers may not be at their nearest. */
interface Details {
  shown?: Shown;
  today?: readonly string[];
  /** Today's sites stand out, whatever becomes of them. */
  isMarking?: boolean;
  fixedCosts?: Float64Array;
}

type Change = "opens" | "closes" | "open today";

export const CHANGE_INK: Record<Change, string> = {
  opens: INK.opens,
  closes: INK.unserved,
  "open today": "#7b4fb5",
};

/** On a map narrower than this, in pixels, the marks keep their size. */
const NARROW = 640;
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
    place: (places) => Float64Array.from(places),
  };
}

/** The report's map, under sites that are buttons. */
export class SiteMap {
  private readonly places: Projected;
  private readonly staged: Staged;
  private readonly view: MapView;
  private readonly markers: SVGGElement[];
  private readonly size: number;
  private layer: Layer | undefined;

  constructor(
    host: HTMLElement,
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
    const frame = mapFrame(this.staged.scene, "Map", false, markup`<g id="sites">${markers}</g>`);
    host.innerHTML = markup`${frame}<div id="ground">${basemapDefinition(undefined)}</div>`.text;
    host.parentElement?.style.setProperty("--aspect", String(this.places.width / this.places.height));
    this.size = Math.max(1, NARROW / host.clientWidth);
    const svg = host.querySelector("#sites") as SVGGElement;
    this.markers = [...svg.querySelectorAll("g")];
    this.view = new MapView(
      host.firstElementChild as HTMLElement,
      this.staged.scene,
      this.layerFor([]),
      this.size,
    );
    this.view.onDraw = () => this.placeMarkers();
    void this.loadBasemap(host.lastElementChild as Element);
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

  draw(
    openIds: string[],
    forced: ReadonlyMap<string, Forcing>,
    { shown, today, isMarking, fixedCosts }: Details,
  ): void {
    const { problem, staged } = this;
    if (fixedCosts) staged.scene.sites.fixedCosts = staged.sites.map((site) => fixedCosts[site]);
    this.layer = this.layerFor(openIds, shown);
    const { open, colours: own } = this.layer;
    const colours = new Map(open.map((site, place) => [site, colourOf(own[place])]));
    const [loads, before] = [shown && loadsOf(shown.plan), today && new Set(today)];
    for (const [site, marker] of this.markers.entries()) {
      const id = problem.siteIds[site];
      const use = loads?.get(id);
      const [was, is] = [before?.has(id), colours.has(site)];
      const moves =
        was === undefined || was === is || open.length === 0 ? undefined : is ? "opens" : "closes";
      const change = isMarking ? (was ? "open today" : undefined) : moves;
      marker.children[0].textContent = use ? `${id}: ${fullness(use)}` : "";
      this.drawSite(marker, id, colours.get(site), forced.get(id), change, openIds.length);
    }
    this.view.show(this.layer);
  }

  /** A site keeps its colour from the last plan, so that the eye can follow a slider. */
  private layerFor(openIds: string[], shown?: Shown): Layer {
    const { problem, staged } = this;
    const open = findSites(problem, openIds, "open");
    const allocation = shown?.allocation ?? { sites: this.nearestOfDots(open), splits: new Map() };
    const layer = withReach(
      problem,
      this.places,
      layerOf(problem, staged, open, allocation, this.layer),
      shown?.within,
    );
    // Before there is a plan, nobody is unserved.
    return open.length > 0 ? layer : { ...layer, served: layer.served.fill(UNSTAGED) };
  }

  /** Of a plan that is not finished, only the customers who have a dot are placed. */
  private nearestOfDots(open: number[]): Int32Array {
    const sites = new Int32Array(this.problem.weights.length).fill(-1);
    const nearest = nearestAmong(costsOf(this.problem), open);
    for (const customer of this.staged.customers) sites[customer] = nearest(customer);
    return sites;
  }

  /** The coasts are most of the page's bytes, so they come only for places on the globe. */
  private async loadBasemap(ground: Element): Promise<void> {
    const { places, problem } = this;
    const roads = problem.geometry && ROADS.get(problem.geometry.customers);
    const coasts = places.globe && (await import("../../src/report/map/coasts.js")).basemapOf(places);
    const paths = roads && (await import("../../src/report/map/paths.js")).roadPath(roads, places);
    ground.innerHTML = basemapDefinition(coasts, paths).text;
  }

  private placeMarkers(): void {
    const [{ x, y, zoom }, { sites }] = [this.view.view, this.places];
    for (const [site, marker] of this.markers.entries())
      marker.setAttribute(
        "transform",
        `translate(${x + zoom * sites[2 * site]} ${y + zoom * sites[2 * site + 1]}) scale(${this.size})`,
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
    change: Change | undefined,
    openCount: number,
  ): void {
    const [, , shape, label] = marker.children;
    const half = (colour || forcing || change ? 10 : 5) * (this.markers.length > 300 ? 0.6 : 1);
    const square = `M${-half} ${-half}h${2 * half}v${2 * half}h${-2 * half}z`;
    const cross = `M${-half} ${-half}L${half} ${half}M${half} ${-half}L${-half} ${half}`;
    const look = {
      d: forcing === "closed" ? cross : square,
      // Among many, a closed site must not hide the customer that it stands on.
      fill: colour ?? (this.markers.length > 300 ? "none" : "#fff"),
      stroke:
        forcing === "closed"
          ? INK.unserved
          : change
            ? CHANGE_INK[change]
            : colour || forcing
              ? INK.dark
              : INK.faint,
      "stroke-width": forcing || change ? "5" : "1.5",
      "stroke-dasharray": change === "closes" && !forcing ? "6 4" : "none",
      "stroke-linejoin": "round",
    };
    for (const [name, value] of Object.entries(look)) shape.setAttribute(name, value);
    const isNamed =
      (this.markers.length <= MAX_LABELS && this.size === 1) ||
      forcing ||
      ((colour || change) && openCount <= MAX_LABELS);
    label.textContent = id;
    // The others' names show on focus.
    label.classList.toggle("quiet", !isNamed);
    marker.setAttribute(
      "aria-label",
      `Site ${id}, ${forcing ? `forced ${forcing}` : colour ? "open" : "closed"}${change ? `, ${change}` : ""}`,
    );
  }
}
