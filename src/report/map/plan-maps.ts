import type { Allocation } from "../../problem/allocation.js";
import { type DrawnRoads, type Geometry, ROADS } from "../../problem/costs/positions.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { counted } from "../../problem/phrases.js";
import { colourOf, Markup, markup } from "../markup.js";
import { note } from "../page.js";
import { basemapOf } from "./coasts.js";
import { drawMap, INK, WHOLE_VIEW } from "./draw.js";
import { basemapDefinition, MAP_STYLE, mapFrame } from "./frame.js";
import { type Layer, layerOf, withReach } from "./layer.js";
import { roadPath } from "./paths.js";
import { type Projected, project } from "./projection.js";
import { type Staged, stage } from "./scene.js";
import { VIEWER } from "./viewer.generated.js";
import type { ViewerData } from "./viewer.js";

/** What keeps a report under 2 MB: the most sites, and the most dots on one map and in all its layers. */
const MOST = { sites: 3000, dots: 9000, dotsInAll: 14_000, dotsInSweep: 50_000, fewestDots: 50 };

/** A plan as a map shows it. */
export interface Mapped {
  open: number[];
  allocation: Allocation;
  /** The goal's radius. */
  within?: number;
}

/** The maps of one report, which share their places, basemap and script. */
export class PlanMaps {
  private readonly projected: Projected;
  private readonly roads: DrawnRoads | undefined;
  private readonly staged: Staged;
  private readonly layers: Layer[] = [];
  private readonly maps: ViewerData["maps"] = [];

  constructor(
    private readonly problem: FacilityProblem,
    geometry: Geometry,
    private readonly plans: Mapped[],
  ) {
    const sites = [...new Set([...plans.flatMap(({ open }) => open), ...problem.siteIds.keys()])].slice(
      0,
      MOST.sites,
    );
    const share = Math.floor((plans.length > 2 ? MOST.dotsInSweep : MOST.dotsInAll) / plans.length);
    this.projected = project(geometry);
    this.roads = ROADS.get(geometry.customers);
    this.staged = stage(
      problem,
      this.projected,
      sites,
      Math.max(MOST.fewestDots, Math.min(MOST.dots, share)),
    );
    for (const { open, allocation, within } of plans) {
      const layer = layerOf(problem, this.staged, open, allocation, this.layers.at(-1));
      this.layers.push(withReach(problem, this.projected, layer, within));
    }
  }

  /** The colour of each of the first plan's open sites that is drawn. */
  colours(): Map<number, string> {
    const [{ open, colours }] = this.layers;
    return new Map(open.map((site, place) => [this.staged.sites[site], colourOf(colours[place])]));
  }

  /** Marks on one plan's map what opens and closes on the way to it from another. */
  compare(plan: number, before: number): void {
    const [now, then] = [this.layers[plan], this.layers[before]];
    const [is, was] = [new Set(now.open), new Set(then.open)];
    now.opens = now.open.filter((site) => !was.has(site));
    now.closes = then.open.filter((site) => !is.has(site));
  }

  /** The maps must stand in the page in the order that they are drawn. `size` enlarges the marks of a small one. */
  draw(plan: number, label: string, size = 1): Markup {
    const { scene } = this.staged;
    this.maps.push({ layer: plan, size });
    return mapFrame(scene, label, drawMap(scene, this.layers[plan], { ...WHOLE_VIEW, size }));
  }

  legend(): Markup {
    const { problem, layers, staged } = this;
    const key = (sign: string, colour: string, meaning: string) =>
      markup`<span><b style="color:${colour}">${sign}</b> ${meaning}</span>`;
    const has = (holds: (layer: Layer) => unknown) => layers.some(holds);
    const keys = [
      key("■", colourOf(0), "open site"),
      key("□", INK.faint, "closed site"),
      key("●", colourOf(0), "customer, sized by demand, in its site's colour"),
      has(({ within = Infinity, distances }) => distances.some((it) => (it ?? 0) > within * (1 + 1e-5))) &&
        key("●", INK.beyond, "beyond reach"),
      has(({ served }) => served.includes(-1)) && key("✕", INK.unserved, "unserved"),
      has(({ opens }) => opens?.length) && key("▣", INK.opens, "opens"),
      has(({ closes }) => closes?.length) && key("□", INK.unserved, "closes"),
    ];
    const remarks = [
      staged.scene.dots.counts.length > 0 &&
        `The ${counted(problem.customerIds.length, "customer")} are gathered into ${counted(staged.customers.length, "dot")}.`,
      this.plans.some(({ open }, plan) => open.length > layers[plan].open.length) &&
        `Only ${counted(MOST.sites, "site")} are drawn.`,
      this.projected.globe && "Coasts and borders: Natural Earth.",
      this.roads?.credit && `${this.roads.credit}.`,
    ].filter(Boolean);
    return markup`<p class="legend">${keys}</p><p class="note screen">Point at a mark for its figures. Zoom with the buttons, a double click, or Ctrl and the wheel, then drag.</p>${remarks.length > 0 && note(remarks.join(" "))}`;
  }

  /** What the page needs after its last map. */
  closing(): Markup {
    const data: ViewerData = { scene: this.staged.scene, layers: this.layers, maps: this.maps };
    // With no "<" in it, nothing in the data can end its element.
    const json = new Markup(JSON.stringify(data).replaceAll("<", "\\u003c"));
    return markup`<style>${MAP_STYLE}</style>${basemapDefinition(basemapOf(this.projected), this.roads && roadPath(this.roads, this.projected))}
<script type="application/json" id="maps">${json}</script><script>${new Markup(VIEWER.source)}</script>`;
  }
}
